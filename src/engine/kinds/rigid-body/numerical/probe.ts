// Finds out what a set of constraints allows by projecting poses from all over the bounds onto it.
import { pow } from '../../../math/elementary.ts';
import { quaternionAt } from '../../../math/quaternion.ts';
import { Random } from '../../../math/random.ts';
import { ORIENTATION, STATE_SIZE, stateDistance } from '../../../math/se3.ts';
import { ORIGIN, vectorAt } from '../../../math/vector3.ts';
import type { Body } from '../body.ts';
import { locus } from '../solver/locus.ts';
import { Submanifold } from '../submanifold.ts';
import { ProjectedSubmanifold, type Survey } from './projected-submanifold.ts';
import type { Projector } from './projector.ts';

/** Loading gives the same answer whatever the seed of a run. */
const SEED = 1;
const FIRST_PROBES = 32;
const PROBES = 256;
const RANK_PROBES = 15;
const NEIGHBOURS = 8;
/** About the side of a cube with the volume of a unit ball, in one to six dimensions. */
const BALL_SIDE = 1.6;
/** The share of the way to a random pose by which a state is pushed off a closed form. */
const PUSH = 0.2;
const PUSHES = 4;

interface Findings {
  /** Poses that meet the constraints, in the bounds or not. */
  readonly states: readonly Float64Array[];
  /** The least mismatch of any probe. */
  readonly mismatch: number;
}

function randomParameters({ ranges }: Submanifold, random: Random): number[] {
  return ranges.map(([low, high]) => random.between(low, high));
}

/** Where constraints touch, poses this far apart are within the tolerance of each other's. */
function blur({ tolerance }: Projector, { size }: Body): number {
  return Math.max(0.01 * size, 4 * Math.sqrt(tolerance * size));
}

/** `hints` are tried first. Unless `patient`, a few probes that all fail are enough. */
export function probe(
  projector: Projector,
  body: Body,
  hints: readonly Float64Array[],
  patient: boolean,
): Findings {
  const random = new Random(SEED);
  const states: Float64Array[] = [];
  let mismatch = Infinity;
  for (let i = 0; i < (patient || states.length ? PROBES : FIRST_PROBES); i++) {
    const state = hints[i]?.slice() ?? body.anywhere.stateFor(randomParameters(body.anywhere, random));
    if (projector.project(state)) states.push(state);
    mismatch = Math.min(mismatch, projector.mismatch(state));
  }
  return { states, mismatch };
}

/** Whether the tolerance allows far more than the closed form does, as it does for a hinge with rounded numbers. */
export function outgrows(projector: Projector, body: Body, branches: readonly Submanifold[]): boolean {
  const random = new Random(SEED);
  const { anywhere } = body;
  const strays = (branch: Submanifold): boolean => {
    const state = branch.stateFor(randomParameters(branch, random));
    if (!(projector.freedomAt(state) > branch.dimension)) return false;
    const target = anywhere.stateFor(randomParameters(anywhere, random));
    const pushed = anywhere.interpolate(state, target, PUSH, new Float64Array(STATE_SIZE));
    const gap = (other: Submanifold): number => {
      const foot = new Float64Array(STATE_SIZE);
      other.locate(pushed, foot);
      return stateDistance(pushed, other.toState(foot, new Float64Array(STATE_SIZE)), projector.reach);
    };
    return projector.project(pushed) && branches.every((other) => gap(other) > blur(projector, body));
  };
  return branches.some(
    (branch) => branch.translation.inBounds && Array.from({ length: PUSHES }).some(() => strays(branch)),
  );
}

const median = (values: readonly number[]): number => values.toSorted((a, b) => a - b)[values.length >> 1];

/** From the radius within which a probe has a few of the others. */
function sideOf(states: readonly Float64Array[], dimension: number, body: Body): number {
  if (states.length <= NEIGHBOURS) return body.size;
  const radii = states.slice(0, RANK_PROBES).map((state) => {
    return states.map((other) => body.anywhere.distance(state, other)).sort((a, b) => a - b)[NEIGHBOURS];
  });
  return Math.max(body.tolerance, BALL_SIDE * median(radii) * pow(states.length / NEIGHBOURS, 1 / dimension));
}

function isolatedPose(state: Float64Array, body: Body): Submanifold {
  const rotations = { fixed: quaternionAt(state, ORIENTATION), bearings: [] };
  const placement = { side: 'body', point: ORIGIN, locus: locus('point', vectorAt(state)) } as const;
  return new Submanifold({ rotations, placement }, body);
}

/** One submanifold through all the probes, or one for each of them if they cannot move. */
export function submanifoldsThrough(
  states: readonly Float64Array[],
  projector: Projector,
  body: Body,
  holds: Survey['holds'],
): Submanifold[] {
  const dimension = median(states.slice(-RANK_PROBES).map((state) => projector.freedomAt(state)));
  if (dimension) {
    return [
      new ProjectedSubmanifold(projector, body, { dimension, side: sideOf(states, dimension, body), holds }),
    ];
  }
  const distinct: Float64Array[] = [];
  for (const state of states) {
    const isNew = (other: Float64Array): boolean =>
      stateDistance(state, other, projector.reach) > blur(projector, body) / 10;
    if (distinct.every(isNew)) distinct.push(state);
  }
  return distinct.map((state) => isolatedPose(state, body));
}
