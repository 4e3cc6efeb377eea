// Moving a stop towards where the user pulls it.
import { reachFor } from '../../engine/geometric/places/reach.ts';
import { rounded } from '../../engine/manifold/ends.ts';
import { TURN, wrapped } from '../../engine/math/metric.ts';
import { composePoses, invertPose, type Pose } from '../../engine/math/pose.ts';
import { frameAround, minus, norm, vectorAt, type Vector3 } from '../../engine/math/vector3.ts';
import { ROTATIONS, type Poser } from './poser.ts';
import type { Aim, Site, Stop, Trial } from './protocol.ts';
import { handAt, moveStop, restate, tidyState } from './stops.ts';

/** In steps δ: a dial moves a closed chain this far at a time, so that it keeps its way of assembly. */
const DIAL_STRIDE = 4;
const FINEST_STRIDE = 1 / 16;
/** A miss below these goes unremarked: in sizes of the robot, and in radians. */
const SLIGHT = { shift: 0.002, turn: 0.01 };
/** In steps δ: a solution this near is the same one. */
const ALIKE = 10;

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

/** Joints that the pose leaves out stay. Under constraints, it is the nearest state that keeps them. */
function takePose({ outline, geometric }: Poser, from: Float64Array, name: string): Outcome {
  const { variables, manifold, delta } = geometric;
  const values = new Map(Object.entries(outline.poses[name] ?? {}));
  const wanted = from.map((value, i) => values.get(variables[i].name) ?? value);
  const state = wanted.slice();
  if (!manifold.project(state))
    return { state: from, shortfall: `The pose "${name}" does not keep the loops and constraints.` };
  const isMoved = manifold.metric.distance(state, wanted) > delta;
  return { state, ...(isMoved && { remark: `As near to "${name}" as the loops and constraints allow.` }) };
}

function gapBetween(a: Pose, b: Pose): { shift: number; turn: number } {
  const between = composePoses(invertPose(a), b);
  const cosine = (between[0] + between[4] + between[8] - 1) / 2;
  return {
    shift: norm(minus(vectorAt(a, 9), vectorAt(b, 9))),
    turn: Math.acos(Math.max(-1, Math.min(1, cosine))),
  };
}

/** Robots' files are in metres. Any other mechanism has a unit that is not known. */
function lengthInWords({ file }: Poser, length: number): string {
  if (!('robot' in file)) return rounded(length);
  return length < 1 ? `${Number((1000 * length).toPrecision(2))} mm` : `${length.toFixed(2)} m`;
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
  let { state, isThere } = poser.reach(poser.taskAt(site, pose), from);
  if (!isThere && (rank < 6 || system.bands?.length)) {
    const task =
      sight && isConfined
        ? poser.taskAt(site, sightFrame(pose, sight), ['z', ...ROTATIONS])
        : poser.taskAt(site, pose, ROTATIONS);
    ({ state, isThere } = poser.reach(task, state));
  }
  const { shift, turn } = gapBetween(poser.poseOf(state, site), pose);
  const misses = [
    ...(shift > SLIGHT.shift * poser.size && !(sight && isConfined) ? [lengthInWords(poser, shift)] : []),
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

/** This state, and then the free ones that put the hand in the same place. Joints that have no part in it stay. */
function findSolutions(poser: Poser, from: Float64Array, site: Site, stop: Stop): Float64Array[] {
  const { variables, manifold, system, dimension, size, delta } = poser.geometric;
  const here = poser.poseOf(from, site);
  const isUnbound = dimension === variables.length && !system.bands?.length;
  const isIdle = (i: number): boolean =>
    isUnbound && poser.poseOf(from.with(i, from[i] + delta), site).every((value, at) => value === here[at]);
  const state = Object.fromEntries(variables.flatMap(({ name }, i) => (isIdle(i) ? [[name, from[i]]] : [])));
  const place = { state, tasks: [poser.taskAt(site, here, stop.given === 'position' ? ROTATIONS : [])] };
  const found = reachFor(system.readPlace(place, ['pose']), manifold, size).solutions(from);
  // A whole turn of a joint gives the same posture.
  const turning = poser.outline.joints.flatMap((joint) => (joint.type === 'revolute' ? joint.variables : []));
  const isAlike = (a: Float64Array, b: Float64Array): boolean => {
    const nearest = b.map((value, i) =>
      turning.includes(variables[i].name) ? a[i] + wrapped(value - a[i], TURN) : value,
    );
    return manifold.metric.distance(a, nearest) <= ALIKE * delta;
  };
  return [from, ...found].filter((one, i, all) => !all.slice(0, i).some((other) => isAlike(one, other)));
}

/** Tries aims on the stops. It remembers the solutions of a pose, so that stepping goes round them all. */
export class Trials {
  private solutions: readonly Float64Array[] = [];

  attempt(poser: Poser, stop: Stop, start: readonly number[], aim: Aim): Trial {
    const [from, site] = [Float64Array.from(start), handAt(poser, stop.field)];
    let outcome: Outcome;
    if (aim.type === 'dial') outcome = turnDial(poser, from, aim.variable, aim.value);
    else if (aim.type === 'hand') outcome = moveHand(poser, from, site, aim);
    else if (aim.type === 'named pose') outcome = takePose(poser, from, aim.name);
    else outcome = this.nextSolution(poser, from, site, stop);

    const { shortfall, remark = shortfall ?? '' } = outcome;
    const state = tidyState(poser, outcome.state);
    const posture = poser.posture(state, site);
    if (!poser.isFree(state)) return { ...posture, ...blockage(poser, state), edits: [], verdict: 'blocked' };
    const isSame = outcome.state === from && stop.state.every((value, i) => value === from[i]);
    const edits =
      aim.type === 'other solution' || aim.type === 'named pose'
        ? restate(poser, stop, state, 'joints')
        : moveStop(poser, stop, state);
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
