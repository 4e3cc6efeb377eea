import type { Graph, NodeId } from '../../formula/graph.ts';
import { cos, sin } from '../../math/elementary.ts';
import type { Coordinate } from './schema.ts';
import {
  columnOf,
  constantNodes,
  cross,
  difference,
  positionOf,
  type SymbolicPose,
  type SymbolicVector,
} from './transform.ts';

/** Where 2 + 2·cos θ is below this, within 6° of a half turn, the axis of the error is taken as lost. */
const NEAR_HALF_TURN = 0.01;
/** Larger than any residual elsewhere, so that adding it cannot make a zero. */
const HALF_TURN_RESIDUAL = 3;

/** Tells whether a formula is zero in every configuration, as half the equations of a planar loop are. */
export type VanishTest = (node: NodeId) => boolean;

/** A residual and its slope: it changes at `slope` · the frame's velocity, less the same for the target. */
export interface Residual {
  readonly node: NodeId;
  readonly slope: SymbolicVector;
  /** The points of the frame's and the target's bodies whose velocities count; null for angular velocity. */
  readonly at: readonly [SymbolicVector, SymbolicVector] | null;
}

export type Range = readonly [low: number, high: number];

export interface LimitedResidual extends Residual {
  readonly low: number;
  readonly high: number;
}

/** Without a range it is an equation. */
export function limited(residual: Residual, [low, high]: Range = [0, 0]): LimitedResidual {
  return { ...residual, low, high };
}

/** How large the orientation residuals are together, where the frame is off by this angle. */
export function residualNormAt(angle: number): number {
  return (2 * sin(angle)) / Math.sqrt(2 + 2 * cos(angle) + NEAR_HALF_TURN);
}

/** A weighted sum of orientation residuals. */
export function blend(graph: Graph, weights: readonly NodeId[], terms: readonly Residual[]): Residual {
  const total = (part: (term: Residual) => NodeId): NodeId => graph.dot(weights, terms.map(part));
  return {
    node: total(({ node }) => node),
    slope: [0, 1, 2].map((i) => total(({ slope }) => slope[i])),
    at: null,
  };
}

/**
 * Turns the components of sin θ · axis, which vanish at a half turn too, into those of 2·sin(θ/2) · axis.
 * No continuous function of a rotation has one regular zero and no other, so a step stands at the half turn.
 */
function withoutFalseZero(
  graph: Graph,
  sines: Residual[],
  cosine: Residual,
  vanishes: VanishTest,
): Residual[] {
  const [margin, height, two] = constantNodes(graph, [NEAR_HALF_TURN, HALF_TURN_RESIDUAL, 2]);
  const closeness = graph.add(two, graph.mul(two, cosine.node));
  const step = graph.select(graph.apply('less', closeness, margin), height, graph.zero);
  // Closeness is never negative. Saying so spares every step an interval test for where the root is undefined.
  const radicand = graph.add(graph.apply('abs', closeness), margin);
  const factor = graph.div(two, graph.apply('sqrt', radicand));
  const factorSlope = graph.neg(graph.div(factor, radicand));
  const live = sines.filter(({ node }) => !vanishes(node));
  if (!live.length) return [{ ...blend(graph, [], []), node: step }];
  return live.map((sine) => ({
    ...blend(graph, [factor, graph.mul(sine.node, factorSlope)], [sine, cosine]),
    node: graph.add(graph.mul(sine.node, factor), step),
  }));
}

/** Row i and column j of the rotation of target⁻¹·frame. */
export function rotationEntry(
  graph: Graph,
  frame: SymbolicPose,
  target: SymbolicPose,
  i: number,
  j: number,
): Residual {
  const [wanted, actual] = [columnOf(target, i), columnOf(frame, j)];
  return { node: graph.dot(wanted, actual), slope: cross(graph, actual, wanted), at: null };
}

/** Zero exactly where frame = target · Rz(yaw)·Ry(pitch)·Rx(roll) for some values of the free angles. */
export function orientationResiduals(
  graph: Graph,
  frame: SymbolicPose,
  target: SymbolicPose,
  free: readonly Coordinate[],
  vanishes: VanishTest,
): Residual[] {
  const entry = (i: number, j: number): Residual => rotationEntry(graph, frame, target, i, j);
  const freeAxes = (['roll', 'pitch', 'yaw'] as const).flatMap((angle, axis) =>
    free.includes(angle) ? [axis] : [],
  );
  const [first, second] = freeAxes;
  if (freeAxes.length === 3) return [];
  // A universal joint: the target's one axis stays square to the frame's other.
  if (freeAxes.length === 2) return [entry(second, first)];
  if (freeAxes.length === 1) {
    const tilts = [entry((first + 1) % 3, first), entry((first + 2) % 3, first)];
    return withoutFalseZero(graph, tilts, entry(first, first), vanishes);
  }
  const [half, minusHalf] = constantNodes(graph, [0.5, -0.5]);
  const sine = (i: number, j: number): Residual =>
    blend(graph, [half, minusHalf], [entry(i, j), entry(j, i)]);
  const halfTrace = blend(graph, [half, half, half], [entry(0, 0), entry(1, 1), entry(2, 2)]);
  const cosine = { ...halfTrace, node: graph.sub(halfTrace.node, half) };
  return withoutFalseZero(graph, [sine(2, 1), sine(0, 2), sine(1, 0)], cosine, vanishes);
}

/** One of x, y and z of target⁻¹·frame. */
export function offsetAlong(graph: Graph, frame: SymbolicPose, target: SymbolicPose, axis: number): Residual {
  const [actual, slope] = [positionOf(frame), columnOf(target, axis)];
  return {
    node: graph.dot(slope, difference(graph, actual, positionOf(target))),
    slope,
    at: [actual, actual],
  };
}

export function positionResiduals(
  graph: Graph,
  frame: SymbolicPose,
  target: SymbolicPose,
  free: readonly Coordinate[],
): Residual[] {
  const heldAxes = (['x', 'y', 'z'] as const).flatMap((name, axis) => (free.includes(name) ? [] : [axis]));
  if (heldAxes.length < 3) return heldAxes.map((axis) => offsetAlong(graph, frame, target, axis));
  // When all are held, any three axes will do, and fixed ones cost nothing.
  const at = [positionOf(frame), positionOf(target)] as const;
  return difference(graph, ...at).map((node, axis) => ({
    node,
    slope: heldAxes.map((i) => (i === axis ? graph.one : graph.zero)),
    at,
  }));
}
