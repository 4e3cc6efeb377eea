import type { SolidPair } from '../../collision/hierarchy.ts';
import { CollisionScene } from '../../collision/scene.ts';
import { WORLD, WORLD_NAME, type Solid } from '../../collision/shape.ts';
import { compileFunction, type CompiledFunction } from '../../formula/compile.ts';
import { fieldName } from '../../input/error.ts';
import type { Bezier } from '../../math/bezier.ts';
import type { BodyChecker } from '../../problem/system.ts';
import { CurvedMotion } from './curved-motion.ts';
import type { Kinematics } from './model.ts';
import { JointMotion } from './motion.ts';

/** The world pose of every link, end to end, from the joints' variables. */
export function compileFrames(kinematics: Kinematics): CompiledFunction {
  const poses = kinematics.linkNames.flatMap((_, link) => kinematics.pose(link));
  return compileFunction(kinematics.graph, kinematics.variables.length, poses);
}

/** A state may go on past the joints' variables, with free variables or rates. */
export function placeFrames({ input, run }: CompiledFunction, state: Float64Array): void {
  for (let i = 0; i < input.length; i++) input[i] = state[i];
  run();
}

export class MechanismBodies implements BodyChecker {
  private readonly linkNames: readonly string[];
  private readonly frames: CompiledFunction;
  private readonly scene: CollisionScene;
  private readonly motion: JointMotion;
  private readonly curved: () => CurvedMotion;

  constructor(kinematics: Kinematics, groups: readonly (readonly SolidPair[])[], frames: CompiledFunction) {
    this.linkNames = kinematics.linkNames;
    this.frames = frames;
    this.scene = new CollisionScene(groups, frames.output);
    this.motion = new JointMotion(kinematics, groups, frames);
    let curved: CurvedMotion | undefined;
    this.curved = () => (curved ??= new CurvedMotion(kinematics, groups, frames));
  }

  isFree(state: Float64Array): boolean {
    placeFrames(this.frames, state);
    return this.scene.contact() === null;
  }

  motionIsFree(from: Float64Array, to: Float64Array): boolean {
    return this.scene.staysFree(this.motion.between(from, to));
  }

  curveIsFree(curve: Bezier): boolean {
    return this.scene.staysFree(this.curved().along(curve));
  }

  describeContact(state: Float64Array): string | null {
    placeFrames(this.frames, state);
    const pair = this.scene.contact();
    return pair && pair.map((solid) => this.describe(solid)).join(' touches ');
  }

  private describe({ name, frame, field }: Solid): string {
    if (frame === WORLD) return name === WORLD_NAME ? `the shape ${fieldName(field)}` : `"${name}"`;
    const link = this.linkNames[frame];
    return name === link ? `link "${link}"` : `"${name}" on link "${link}"`;
  }
}
