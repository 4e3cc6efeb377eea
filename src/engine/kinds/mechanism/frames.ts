import { compileFunction, type CompiledFunction } from '../../formula/compile.ts';
import { LastCompiled } from '../../wasm/last-compiled.ts';
import type { Kinematics } from './model.ts';

const FRAMES = new LastCompiled<CompiledFunction>();

/** The world pose of every link, end to end, from the joints' variables. */
export function compileFrames(kinematics: Kinematics): CompiledFunction {
  const { graph, linkNames, joints, variables } = kinematics;
  // The graph gets the poses in either case, so that later formulas are numbered and rounded alike.
  const poses = linkNames.flatMap((_, link) => kinematics.pose(link));
  return FRAMES.reuseOr([joints, variables.length, poses], () =>
    compileFunction(graph, variables.length, poses),
  );
}

/** A state may go on past the joints' variables, with free variables or rates. */
export function placeFrames({ input, run }: CompiledFunction, state: Float64Array): void {
  for (let i = 0; i < input.length; i++) input[i] = state[i];
  run();
}
