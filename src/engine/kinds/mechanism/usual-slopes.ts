import type { Graph } from '../../formula/graph.ts';
import { Random } from '../../math/random.ts';
import { norm } from '../../math/vectors.ts';
import type { Variable } from '../../problem/problem.ts';
import { difference, positionOf, type SymbolicPose } from './transform.ts';

const PROBES = 8;
const NUDGE = 1e-4;
/** A frame that moves less than this, in the file's lengths per radian, sits at the centre of its joints. */
const SHORTEST_LEVER = 1e-4;

/**
 * How fast a frame usually moves against its target, for each unit that the joints move: the length of their levers.
 * It measures a residual of position whose own gradient is only rounding, as across the plane of a planar loop.
 */
export function leverOf(
  graph: Graph,
  frame: SymbolicPose,
  target: SymbolicPose,
  variables: readonly Variable[],
): number {
  const offset = difference(graph, positionOf(frame), positionOf(target));
  const random = new Random(1);
  const speeds = Float64Array.from({ length: PROBES }, () => {
    const state = variables.map(({ min, max }) => random.between(min, max));
    const nudged = state.map((value) => value + NUDGE * random.normal());
    const [before, after] = [state, nudged].map((at) => graph.evaluate(offset, at));
    return norm(Float64Array.from(after, (value, i) => value - before[i])) / NUDGE || 0;
  });
  // The share of one of the three coordinates.
  const lever = norm(speeds) / Math.sqrt(3 * PROBES);
  return lever > SHORTEST_LEVER ? lever : 1;
}
