// Moving a stop towards where the user pulls it.
import { rounded } from '../../engine/manifold/ends.ts';
import { wrapAngle } from '../../engine/math/metric.ts';
import { composePoses, invertPose, type Pose } from '../../engine/math/pose.ts';
import { Random } from '../../engine/math/random.ts';
import { frameAround, minus, norm, vectorAt, type Vector3 } from '../../engine/math/vector3.ts';
import { ROTATIONS, type Poser } from './poser.ts';
import type { Aim, Site, Stop, Trial } from './protocol.ts';
import { handAt, moveStop, restate, tidyState } from './stops.ts';

/** In steps δ: a dial moves a closed chain this far at a time, so that it keeps its way of assembly. */
const DIAL_STRIDE = 4;
const FINEST_STRIDE = 1 / 16;
/** A miss below these goes unremarked: in sizes of the robot, and in radians. */
const SLIGHT = { shift: 0.002, turn: 0.01 };
const SOLUTIONS = { most: 16, seeds: 300, patienceMs: 1500, leastGap: 0.7 };

interface Outcome {
  readonly state: Float64Array;
  /** Why it fell short. */
  readonly shortfall?: string;
  readonly remark?: string;
}

function turnDial(poser: Poser, from: Float64Array, variable: number, value: number): Outcome {
  const { variables, delta, dimension, system } = poser.geometric;
  if (dimension === variables.length && !system.bands?.length) return { state: from.with(variable, value) };
  const { name, min, max } = variables[variable];
  const longest = Math.max(DIAL_STRIDE * delta, Math.abs(value - from[variable]) / 40, (max - min) / 200);
  let state = from;
  for (let stride = longest; state[variable] !== value;) {
    if (stride < FINEST_STRIDE * longest)
      return { state, shortfall: `${name} can go no further this way while the loops and constraints hold.` };
    const left = value - state[variable];
    const next = Math.abs(left) <= stride ? value : state[variable] + Math.sign(left) * stride;
    const moved = poser.approach({ state: { [name]: next } }, state);
    if (moved.isThere) state = moved.state.with(variable, next);
    else stride /= 2;
  }
  return { state };
}

function gapBetween(a: Pose, b: Pose): { shift: number; turn: number } {
  const between = composePoses(invertPose(a), b);
  const cosine = (between[0] + between[4] + between[8] - 1) / 2;
  return {
    shift: norm(minus(vectorAt(a, 9), vectorAt(b, 9))),
    turn: Math.acos(Math.max(-1, Math.min(1, cosine))),
  };
}

/** A frame at the pose's origin whose z is the line of sight. */
function sightFrame(pose: Pose, sight: Vector3): Pose {
  const columns = [...frameAround(sight), sight];
  return [...[0, 1, 2].flatMap((row) => columns.map((column) => column[row])), ...pose.slice(9)];
}

/** A hand with fewer than six ways to move puts its position first, and turns as it must. */
function moveHand(
  poser: Poser,
  from: Float64Array,
  site: Site,
  aim: Extract<Aim, { type: 'hand' }>,
): Outcome {
  const { pose, turning, sight } = aim;
  const { rank, positionRank } = poser.freedom(site);
  const { variables, system } = poser.geometric;
  const isConfined = positionRank < 3 || poser.file.tasks?.some(({ within: w }) => w?.x ?? w?.y ?? w?.z);
  let { state, isThere } = poser.approach({ tasks: [poser.taskAt(site, pose)] }, from);
  if (!isThere && (rank < 6 || system.bands?.length)) {
    const task =
      sight && isConfined
        ? poser.taskAt(site, sightFrame(pose, sight), ['z', ...ROTATIONS])
        : poser.taskAt(site, pose, ROTATIONS);
    ({ state, isThere } = poser.approach({ tasks: [task] }, state));
  }
  const { shift, turn } = gapBetween(poser.poseOf(state, site), pose);
  const misses = [
    ...(shift > SLIGHT.shift * poser.size && !(sight && isConfined) ? [rounded(shift)] : []),
    ...(turn > SLIGHT.turn && (turning || (!isThere && rank === 6))
      ? [`${Math.round((turn * 180) / Math.PI)}°`]
      : []),
  ];
  if (!misses.length) return { state };
  const stopped = variables.filter(
    ({ min, max, angle }, i) => !angle && (state[i] <= min || state[i] >= max),
  );
  const limits = stopped.length
    ? `, with ${stopped
        .slice(0, 3)
        .map(({ name }) => name)
        .join(', ')} at a limit`
    : '';
  return { state, shortfall: `Out of reach by ${misses.join(' and ')}${limits}.` };
}

/** Free states that put the hand where this one does, well apart from it and from each other. It comes first. */
function findSolutions(poser: Poser, from: Float64Array, site: Site, stop: Stop): Float64Array[] {
  const { variables, manifold } = poser.geometric;
  const free = stop.given === 'position' ? ROTATIONS : [];
  const solver = poser.solverFor({ tasks: [poser.taskAt(site, poser.poseOf(from, site), free)] });
  const jointOf = (name: string): string | undefined =>
    poser.outline.joints.find((joint) => joint.variables.includes(name))?.type;
  const turns = variables.map(({ name }) => ['revolute', 'continuous'].includes(jointOf(name) ?? ''));
  // A whole turn of a joint is no other solution, and neither is a finger that does not move the hand.
  const gap = (a: Float64Array, b: Float64Array): number =>
    Math.hypot(...a.map((value, i) => (turns[i] ? wrapAngle(value - b[i]) : value - b[i])));
  const isUnbound = manifold.dimension === variables.length && !poser.geometric.system.bands?.length;
  const here = poser.poseOf(from, site);
  const matters = variables.map(
    (_, i) =>
      !isUnbound || poser.poseOf(from.with(i, from[i] + 0.1), site).some((value, at) => value !== here[at]),
  );
  const found = [from];
  const random = new Random(1);
  const until = performance.now() + SOLUTIONS.patienceMs;
  for (
    let seed = 0;
    seed < SOLUTIONS.seeds && found.length < SOLUTIONS.most && performance.now() < until;
    seed++
  ) {
    const state = from.map((value, i) =>
      matters[i] ? random.between(variables[i].min, variables[i].max) : value,
    );
    if (!solver.reach(state)) continue;
    for (const i of solver.turning) {
      const near = from[i] + wrapAngle(state[i] - from[i]);
      if (near >= variables[i].min && near <= variables[i].max) state[i] = near;
    }
    if (found.every((other) => gap(state, other) > SOLUTIONS.leastGap) && poser.isFree(state))
      found.push(state);
  }
  return found.sort((a, b) => gap(a, from) - gap(b, from));
}

/** Tries aims on the stops. It remembers the solutions of a pose, so that stepping goes round them all. */
export class Trials {
  private solutions: readonly Float64Array[] = [];

  attempt(poser: Poser, stop: Stop, start: readonly number[], aim: Aim): Trial {
    const [from, site] = [Float64Array.from(start), handAt(poser, stop.field)];
    let outcome: Outcome;
    if (aim.type === 'dial') outcome = turnDial(poser, from, aim.variable, aim.value);
    else if (aim.type === 'hand') outcome = moveHand(poser, from, site, aim);
    else outcome = this.nextSolution(poser, from, site, stop);

    const { shortfall, remark = shortfall ?? '' } = outcome;
    const state = tidyState(poser, outcome.state);
    const posture = poser.posture(state, site);
    if (!poser.isFree(state)) return { ...posture, ...blockage(poser, state), edits: [], verdict: 'blocked' };
    const isSame = outcome.state === from && stop.state.every((value, i) => value === from[i]);
    const edits =
      aim.type === 'other solution' ? restate(poser, stop, state, 'joints') : moveStop(poser, stop, state);
    return {
      ...posture,
      edits: isSame ? [] : edits,
      verdict: shortfall ? 'unreachable' : 'reached',
      remark,
      touching: [],
    };
  }

  private nextSolution(poser: Poser, from: Float64Array, site: Site, stop: Stop): Outcome {
    const { manifold, delta } = poser.geometric;
    const isHere = (state: Float64Array): boolean =>
      state.length === from.length && manifold.metric.distance(state, from) < 0.01 * delta;
    const isStale = (state: Float64Array, i: number): boolean => i > 0 && !poser.isFree(state);
    if (!this.solutions.some(isHere) || this.solutions.some(isStale))
      this.solutions = findSolutions(poser, from, site, stop);
    const { length } = this.solutions;
    if (length === 1)
      return { state: from, remark: 'No other free solution was found for this pose of the hand.' };
    const next = (this.solutions.findIndex(isHere) + 1) % length;
    return {
      state: this.solutions[next],
      remark: `Solution ${next + 1} of the ${length} found for this pose of the hand.`,
    };
  }
}

function blockage(
  { geometric: { manifold, system } }: Poser,
  state: Float64Array,
): Pick<Trial, 'remark' | 'touching'> {
  const contact = system.bodies?.describeContact(state);
  const blocker = manifold.functions.admit(manifold.write(manifold.kernel.scratchVector, state));
  const touching = (system.bodies?.contact(state) ?? []).map(({ frame, field }) => ({ frame, field }));
  const remark = contact
    ? `In collision: ${contact}.`
    : `Blocked by ${manifold.describeBlocker(blocker, state)}.`;
  return { remark, touching };
}
