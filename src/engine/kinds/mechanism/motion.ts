import type { SolidPair } from '../../collision/hierarchy.ts';
import type { Motion } from '../../collision/scene.ts';
import type { CompiledFunction } from '../../formula/compile.ts';
import { findLevers, type Lever } from './lever-arms.ts';
import type { Kinematics } from './model.ts';

/** The straight line between two states, with bounds on how fast it moves each body against each other one. */
export class JointMotion implements Motion {
  readonly speed: Float64Array;
  readonly acceleration: Float64Array;

  private readonly frames: CompiledFunction;
  private readonly levers: readonly Lever[];
  private readonly innermost: readonly number[];
  private readonly from: Float64Array;
  private readonly step: Float64Array;
  /** By lever, summed from the body inwards. The extension is how far prismatic joints are from zero. */
  private readonly speeds: Float64Array;
  private readonly accelerations: Float64Array;
  private readonly extensions: Float64Array;

  constructor(kinematics: Kinematics, groups: readonly (readonly SolidPair[])[], frames: CompiledFunction) {
    this.frames = frames;
    ({ levers: this.levers, innermost: this.innermost } = findLevers(kinematics, groups));
    this.speed = new Float64Array(groups.length);
    this.acceleration = new Float64Array(groups.length);
    this.from = new Float64Array(kinematics.variables.length);
    this.step = new Float64Array(kinematics.variables.length);
    this.speeds = new Float64Array(this.levers.length + 1);
    this.accelerations = new Float64Array(this.levers.length + 1);
    this.extensions = new Float64Array(this.levers.length + 1);
  }

  between(from: Float64Array, to: Float64Array): this {
    for (let i = 0; i < this.from.length; i++) {
      this.from[i] = from[i];
      this.step[i] = to[i] - from[i];
    }
    for (let number = 1; number <= this.levers.length; number++) this.addLever(number);
    for (let group = 0; group < this.innermost.length; group++) {
      this.speed[group] = this.speeds[this.innermost[group]];
      this.acceleration[group] = this.accelerations[this.innermost[group]];
    }
    return this;
  }

  place(t: number): void {
    const { from, step, frames } = this;
    for (let i = 0; i < from.length; i++) frames.input[i] = from[i] + t * step[i];
    frames.run();
  }

  /** A joint turning at ω adds ω·arm to the speed v from those beyond it, and ω²·arm + 2ω·v to the acceleration. */
  private addLever(number: number): void {
    const { speeds, accelerations, extensions } = this;
    const { variable, multiplier, offset, outer, slides, arm } = this.levers[number - 1];
    const begin = multiplier * this.from[variable] + offset;
    const change = multiplier * this.step[variable];
    const rate = Math.abs(change);
    const own = slides ? rate : rate * (arm + extensions[outer]);
    speeds[number] = speeds[outer] + own;
    accelerations[number] = accelerations[outer] + (slides ? 0 : rate * (own + 2 * speeds[outer]));
    extensions[number] =
      extensions[outer] + (slides ? Math.max(Math.abs(begin), Math.abs(begin + change)) : 0);
  }
}
