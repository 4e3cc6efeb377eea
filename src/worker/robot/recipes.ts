import { InputError } from '../../engine/input/error.ts';
import type { JsonObject } from '../../engine/input/json.ts';
import { rowsOf } from '../../engine/view/projector.ts';
import { applied, fitStart, fitStops, type Bench } from './fitting.ts';
import { holdObject, placeMeshes } from './objects.ts';
import type { Edit, Recipe } from './protocol.ts';
import { byName, restate, tidyState } from './stops.ts';
import { constrain } from './templates.ts';

/** Midway along the last leg of the path, which it then leaves as it is. */
function addVia({ poser, stops, path }: Bench): Edit[] {
  const { variables, places } = poser.geometric;
  const rows = path ? rowsOf(path, variables.length) : [];
  const first = (path && places?.viaWaypoints(path).at(-1)) ?? 0;
  const last = stops.findLast(({ kind }) => kind !== 'goal') ?? stops[0];
  const state = rows.at((first + rows.length) >> 1) ?? Float64Array.from(last.state);
  return [{ path: ['via', -1], value: { state: byName(poser, tidyState(poser, state)) } }];
}

/** Start and goal are then written by name, as the variables change. */
function chooseMoving({ poser }: Bench, joints: string | readonly string[]): Edit[] {
  const { problem, geometric, file } = poser;
  if (!joints.length) throw new InputError([], 'At least one joint must move.');
  const named = (state: Float64Array): object => byName(poser, tidyState(poser, state));
  return [
    { path: ['move'], value: joints },
    { path: ['start'], value: { ...named(geometric.start), ...problem.held } },
    ...(file.goal ? [{ path: ['goal'], value: named(geometric.goal) }] : []),
  ];
}

/** The edits of a recipe. `typed` is the file as it now stands, which differs from the bench's only if it was refused. */
export async function cook(bench: Bench, recipe: Recipe, typed: () => JsonObject): Promise<Edit[]> {
  const { poser, stops } = bench;
  const fitted = async (file: object, edits: Edit[], prefersWalk = false): Promise<Edit[]> => {
    const all = [...edits, ...(await fitStops(bench, applied(file, edits), prefersWalk))];
    // A change that would be refused is not made at all.
    await bench.load(applied(file, all));
    return all;
  };
  switch (recipe.type) {
    case 'constrain':
      return fitted(poser.file, constrain(bench, recipe.template, recipe.links), true);
    case 'move':
      return fitted(poser.file, chooseMoving(bench, recipe.joints));
    case 'hold':
      return fitted(poser.file, holdObject(bench));
    case 'refit':
      return fitted(typed(), await fitStart(bench, typed()));
    case 'add meshes':
      return placeMeshes(bench, recipe.files);
    case 'add via':
      return addVia(bench);
    case 'give':
      return stops
        .filter(({ name }) => name === recipe.stop)
        .flatMap((stop) =>
          restate(poser, stop, tidyState(poser, Float64Array.from(stop.state)), recipe.given),
        );
  }
}
