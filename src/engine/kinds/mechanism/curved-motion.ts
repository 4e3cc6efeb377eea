import type { SolidPair } from '../../collision/hierarchy.ts';
import type { Lever } from '../../collision/kernel/model.ts';
import type { Motion } from '../../collision/scene.ts';
import type { CompiledFunction } from '../../formula/compile.ts';
import { Bezier } from '../../math/bezier.ts';
import { findLevers } from './lever-arms.ts';
import type { Kinematics } from './model.ts';

/** A curve through the joints' variables, with bounds on how fast it moves each body against each other one. */
export class CurvedMotion implements Motion {
  readonly speed: Float64Array;
  readonly acceleration: Float64Array;

  private curve = new Bezier(0, 0);
  private readonly levers: readonly Lever[];
  private readonly innermost: readonly number[];
  /** By lever, summed from the body inwards. The extension is how far prismatic joints get from zero. */
  private readonly speeds: Float64Array;
  private readonly accelerations: Float64Array;
  private readonly extensions: Float64Array;

  constructor(
    kinematics: Kinematics,
    groups: readonly (readonly SolidPair[])[],
    private readonly frames: CompiledFunction,
  ) {
    ({ levers: this.levers, innermost: this.innermost } = findLevers(kinematics, groups));
    this.speed = new Float64Array(groups.length);
    this.acceleration = new Float64Array(groups.length);
    this.speeds = new Float64Array(this.levers.length + 1);
    this.accelerations = new Float64Array(this.levers.length + 1);
    this.extensions = new Float64Array(this.levers.length + 1);
  }

  along(curve: Bezier): this {
    this.curve = curve;
    for (let number = 1; number <= this.levers.length; number++) this.addLever(number);
    this.innermost.forEach((lever, group) => {
      this.speed[group] = this.speeds[lever];
      this.acceleration[group] = this.accelerations[lever];
    });
    return this;
  }

  place(t: number): void {
    const { input, run } = this.frames;
    for (let i = 0; i < input.length; i++) input[i] = this.curve.at(t, i);
    run();
  }

  /** A joint adds ω·arm to the speed v from those beyond it, and ω̇·arm + ω²·arm + 2ω·v to the acceleration. */
  private addLever(number: number): void {
    const { curve, speeds, accelerations, extensions } = this;
    const { variable, multiplier, offset, outer, slides, arm } = this.levers[number - 1];
    const rate = Math.abs(multiplier) * curve.derivativeBound(1, variable);
    const gain = Math.abs(multiplier) * curve.derivativeBound(2, variable);
    const reach = slides ? 1 : arm + extensions[outer];
    const turning = slides ? 0 : rate * (rate * reach + 2 * speeds[outer]);
    const extension = Math.abs(multiplier * curve.at(0.5, variable) + offset) + rate / 2;
    speeds[number] = speeds[outer] + rate * reach;
    accelerations[number] = accelerations[outer] + gain * reach + turning;
    extensions[number] = extensions[outer] + (slides ? extension : 0);
  }
}
