import { readdirSync, readFileSync } from 'node:fs';
import type { Problem, ProblemFile } from '../engine/problem/problem.ts';
import { loadProblem } from '../engine/run/load.ts';

const FOLDER = new URL('../../public/problems/', import.meta.url);

export function galleryIds(): string[] {
  return readdirSync(FOLDER)
    .filter((name) => name.endsWith('.json'))
    .map((name) => name.slice(0, -'.json'.length));
}

export function galleryFile(id: string): ProblemFile {
  return JSON.parse(readFileSync(new URL(`${id}.json`, FOLDER), 'utf8'));
}

/** A gallery problem, with some of its top-level fields replaced. */
export function loadGallery<P extends Problem = Problem>(id: string, changes: object = {}): P {
  return loadProblem({ ...galleryFile(id), ...changes }) as P;
}
