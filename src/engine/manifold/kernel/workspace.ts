import type { Variable } from '../../problem/problem.ts';
import { Layout, type Field } from '../../wasm/layout.ts';
import { ModuleBuilder } from '../../wasm/module.ts';
import type { IntSlot, RealSlot } from '../../wasm/values.ts';
import { Vectors } from './vectors.ts';

/** What the parts of one problem's kernel share while it is generated. */
export class Workspace {
  readonly module: ModuleBuilder;
  readonly vectors: Vectors;
  /** A frame is a point with what is known there: Jacobian, factor, normals. Its address is also the point's. */
  readonly frame = new Layout();
  readonly state: Field<RealSlot[]>;
  /** δ, which a run may change. */
  readonly delta: RealSlot;
  /** How far off a constraint a waypoint may be. */
  readonly tolerance: RealSlot;
  /** Sheets that come this close count as meeting. */
  readonly meetingGap: RealSlot;

  constructor(variables: readonly Variable[], firstAddress: number) {
    this.module = new ModuleBuilder(firstAddress);
    [this.delta, this.tolerance, this.meetingGap] = [this.real(), this.real(), this.real()];
    this.vectors = new Vectors(this.module, variables);
    this.state = this.frame.reals(variables.length);
  }

  real(): RealSlot {
    return this.module.statics.real()(0);
  }

  int(): IntSlot {
    return this.module.statics.int()(0);
  }

  /** Call it only once every field of a frame is laid out. */
  reserveFrames(count = 1): number {
    return this.module.statics.reserve(count * this.frame.size);
  }
}
