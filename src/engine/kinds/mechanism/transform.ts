import type { Graph, NodeId } from '../../formula/graph.ts';

/** A pose of graph nodes: the rotation matrix row by row, then the translation. */
export type SymbolicPose = readonly NodeId[];
export type SymbolicVector = readonly NodeId[];

const AXES = [0, 1, 2];
const ROUNDING = 2e-15;

/** Clears the rounding from such values as cos(π/2), so that the graph can drop their products. */
function tidy(graph: Graph, node: NodeId): NodeId {
  const value = graph.constantValue(node) ?? NaN;
  return Math.abs(value - Math.round(value)) < ROUNDING ? graph.constant(Math.round(value)) : node;
}

const rowOf = (pose: SymbolicPose, i: number): SymbolicVector => pose.slice(3 * i, 3 * i + 3);
export const columnOf = (pose: SymbolicPose, j: number): SymbolicVector => AXES.map((i) => pose[3 * i + j]);
export const positionOf = (pose: SymbolicPose): SymbolicVector => pose.slice(9);

export function constantNodes(graph: Graph, values: readonly number[]): NodeId[] {
  return values.map((value) => tidy(graph, graph.constant(value)));
}

export function translation(graph: Graph, offset: SymbolicVector): SymbolicPose {
  const { zero, one } = graph;
  return [one, zero, zero, zero, one, zero, zero, zero, one, ...offset];
}

/** Rodrigues' formula, for a unit axis. */
export function rotation(graph: Graph, axis: readonly number[], angle: NodeId): SymbolicPose {
  const sin = tidy(graph, graph.apply('sin', angle));
  const cos = tidy(graph, graph.apply('cos', angle));
  const [x, y, z] = axis;
  const skew = [0, -z, y, z, 0, -x, -y, x, 0];
  const entry = (i: number, j: number): NodeId => {
    const along = axis[i] * axis[j];
    const across = graph.scale(Number(i === j) - along, cos);
    return graph.sum([graph.constant(along), across, graph.scale(skew[3 * i + j], sin)]);
  };
  return [...AXES.flatMap((i) => AXES.map((j) => entry(i, j))), graph.zero, graph.zero, graph.zero];
}

export function difference(graph: Graph, a: SymbolicVector, b: SymbolicVector): SymbolicVector {
  return AXES.map((i) => graph.sub(a[i], b[i]));
}

export function cross(graph: Graph, a: SymbolicVector, b: SymbolicVector): SymbolicVector {
  const part = (i: number, j: number): NodeId => graph.sub(graph.mul(a[i], b[j]), graph.mul(a[j], b[i]));
  return [part(1, 2), part(2, 0), part(0, 1)];
}

export function turnVector(graph: Graph, pose: SymbolicPose, vector: SymbolicVector): SymbolicVector {
  return AXES.map((i) => graph.dot(rowOf(pose, i), vector));
}

export function placePoint(graph: Graph, pose: SymbolicPose, point: SymbolicVector): SymbolicVector {
  return turnVector(graph, pose, point).map((turned, i) => graph.add(turned, pose[9 + i]));
}

function product(graph: Graph, a: SymbolicPose, b: SymbolicPose): SymbolicPose {
  const turn = AXES.flatMap((i) => AXES.map((j) => tidy(graph, graph.dot(rowOf(a, i), columnOf(b, j)))));
  return [...turn, ...placePoint(graph, a, positionOf(b))];
}

/** The product from left to right; the identity if there are no factors. */
export function compose(graph: Graph, ...poses: SymbolicPose[]): SymbolicPose {
  const identity = translation(graph, [graph.zero, graph.zero, graph.zero]);
  return poses.reduce((a, b) => product(graph, a, b), identity);
}

/** URDF's convention: the translation, then Rz(yaw)·Ry(pitch)·Rx(roll). */
export function frameFrom(graph: Graph, xyz: SymbolicVector, rpy: SymbolicVector): SymbolicPose {
  const turn = (i: number): SymbolicPose =>
    rotation(
      graph,
      AXES.map((j) => Number(i === j)),
      rpy[i],
    );
  return compose(graph, translation(graph, xyz), turn(2), turn(1), turn(0));
}
