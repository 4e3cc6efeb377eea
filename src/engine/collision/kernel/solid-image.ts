import { IDENTITY } from '../../math/pose.ts';
import { triple, vectorAt, type Vector3 } from '../../math/vector3.ts';
import { Collider } from '../collider.ts';
import { prepareForWalks } from '../mesh/tree-walker.ts';
import { WORLD, type Shape, type Solid } from '../shape.ts';
import { coverOf } from '../solid.ts';
import type { Ball } from './clusters.ts';
import type { Image } from './image.ts';
import type { Mounted } from './model.ts';
import { CORNERS_BYTES, HULL, PRIMITIVE, SOLID, WITHIN_HULL } from './records.ts';

/** A share of a length that is well above what a few 32-bit operations can lose of it. */
export const ROUNDING = 2 ** -20;

/** A solid's record, and a ball around it that includes the allowances. */
export interface WrittenSolid extends Ball {
  readonly address: number;
  /** The half-widths of a box around it, along the axes of its frame. */
  readonly half: Vector3;
}

/** The corners whose hull, grown by the radius, holds a hull or a mesh. They are measured from the core's centre. */
function cornersOf(shape: Shape, collider: Collider): { corners: ArrayLike<number>; radius: number } {
  if (!collider.isDense || !collider.tree)
    return { corners: collider.corners ?? [], radius: collider.margin };
  const { centres, radius } = coverOf({
    shape,
    pose: [...IDENTITY.slice(0, 9), ...collider.tree.centre.map((x) => -x)],
  });
  return { corners: centres.flat(), radius };
}

function writeCorners(image: Image, address: number, corners: ArrayLike<number>): void {
  const count = corners.length / 3;
  const first = image.allocate(CORNERS_BYTES * Math.ceil(count / 4));
  for (let i = 0; i < 4 * Math.ceil(count / 4); i++) {
    const lane = first + CORNERS_BYTES * (i >> 2) + 4 * (i & 3);
    for (let axis = 0; axis < 3; axis++) image.floatAt(lane + 16 * axis, corners[3 * (i % count) + axis]);
  }
  image.int(address, SOLID.corners, first);
  image.int(address, SOLID.cornersEnd, image.end);
}

/**
 * Writes a solid, and adds it to the list by which the kernel names solids to the host. `frame` is an address,
 * or zero for an obstacle. `inherited` is how far rounding may have misplaced that frame's points.
 */
export function writeSolid(
  image: Image,
  solids: Solid[],
  { solid, pose }: Mounted,
  { frame, inherited, margin }: { frame: number; inherited: number; margin: number },
): WrittenSolid {
  const { shape } = solid;
  const collider = new Collider({ shape, pose, frame: WORLD });
  if (collider.tree) prepareForWalks(collider.tree);
  const centre = vectorAt(collider.pose, 9);
  const magnitude =
    Math.abs(centre[0]) + Math.abs(centre[1]) + Math.abs(centre[2]) + collider.radius + margin;
  const allowance = inherited || ROUNDING * magnitude;
  const { corners, radius } = cornersOf(shape, collider);
  const half = new Float64Array(3);
  collider.coreHalfWidths(half, 0);

  const address = image.allocate(SOLID.bytes);
  image.pose(address, frame ? SOLID.localPose : SOLID.pose, collider.pose);
  for (let i = 0; i < 9; i++) image.float(address, SOLID.rows, collider.pose[i], i + Math.floor(i / 3));
  image.vector(address, SOLID.half, half);
  image.float(address, SOLID.radius, radius + margin + allowance);
  image.float(address, SOLID.doubt, 2 * allowance);
  image.float(address, SOLID.coreRadius, collider.radius - collider.margin);
  image.int(address, SOLID.isCylinder, Number(shape.type === 'cylinder'));
  image.int(address, SOLID.kind, collider.tree ? WITHIN_HULL : corners.length ? HULL : PRIMITIVE);
  image.int(address, SOLID.frame, frame);
  image.int(address, SOLID.id, solids.push(solid) - 1);
  if (corners.length) writeCorners(image, address, corners);

  const along = (row: number, i: number): number => Math.abs(collider.pose[3 * row + i]) * half[i];
  const growth = collider.margin + margin + allowance;
  return {
    address,
    centre,
    radius: collider.radius + margin + allowance,
    half: triple((row) => along(row, 0) + along(row, 1) + along(row, 2) + growth),
  };
}
