import { Memory } from '../../wasm/memory.ts';
import { instantiate, ModuleBuilder } from '../../wasm/module.ts';
import { defineSolidsTouch, defineSupport } from './convex.ts';
import type { Image } from './image.ts';
import { defineKinematics } from './kinematics.ts';
import { defineQueries, type Queries } from './queries.ts';
import { HEADER, HEADER_START, SCRATCH } from './records.ts';
import { definePartTests } from './spheres.ts';
import { defineWall, type WallQuery } from './wall.ts';

/** A scene whose data the kernel can hold. */
export interface Tenant {
  /** Decides, in 64 bits, a pair that the kernel left in doubt. The solids are given by their numbers. */
  exactGap(first: number, second: number, enough: number): number;
  /** How much of the span a pair with a mesh is clear for, or zero if it touches. */
  meshSpan(first: number, second: number): number;
}

/**
 * The collision tests of all mechanisms: one module, one instance. It keeps nothing between queries but a copy of
 * the last scene's data, so a new scene or robot compiles nothing, takes no new memory and finds the code optimised.
 */
export class CollisionKernel {
  private static instance: CollisionKernel | undefined;

  readonly memory = new Memory(HEADER.bytes);
  readonly queries: Queries & WallQuery;
  floats = new Float32Array(this.memory.raw.buffer);
  tenant: Tenant | null = null;

  static shared(): CollisionKernel {
    return (CollisionKernel.instance ??= new CollisionKernel());
  }

  private constructor() {
    const module = new ModuleBuilder(SCRATCH.bytes);
    const kinematics = defineKinematics(module);
    const support = defineSupport(module);
    const solidsTouch = defineSolidsTouch(module, support);
    defineQueries(module, kinematics, definePartTests(module, solidsTouch));
    defineWall(module, kinematics, solidsTouch, support);
    const exactGap: Tenant['exactGap'] = (first, second, enough) =>
      this.tenant?.exactGap(first, second, enough) ?? 0;
    const meshSpan: Tenant['meshSpan'] = (first, second) => this.tenant?.meshSpan(first, second) ?? 0;
    this.queries = instantiate(module.compile(), this.memory, { exactGap, meshSpan }) as Queries & WallQuery;
  }

  load(tenant: Tenant, image: Image, workingBytes: number): void {
    const { memory } = this;
    memory.reserve(image.end + workingBytes);
    if (this.floats.buffer !== memory.raw.buffer) this.floats = new Float32Array(memory.raw.buffer);
    new Uint8Array(memory.raw.buffer).set(image.bytes(HEADER_START), HEADER_START);
    memory.ints[HEADER.free.offset >> 2] = image.end;
    // The last contact was between solids of another scene.
    memory.ints[SCRATCH.first.offset >> 2] = 0;
    this.tenant = tenant;
  }
}
