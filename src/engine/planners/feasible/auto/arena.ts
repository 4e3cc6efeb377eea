import type { Kernel } from '../../../manifold/kernel/kernel.ts';
import { Vectors } from '../../../manifold/kernel/vectors.ts';
import { Layout, type Field } from '../../../wasm/layout.ts';
import { ModuleBuilder } from '../../../wasm/module.ts';
import { give } from '../../../wasm/statements.ts';
import type { Int, IntSlot, Real, RealSlot } from '../../../wasm/values.ts';

/** The address of no node. */
export const NONE = 0;
/** Added to the tree of a node that is cut off from its root. */
export const SEVERED = 2;

/** What the parts of the search share while it is generated. Nodes lie in a row, and are known by address. */
export class Arena {
  readonly module: ModuleBuilder;
  readonly vectors: Vectors;
  /** A node's record begins with its state. */
  readonly node: Layout;
  readonly parent: Field<IntSlot>;
  readonly tree: Field<IntSlot>;
  /** The address of the first node, and the one after the last. */
  readonly first: IntSlot;
  readonly end: IntSlot;
  readonly seed: IntSlot;
  /** Uniform in [0, 1). */
  readonly random: () => Real;

  constructor(readonly kernel: Kernel) {
    this.module = new ModuleBuilder(kernel.firstFreeAddress);
    this.vectors = new Vectors(this.module, kernel.system.variables);
    this.node = new Layout(this.vectors.bytes);
    this.parent = this.node.int();
    this.tree = this.node.int();
    [this.first, this.end, this.seed] = [this.int(), this.int(), this.int()];
    // A Weyl sequence through an integer hash: draws do not wait for one another.
    this.random = this.module.define({ takes: [], gives: 'real' }, (locals) => {
      const bits = locals.int();
      const fold = (shift: number): Int => bits.bitXor(bits.shiftRight(shift));
      return [
        this.seed.increase(0x9e3779b9),
        bits.set(this.seed),
        bits.set(fold(16).mul(0x85ebca6b)),
        bits.set(fold(13).mul(0xc2b2ae35)),
        give(
          fold(16)
            .shiftRight(1)
            .toReal()
            .mul(2 ** -31),
        ),
      ];
    });
  }

  real(): RealSlot {
    return this.module.statics.real()(0);
  }

  int(): IntSlot {
    return this.module.statics.int()(0);
  }
}
