import type { SolidPair } from '../collision/hierarchy.ts';
import { transformPoint, type Pose } from '../collision/pose.ts';
import type { Motion } from '../collision/scene.ts';
import { coverOf, type Cover } from '../collision/solid.ts';
import type { CompiledFunction } from '../formula/compile.ts';
import type { Vector3 } from '../problem/scenery.ts';
import { framesAround } from './joints.ts';
import { routeBetween } from './kinematics.ts';
import type { Drive, Kinematics } from './model.ts';

/** A moving joint between two bodies. */
interface Lever extends Drive {
  readonly slides: boolean;
  /** The farthest the body can be from a revolute joint's axis, with the prismatic joints beyond it at zero. */
  readonly arm: number;
}

function moved(covers: readonly Cover[], pose: Pose): Cover[] {
  return covers.map(({ centres, radius }) => ({
    centres: centres.map((centre) => transformPoint(pose, centre)),
    radius,
  }));
}

/** A capsule on the axis that holds the covers at every angle about it. */
function spun(covers: readonly Cover[], [x, y, z]: Vector3): Cover {
  let [low, high, arm] = [Infinity, -Infinity, 0];
  for (const { centres, radius } of covers) {
    for (const [px, py, pz] of centres) {
      const along = px * x + py * y + pz * z;
      low = Math.min(low, along);
      high = Math.max(high, along);
      arm = Math.max(arm, radius + Math.hypot(px - along * x, py - along * y, pz - along * z));
    }
  }
  return { centres: [low, high].map((along) => [along * x, along * y, along * z]), radius: arm };
}

/** The joints that move a group's first solids against its second ones, from the first inwards. */
function leversOf(kinematics: Kinematics, pairs: readonly SolidPair[]): Lever[] {
  const [[first, second]] = pairs;
  let covers = [...new Set(pairs.map(([solid]) => solid))].map(coverOf);
  const levers: Lever[] = [];
  for (const crossing of routeBetween(kinematics, second.frame, first.frame).crossings.reverse()) {
    const { type, axis, drive } = crossing.joint;
    const [before, after] = framesAround(crossing);
    covers = moved(covers, after);
    if (type === 'revolute') covers = [spun(covers, axis)];
    if (drive) levers.push({ ...drive, slides: type === 'prismatic', arm: covers[0].radius });
    covers = moved(covers, before);
  }
  return levers;
}

/** The straight line between two states, with bounds on how fast it moves each body against each other one. */
export class JointMotion implements Motion {
  readonly speed: Float64Array;
  readonly acceleration: Float64Array;

  private readonly frames: CompiledFunction;
  private readonly levers: readonly (readonly Lever[])[];
  private readonly from: Float64Array;
  private readonly step: Float64Array;

  constructor(kinematics: Kinematics, groups: readonly (readonly SolidPair[])[], frames: CompiledFunction) {
    this.frames = frames;
    this.levers = groups.map((pairs) => leversOf(kinematics, pairs));
    this.speed = new Float64Array(groups.length);
    this.acceleration = new Float64Array(groups.length);
    this.from = new Float64Array(kinematics.variables.length);
    this.step = new Float64Array(kinematics.variables.length);
  }

  between(from: Float64Array, to: Float64Array): this {
    for (let i = 0; i < this.from.length; i++) {
      this.from[i] = from[i];
      this.step[i] = to[i] - from[i];
    }
    for (let group = 0; group < this.levers.length; group++) this.bound(group);
    return this;
  }

  place(t: number): void {
    const { from, step, frames } = this;
    for (let i = 0; i < from.length; i++) frames.input[i] = from[i] + t * step[i];
    frames.run();
  }

  /** A joint turning at ω adds ω·arm to the speed v from those beyond it, and ω²·arm + 2ω·v to the acceleration. */
  private bound(group: number): void {
    let speed = 0;
    let acceleration = 0;
    let extension = 0;
    for (const { variable, multiplier, offset, slides, arm } of this.levers[group]) {
      const change = multiplier * this.step[variable];
      const rate = Math.abs(change);
      if (slides) {
        const begin = multiplier * this.from[variable] + offset;
        extension += Math.max(Math.abs(begin), Math.abs(begin + change));
        speed += rate;
      } else {
        const own = rate * (arm + extension);
        acceleration += rate * (own + 2 * speed);
        speed += own;
      }
    }
    this.speed[group] = speed;
    this.acceleration[group] = acceleration;
  }
}
