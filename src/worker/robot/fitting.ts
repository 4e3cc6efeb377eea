// Moving the stops to where a changed problem allows them.
import { InputError } from '../../engine/input/error.ts';
import { isObject, type JsonObject } from '../../engine/input/json.ts';
import { poseFrom } from '../../engine/math/pose.ts';
import { Random } from '../../engine/math/random.ts';
import { triple } from '../../engine/math/vector3.ts';
import type { Problem } from '../../engine/problem/problem.ts';
import { Poser, ROTATIONS } from './poser.ts';
import type { Edit, Stop } from './protocol.ts';
import { byName, handAt, moveStop, placeAt, tidyState } from './stops.ts';

export type Load = (file: JsonObject) => Promise<Problem>;

/** A mechanism as it stands, and the way to try changes to it. */
export interface Bench {
  readonly poser: Poser;
  readonly stops: readonly Stop[];
  /** The waypoints of the path on show. */
  readonly path?: Float64Array;
  readonly load: Load;
}

const WALK_STEPS = 16;
const START = { tries: 40, patienceMs: 15_000, widestStray: 0.25 };

/** The edits made on plain data. An index of −1 appends. */
export function applied(file: object, edits: readonly Edit[]): JsonObject {
  const put = (into: unknown, [key, ...rest]: Edit['path'], value: unknown): unknown => {
    if (key === undefined) return value;
    if (typeof key === 'string') {
      const { [key]: old, ...others } = isObject(into) ? into : {};
      const made = put(old, rest, value);
      return made === undefined ? others : { ...others, [key]: made };
    }
    const list: unknown[] = Array.isArray(into) ? into : [];
    return key < 0 ? [...list, put(undefined, rest, value)] : list.with(key, put(list[key], rest, value));
  };
  return edits.reduce(
    (changed, { path, value }) => put(changed, path, value) as JsonObject,
    file as JsonObject,
  );
}

/** The mechanism of a file with the start for its goal, so that nothing but the start can be refused. */
export async function loadAtStart(load: Load, file: JsonObject): Promise<Poser> {
  const ends = [
    { path: ['goal'], value: file.start },
    ...['goals', 'via'].map((key) => ({ path: [key], value: undefined })),
  ];
  const poser = Poser.of(await load(applied(file, ends)));
  if (!poser) throw new InputError(['kind'], 'must be "mechanism".');
  return Object.assign(poser, { file });
}

/** A free state that has the hand as near as it comes to where it was. Best is one that the start can walk to. */
function refitted(after: Poser, stop: Stop, seed: Float64Array, prefersWalk: boolean): Float64Array {
  const { start, manifold } = after.geometric;
  const site = handAt(after, stop.field);
  const [from, to] = [start, seed].map((state) => after.poseOf(state, site).slice(9));
  const handAlong = (share: number, state: Float64Array): ReturnType<Poser['approach']> => {
    const pose = poseFrom(triple((i) => from[i] + share * (to[i] - from[i])));
    return after.reach(after.taskAt(site, pose, ROTATIONS), state);
  };
  const projected = seed.slice();
  const nearby = [handAlong(1, seed).state, projected].filter(
    (state) => state !== seed && manifold.project(state),
  );
  const near = nearby.map((state) => tidyState(after, state)).find((state) => after.isFree(state));
  if (near && !prefersWalk) return near;
  let [state, lastFree] = [start, start];
  for (let step = 1; step <= WALK_STEPS; step++) {
    state = tidyState(after, handAlong(step / WALK_STEPS, state).state);
    if (after.isFree(state)) lastFree = state;
  }
  return lastFree === state || !near ? lastFree : near;
}

/** The edits that move each via point and goal that `file` does not allow. Its start must be sound. */
export async function fitStops(
  { poser, stops, load }: Bench,
  file: JsonObject,
  prefersWalk = false,
): Promise<Edit[]> {
  const after = await loadAtStart(load, file);
  const { variables, start, manifold, delta } = after.geometric;
  const hasSameVariables =
    variables.map(({ name }) => name).join() === poser.geometric.variables.map(({ name }) => name).join();
  const stillThere = stops.filter(
    ({ field, kind }) => kind !== 'start' && (placeAt(after, field) ?? (field.length === 1 && file.goal)),
  );
  return stillThere.flatMap((stop) => {
    const known = new Map(Object.entries(byName(poser, stop.state)));
    const seed = start.map((value, i) => known.get(variables[i].name) ?? value);
    const projected = seed.slice();
    const isSound =
      manifold.project(projected) &&
      manifold.metric.distance(seed, projected) < 1e-3 * delta &&
      after.isFree(projected);
    if (isSound && hasSameVariables) return [];
    return moveStop(after, stop, isSound ? tidyState(after, seed) : refitted(after, stop, seed, prefersWalk));
  });
}

/** The edits that move a start that `file` refuses: onto its tasks, and then ever further until it is free. */
export async function fitStart({ stops, load }: Bench, file: JsonObject): Promise<Edit[]> {
  const refusal = (edits: Edit[]): Promise<InputError | null> =>
    loadAtStart(load, applied(file, edits)).then(
      () => null,
      (error: unknown) =>
        error instanceof InputError && error.field[0] === 'start' ? error : Promise.reject(error),
    );
  const first = await refusal([]);
  if (!first) return [];
  const loose = await loadAtStart(load, { ...file, tasks: [], world: [], collision: { only: [] } });
  const { start, variables, manifold } = loose.geometric;
  const { tasks = [] } = file as Pick<Poser['file'], 'tasks'>;
  const random = new Random(1);
  const until = performance.now() + START.patienceMs;
  for (let tried = 0; tried < START.tries && performance.now() < until; tried++) {
    const stray = (START.widestStray * tried) / START.tries;
    const seed = tidyState(
      loose,
      start.map((value, i) => value + stray * (variables[i].max - variables[i].min) * random.between(-1, 1)),
    );
    const { state, isThere } = tasks.length
      ? loose.approach({ tasks }, seed)
      : { state: seed, isThere: manifold.project(seed) };
    const edits = moveStop(loose, stops[0], tidyState(loose, state));
    if (isThere && !(await refusal(edits))) return edits;
  }
  throw new InputError([], `No free start was found nearby: ${first.reason}.`);
}
