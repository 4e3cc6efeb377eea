// The start, the via points and the goals: how they are read from a file, and how a new state is written back.
import type { FieldPath } from '../../engine/input/error.ts';
import { isObject } from '../../engine/input/json.ts';
import { readFrames } from '../../engine/kinds/mechanism/joints.ts';
import type { MechanismPlace, SiteEntry, TaskEntry } from '../../engine/kinds/mechanism/schema.ts';
import { TURN, wrapped } from '../../engine/math/metric.ts';
import { IDENTITY, type Pose } from '../../engine/math/pose.ts';
import { frameOf } from '../../engine/robots/frames.ts';
import { rowsOf } from '../../engine/view/projector.ts';
import { ROTATIONS, type Poser } from './poser.ts';
import type { Edit, Given, Site, Stop } from './protocol.ts';

/** Beyond these, places are planned for but get no handle. */
const MOST_PLACES = 24;

export function siteOf(poser: Poser, { link, origin }: SiteEntry): Site {
  return { frame: poser.frameOf(link), origin: readFrames(origin) };
}

export function placeAt({ file }: Poser, [key, index]: FieldPath): MechanismPlace | undefined {
  return key === 'via' || key === 'goals' ? file[key]?.[Number(index)] : undefined;
}

export function handAt(poser: Poser, field: FieldPath): Site {
  const task = placeAt(poser, field)?.tasks?.at(0);
  return task ? siteOf(poser, task) : poser.hand;
}

function givenAt(poser: Poser, field: FieldPath): Given {
  const place = placeAt(poser, field);
  if (!place) return 'joints';
  const { state = {}, tasks = [], constraints = [] } = place;
  const pins = Object.keys(state).length;
  if (pins === poser.geometric.variables.length) return 'joints';
  if (pins || constraints.length || tasks.length !== 1 || tasks[0].within) return 'other';
  const free = (tasks[0].free ?? []).toSorted().join();
  return !free ? 'pose' : free === ROTATIONS.toSorted().join() ? 'position' : 'other';
}

/** A place that many states meet is shown where the `path` meets it. */
export function readStops(poser: Poser, path?: Float64Array): Stop[] {
  const { start, goal, places, variables } = poser.geometric;
  const rows = path && places ? rowsOf(path, variables.length) : [];
  const passed = (path && places?.viaWaypoints(path)) ?? [];
  const stop = (kind: Stop['kind'], name: string, field: FieldPath, state: Float64Array): Stop => ({
    ...{ kind, name, field, given: givenAt(poser, field) },
    ...poser.posture(state, handAt(poser, field)),
  });
  const via = (places?.via ?? []).slice(0, MOST_PLACES);
  const goals = places?.goals?.region.solvers.slice(0, MOST_PLACES).map((solver, i, { length }) => {
    const known = [...rows.slice(-1), goal].find((state) => solver.holds(state));
    const state = known ?? poser.approach(placeAt(poser, ['goals', i]) ?? {}, goal).state;
    return stop('goal', length > 1 ? `Goal ${i + 1}` : 'Goal', ['goals', i], state);
  });
  return [
    stop('start', 'Start', ['start'], start),
    ...via.map(({ witness }, i) => stop('via', `Via ${i + 1}`, ['via', i], rows[passed[i]] ?? witness)),
    ...(goals ?? [stop('goal', 'Goal', ['goal'], goal)]),
  ];
}

/** To enough decimals to stay on the manifold, and few enough to read in the file. */
function tidy({ geometric: { delta } }: Poser, value: number): number {
  return Number(value.toFixed(Math.min(100, Math.max(6, Math.ceil(4.5 - Math.log10(delta)))))) + 0;
}

export function tidyState(poser: Poser, state: Float64Array): Float64Array {
  return state.map((value, i) => {
    const { min, max, angle } = poser.geometric.variables[i];
    return angle ? tidy(poser, wrapped(value, TURN)) : Math.min(max, Math.max(min, tidy(poser, value)));
  });
}

/** Without the parts that are zero. */
export function tidyFrame(poser: Poser, pose: Pose): SiteEntry['origin'] & object {
  const parts = Object.entries(frameOf(pose)).map(([key, values]) => [
    key,
    values.map((value: number) => tidy(poser, value)),
  ]);
  return Object.fromEntries(parts.filter(([, values]) => values.some(Boolean)));
}

export function siteEntry(poser: Poser, site: Site): SiteEntry {
  const origin = tidyFrame(poser, site.origin);
  return { link: poser.linkOf(site), ...(Object.keys(origin).length > 0 && { origin }) };
}

export function byName({ geometric }: Poser, state: ArrayLike<number>): Record<string, number> {
  return Object.fromEntries(geometric.variables.map(({ name }, i) => [name, state[i]]));
}

function targetFor(poser: Poser, state: Float64Array, task: TaskEntry): TaskEntry['target'] {
  const pose = poser.poseOf(state, siteOf(poser, task));
  const turnsFreely = ROTATIONS.every((name) => task.free?.includes(name)) && task.free?.length === 3;
  return tidyFrame(poser, turnsFreely ? [...IDENTITY.slice(0, 9), ...pose.slice(9)] : pose);
}

/** Writes a stop anew, so that it fixes what is `given` at this state. */
export function restate(poser: Poser, { field, kind }: Stop, state: Float64Array, given: Given): Edit[] {
  const { file, problem } = poser;
  const isPlace = field.length > 1;
  if (given === 'joints' && !isPlace) {
    const held = kind === 'start' ? problem.held : undefined;
    const isList =
      Array.isArray(file[kind === 'start' ? 'start' : 'goal']) && !Object.keys(held ?? {}).length;
    return [{ path: field, value: isList ? Array.from(state) : { ...byName(poser, state), ...held } }];
  }
  const task = {
    ...siteEntry(poser, handAt(poser, field)),
    ...(given === 'position' && { free: ROTATIONS }),
  };
  const name = placeAt(poser, field)?.name;
  const fixed =
    given === 'joints'
      ? { state: byName(poser, state) }
      : { tasks: [{ ...task, target: targetFor(poser, state, task) }] };
  const place = { ...(name && { name }), ...fixed };
  if (isPlace) return [{ path: field, value: place }];
  return [
    { path: ['goals'], value: [place] },
    { path: ['goal'], value: undefined },
  ];
}

/** Moves a stop to a state. A place keeps its form, unless formulas say where it is. */
export function moveStop(poser: Poser, stop: Stop, state: Float64Array): Edit[] {
  const place = placeAt(poser, stop.field);
  const hasFormulas = place?.constraints?.length || place?.tasks?.some((task) => !isPlain(task));
  if (!place || stop.given === 'joints' || hasFormulas) return restate(poser, stop, state, 'joints');
  const values = byName(poser, state);
  const pins = isObject(place.state) ? Object.keys(place.state) : [];
  return [
    ...pins.map((name) => ({ path: [...stop.field, 'state', name], value: values[name] })),
    ...(place.tasks ?? []).map((task, i) => ({
      path: [...stop.field, 'tasks', i, 'target'],
      value: targetFor(poser, state, task),
    })),
  ];
}

/** Whether a task's target is all numbers. */
export function isPlain({ target = {} }: TaskEntry): boolean {
  return [target].flat().every(({ xyz = [], rpy = [] }) => [...xyz, ...rpy].every(Number.isFinite));
}
