import { hypot } from '../math/elementary.ts';
import { composeInto, POSE_SIZE, transformPoint } from '../math/pose.ts';
import type { Vector3 } from '../math/vector3.ts';
import { TriangleTree } from './mesh/triangle-tree.ts';
import { WORLD, type Shape, type Solid } from './shape.ts';

/** Past this many vertices, a mesh's tree finds its extreme point sooner than a scan does. */
const MOST_SCANNED = 600;

export interface Bounds {
  readonly centre: Vector3;
  readonly size: Vector3;
}

/** The smallest box along the axes that holds the points. */
export function boundsOf(points: readonly Vector3[]): Bounds {
  const low = [0, 1, 2].map((i) => points.reduce((least, point) => Math.min(least, point[i]), Infinity));
  const high = [0, 1, 2].map((i) => points.reduce((most, point) => Math.max(most, point[i]), -Infinity));
  return {
    centre: [(low[0] + high[0]) / 2, (low[1] + high[1]) / 2, (low[2] + high[2]) / 2],
    size: [high[0] - low[0], high[1] - low[1], high[2] - low[2]],
  };
}

function coreBounds(shape: Shape): Bounds {
  if (shape.type === 'mesh') return TriangleTree.of(shape.mesh);
  if (shape.type === 'hull') return boundsOf(shape.points);
  if (shape.type === 'box') return { centre: [0, 0, 0], size: shape.size };
  return { centre: [0, 0, 0], size: [0, 0, shape.type === 'sphere' ? 0 : shape.length] };
}

/**
 * A convex solid made ready for distance queries, as a core grown by a margin. A sphere's core is a point and a
 * capsule's a segment: boxes with sides of zero. A cylinder's is a segment swept by a disc. A mesh counts here as
 * its convex hull, and brings its tree for `MeshProximity`.
 */
export class Collider {
  /** In the world, about the centre of the core. */
  readonly pose = new Float64Array(POSE_SIZE);
  /** Where `support` leaves its answer. */
  readonly extreme = new Float64Array(3);
  readonly frame: number;
  // Starting as NaN rather than undefined keeps the numbers in this class unboxed.
  readonly margin: number = NaN;
  /** Of a ball about the centre that holds the whole solid. */
  readonly radius: number = NaN;
  readonly isSphere: boolean;
  /** The corners of a hull or a mesh, end to end. */
  readonly corners: Float64Array | null;
  readonly tree: TriangleTree | null;
  readonly isDense: boolean;

  private readonly local: Float64Array;
  private readonly halfX: number = NaN;
  private readonly halfY: number = NaN;
  private readonly halfZ: number = NaN;
  private readonly disc: number = NaN;
  private placedAt = -1;

  constructor({ shape, pose, frame }: Pick<Solid, 'shape' | 'pose' | 'frame'>) {
    const { centre, size } = coreBounds(shape);
    const corners =
      shape.type === 'hull' ? shape.points.map((point) => point.map((x, i) => x - centre[i])) : null;
    this.frame = frame;
    this.isSphere = shape.type === 'sphere';
    this.margin = shape.type === 'sphere' || shape.type === 'capsule' ? shape.radius : 0;
    this.disc = shape.type === 'cylinder' ? shape.radius : 0;
    this.halfX = size[0] / 2;
    this.halfY = size[1] / 2;
    this.halfZ = size[2] / 2;
    this.tree = shape.type === 'mesh' ? TriangleTree.of(shape.mesh) : null;
    this.isDense = (this.tree?.vertices.length ?? 0) > 3 * MOST_SCANNED;
    this.corners = this.tree?.vertices ?? (corners && Float64Array.from(corners.flat()));
    this.radius =
      this.tree?.radius ??
      (corners
        ? Math.max(...corners.map((corner) => hypot(...corner)))
        : hypot(this.halfX, this.halfY, this.halfZ, this.disc) + this.margin);
    this.pose.set(pose);
    this.pose.set(transformPoint(pose, centre), 9);
    this.local = frame === WORLD ? this.pose : this.pose.slice();
  }

  /** Follows its frame in `poses`, unless it has already done so at this `stamp`. */
  place(poses: Float64Array, stamp: number): void {
    if (this.placedAt === stamp || this.frame === WORLD) return;
    this.placedAt = stamp;
    composeInto(poses, this.frame * POSE_SIZE, this.local, this.pose);
  }

  /** Writes the half-widths of the box around the core. */
  coreHalfWidths(out: Float64Array, at: number): void {
    out[at] = this.halfX + this.disc;
    out[at + 1] = this.halfY + this.disc;
    out[at + 2] = this.halfZ;
  }

  /** Finds the point of the core that lies farthest along `sign` times the direction. */
  support(direction: Float64Array, sign: number): void {
    const { pose, corners, extreme } = this;
    const dx = sign * (pose[0] * direction[0] + pose[3] * direction[1] + pose[6] * direction[2]);
    const dy = sign * (pose[1] * direction[0] + pose[4] * direction[1] + pose[7] * direction[2]);
    const dz = sign * (pose[2] * direction[0] + pose[5] * direction[1] + pose[8] * direction[2]);
    let x = dx < 0 ? -this.halfX : this.halfX;
    let y = dy < 0 ? -this.halfY : this.halfY;
    let z = dz < 0 ? -this.halfZ : this.halfZ;
    if (corners && this.tree && this.isDense) {
      this.tree.support(dx, dy, dz);
      x = corners[this.tree.farthest];
      y = corners[this.tree.farthest + 1];
      z = corners[this.tree.farthest + 2];
    } else if (corners) {
      for (let i = 0, most = -Infinity; i < corners.length; i += 3) {
        const height = corners[i] * dx + corners[i + 1] * dy + corners[i + 2] * dz;
        if (height <= most) continue;
        most = height;
        x = corners[i];
        y = corners[i + 1];
        z = corners[i + 2];
      }
    } else if (this.disc > 0 && dx * dx + dy * dy > 0) {
      const scale = this.disc / Math.sqrt(dx * dx + dy * dy);
      x = scale * dx;
      y = scale * dy;
    }
    extreme[0] = pose[0] * x + pose[1] * y + pose[2] * z + pose[9];
    extreme[1] = pose[3] * x + pose[4] * y + pose[5] * z + pose[10];
    extreme[2] = pose[6] * x + pose[7] * y + pose[8] * z + pose[11];
  }

  /** Writes the shortest vector from the core (for a hull, from its box) to the other's centre, times `sign`. */
  offsetTo(other: Collider, sign: number, out: Float64Array): void {
    const { pose } = this;
    const dx = sign * (other.pose[9] - pose[9]);
    const dy = sign * (other.pose[10] - pose[10]);
    const dz = sign * (other.pose[11] - pose[11]);
    let x = pose[0] * dx + pose[3] * dy + pose[6] * dz;
    let y = pose[1] * dx + pose[4] * dy + pose[7] * dz;
    let z = pose[2] * dx + pose[5] * dy + pose[8] * dz;
    if (this.disc > 0) {
      const outside = Math.max(0, 1 - this.disc / Math.sqrt(x * x + y * y));
      x *= outside;
      y *= outside;
    } else {
      x = beyond(x, this.halfX);
      y = beyond(y, this.halfY);
    }
    z = beyond(z, this.halfZ);
    out[0] = pose[0] * x + pose[1] * y + pose[2] * z;
    out[1] = pose[3] * x + pose[4] * y + pose[5] * z;
    out[2] = pose[6] * x + pose[7] * y + pose[8] * z;
  }
}

function beyond(value: number, half: number): number {
  return value > half ? value - half : value < -half ? value + half : 0;
}
