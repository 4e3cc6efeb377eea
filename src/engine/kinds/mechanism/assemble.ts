// From a file with a robot, compound joints, `move` and named poses to the plain mechanism that the rest reads.
import { InputError, type FieldPath } from '../../input/error.ts';
import { KeyError } from '../../input/json.ts';
import { listed, quoted, suggestion } from '../../input/suggest.ts';
import type { Outline } from '../../problem/scenery.ts';
import { variablesOf, type Robot } from '../../robots/model.ts';
import { withSimpleJoints } from './compound-joints.ts';
import { isLeader, jointsAbove, movedJoints, withHeldJoints } from './held-joints.ts';
import { JointValues, type Values } from './joint-values.ts';
import { robotParts } from './robot-parts.ts';
import type { JointEntry, MechanismFile, MechanismInput, SiteEntry, Sourced } from './schema.ts';

type Entry = Sourced<JointEntry>;
type End = 'start' | 'goal';

export interface Assembly {
  readonly file: MechanismFile;
  /** The joints outside `move`, without their followers. */
  readonly held: Record<string, number>;
  /** The variables that an end left out. */
  readonly omitted: Record<End, string[]>;
  /** Where each joint is if nothing says otherwise. */
  readonly rest: ReadonlyMap<string, number>;
  readonly outline: Outline;
}

function withLimits(joints: Entry[], limits: Record<string, [number, number]> = {}): Entry[] {
  const names = joints.filter(({ type }) => type !== 'fixed' && type !== 'ball').map(({ name }) => name);
  const given = new Map(Object.entries(limits));
  for (const [name, [min, max]] of given) {
    const field = ['robot', 'limits', name];
    if (!names.includes(name))
      throw new KeyError(field, `no joint ${quoted(name)} turns or slides. ${suggestion(name, names)}`);
    if (min > max) throw new InputError(field, 'must be [min, max].');
  }
  return joints.map((joint) => {
    const [min, max] = given.get(joint.name) ?? [];
    return min === undefined
      ? joint
      : { ...joint, min, max, type: joint.type === 'prismatic' ? joint.type : 'revolute' };
  });
}

/** A loop of the robot's whose joints are all held has no say in the motion. */
function canFlex({ from, to }: { from: SiteEntry; to: SiteEntry }, joints: readonly Entry[]): boolean {
  const bodyOf = ({ link }: SiteEntry): Entry | undefined =>
    jointsAbove(link, joints).find(({ type }) => type !== 'fixed');
  return bodyOf(from) !== bodyOf(to);
}

function checkParts({ robot, links, joints }: MechanismInput, read: Robot | undefined): void {
  for (const [key, own, theirs] of [
    ['links', links, read?.links],
    ['joints', joints, read?.joints],
  ] as const) {
    if (!robot && !own?.length)
      throw new InputError([key], own ? 'must have at least 1 entry.' : 'is missing.');
    const taken = new Set(theirs?.map(({ name }) => name));
    const clash = own?.findIndex(({ name }) => taken.has(name)) ?? -1;
    if (clash >= 0)
      throw new InputError([key, clash, 'name'], `the robot already has this name among its ${key}.`);
  }
}

function outlineOf(file: MechanismFile, joints: readonly Entry[], held: Values, robot?: Robot): Outline {
  const poses = robot?.poses ?? [];
  const valuesNamed = (name: string): Record<string, number> =>
    Object.fromEntries(poses.flatMap((pose) => (pose.name === name ? [...pose.values] : [])));
  return {
    links: file.links.map(({ name }) => name),
    joints: joints.map((joint) => {
      const { name, type = 'revolute', parent, child, min, max, mimic, rateLimit } = joint;
      const variables = variablesOf(joint);
      return {
        name,
        type,
        parent,
        child,
        min,
        max,
        mimics: mimic?.joint,
        whole: joint.whole,
        rateLimit,
        variables,
        held: held.get(variables[0]),
      };
    }),
    groups: Object.fromEntries(robot?.groups ?? []),
    poses: Object.fromEntries(poses.map(({ name }) => [name, valuesNamed(name)])),
  };
}

export function assemble(input: MechanismInput, robot: Robot | undefined): Assembly {
  checkParts(input, robot);
  const parts = robot && input.robot && robotParts(robot, input.robot, input);
  const own = (input.joints ?? []).map((joint, i) => ({ ...joint, field: ['joints', i] }));
  const simple = withSimpleJoints([...(parts?.joints ?? []), ...own]);
  const joints = withLimits(simple.joints, input.robot?.limits);
  const moving = input.move
    ? movedJoints(input.move, joints, robot?.groups ?? new Map())
    : joints.filter(isLeader);
  const names = moving.flatMap(variablesOf);

  const reader = new JointValues(joints, robot);
  // A list may also give the followers, each in its place among the joints.
  const withFollowers = [
    ...joints.filter((joint) => joint.mimic || isLeader(joint)).flatMap(variablesOf),
    ...(input.variables ?? []).map(({ name }) => name),
  ];
  const spelledOut = (state: MechanismInput['start']): MechanismInput['start'] =>
    Array.isArray(state) &&
    !input.move &&
    state.length === withFollowers.length &&
    joints.some(({ mimic }) => mimic)
      ? Object.fromEntries(withFollowers.map((name, i) => [name, state[i]]))
      : state;
  const valuesOf = (state: MechanismInput['start'] | undefined, end: End): Values => {
    if (typeof state === 'string') return reader.named(state, [input.move ?? []].flat(), [end]);
    return reader.given(Array.isArray(state) ? {} : (state ?? {}), [end]);
  };
  const held = reader.held(new Set(names), valuesOf(input.start, 'start'));
  const omitted: Assembly['omitted'] = { start: [], goal: [] };
  const optional = new Set(
    robot ? names : moving.filter(({ whole, type }) => whole || type === 'ball').flatMap(variablesOf),
  );
  const endOf = (state: MechanismInput['start'], end: End, fallback: Values): MechanismFile['start'] => {
    if (Array.isArray(state)) return state;
    const given = [...valuesOf(state, end)].filter(([name]) => typeof state !== 'string' || !held.has(name));
    const values = reader.moving(new Map(given), held, [end]);
    omitted[end] = names.filter((name) => optional.has(name) && !values.has(name));
    return Object.fromEntries([...omitted[end].map((name) => [name, fallback.get(name)]), ...values]);
  };
  const start = endOf(spelledOut(input.start), 'start', reader.rest);
  const placesOf = (key: 'goals' | 'via'): MechanismFile['via'] =>
    input[key]?.map((place, i) => {
      if (!place.state || Array.isArray(place.state)) return place;
      const field = [key, i, 'state'];
      return {
        ...place,
        state: Object.fromEntries(reader.moving(reader.given(place.state, field), held, field)),
      };
    });
  const atStart = new Map(
    Array.isArray(start) ? names.map((name, i) => [name, start[i]]) : Object.entries(start),
  );

  const placed = withHeldJoints(joints, moving, held);
  const file: MechanismFile = {
    ...input,
    links: [...(input.links ?? []), ...simple.links, ...(parts?.links ?? [])],
    joints: placed,
    world: [...(input.world ?? []), ...(parts?.world ?? [])],
    loops: [...(input.loops ?? []), ...(parts?.loops ?? []).filter((loop) => canFlex(loop, placed))],
    constraints: [...(input.constraints ?? []), ...(parts?.constraints ?? [])],
    start,
    goal: input.goal === undefined ? undefined : endOf(spelledOut(input.goal), 'goal', atStart),
    goals: placesOf('goals'),
    via: placesOf('via'),
    constants: held,
  };
  const leaders = [...held].filter(([name]) => reader.rest.has(name));
  return {
    file,
    held: Object.fromEntries(leaders),
    omitted,
    rest: reader.rest,
    outline: outlineOf(file, joints, held, robot),
  };
}

/** What the user should know of the variables that an end left out. */
export function omissionNotes({ omitted, file }: Assembly): string[] {
  const closes = file.loops?.length ? ', unless a loop needs them elsewhere' : '';
  return [
    ...(omitted.start.length
      ? [`The start leaves out ${listed(omitted.start)}: they begin at rest${closes}.`]
      : []),
    ...(omitted.goal.length
      ? [`The goal leaves out ${listed(omitted.goal)}: they end as they began${closes}.`]
      : []),
  ];
}

/** An error with its field as the file was typed, in place of the assembled file's. */
export function asTyped(error: unknown, { file }: Assembly, input: MechanismInput): unknown {
  if (!(error instanceof InputError) || typeof error.field[1] !== 'number') return error;
  const [list, index, ...rest] = error.field as [string, number, ...FieldPath];
  const isMerged = list === 'links' || list === 'world' || list === 'loops' || list === 'constraints';
  const source = list === 'joints' ? file.joints[index].field : undefined;
  if (source?.[0] === 'robot' || (isMerged && index >= (input[list]?.length ?? 0))) {
    const part =
      list === 'joints' || list === 'links' ? `${list.slice(0, -1)} ${quoted(file[list][index].name)}` : '';
    return new InputError(
      ['robot'],
      `${part && `${[part, ...rest.slice(0, 1)].join(', ')}: `}${error.reason}`,
    );
  }
  return source && source[1] !== index ? new InputError([...source, ...rest], error.reason) : error;
}
