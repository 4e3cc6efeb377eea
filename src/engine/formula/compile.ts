import { FIXED_MEMORIES } from '../wasm/memory-pool.ts';
import { instantiate, ModuleBuilder } from '../wasm/module.ts';
import { emitValues } from './emit.ts';
import type { Graph, NodeId } from './graph.ts';

/** Write the arguments into `input`, call `run`, read the values from `output`. */
export interface CompiledFunction {
  readonly input: Float64Array;
  readonly output: Float64Array;
  readonly run: () => void;
}

/** Straight-line WebAssembly for the outputs. */
export function compileFunction(
  graph: Graph,
  inputCount: number,
  outputs: readonly NodeId[],
): CompiledFunction {
  const first = FIXED_MEMORIES.firstAddress();
  const module = new ModuleBuilder(first);
  const input = module.statics.reals(inputCount);
  const output = module.statics.reals(outputs.length);
  module.define({ name: 'run', takes: [] }, (locals) =>
    emitValues(graph, { module, locals, parameters: [], inputs: input(0) }, output(0), outputs),
  );
  const { memory } = FIXED_MEMORIES.place(first, module.statics.size);
  const { run } = instantiate(module.compile(), memory) as Pick<CompiledFunction, 'run'>;
  return {
    input: new Float64Array(memory.raw.buffer, input.offset, inputCount),
    output: new Float64Array(memory.raw.buffer, output.offset, outputs.length),
    run,
  };
}
