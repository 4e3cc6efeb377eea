import type { Manifold } from '../manifold/manifold.ts';
import type { Fault, Trajectory } from '../problem/problem.ts';

/** `deliver` gives this when the route became the run's path. */
export const DELIVERED = -1;

/** Room for the waypoints that sharp bends add to one edge. */
const SPARE_WAYPOINTS = 1024;
/** Reading the clock would be a good part of the cost of a short path. */
const BYTES_WITHOUT_CLOCK = 1 << 18;

type Offer = (trajectory: Trajectory) => Fault | null;

/** Turns a route, which is a few points of the manifold with gentle edges between them, into waypoints δ apart. */
export class RouteInterpolator {
  /** For each point of the last route, how many waypoints lead up to it, itself included. */
  private readonly reached: number[] = [];
  /** Most first routes are sound, so they are checked by the verifier alone. Later ones are checked as they are filled. */
  private wary = false;

  /** `longestEdge` bounds the length of a route's edges. Once `expired` is true, a long route counts as faulty. */
  constructor(
    private readonly manifold: Manifold,
    private readonly longestEdge: number,
    private readonly expired: () => boolean = () => false,
  ) {}

  /**
   * Fills the route whose points lie at these addresses of the kernel's memory, which is free from `free` on,
   * and offers it. Gives `DELIVERED`, or else the index of the point that ends the first faulty edge.
   */
  deliverFrom(addresses: ArrayLike<number>, free: number, offer: Offer): number {
    if (!this.wary) {
      const points = this.fill(addresses, free, 0);
      if (points && !offer({ points })) return DELIVERED;
      this.wary = true;
    }
    const points = this.fill(addresses, free, 1);
    if (!points) return this.reached.length;
    const fault = offer({ points });
    return fault
      ? Math.max(
          1,
          this.reached.findIndex((count) => count > fault.waypoint),
        )
      : DELIVERED;
  }

  /** The same for points that lie end to end in an array. */
  deliver(route: Float64Array, offer: Offer): number {
    const { memory, firstFreeAddress, size } = this.manifold;
    const free = firstFreeAddress + route.byteLength;
    memory.reserve(free);
    memory.reals.set(route, firstFreeAddress / 8);
    const addresses = Array.from({ length: route.length / size }, (_, i) => firstFreeAddress + 8 * size * i);
    return this.deliverFrom(addresses, free, offer);
  }

  private fill(addresses: ArrayLike<number>, free: number, checked: number): Float64Array | null {
    const { memory, functions, kernel, size, delta } = this.manifold;
    const { reached } = this;
    const [cursor, end] = [kernel.waypoints.cursor.index, kernel.waypoints.end.index];
    const room = 8 * size * (SPARE_WAYPOINTS + 2 * Math.ceil(this.longestEdge / delta));
    memory.reserve(free + room);
    memory.reals.copyWithin(free / 8, addresses[0] / 8, addresses[0] / 8 + size);
    memory.ints[cursor] = free + 8 * size;
    functions.standAt(addresses[0]);
    reached.length = 0;
    reached.push(1);
    for (let i = 1; i < addresses.length; i++) {
      memory.ints[end] = memory.ints[cursor] + room;
      memory.reserve(memory.ints[end]);
      if (!functions.fillTo(addresses[i], checked)) return null;
      if (memory.ints[cursor] - free > BYTES_WITHOUT_CLOCK && this.expired()) return null;
      reached.push((memory.ints[cursor] - free) / (8 * size));
    }
    return memory.reals.slice(free / 8, memory.ints[cursor] / 8);
  }
}
