// Finds the solids that rest on the world in a state, and a world in which they are just free.
import { Collider } from '../../collision/collider.ts';
import type { Linkage, Obstacle } from '../../collision/kernel/model.ts';
import { Proximity } from '../../collision/proximity.ts';
import { WORLD } from '../../collision/shape.ts';
import { transformPoint, type Pose } from '../../math/pose.ts';
import { minus, norm, ORIGIN, plus, triple, unit, vectorAt, type Vector3 } from '../../math/vector3.ts';

/** As shares of the mechanism's size: how deep rounded numbers may put a resting solid, from the least upwards. */
const DEPTHS = [1e-7, 1e-6, 1e-5, 1e-4];
const DEEPEST = DEPTHS[DEPTHS.length - 1];
/** A solid has left once it has moved by this many margins, and this share of its radius. */
const LEAVING = { margins: 4, radius: 0.05 };

/** Towards the faces, edges and corners of a cube. */
const COMPASS = Array.from({ length: 27 }, (_, i) =>
  triple((axis) => (Math.floor(i / [1, 3, 9][axis]) % 3) - 1),
)
  .filter((direction) => direction.some(Boolean))
  .map(unit);

/** A solid at rest, and how far from there it still counts as leaving or arriving. */
interface Rest {
  /** Its `pose` follows its link, so it is not where the solid rests. */
  readonly collider: Collider;
  readonly centre: Vector3;
  readonly reach: number;
}

const proximity = new Proximity();

function gapBetween(a: Collider, b: Collider, enough: number): number {
  proximity.enough = enough;
  proximity.measure(a, b);
  return proximity.gap;
}

function shifted(obstacle: Obstacle, direction: Vector3, length: number): Obstacle {
  const pose: Pose = [...obstacle.pose.slice(0, 9), ...plus(vectorAt(obstacle.pose, 9), direction, length)];
  return { ...obstacle, pose, solid: { ...obstacle.solid, pose } };
}

/** Distances say nothing of depth, so this tries ever larger moves of the obstacle until the solids come free. */
function withdrawn(obstacle: Obstacle, touching: readonly Collider[], size: number): Obstacle | undefined {
  const origin = transformPoint(obstacle.pose, ORIGIN);
  const directions = COMPASS.map((direction) => minus(transformPoint(obstacle.pose, direction), origin));
  for (const depth of DEPTHS.map((share) => share * size)) {
    const gaps = directions.map((direction) => {
      const moved = new Collider(shifted(obstacle, direction, depth).solid);
      return Math.min(...touching.map((collider) => gapBetween(collider, moved, Infinity)));
    });
    const widest = Math.max(...gaps);
    if (widest > depth / 2) return shifted(obstacle, directions[gaps.indexOf(widest)], depth);
  }
  return undefined;
}

/**
 * The obstacles that solids rest on, withdrawn by a hair and without their margin for the parts that are within it.
 * `poses` are those of the links. Gives nothing if a solid is deeper in than rounding explains.
 */
export function easeRests(
  { parts, extent }: Linkage,
  obstacles: readonly Obstacle[],
  poses: Float64Array,
): { obstacles: Obstacle[]; rests: Rest[] } | undefined {
  const colliders = parts.map(({ solids }) => solids.map(({ solid }) => new Collider(solid)));
  for (const collider of colliders.flat()) collider.place(poses, 0);
  const size = extent + colliders.flat().reduce((most, { radius }) => Math.max(most, radius), 0);
  const eased: Obstacle[] = [];
  const rests: Rest[] = [];
  for (const obstacle of obstacles) {
    const { solid, tested, margin } = obstacle;
    const still = new Collider(solid);
    const within = (gap: number, part: number): Collider[] =>
      tested[part] ? colliders[part].filter((each) => gapBetween(each, still, gap) <= gap) : [];
    const touching = solid.frame === WORLD ? parts.flatMap((_, part) => within(DEEPEST * size, part)) : [];
    if (!touching.length) {
      eased.push(obstacle);
      continue;
    }
    const moved = withdrawn(obstacle, touching, size);
    if (!moved) return undefined;
    const near = parts.map((_, part) => within(margin + DEEPEST * size, part).length > 0);
    eased.push(
      { ...moved, margin: 0, tested: near },
      { ...obstacle, tested: tested.map((isTested, part) => isTested && !near[part]) },
    );
    for (const collider of touching) {
      const reach = LEAVING.margins * (margin + DEEPEST * size) + LEAVING.radius * collider.radius;
      rests.push({ collider, centre: vectorAt(collider.pose, 9), reach });
    }
  }
  return rests.length ? { obstacles: eased, rests } : undefined;
}

/** Whether every resting solid is still within its reach, with the links at these poses. */
export function staysNear(rests: readonly Rest[], poses: Float64Array): boolean {
  return rests.every(({ collider, centre, reach }) => {
    // No stamp equals NaN, so the pose is always made anew.
    collider.place(poses, NaN);
    return norm(minus(vectorAt(collider.pose, 9), centre)) <= reach;
  });
}
