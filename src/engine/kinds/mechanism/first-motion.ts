// A start and a goal for a robot that comes with neither.
import { WORLD_NAME } from '../../collision/shape.ts';
import { InputError } from '../../input/error.ts';
import { Random } from '../../math/random.ts';
import { cross, minus, norm, vectorAt, type Vector3 } from '../../math/vector3.ts';
import type { Assets } from '../../problem/assets.ts';
import type { Scenery } from '../../problem/scenery.ts';
import type { ConstraintSystem } from '../../problem/system.ts';
import type { Robot } from '../../robots/model.ts';
import type { RobotField } from '../../robots/robot-field.ts';
import { Arm } from './arm-posture.ts';
import { assemble, asTyped, type Assembly } from './assemble.ts';
import { LoopCloser } from './loop-closer.ts';
import { lowerMechanism } from './lower.ts';
import type { Kinematics } from './model.ts';
import type { MechanismInput } from './schema.ts';

const LIKELY_POSE = /ready|home|half.?sit|stand|default|init|neutral/i;
const DRAWS = 60;
const MOST_SKIPPED = 100;
/** Of a walk towards a goal: how many are tried, their steps, and how far a joint may turn or slide in all. */
const WALK = { tries: 12, steps: 40, turn: 1.2, slide: 0.3 };
/** In lengths of the arm: how far above the ground a walk keeps the arm, unless it starts lower. */
const CLEARANCE = 0.12;
/** Loops need enough digits to stay closed, and without them three are easier to read. */
const DIGITS = { open: 3, closed: 10 };

type Pair = [string, string];

export interface FirstGoal {
  readonly state: Record<string, number>;
  /** Where the tool is there. */
  readonly toolAt: readonly number[];
}

export interface FirstMotion {
  readonly start: Record<string, number>;
  /** The pairs that touch at the start, if no start was found where none do. */
  readonly skip: readonly Pair[];
  /** A link at the end of what moves. */
  readonly tool: string;
  readonly hasLoops: boolean;
  /** Another goal for each seed. Each can be reached from the start. */
  goal(seed: number): FirstGoal;
}

class Poser {
  readonly assembly: Assembly;
  readonly system: ConstraintSystem;
  readonly kinematics: Kinematics;
  readonly scenery: Scenery;
  readonly arm: Arm;
  private readonly closer: LoopCloser | undefined;

  constructor(input: MechanismInput, assets: Assets) {
    this.assembly = assemble(input, assets.robot);
    try {
      const { system, kinematics, scenery } = lowerMechanism(this.assembly.file, assets);
      [this.system, this.kinematics, this.scenery] = [system, kinematics, scenery];
    } catch (error) {
      throw asTyped(error, this.assembly, input);
    }
    this.arm = new Arm(this.kinematics, this.scenery);
    this.closer = this.system.equations.length ? new LoopCloser(this.system) : undefined;
  }

  /** The names of two links that touch, if any do. */
  contact(state: Float64Array): Pair | undefined {
    const solids = this.system.bodies?.contact(state);
    return solids?.map(({ frame }) => this.kinematics.linkNames[frame] ?? WORLD_NAME) as Pair | undefined;
  }

  positionOf(link: number, state: Float64Array): number[] {
    const poses = new Float64Array(12 * this.scenery.frameCount);
    this.scenery.poses(state, poses);
    return vectorAt(poses, 12 * link + 9).map((value) => this.rounded(value));
  }

  private rounded(value: number): number {
    return Number(value.toFixed(DIGITS[this.closer ? 'closed' : 'open'])) + 0;
  }

  /** Within the limits, closed and rounded as the file will have it; undefined if the loops do not close there. */
  settled(given: ArrayLike<number>): Float64Array | undefined {
    const { variables } = this.system;
    const confined = (value: number, i: number): number =>
      variables[i].angle ? value : Math.min(variables[i].max, Math.max(variables[i].min, value));
    const state = Float64Array.from(given).map(confined);
    if (this.closer && !this.closer.close(state)) return undefined;
    return state.map((value) => this.rounded(value)).map(confined);
  }

  /** The robot's own poses, its pose at rest with the arm bent and as it is, and then ever wider draws. */
  *starts({ poses }: Robot): Generator<Float64Array> {
    const { variables } = this.system;
    const rest = variables.map(({ name }) => this.assembly.rest.get(name) ?? 0);
    const middles = variables.map(({ min, max }) => (min + max) / 2);
    // A joint that rests on its limit is folded up or stretched out.
    const relaxed = variables.map(({ min, max }, i) =>
      rest[i] > min && rest[i] < max ? rest[i] : middles[i],
    );
    const named = poses
      .filter(({ name, group }) => !group || LIKELY_POSE.test(name))
      .map(({ values }) => variables.map(({ name }, i) => values.get(name) ?? relaxed[i]));
    const likely = [...named, ...(this.closer ? [rest, relaxed] : [relaxed, rest]), middles];
    const random = new Random(1);
    const drawn = Array.from({ length: DRAWS }, (_, draw) =>
      variables.map(({ min, max }, i) => {
        const spread = ((draw + 1) / DRAWS) ** 2 * Math.min(Math.PI, (max - min) / 2);
        return likely[0][i] + random.between(-spread, spread);
      }),
    );
    const isWithinLimits = (state: Float64Array): boolean =>
      variables.every(({ min, max, angle }, i) => angle || (state[i] > min && state[i] < max));
    const bent = named.length || this.closer ? [] : this.arm.bent(Float64Array.from(relaxed));
    for (const state of bent) if (isWithinLimits(state)) yield this.settled(state) as Float64Array;
    for (const guess of [...likely, ...drawn]) {
      const state = this.settled(guess);
      if (state) yield state;
    }
  }

  /** As far as a random direction leads above the ground and without a collision, less a step to leave room. */
  walk(start: Float64Array, reaches: readonly number[], random: Random): Float64Array {
    const step = reaches.map(
      (reach) => ((random.below(2) ? 1 : -1) * random.between(0.4, 1) * reach) / WALK.steps,
    );
    const way = [start];
    const clearance = CLEARANCE * this.arm.length(start);
    const floors = this.arm.points(start).map(([, , z]) => Math.min(z - 1e-3 * clearance, clearance));
    const stands = floors.every((floor) => floor > -clearance);
    const sinks = (state: Float64Array): boolean =>
      stands && this.arm.points(state).some(([, , z], i) => z < floors[i]);
    for (let i = 0; i <= WALK.steps; i++) {
      const next = this.settled(way[i].map((value, k) => value + step[k]));
      if (!next || sinks(next) || this.system.bodies?.motionIsFree(way[i], next) === false) break;
      way.push(next);
    }
    return way[Math.max(0, way.length - 2)];
  }
}

/** How far each variable should move. A base stays, and so does whatever lies outside the SRDF's group for the arm. */
function reachesOf({ system, assembly, kinematics, scenery }: Poser, { groups }: Robot): number[] {
  const { joints } = assembly.file;
  const moves = (name: string): boolean => system.variables.some((variable) => variable.name === name);
  const arms = [...groups].filter(([name, members]) => /arm|manipulator/i.test(name) && members.some(moves));
  const wrist = kinematics.chain(scenery.trace.frame).findLast(({ joint }) => joint.drive)?.joint.name;
  const arm = arms.find(([, members]) => members.some((member) => member === wrist)) ?? arms.at(0);
  const chosen = system.equations.length ? undefined : arm?.[1];
  return system.variables.map(({ name, min, max }) => {
    const joint = joints.find((entry) => entry.name === name || name.startsWith(`${entry.name}.r`));
    const isIdle =
      (joint?.whole && joints.some(({ type, whole }) => type !== 'fixed' && !whole)) ||
      chosen?.includes(name) === false;
    return isIdle ? 0 : Math.min(joint?.type === 'prismatic' ? WALK.slide : WALK.turn, (max - min) / 2);
  });
}

/** The first start that is free. Failing that, the pair that most starts founder on is skipped, and so on. */
function freeStart(
  poserWith: (skip: readonly Pair[]) => Poser,
  robot: Robot,
): { poser: Poser; start: Float64Array; skip: Pair[] } {
  let skip: Pair[] = [];
  let poser = poserWith(skip);
  const tried: Float64Array[] = [];
  let start: Float64Array | undefined;
  for (const state of poser.starts(robot)) {
    if (!poser.contact(state)) return { poser, start: state, skip };
    tried.push(state);
  }
  if (!tried.length)
    throw new InputError(['robot'], "no pose was found that closes the robot's loops within its limits.");
  let contacts = tried.map((state) => poser.contact(state));
  while (!start && skip.length < MOST_SKIPPED) {
    const count = (pair?: Pair): number => contacts.filter((other) => String(other) === String(pair)).length;
    skip.push(contacts.reduce((most, pair) => (count(pair) > count(most) ? pair : most)) as Pair);
    poser = poserWith(skip);
    contacts = tried.map((state) => poser.contact(state));
    start = tried[contacts.indexOf(undefined)];
  }
  start ??= tried[0];
  // The last pair is what freed the start, but the earlier ones may be apart there.
  for (const pair of skip.slice(0, -1)) {
    const fewer = skip.filter((other) => other !== pair);
    const stricter = poserWith(fewer);
    if (!stricter.contact(start)) [poser, skip] = [stricter, fewer];
  }
  return { poser, start, skip };
}

export function firstMotion(field: RobotField, assets: Assets & { robot: Robot }): FirstMotion {
  const { poser, start, skip } = freeStart(
    (pairs) => new Poser({ robot: field, start: {}, collision: { skip: [...pairs] } }, assets),
    assets.robot,
  );
  const byName = (state: Float64Array): Record<string, number> =>
    Object.fromEntries(poser.system.variables.map(({ name }, i) => [name, state[i]]));
  const reaches = reachesOf(poser, assets.robot);
  const tool = poser.scenery.trace.frame;
  // The hand should be seen to move, and round the base rather than over it, as in picking and placing.
  const sweepTo = (state: Float64Array): number => {
    const [from, to] = [start, state].map((end) => poser.arm.points(end).at(-1) as Vector3);
    const swept = cross(from, to)[2];
    // To its left, the goal does not stand between the page's usual viewpoint and the robot.
    return Math.max(swept, -swept / 3) + 0.05 * norm(from) * norm(minus(to, from)) || Number.EPSILON;
  };
  return {
    start: byName(start),
    skip,
    tool: poser.kinematics.linkNames[tool],
    hasLoops: poser.system.equations.length > 0,
    goal(seed) {
      const random = new Random(seed);
      const way = (state: Float64Array): number =>
        state.reduce((sum, value, i) => sum + Math.abs(value - start[i]), 0) * sweepTo(state);
      const ends = Array.from({ length: WALK.tries }, () => poser.walk(start, reaches, random));
      const goal = ends.reduce((best, end) => (way(end) > way(best) ? end : best));
      return { state: byName(goal), toolAt: poser.positionOf(tool, goal) };
    },
  };
}
