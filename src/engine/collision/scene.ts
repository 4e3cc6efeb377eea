import { POSE_SIZE } from '../math/pose.ts';
import { buildHierarchy, type PairNode, type SolidPair } from './hierarchy.ts';
import { FINE, Proximity } from './proximity.ts';
import { WORLD } from './shape.ts';

/** A motion over t from 0 to 1. Its bounds are per group, on any point of the first solids as seen from the second. */
export interface Motion {
  /** Writes the frames' poses at time t into the scene's array. */
  place(t: number): void;
  readonly speed: Float64Array;
  /** Infinity will do, at the price of slower checks where bodies slide past each other closely. */
  readonly acceleration: Float64Array;
}

/** Clearing a motion needs distances only to within this share. */
const COARSE = 0.05;

/** A motion that is still in doubt after this much bisection counts as blocked. */
const SHORTEST_SPAN = 2 ** -32;
const MOST_SPANS = 20_000;

/** Pairs of solids on moving frames. Each query reads the frames' poses from `poses` as they stand. */
export class CollisionScene {
  private readonly poses: Float64Array;
  private readonly nodes: readonly PairNode[];
  private readonly proximity = new Proximity();
  private readonly inDoubt: Int32Array;
  private readonly heldNormal = new Float64Array(3);
  private readonly turnedNormal = new Float64Array(3);
  private stamp = 0;
  private spansLeft = 0;

  /** In each group, the first solids share a frame and the second solids share another. `margin` is kept from the world. */
  constructor(groups: readonly (readonly SolidPair[])[], poses: Float64Array, margin = 0) {
    this.poses = poses;
    this.nodes = buildHierarchy(groups, margin);
    this.inDoubt = new Int32Array(this.nodes.length);
  }

  /** Two solids that touch, or null. */
  contact(): SolidPair | null {
    const { nodes } = this;
    this.moved();
    for (let at = 0; at < nodes.length;) {
      const node = nodes[at];
      if (this.gap(node, 0) > 0) at = node.next;
      else if (node.pair) return node.pair;
      else at++;
    }
    return null;
  }

  /** The least distance between any pair, capped at `enough`; 0 if two touch. A lower cap is quicker. */
  clearance(enough = Infinity): number {
    const { nodes } = this;
    this.moved();
    this.proximity.tolerance = FINE;
    let least = enough;
    for (let at = 0; at < nodes.length;) {
      const node = nodes[at];
      const gap = this.gap(node, least);
      if (node.pair && !(gap > 0)) return 0;
      if (node.pair) least = Math.min(least, gap);
      at = gap > least ? node.next : at + 1;
    }
    return least;
  }

  /** True only if no pair touches at any time of the motion, its ends included. */
  staysFree(motion: Motion): boolean {
    const { nodes, inDoubt } = this;
    // Most pairs are farther apart halfway than they can travel in half the time.
    motion.place(0.5);
    this.moved();
    this.proximity.tolerance = COARSE;
    let doubts = 0;
    for (let at = 0; at < nodes.length;) {
      const node = nodes[at];
      const travel = motion.speed[node.group] / 2;
      const gap = this.gap(node, travel);
      if (node.pair && !(gap > 0)) return false;
      if (node.pair && !(gap > travel)) inDoubt[doubts++] = at;
      at = gap > travel ? node.next : at + 1;
    }
    for (let i = 0; i < doubts; i++) {
      this.spansLeft = MOST_SPANS;
      if (!this.staysApart(nodes[inDoubt[i]], motion, 0.5, 0.5)) return false;
    }
    return true;
  }

  /** Bisects the times within `half` of `middle`. */
  private staysApart(node: PairNode, motion: Motion, middle: number, half: number): boolean {
    if (half < SHORTEST_SPAN || this.spansLeft-- === 0) return false;
    motion.place(middle);
    this.moved();
    const travel = motion.speed[node.group] * half;
    const gap = this.gap(node, travel);
    if (gap > travel) return true;
    if (!(gap > 0)) return false;
    // A point strays from its chord over a time h by at most acceleration · h² / 8. So a slab that is wider than
    // that at the middle and at both ends is never crossed, however fast the bodies slide along it.
    const sag = (motion.acceleration[node.group] * half * half) / 8;
    if (gap > sag) {
      this.turn(node.b.frame, this.proximity.normal, this.heldNormal, true);
      if (this.slabAt(node, motion, middle - half) > sag && this.slabAt(node, motion, middle + half) > sag) {
        return true;
      }
    }
    const quarter = half / 2;
    return (
      this.staysApart(node, motion, middle - quarter, quarter) &&
      this.staysApart(node, motion, middle + quarter, quarter)
    );
  }

  /** The width at time t of the slab whose normal is held in the second solid's frame. */
  private slabAt({ a, b, skin }: PairNode, motion: Motion, t: number): number {
    motion.place(t);
    this.moved();
    a.place(this.poses, this.stamp);
    b.place(this.poses, this.stamp);
    this.turn(b.frame, this.heldNormal, this.turnedNormal, false);
    this.proximity.measureAlong(a, b, this.turnedNormal);
    return this.proximity.gap - skin;
  }

  /** Turns a vector from a frame into the world, or back. */
  private turn(frame: number, vector: Float64Array, out: Float64Array, back: boolean): void {
    if (frame === WORLD) return out.set(vector);
    const rowStep = back ? 1 : 3;
    const columnStep = back ? 3 : 1;
    for (let i = 0; i < 3; i++) {
      const row = frame * POSE_SIZE + i * rowStep;
      out[i] = 0;
      for (let j = 0; j < 3; j++) out[i] += this.poses[row + j * columnStep] * vector[j];
    }
  }

  /** Leaves the node's gap in `proximity`: exact for two solids, unless it is above `proximity.enough`. */
  private measure({ a, b, pair }: PairNode): void {
    a.place(this.poses, this.stamp);
    b.place(this.poses, this.stamp);
    if (pair) this.proximity.measure(a, b);
    else this.proximity.bound(a, b);
  }

  private gap(node: PairNode, enough: number): number {
    this.proximity.enough = enough + node.skin;
    this.measure(node);
    return this.proximity.gap - node.skin;
  }

  private moved(): void {
    this.stamp++;
  }
}
