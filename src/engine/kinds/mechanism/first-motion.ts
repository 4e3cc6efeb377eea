// A start and a goal for a robot that comes with neither.
import { WORLD_NAME } from '../../collision/shape.ts';
import { InputError } from '../../input/error.ts';
import { Random } from '../../math/random.ts';
import type { Assets } from '../../problem/assets.ts';
import type { ConstraintSystem } from '../../problem/system.ts';
import type { Robot } from '../../robots/model.ts';
import type { RobotField } from '../../robots/robot-field.ts';
import { assemble, asTyped, type Assembly } from './assemble.ts';
import { LoopCloser } from './loop-closer.ts';
import { lowerMechanism } from './lower.ts';
import type { MechanismInput } from './schema.ts';

const LIKELY_POSE = /ready|home|half.?sit|stand|default|init|neutral/i;
const DRAWS = 60;
const MOST_SKIPPED = 100;
/** Of a walk towards a goal: how many are tried, their steps, and how far a joint may turn or slide in all. */
const WALK = { tries: 12, steps: 40, turn: 1.2, slide: 0.3 };
/** Loops need enough digits to stay closed, and without them three are easier to read. */
const DIGITS = { open: 3, closed: 10 };

export interface FirstMotion {
  readonly start: Record<string, number>;
  /** The pairs that touch in every start that was tried. */
  readonly skip: [string, string][];
  /** A link at the end of what moves. */
  readonly tool: string;
  readonly hasLoops: boolean;
  /** Another goal for each seed. Each can be reached from the start. */
  goal(seed: number): Record<string, number>;
}

class Poser {
  readonly assembly: Assembly;
  readonly system: ConstraintSystem;
  readonly depthOf: (link: number) => number;
  private readonly closer: LoopCloser | undefined;

  constructor(input: MechanismInput, assets: Assets) {
    this.assembly = assemble(input, assets.robot);
    try {
      const { system, kinematics } = lowerMechanism(this.assembly.file, assets);
      this.system = system;
      this.depthOf = (link) => kinematics.chain(link).filter(({ joint }) => joint.type === 'revolute').length;
    } catch (error) {
      throw asTyped(error, this.assembly, input);
    }
    this.closer = this.system.equations.length ? new LoopCloser(this.system) : undefined;
  }

  /** Within the limits, closed and rounded as the file will have it; undefined if the loops do not close there. */
  settled(given: ArrayLike<number>): Float64Array | undefined {
    const { variables } = this.system;
    const confined = (value: number, i: number): number =>
      variables[i].angle ? value : Math.min(variables[i].max, Math.max(variables[i].min, value));
    const state = Float64Array.from(given).map(confined);
    if (this.closer && !this.closer.close(state)) return undefined;
    return state
      .map((value) => Number(value.toFixed(DIGITS[this.closer ? 'closed' : 'open'])) + 0)
      .map(confined);
  }

  /** The robot's own poses and its pose at rest, and then ever wider draws around the first of them. */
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
    for (const guess of [...likely, ...drawn]) {
      const state = this.settled(guess);
      if (state) yield state;
    }
  }

  /** As far as a random direction leads without a collision, but for the last step, which leaves some room. */
  walk(start: Float64Array, reaches: readonly number[], random: Random): Float64Array {
    const step = reaches.map(
      (reach) => ((random.below(2) ? 1 : -1) * random.between(0.4, 1) * reach) / WALK.steps,
    );
    const way = [start];
    for (let i = 0; i <= WALK.steps; i++) {
      const next = this.settled(way[i].map((value, k) => value + step[k]));
      if (!next || this.system.bodies?.motionIsFree(way[i], next) === false) break;
      way.push(next);
    }
    return way[Math.max(0, way.length - 2)];
  }
}

/** How far each variable should move. A base stays, and so does whatever lies outside the SRDF's main group. */
function reachesOf({ system, assembly }: Poser, { groups }: Robot): number[] {
  const { joints } = assembly.file;
  const moves = (name: string): boolean => system.variables.some((variable) => variable.name === name);
  const arms = [...groups].filter(([name, members]) => /arm|manipulator/i.test(name) && members.some(moves));
  const chosen = system.equations.length ? undefined : arms[0]?.[1];
  return system.variables.map(({ name, min, max }) => {
    const joint = joints.find((entry) => entry.name === name || name.startsWith(`${entry.name}.r`));
    const isIdle =
      (joint?.whole && joints.some(({ type, whole }) => type !== 'fixed' && !whole)) ||
      chosen?.includes(name) === false;
    return isIdle ? 0 : Math.min(joint?.type === 'prismatic' ? WALK.slide : WALK.turn, (max - min) / 2);
  });
}

export function firstMotion(field: RobotField, assets: Assets & { robot: Robot }): FirstMotion {
  const skip: [string, string][] = [];
  const poserNow = (): Poser => new Poser({ robot: field, start: {}, collision: { skip } }, assets);
  let poser = poserNow();
  let start: Float64Array | undefined;
  let likeliest: Float64Array | undefined;
  for (const state of poser.starts(assets.robot)) {
    likeliest ??= state;
    if (poser.system.bodies?.isFree(state) === false) continue;
    start = state;
    break;
  }
  if (!likeliest)
    throw new InputError(['robot'], "no pose was found that closes the robot's loops within its limits.");
  const { links } = poser.assembly.file;
  for (
    let pair;
    !start && skip.length < MOST_SKIPPED && (pair = poser.system.bodies?.contact(likeliest));
    poser = poserNow()
  )
    skip.push(pair.map(({ frame }) => links[frame]?.name ?? WORLD_NAME) as [string, string]);

  const from = start ?? likeliest;
  const byName = (state: Float64Array): Record<string, number> =>
    Object.fromEntries(poser.system.variables.map(({ name }, i) => [name, state[i]]));
  const reaches = reachesOf(poser, assets.robot);
  const depths = links.map(
    ({ name }, i) => poser.depthOf(i) + Number(/tool|tcp|hand$|effector|flange/i.test(name)) / 2,
  );
  return {
    start: byName(from),
    skip,
    tool: links[depths.lastIndexOf(Math.max(...depths))].name,
    hasLoops: poser.system.equations.length > 0,
    goal(seed) {
      const random = new Random(seed);
      const way = (state: Float64Array): number =>
        state.reduce((sum, value, i) => sum + Math.abs(value - from[i]), 0);
      const ends = Array.from({ length: WALK.tries }, () => poser.walk(from, reaches, random));
      return byName(ends.reduce((best, end) => (way(end) > way(best) ? end : best)));
    },
  };
}
