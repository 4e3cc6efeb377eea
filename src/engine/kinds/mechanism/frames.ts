import { compileFunction, type CompiledFunction } from '../../formula/compile.ts';
import type { Kinematics } from './model.ts';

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
