import { InputError } from '../input/error.ts';
import type { Problem } from '../problem/problem.ts';

/** The problem with these shapes in place of its file's `world`. They and the ends are checked as a file's are. */
export function replaceWorld(problem: Problem, shapes: unknown): Problem {
  const began = performance.now();
  const { worlds } = problem;
  if (!worlds)
    throw new InputError(['world'], 'only a problem of the kind "mechanism" has a world to replace.');
  if (!Array.isArray(shapes)) throw new InputError(['world'], 'must be a list of shapes.');
  const world = worlds.read(shapes, problem.file);
  const changed = problem.inWorld?.(world) ?? worlds.rebuild(world.file);
  changed.setupMs = performance.now() - began;
  return changed;
}
