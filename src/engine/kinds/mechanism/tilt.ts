// Limits on the angle between the z axes of a frame and its target.
import type { Graph } from '../../formula/graph.ts';
import { cos, hypot, sin } from '../../math/elementary.ts';
import {
  blend,
  limited,
  orientationResiduals,
  residualNormAt,
  rotationEntry,
  type LimitedResidual,
  type Range,
  type VanishTest,
} from './residuals.ts';
import type { SymbolicPose } from './transform.ts';

/** The tip of a cone is rounded over this share of its width, so that it has a gradient. */
const ROUNDED_TIP = 0.01;
/** Past this the residuals of an axis would let in tilts near a half turn. */
const WIDEST_TUBE = 1.5;

/** The chord between the axes. It grows in step with a small tilt, so a descent is quick and a miss reads in radians. */
export function tiltAtPlace(
  graph: Graph,
  frame: SymbolicPose,
  target: SymbolicPose,
  [low, high]: Range,
): LimitedResidual[] {
  const rounding = Math.max(1e-7, ROUNDED_TIP * Math.min(high, 1));
  const chordAt = (tilt: number): number => hypot(2 * sin(tilt / 2), rounding);
  const cosine = rotationEntry(graph, frame, target, 2, 2);
  const node = graph.apply(
    'sqrt',
    graph.sub(graph.constant(2 + rounding * rounding), graph.scale(2, cosine.node)),
  );
  const chord = { ...blend(graph, [graph.neg(graph.div(graph.one, node))], [cosine]), node };
  return [limited(chord, [low > 0 ? chordAt(low) : -Infinity, high < Math.PI ? chordAt(high) : Infinity])];
}

/**
 * A walk needs a formula that is smooth across upright. As a sum of two squares it is also known for a tube, so a
 * very narrow cone is followed along its axis.
 */
export function tiltOnPath(
  graph: Graph,
  frame: SymbolicPose,
  target: SymbolicPose,
  [low, high]: Range,
  vanishes: VanishTest,
): LimitedResidual[] {
  if (low > 0 || high > WIDEST_TUBE) {
    const limits: Range = [high < Math.PI ? cos(high) : -Infinity, low > 0 ? cos(low) : Infinity];
    return [limited(rotationEntry(graph, frame, target, 2, 2), limits)];
  }
  const radius = residualNormAt(high);
  // With this weight the slope at the rim is that of an angle.
  const weight = graph.constant(1 / Math.sqrt(2 * radius));
  const parts = orientationResiduals(graph, frame, target, ['yaw'], vanishes).map((part) =>
    blend(graph, [weight], [part]),
  );
  const nodes = parts.map(({ node }) => node);
  const square = blend(
    graph,
    nodes.map((node) => graph.scale(2, node)),
    parts,
  );
  return [limited({ ...square, node: graph.dot(nodes, nodes) }, [-Infinity, radius / 2])];
}
