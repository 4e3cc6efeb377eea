import type { Graph } from '../../formula/graph.ts';
import { InputError, type FieldPath } from '../../input/error.ts';
import { hypot } from '../../math/elementary.ts';
import { composePoses, IDENTITY, invertPose, poseFrom, type Pose } from '../../math/pose.ts';
import type { Vector3 } from '../../math/vector3.ts';
import { ballRotation } from './ball-joints.ts';
import type { Crossing, Joint } from './model.ts';
import type { FramesEntry, JointEntry } from './schema.ts';
import { constantNodes, rotation, translation, type SymbolicPose } from './transform.ts';

export function readFrames(entry: FramesEntry = []): Pose {
  return [entry].flat().reduce((pose, { xyz, rpy }) => composePoses(pose, poseFrom(xyz, rpy)), IDENTITY);
}

/**
 * What a Denavit–Hartenberg row puts before and after the motion along z. The standard row is
 * Rz(θ)·T(a, 0, d)·Rx(α); the modified one is Rx(α)·T(a, 0, d)·Rz(θ).
 */
function readRow({ a = 0, alpha = 0, d = 0, theta = 0, modified }: JointEntry['dh'] = {}): [Pose, Pose] {
  if (modified)
    return [readFrames([{ rpy: [alpha, 0, 0] }, { xyz: [a, 0, d], rpy: [0, 0, theta] }]), IDENTITY];
  return [readFrames({ rpy: [0, 0, theta] }), readFrames({ xyz: [a, 0, d], rpy: [alpha, 0, 0] })];
}

export function readAxis({ axis, dh }: Pick<JointEntry, 'axis' | 'dh'>, field: FieldPath): Vector3 {
  if (!axis) return dh ? [0, 0, 1] : [1, 0, 0];
  if (dh) throw new InputError(field, 'cannot be given with "dh", whose axis is z.');
  const length = hypot(...axis);
  if (length === 0) throw new InputError(field, 'must not be zero.');
  return [axis[0] / length, axis[1] / length, axis[2] / length];
}

export function readGeometry(entry: JointEntry, field: FieldPath): Pick<Joint, 'origin' | 'axis' | 'tip'> {
  const [before, after] = readRow(entry.dh);
  return {
    origin: composePoses(readFrames(entry.origin), before),
    // Exporters write a zero axis where none is needed.
    axis: entry.type === 'fixed' || entry.type === 'ball' ? [1, 0, 0] : readAxis(entry, [...field, 'axis']),
    tip: composePoses(after, readFrames(entry.tip)),
  };
}

/** The fixed poses before and after the joint's motion, in the order of the crossing. */
export function framesAround({ joint, backwards }: Crossing): [Pose, Pose] {
  return backwards ? [invertPose(joint.tip), invertPose(joint.origin)] : [joint.origin, joint.tip];
}

function motionOf(graph: Graph, { joint, backwards }: Crossing): SymbolicPose {
  const { type, axis, value, drive } = joint;
  const sign = backwards ? -1 : 1;
  if (type === 'ball' && drive) {
    const vector = [0, 1, 2].map((i) => graph.scale(sign, graph.input(drive.variable + i)));
    return ballRotation(graph, vector);
  }
  const direction = axis.map((part) => sign * part);
  if (type !== 'prismatic') return rotation(graph, direction, value);
  const travel = direction.map((part) => graph.scale(part, value));
  return translation(graph, travel);
}

/** The three poses whose product takes a frame across the joint. */
export function factorsOf(graph: Graph, crossing: Crossing): SymbolicPose[] {
  const [before, after] = framesAround(crossing);
  return [constantNodes(graph, before), motionOf(graph, crossing), constantNodes(graph, after)];
}
