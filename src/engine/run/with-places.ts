// Places that a program gives, for a problem that is already compiled.
import * as z from 'zod';
import { reachFor, type Reach } from '../geometric/places/reach.ts';
import { GeometricProblem } from '../geometric/problem.ts';
import { InputError } from '../input/error.ts';
import { isObject } from '../input/json.ts';
import { Tidier } from '../input/tidier.ts';
import { validate } from '../input/validate.ts';
import type { DestinationEntry } from '../problem/place.ts';
import type { Problem } from '../problem/problem.ts';
import { evaluatorFor, kindOf } from './load.ts';

function geometric(problem: Problem): GeometricProblem {
  if (problem instanceof GeometricProblem) return problem;
  throw new InputError(['problem'], 'takes no places: only equations, and mechanisms without dynamics, do.');
}

/** Reads `goal`, `goals` and `via` as the loader would in the problem's file. */
function readDestination({ file }: Problem, given: unknown): DestinationEntry {
  if (!isObject(given))
    throw new InputError(['places'], 'must be an object with "goal" or "goals", and "via".');
  const { goal, goals, via } = (kindOf(file).schema as z.ZodObject).shape;
  const schema = z.object({ goal, goals, via });
  if (typeof given.goal === 'string')
    throw new InputError(
      ['goal'],
      'must be numbers, as a list or by name. Only a problem file takes a named pose.',
    );
  const plain = ArrayBuffer.isView(given.goal)
    ? { ...given, goal: Array.from(given.goal as Float64Array) }
    : given;
  return validate(schema, new Tidier(evaluatorFor(file)).tidy(schema, plain)) as DestinationEntry;
}

/** The problem from another start to other places. Poses that only have other targets compile nothing. */
export function withOtherPlaces(
  problem: Problem,
  start: ArrayLike<number>,
  given: unknown,
): GeometricProblem {
  return geometric(problem).withPlaces(start, readDestination(problem, given));
}

/** Inverse kinematics for a place as a file holds it. */
export function reachOf(problem: Problem, place: object): Reach {
  const { system, manifold, size } = geometric(problem);
  const [entry] = readDestination(problem, { goals: [place] }).goals ?? [];
  return reachFor(system.readPlace(entry, ['goals', 0]), manifold, size);
}
