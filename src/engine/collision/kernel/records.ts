/**
 * The collision kernel's memory. The code is the same for every problem: a mechanism and its world are data, laid
 * out in these records. A pose is four quads: the rotation's columns, then the position.
 */
import { Layout } from '../../wasm/layout.ts';

type Offsets = Record<string, unknown>;

/** Quads come first in each record, and sizes are rounded up, so that no quad straddles a cache line. */
function record<T extends Offsets>(fields: (layout: Layout) => T, base = 0): T & { readonly bytes: number } {
  const layout = new Layout(base);
  return { ...fields(layout), bytes: 16 * Math.ceil(layout.size / 16) };
}

/** What the kernel is working on. It stands at address 0. */
export const SCRATCH = record((layout) => ({
  /** How far the check's first part can move against the other within `span`. Nothing farther off matters. */
  reach: layout.quad(),
  /** The time, before and after the present, for which the check is clear of all that it has met so far. */
  span: layout.quad(),
  /** Bounds for any point of that part: the speed at present, and the acceleration throughout. */
  speed: layout.quad(),
  acceleration: layout.quad(),
  /** Its twist against the other: the angular velocity, and the velocity at the world's origin. */
  twist: layout.quads(2),
  /** The same in the frame in which spheres are being tested, and the pose that takes spheres there. */
  localTwist: layout.quads(2),
  relative: layout.quads(4),
  /** The centres of a pack in that frame. */
  moved: layout.quads(3),
  /** Of the last two solids whose gap was within reach: that gap, and the unit vector across it to the first. */
  gap: layout.quad(),
  normal: layout.quad(),
  /** The two solids that touched. */
  first: layout.int(),
  second: layout.int(),
  /** When in the motion the frames stand. */
  time: layout.real(),
  isMoving: layout.int(),
  /** Counts the times that the frames were placed. */
  stamp: layout.int(),
}));

/** Room for the kernel's own constants and stacks. */
const IMAGE_START = 2048;

/** The start of a problem's data. Most of it is addresses of rows of records, and of their ends. */
export const HEADER = record(
  (layout) => ({
    /** Twice the allowance for rounding that the radii of the mechanism's solids include. */
    doubt: layout.float(),
    /** No check looks farther ahead than this distance, since a wide look meets too many solids. */
    horizon: layout.float(),
    frames: layout.int(),
    framesEnd: layout.int(),
    parts: layout.int(),
    partsEnd: layout.int(),
    levers: layout.int(),
    leversEnd: layout.int(),
    /** Vectors of doubles: the state, and a motion's start and whole step. */
    state: layout.int(),
    from: layout.int(),
    step: layout.int(),
    stateBytes: layout.int(),
    /** Floats, one for each frame: the turns, which become the sines, and the cosines. */
    sines: layout.int(),
    cosines: layout.int(),
    /** The root of the obstacles' tree. */
    root: layout.int(),
    /** Memory from here on is free. */
    free: layout.int(),
  }),
  IMAGE_START,
);
export const HEADER_START = IMAGE_START;

export const JOINT_TYPES = ['revolute', 'prismatic', 'ball'] as const;

/** A moving joint and the rigid body after it: pose = parent · origin · (a turn about z, or a shift along it). */
export const FRAME = record((layout) => ({
  pose: layout.quads(4),
  twist: layout.quads(2),
  origin: layout.quads(4),
  multiplier: layout.real(),
  offset: layout.real(),
  /** In bytes from the start of a state. */
  variable: layout.int(),
  parent: layout.int(),
  type: layout.int(),
}));

/** Bounds on how a joint, and those beyond it, move a part during a motion. */
export const LEVER = record((layout) => ({
  speed: layout.real(),
  acceleration: layout.real(),
  extension: layout.real(),
  arm: layout.real(),
  multiplier: layout.real(),
  offset: layout.real(),
  variable: layout.int(),
  outer: layout.int(),
  slides: layout.int(),
}));

/** Solids of one frame that are all tested against the same others, in a sphere. */
export const PART = record((layout) => ({
  localCentre: layout.quad(),
  centre: layout.quad(),
  radius: layout.float(),
  frame: layout.int(),
  /** A row of groups. Each is a pack whose four spheres hold the four packs of solids after it. */
  groups: layout.int(),
  groupsEnd: layout.int(),
  /** Set if one pack holds all the solids, so that the sphere around it is not worth a test. */
  isSmall: layout.int(),
  /** Its place in an obstacle's `tested`, in bytes. */
  column: layout.int(),
}));

/** Four spheres, in a part's frame. */
export const PACK = record((layout) => ({
  centres: layout.quads(3),
  radii: layout.quad(),
  /** A mask of the spheres that are their solids, and do not just hold them. */
  exact: layout.quad(),
  /** Four addresses. */
  solids: layout.quad(),
  /** A bit for each lane in use. */
  used: layout.int(),
}));
export const GROUP_BYTES = 5 * PACK.bytes;

/** What the kernel knows of a solid: a box or a cylinder; the hull of its corners; or just that this hull holds it. */
export const [PRIMITIVE, HULL, WITHIN_HULL] = [0, 1, 2];

export const CORNERS_BYTES = 48;

/** A convex core grown by a radius, as in `Collider`. */
export const SOLID = record((layout) => ({
  /** In the world. `rows` is the inverse rotation. */
  pose: layout.quads(4),
  rows: layout.quads(3),
  /** The half-widths of the box around the core. */
  half: layout.quad(),
  localPose: layout.quads(4),
  /** With the margin, and an allowance for rounding of half the doubt. */
  radius: layout.float(),
  doubt: layout.float(),
  /** Of a sphere about the centre that holds the core. */
  coreRadius: layout.float(),
  isCylinder: layout.int(),
  kind: layout.int(),
  /** A row of three quads for each four corners. */
  corners: layout.int(),
  cornersEnd: layout.int(),
  /** Zero for an obstacle. */
  frame: layout.int(),
  placedAt: layout.int(),
  /** For an obstacle: a row of truth values, one for each part. */
  tested: layout.int(),
  id: layout.int(),
}));

/** Four boxes along the world's axes, each around a node or (with the lowest bit of its address set) an obstacle. */
export const NODE = record((layout) => ({
  centres: layout.quads(3),
  halves: layout.quads(3),
  children: layout.quad(),
  used: layout.int(),
}));

/** A part against another, or against the obstacles if that is zero. */
export const CHECK = record((layout) => ({
  part: layout.int(),
  other: layout.int(),
  /** The last lever on the way from the part to the other. */
  lever: layout.int(),
}));
