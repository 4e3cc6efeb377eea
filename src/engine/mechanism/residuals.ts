import type { Graph, NodeId } from '../formula/graph.ts';
import type { Coordinate } from './schema.ts';
import { columnOf, positionOf, type SymbolicPose } from './transform.ts';

/** Where 2 + 2·cos θ is below this, within 6° of a half turn, the axis of the error is taken as lost. */
const NEAR_HALF_TURN = 0.01;
/** Larger than any residual elsewhere, so that adding it cannot make a zero. */
const HALF_TURN_RESIDUAL = 3;

/** Tells whether a formula is zero in every configuration, as half the equations of a planar loop are. */
export type VanishTest = (node: NodeId) => boolean;

/**
 * Turns the components of sin θ · axis, which vanish at a half turn too, into those of 2·sin(θ/2) · axis.
 * No continuous function of a rotation has one regular zero and no other, so a step stands at the half turn.
 */
function withoutFalseZero(graph: Graph, sines: NodeId[], cosine: NodeId, vanishes: VanishTest): NodeId[] {
  const margin = graph.constant(NEAR_HALF_TURN);
  const closeness = graph.add(graph.constant(2), graph.scale(2, cosine));
  const step = graph.select(
    graph.apply('less', closeness, margin),
    graph.constant(HALF_TURN_RESIDUAL),
    graph.zero,
  );
  const factor = graph.div(graph.constant(2), graph.apply('sqrt', graph.add(closeness, margin)));
  const live = sines.filter((sine) => !vanishes(sine));
  return live.length ? live.map((sine) => graph.add(graph.mul(sine, factor), step)) : [step];
}

/** Zero exactly where frame = target · Rz(yaw)·Ry(pitch)·Rx(roll) for some values of the free angles. */
function orientationResiduals(
  graph: Graph,
  frame: SymbolicPose,
  target: SymbolicPose,
  free: readonly Coordinate[],
  vanishes: VanishTest,
): NodeId[] {
  const entry = (i: number, j: number): NodeId => graph.dot(columnOf(target, i), columnOf(frame, j));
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
  const halfDifference = (a: NodeId, b: NodeId): NodeId => graph.scale(0.5, graph.sub(a, b));
  const sines = [
    [2, 1],
    [0, 2],
    [1, 0],
  ].map(([i, j]) => halfDifference(entry(i, j), entry(j, i)));
  const trace = graph.sum([0, 1, 2].map((i) => entry(i, i)));
  return withoutFalseZero(graph, sines, halfDifference(trace, graph.one), vanishes);
}

function positionResiduals(
  graph: Graph,
  frame: SymbolicPose,
  target: SymbolicPose,
  free: readonly Coordinate[],
): NodeId[] {
  const offset = positionOf(frame).map((value, i) => graph.sub(value, positionOf(target)[i]));
  const heldAxes = (['x', 'y', 'z'] as const).flatMap((name, axis) => (free.includes(name) ? [] : [axis]));
  return heldAxes.length === 3 ? offset : heldAxes.map((axis) => graph.dot(columnOf(target, axis), offset));
}

/** At most one residual for each held coordinate of `frame` within `target`. */
export function poseResiduals(
  graph: Graph,
  frame: SymbolicPose,
  target: SymbolicPose,
  free: readonly Coordinate[],
  vanishes: VanishTest,
): NodeId[] {
  const position = positionResiduals(graph, frame, target, free);
  const orientation = orientationResiduals(graph, frame, target, free, vanishes);
  return [...position, ...orientation].filter((residual) => !vanishes(residual));
}
