// Conservative advancement on each pair of boxes and triangles, after Tang, Kim and Manocha's "C²A". Surfaces that
// slide past each other closely are then cleared for far longer than their distance alone would allow.
import type { Collider } from './collider.ts';
import { MeshWalk, type ConvexSearch } from './mesh-walk.ts';
import { TreeWalker } from './mesh/tree-walker.ts';
import { FINE } from './proximity.ts';

/** A pair of leaves that shortens the span does so to this share of its own, so that the many like it are passed over. */
const MODESTY = 0.8;
const COARSE = 0.05;

/** How one solid moves as seen from another, at present and for a while. */
export interface Approach {
  /** In the world's axes: the angular velocity, and the velocity at the origin. */
  readonly twist: Float64Array;
  /** Bounds for any of its points: the speed at present, and the acceleration throughout. */
  speed: number;
  acceleration: number;
  /** What rounding may hide of a rate of approach. */
  rateError: number;
  /** The time that is asked about, before and after the present. */
  span: number;
}

/** For how long two colliders, of which one at least is a mesh, stay apart. */
export class MeshAdvancement extends MeshWalk {
  /** The twist in the frame of the mesh that is walked. */
  private readonly twist = new Float64Array(6);
  private readonly direction = new Float64Array(3);
  private readonly lever = new Float64Array(3);
  private isMeshMoving = false;
  private areBothMeshes = false;
  private least = NaN;
  /** The least distance between cores. */
  private leastOfCores = NaN;
  private span = NaN;
  /** How far any point can move within the span. */
  private reach = NaN;

  constructor(
    private readonly convex: ConvexSearch,
    private readonly approach: Approach,
  ) {
    super();
  }

  /** The part of the approach's span for which the two stay more than `least` apart. Zero if they are not so now. */
  clearSpan(moving: Collider, still: Collider, least: number): number {
    const [a, b] = moving.tree ? [moving, still] : [still, moving];
    if (!a.tree) return 0;
    this.isMeshMoving = a === moving;
    this.areBothMeshes = b.tree !== null;
    this.least = least;
    this.leastOfCores = least + b.margin;
    this.setSpan(this.approach.span);
    this.takeTwistTo(a.pose);
    this.walk(a, a.tree, b);
    return this.span > 0 && !this.isEitherInside(a, b) ? this.span : 0;
  }

  protected measureLeaves(first: Collider, second: Collider): void {
    const { convex, least } = this;
    convex.enough = least + this.reach;
    convex.tolerance = COARSE;
    convex.search(first, second);
    if (convex.gap > convex.enough) return;
    // A share of the distance may be all that there is to spare.
    if (convex.gap > 0 && convex.gap < 2 * least) {
      convex.tolerance = FINE;
      convex.search(first, second);
    }
    if (!(convex.gap > least)) return this.setSpan(0);
    const moving = this.isMeshMoving ? first : second;
    let time = this.timeToClose(moving, convex.normal);
    // The way between two nearest edges may point along the motion, where the normal of either face is across it.
    if (time < this.span) time = Math.max(time, this.timeAcrossFace(first, first, second));
    if (time < this.span && this.areBothMeshes)
      time = Math.max(time, this.timeAcrossFace(second, first, second));
    if (!(time >= this.span)) this.setSpan(MODESTY * time || 0);
  }

  private timeAcrossFace({ corners, pose }: Collider, first: Collider, second: Collider): number {
    const { convex, direction } = this;
    const { normal } = convex;
    const c = corners as Float64Array;
    const x = (c[4] - c[1]) * (c[8] - c[2]) - (c[5] - c[2]) * (c[7] - c[1]);
    const y = (c[5] - c[2]) * (c[6] - c[0]) - (c[3] - c[0]) * (c[8] - c[2]);
    const z = (c[3] - c[0]) * (c[7] - c[1]) - (c[4] - c[1]) * (c[6] - c[0]);
    let agreement = 0;
    for (let i = 0; i < 3; i++) {
      direction[i] = pose[3 * i] * x + pose[3 * i + 1] * y + pose[3 * i + 2] * z;
      agreement += direction[i] * normal[i];
    }
    for (let i = 0; agreement < 0 && i < 3; i++) direction[i] = -direction[i];
    convex.measureAlong(first, second, direction);
    return convex.gap > this.least ? this.timeToClose(this.isMeshMoving ? first : second, direction) : 0;
  }

  /** For the slab that was measured last, with this normal. It stays in the frame of the collider that is still. */
  private timeToClose(moving: Collider, normal: Float64Array): number {
    const { approach, lever } = this;
    const { twist } = approach;
    // n·(v + ω×p) = n·v + p·(n×ω)
    lever[0] = normal[1] * twist[2] - normal[2] * twist[1];
    lever[1] = normal[2] * twist[0] - normal[0] * twist[2];
    lever[2] = normal[0] * twist[1] - normal[1] * twist[0];
    const atOrigin = normal[0] * twist[3] + normal[1] * twist[4] + normal[2] * twist[5];
    let most = 0;
    for (let sign = -1; sign <= 1; sign += 2) {
      moving.support(lever, sign);
      const { extreme } = moving;
      most = Math.max(
        most,
        Math.abs(atOrigin + lever[0] * extreme[0] + lever[1] * extreme[1] + lever[2] * extreme[2]),
      );
    }
    const length = Math.sqrt(normal[0] * normal[0] + normal[1] * normal[1] + normal[2] * normal[2]);
    const rate = Math.min(most / length + approach.rateError, approach.speed);
    const gap = this.convex.gap - this.least;
    return (2 * gap) / (rate + Math.sqrt(rate * rate + 2 * approach.acceleration * gap));
  }

  private setSpan(span: number): void {
    const { speed, acceleration, rateError } = this.approach;
    const walker = TreeWalker.shared();
    const sag = (acceleration * span * span) / 2;
    this.span = span;
    this.reach = speed * span + sag;
    walker.setCutoff(span ? this.leastOfCores + this.reach : -1);
    walker.setSpan(span, this.leastOfCores + sag + rateError * span);
  }

  private takeTwistTo(pose: Float64Array): void {
    const world = this.approach.twist;
    const x = world[3] + world[1] * pose[11] - world[2] * pose[10];
    const y = world[4] + world[2] * pose[9] - world[0] * pose[11];
    const z = world[5] + world[0] * pose[10] - world[1] * pose[9];
    for (let i = 0; i < 3; i++) {
      this.twist[i] = pose[i] * world[0] + pose[3 + i] * world[1] + pose[6 + i] * world[2];
      this.twist[3 + i] = pose[i] * x + pose[3 + i] * y + pose[6 + i] * z;
    }
    TreeWalker.shared().setTwist(this.twist, !this.isMeshMoving);
  }
}
