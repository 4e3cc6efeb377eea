import { SingularValueDecomposition } from 'ml-matrix';
import { hypot, log2, pow } from '../../../math/elementary.ts';
import { TURN } from '../../../math/metric.ts';
import { addScaled, norm } from '../../../math/vectors.ts';
import { slopesOf, type OpenEquations } from './equations.ts';
import type { Machine } from './machine.ts';
import type { TimeScales } from './model.ts';
import { NUDGE, type StateSpace } from './state-space.ts';

/** The top speed counts at least this much in distances, or a slow mechanism's states would form a thin slab. */
const WEIGHTED_TOP_SPEED = 0.7;
/** A gap in rates is harder to close than one in positions, so rates count for more than one time scale. */
const RATE_EMPHASIS = 1.5;

/**
 * For each variable, the change that counts as much as a radian. That is its `scale`, unless it wraps around.
 * Without one, a variable that turns no link takes a sixth of its range, but no more than the size of the mechanism
 * or of the task, since ranges are often generous.
 */
export function positionUnits(
  { system, links }: Machine,
  { mass }: OpenEquations,
  start: Float64Array,
  goal: Float64Array,
): Float64Array {
  const { graph, variables } = system;
  const turning = new Set(graph.inputsOf(links.flatMap(({ pose }) => pose.slice(0, 9))));
  const diagonal = mass.map((row, i) => row[i]);
  const inertias = graph.evaluate(diagonal, start).filter((_, i) => turning.has(i));
  const lightest = Math.min(...links.map((link) => link.mass || Infinity));
  const reach = Math.sqrt(Math.max(0, ...inertias) / lightest);
  const travel = hypot(...variables.map((_, i) => (turning.has(i) ? 0 : goal[i] - start[i])));
  const units = Float64Array.from(variables, ({ min, max, angle, scale }, i) => {
    if (angle) return 1;
    return (
      scale ?? (turning.has(i) ? 1 : Math.min((max - min) / TURN, Math.max(reach, travel) || Infinity) || 1)
    );
  });
  // Dividing by a power of two is exact, so an end that rests on a limit stays on it.
  return units.map((unit) => pow(2, Math.round(log2(unit))));
}

/** A coupled joint's limit binds the variable that drives it. */
export function rateLimitsOf({ system, joints, dynamics }: Machine): Float64Array {
  const { graph, variables } = system;
  return Float64Array.from(variables, ({ name }, i) => {
    const own = joints.find((joint) => joint.name === name)?.rateLimit ?? dynamics.rateLimit ?? Infinity;
    const bounds = joints.map(({ position, rateLimit = Infinity }) => {
      const [ratio] = slopesOf(graph, [position], i);
      return rateLimit / Math.abs(graph.constantValue(ratio) ?? 0);
    });
    return Math.min(own, ...bounds);
  });
}

/** In units per second: the lowest speed to which a rate limit, or damping against a motor, holds a variable. */
export function topSpeed({ system, joints }: Machine, units: Float64Array, rateLimits: Float64Array): number {
  const speeds = system.variables.map(({ name }, i) => {
    const { torque = Infinity, damping = 0 } = joints.find((joint) => joint.name === name) ?? {};
    return Math.min(rateLimits[i], torque / damping) / units[i];
  });
  return Math.min(...speeds);
}

/**
 * The size of the accelerations near a state at rest: from its weight and stiffness, and from its motors in the
 * direction in which they are weakest, since that sets the pace.
 */
function liveliness(space: StateSpace, end: Float64Array): number {
  const { size, dimension, idle, motorCount } = space;
  const state = space.weigh(end).fill(0, size / 2);
  const accelerations = (at: Float64Array, action: Float64Array): Float64Array => {
    space.evaluate(at, action);
    return space.rate.slice(size / 2);
  };
  const unforced = accelerations(state, idle);
  const change = (at: Float64Array, action: Float64Array): Float64Array =>
    accelerations(at, action).map((value, i) => value - unforced[i]);
  const basis = new Float64Array(dimension * size);
  space.tangentBasis(state, basis);
  const stiffness = Array.from({ length: dimension }, (_, k) => {
    const nudged = state.slice();
    addScaled(nudged.subarray(0, size / 2), NUDGE, basis, k * size);
    return norm(change(nudged, idle)) / NUDGE;
  });
  const effects = Array.from(idle, (_, j) => change(state, idle.with(j, 1)));
  const strengths = new SingularValueDecomposition(effects, { autoTranspose: true }).diagonal;
  const drive = Math.min(strengths[Math.min(motorCount, dimension / 2) - 1], (2 * space.model.topSpeed) ** 2);
  return hypot(norm(unforced), hypot(...stiffness) / Math.sqrt(dimension / 2), drive);
}

export function twoDigits(value: number): number {
  return Number(value.toPrecision(2));
}

/** `space` must weigh rates by one second. */
export function timeScalesOf(space: StateSpace, ends: readonly Float64Array[]): TimeScales {
  const mean = ends.reduce((total, end) => total + liveliness(space, end), 0) / ends.length;
  const speed = Math.max(...ends.map((end) => norm(space.weigh(end).subarray(space.size / 2))));
  const timeScale = twoDigits(1 / (Math.max(Math.sqrt(mean), speed / TURN) || 1));
  return {
    timeScale,
    rateWeight: twoDigits(Math.max(RATE_EMPHASIS * timeScale, WEIGHTED_TOP_SPEED / space.model.topSpeed)),
  };
}
