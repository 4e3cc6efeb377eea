import { TURN } from '../../numeric/metric.ts';
import { addScaled, norm } from '../../numeric/vectors.ts';
import { slopesOf, type OpenEquations } from './equations.ts';
import type { Machine } from './machine.ts';
import { NUDGE, type StateSpace } from './state-space.ts';

/**
 * For each variable, the change that counts as much as a radian. For one that turns no link, that is a sixth
 * of its range, but no more than the size of the mechanism or of the task, since ranges are often generous.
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
  const travel = Math.hypot(...variables.map((_, i) => (turning.has(i) ? 0 : goal[i] - start[i])));
  return Float64Array.from(variables, ({ min, max, angle }, i) =>
    angle || turning.has(i) ? 1 : Math.min((max - min) / TURN, Math.max(reach, travel) || Infinity) || 1,
  );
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

/** The size of the accelerations near a state at rest: from its weight, its stiffness and its motors. */
function liveliness(space: StateSpace, end: Float64Array): number {
  const { size, dimension, idle } = space;
  const state = space.weigh(end).fill(0, size / 2);
  const accelerations = (at: Float64Array, action: Float64Array): Float64Array => {
    space.evaluate(at, action);
    return space.rate.slice(size / 2);
  };
  const unforced = accelerations(state, idle);
  const change = (at: Float64Array, action: Float64Array): number =>
    norm(accelerations(at, action).map((value, i) => value - unforced[i]));
  const basis = new Float64Array(dimension * size);
  space.tangentBasis(state, basis);
  const stiffness = Array.from({ length: dimension }, (_, k) => {
    const nudged = state.slice();
    addScaled(nudged.subarray(0, size / 2), NUDGE, basis, k * size);
    return change(nudged, idle) / NUDGE;
  });
  const motors = Array.from(idle, (_, j) => change(state, idle.with(j, 1)));
  return Math.hypot(norm(unforced), Math.hypot(...stiffness, ...motors) / Math.sqrt(dimension / 2));
}

/** About the seconds in which the mechanism moves by a radian. `space` must weigh rates by one second. */
export function timeScaleOf(space: StateSpace, ends: readonly Float64Array[]): number {
  const mean = ends.reduce((total, end) => total + liveliness(space, end), 0) / ends.length;
  const speed = Math.max(...ends.map((end) => norm(space.weigh(end).subarray(space.size / 2))));
  return Number((1 / (Math.max(Math.sqrt(mean), speed / TURN) || 1)).toPrecision(2));
}
