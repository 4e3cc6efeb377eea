// A ball joint's three variables are a rotation vector: the axis times the angle. It is singular only at a full turn.
import type { Graph, NodeId } from '../../formula/graph.ts';
import { hypot } from '../../math/elementary.ts';
import { IDENTITY, type Pose } from '../../math/pose.ts';
import { turnAbout } from '../../math/quaternion.ts';
import { writePose } from '../../math/se3.ts';
import { times, type Vector3 } from '../../math/vector3.ts';
import type { SymbolicPose, SymbolicVector } from './transform.ts';

/** Each variable's range: past π, so that every orientation has room around it, and short of 2π/√3. */
export const BALL_RANGE = 3.5;

/** Enough for double precision at half of a full turn. */
const TERMS = 15;

/** The turn by an angle about a unit axis. */
export function turnPose(axis: Vector3, angle: number): Pose {
  const pose = new Float64Array(IDENTITY);
  writePose(Float64Array.of(0, 0, 0, ...turnAbout(axis, angle)), pose);
  return Array.from(pose);
}

export function ballPose(vector: Vector3): Pose {
  const angle = hypot(...vector);
  return angle ? turnPose(times(vector, 1 / angle), angle) : IDENTITY;
}

/** cos h, or sin h / h, as a series in h²: unlike the closed form, it is smooth at zero. */
function series(graph: Graph, square: NodeId, firstPower: 0 | 1): NodeId {
  let sum = graph.one;
  for (let power = 2 * TERMS + firstPower; power > 1; power -= 2)
    sum = graph.sub(graph.one, graph.mul(graph.scale(1 / (power * (power - 1)), square), sum));
  return sum;
}

export function ballRotation(graph: Graph, vector: SymbolicVector): SymbolicPose {
  const half = vector.map((part) => graph.scale(0.5, part));
  const square = graph.dot(half, half);
  const [w, sinc] = [series(graph, square, 0), series(graph, square, 1)];
  const q = half.map((part) => graph.mul(sinc, part));
  const entry = (i: number, j: number): NodeId => {
    const others = q.filter((_, k) => k !== i);
    if (i === j) return graph.sub(graph.one, graph.scale(2, graph.dot(others, others)));
    const skew = graph.scale(j === (i + 1) % 3 ? -1 : 1, graph.mul(w, q[3 - i - j]));
    return graph.scale(2, graph.add(graph.mul(q[i], q[j]), skew));
  };
  return [...[0, 1, 2].flatMap((i) => [0, 1, 2].map((j) => entry(i, j))), graph.zero, graph.zero, graph.zero];
}
