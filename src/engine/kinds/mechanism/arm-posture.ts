// Most arms are drawn stretched out, where the hand cannot be pulled every way. This bends them.
import { orthonormalise } from '../../math/arrays.ts';
import { composePoses, invertPose, POSE_SIZE, poseFrom, type Pose } from '../../math/pose.ts';
import { minus, norm, vectorAt, type Vector3 } from '../../math/vector3.ts';
import type { Scenery } from '../../problem/scenery.ts';
import type { Kinematics } from './model.ts';

const ARM_JOINTS = { least: 3, most: 8, bent: 4 };
const NUDGE = 1e-5;
/** A rate of the hand below this, in lengths of the arm or radians, counts as a singularity. */
const LEAST_RATE = 0.02;

/** The chain from the world to the traced point. */
export class Arm {
  private readonly frames: Float64Array;
  /** Of the joints that turn, from the base outwards. */
  private readonly joints: { variable: number; link: number }[];

  constructor(
    kinematics: Kinematics,
    private readonly scenery: Scenery,
  ) {
    this.frames = new Float64Array(scenery.frameCount * POSE_SIZE);
    this.joints = kinematics
      .chain(scenery.trace.frame)
      .flatMap(({ joint: { type, drive, child } }) =>
        type === 'revolute' && drive ? { variable: drive.variable, link: child } : [],
      );
  }

  /** The origins of the joints, and last the hand. */
  points(state: Float64Array): Vector3[] {
    const hand = vectorAt(this.hand(state), 9);
    return [...this.joints.map(({ link }) => vectorAt(this.frames, link * POSE_SIZE + 9)), hand];
  }

  length(state: Float64Array): number {
    const points = this.points(state);
    return points.slice(1).reduce((sum, point, i) => sum + norm(minus(point, points[i])), 0);
  }

  /** If `rest` is singular, the postures that are not and differ from it by quarter turns. High elbows come first. */
  *bent(rest: Float64Array): Generator<Float64Array> {
    const { joints } = this;
    const length = this.length(rest);
    if (joints.length < ARM_JOINTS.least || joints.length > ARM_JOINTS.most || !length) return;
    const generic = rest.slice();
    joints.forEach(({ variable }, i) => (generic[variable] += 0.7 + 0.13 * i));
    const fullRank = this.rank(generic, length);
    if (this.rank(rest, length) >= fullRank) return;

    let postures = [{ state: rest, bends: 0 }];
    for (const { variable } of joints) {
      const bending = postures.filter(({ bends }) => bends < ARM_JOINTS.bent);
      const turned = [1, -1].flatMap((side) =>
        bending.map(({ state, bends }) => ({
          state: state.with(variable, state[variable] + (side * Math.PI) / 2),
          bends: bends + 1,
        })),
      );
      postures = [...postures, ...turned];
    }
    const scored = postures.map(({ state, bends }) => {
      const points = this.points(state);
      const [x, , z] = points[joints.length];
      const meanHeight = points.reduce((sum, point) => sum + point[2], 0) / points.length;
      // The hand should hang in front, with no more joints turned than that takes.
      return { state, score: (meanHeight - 0.35 * z + 0.03 * x) / length - 0.002 * bends };
    });
    for (const { state } of scored.sort((a, b) => b.score - a.score))
      if (this.rank(state, length) >= fullRank) yield state;
  }

  private hand(state: Float64Array): Pose {
    const { frame, point } = this.scenery.trace;
    this.scenery.poses(state, this.frames);
    return composePoses(this.frames.subarray(frame * POSE_SIZE, (frame + 1) * POSE_SIZE), poseFrom(point));
  }

  /** Of the hand's Jacobian. */
  private rank(state: Float64Array, length: number): number {
    const back = invertPose(this.hand(state));
    const columns = this.joints.map(({ variable }) => {
      const step = composePoses(back, this.hand(state.with(variable, state[variable] + NUDGE)));
      const twist = [...step.slice(9).map((shift) => shift / length), step[7], step[2], step[3]];
      return twist.map((change) => change / NUDGE);
    });
    return orthonormalise(columns, Math.min(6, columns.length), LEAST_RATE);
  }
}
