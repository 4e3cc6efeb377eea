import type { Gradient } from '../../formula/derivative.ts';
import type { Graph, NodeId } from '../../formula/graph.ts';
import { factorsOf } from './joints.ts';
import { sourceOf } from './kinematics.ts';
import type { Crossing, Kinematics } from './model.ts';
import type { Residual } from './residuals.ts';
import {
  compose,
  constantNodes,
  cross,
  difference,
  positionOf,
  turnVector,
  type SymbolicVector,
} from './transform.ts';

/** A moving joint's axis in the frame of a loop's base. */
interface Screw {
  readonly variable: number;
  readonly slides: boolean;
  /** Its length is the joint's rate per unit of the variable. */
  readonly direction: SymbolicVector;
  readonly point: SymbolicVector;
}

export function screwsOf(kinematics: Kinematics, crossings: readonly Crossing[], base: number): Screw[] {
  const { graph } = kinematics;
  return crossings.flatMap((crossing) => {
    const { type, axis, drive } = crossing.joint;
    if (!drive) return [];
    const pose = compose(graph, kinematics.pose(sourceOf(crossing), base), factorsOf(graph, crossing)[0]);
    const rate = crossing.backwards ? -drive.multiplier : drive.multiplier;
    const direction = turnVector(
      graph,
      pose,
      constantNodes(
        graph,
        axis.map((part) => rate * part),
      ),
    );
    return { variable: drive.variable, slides: type === 'prismatic', direction, point: positionOf(pose) };
  });
}

function velocity(
  graph: Graph,
  { slides, direction, point }: Screw,
  at: SymbolicVector | undefined,
): SymbolicVector {
  if (!at) return slides ? constantNodes(graph, [0, 0, 0]) : direction;
  return slides ? direction : cross(graph, direction, difference(graph, at, point));
}

/**
 * A residual's row of the geometric Jacobian, from the joints that move the frame and those that move the target.
 * It takes far fewer operations than differentiating the product of the poses.
 */
export function screwGradient(
  graph: Graph,
  { slope, at }: Residual,
  sides: readonly (readonly Screw[])[],
): Gradient {
  const columns = new Map<number, NodeId>();
  sides.forEach((screws, side) => {
    for (const screw of screws) {
      const rate = graph.dot(slope, velocity(graph, screw, at?.[side]));
      columns.set(
        screw.variable,
        graph.add(columns.get(screw.variable) ?? graph.zero, side ? graph.neg(rate) : rate),
      );
    }
  });
  const filled = [...columns].filter(([, entry]) => entry !== graph.zero).sort(([a], [b]) => a - b);
  return { inputs: filled.map(([input]) => input), entries: filled.map(([, entry]) => entry) };
}
