import type { Manifold } from '../manifold/manifold.ts';

/** An idle kernel that has grown past this is let go. */
const LARGEST_IDLE_BYTES = 64 << 20;
/** Each instance has a WebAssembly memory, of which a browser has room for about 120. */
const MOST_PER_PROBLEM = 3;
const MOST_PROBLEMS = 16;

/** Oldest first. */
const keepers: WeakRef<IdleKernels>[] = [];

/** The instances of one problem's kernel that no run is using. Only the latest few problems keep any. */
export class IdleKernels {
  private instances: Manifold[] | undefined;

  take(): Manifold | undefined {
    return this.instances?.pop();
  }

  keep(manifold: Manifold): void {
    if (manifold.memory.reals.byteLength > LARGEST_IDLE_BYTES) return;
    if (!this.instances) {
      this.instances = [];
      const oldest = keepers.push(new WeakRef(this)) > MOST_PROBLEMS ? keepers.shift()?.deref() : undefined;
      if (oldest) oldest.instances = undefined;
    }
    if (this.instances.length < MOST_PER_PROBLEM) this.instances.push(manifold);
  }
}
