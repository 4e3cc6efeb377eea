import type { Graph, NodeId } from './graph.ts';

/** Write the arguments into `input`, call `run`, read the values from `output`. */
export interface CompiledFunction {
  readonly input: Float64Array;
  readonly output: Float64Array;
  readonly run: () => void;
}

export function compileFunction(
  graph: Graph,
  inputCount: number,
  outputs: readonly NodeId[],
): CompiledFunction {
  const input = new Float64Array(inputCount);
  const output = new Float64Array(outputs.length);
  return { input, output, run: () => output.set(graph.evaluate(outputs, input)) };
}
