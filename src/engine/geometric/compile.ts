import { Kernel } from '../manifold/kernel/kernel.ts';
import { Manifold } from '../manifold/manifold.ts';
import { workingEquations } from '../manifold/working-equations.ts';
import { JointSpace } from '../path/joint-space.ts';
import type { ConstraintSystem } from '../problem/system.ts';
import { LastCompiled } from '../wasm/last-compiled.ts';
import { MemoryPool } from '../wasm/memory-pool.ts';
import { IdleKernels } from './idle-kernels.ts';

/** Holds each problem's own instance of its kernel. */
const SHARED_MEMORIES = new MemoryPool();
const JOINT_SPACE_KERNEL = new LastCompiled<Manifold>();

export interface Instances {
  readonly manifold: Manifold;
  readonly idle: IdleKernels;
}

export function compileSystem(system: ConstraintSystem): Instances {
  const equations = workingEquations(system);
  const compile = (): Manifold => {
    const first = SHARED_MEMORIES.firstAddress();
    const kernel = new Kernel(system, equations, first);
    return new Manifold(kernel, SHARED_MEMORIES.place(first, kernel.firstFreeAddress));
  };
  // Bodies are data, so a kernel with no formula in it depends on the variables alone.
  const hasNoFormula = !equations.length && !system.unscaled && JointSpace.of(system);
  const manifold = hasNoFormula
    ? JOINT_SPACE_KERNEL.reuseOr(system.variables, compile).of(system)
    : compile();
  return { manifold, idle: new IdleKernels() };
}
