// Seeded scenes of about a dozen shapes, each with a query that reaches into a tight place.
import type { GeometricProblem } from '../../engine/geometric/problem.ts';
import { POSE_SIZE, poseFrom, transformPoint } from '../../engine/math/pose.ts';
import { Random } from '../../engine/math/random.ts';
import { minus, norm, triple, type Vector3 } from '../../engine/math/vector3.ts';
import { loadProblem } from '../../engine/run/load.ts';
import type { ArmSet, Case, ShapeEntry } from './arm-set.ts';
import { arms, GRIP, LINKS, UPRIGHT } from './robots.ts';

/** Shapes in front of an arm at the origin, and places to grip at. */
interface Furniture {
  readonly shapes: readonly ShapeEntry[];
  readonly spots: readonly Vector3[];
}

const BOARD = 0.02;
/** How near a spot the grip must be. */
const NEAR = 0.06;
const MOST_DRAWS = 2_000_000;

const box = (size: number[], xyz: number[]): ShapeEntry => ({ type: 'box', size, xyz });
const bottle = (x: number, y: number, floor: number): ShapeEntry => ({
  type: 'capsule',
  radius: 0.03,
  length: 0.1,
  xyz: [x, y, floor + 0.09],
});

function shelves(random: Random): Furniture {
  const [x, low, pitch] = [random.between(0.65, 0.72), random.between(0.1, 0.25), random.between(0.24, 0.3)];
  const levels = [0, 1, 2, 3].map((i) => low + i * pitch);
  const middle = low + 1.5 * pitch;
  return {
    shapes: [
      ...levels.map((z) => box([0.4, 1.2, BOARD], [x, 0, z])),
      ...[-0.6, 0, 0.6].map((y) => box([0.4, BOARD, 3 * pitch], [x, y, middle])),
      box([BOARD, 1.2, 3 * pitch], [x + 0.2, 0, middle]),
      ...[-1, 1].flatMap((side) => [0, 1].map((i) => bottle(x, side * random.between(0.4, 0.5), levels[i]))),
    ],
    spots: [0, 2, 1].flatMap((i) => [-0.22, 0.22].map((y): Vector3 => [x + 0.03, y, levels[i] + pitch / 2])),
  };
}

function bins(random: Random): Furniture {
  const [x, top] = [random.between(0.5, 0.6), random.between(0.05, 0.15)];
  const walls = (y: number): ShapeEntry[] =>
    [-0.15, 0.15].flatMap((side) => [
      box([BOARD, 0.3, 0.24], [x + side, y, top + 0.12]),
      box([0.3, BOARD, 0.24], [x, y + side, top + 0.12]),
    ]);
  return {
    shapes: [
      box([0.7, 1.4, BOARD], [x + 0.1, 0, top]),
      ...[-0.3, 0.3].flatMap(walls),
      bottle(x, 0, top),
      { type: 'capsule', radius: 0.02, length: 1, xyz: [x - 0.1, random.between(-0.05, 0.05), top + 0.5] },
      box([0.5, 1.4, BOARD], [x + 0.1, 0, top + random.between(0.8, 0.9)]),
    ],
    spots: [-0.3, 0.3].map((y) => [x, y, top + 0.1]),
  };
}

function cage(random: Random): Furniture {
  const [x, low] = [random.between(0.65, 0.72), random.between(0.1, 0.2)];
  const bar = (y: number): ShapeEntry => box([0.03, 0.03, 0.7], [x - 0.25, y, low + 0.35]);
  return {
    shapes: [
      ...[0, 0.7].map((z) => box([0.5, 1.1, BOARD], [x, 0, low + z])),
      ...[-0.55, 0.55].map((y) => box([0.5, BOARD, 0.7], [x, y, low + 0.35])),
      box([BOARD, 1.1, 0.7], [x + 0.25, 0, low + 0.35]),
      ...[-0.42, -0.14, 0.14, 0.42].map(bar),
      box([0.03, 1.1, 0.03], [x - 0.25, 0, low + random.between(0.2, 0.3)]),
      ...[-1, 1].map((side) => bottle(x + 0.15, side * random.between(0.1, 0.4), low)),
    ],
    spots: [-0.35, 0.35].map((y) => [x, y, low + 0.3]),
  };
}

/** Turns furniture about the vertical through the origin. */
function turned({ shapes, spots }: Furniture, yaw: number): Furniture {
  const pose = poseFrom([0, 0, 0], [0, 0, yaw]);
  return {
    shapes: shapes.map((shape) => ({
      ...shape,
      xyz: transformPoint(pose, shape.xyz ?? []),
      rpy: [0, 0, yaw],
    })),
    spots: spots.map((spot) => transformPoint(pose, spot)),
  };
}

/** Draws one arm's joints until its grip is at the spot and the whole state is free. */
function reachFor(
  problem: GeometricProblem,
  state: Float64Array,
  arm: number,
  spot: Vector3,
  random: Random,
): void {
  const { scenery, system } = problem;
  const poses = new Float64Array(POSE_SIZE * (scenery?.frameCount ?? 0));
  const hand = poses.subarray(POSE_SIZE * ((arm + 1) * LINKS.length - 1));
  for (let draw = 0; draw < MOST_DRAWS; draw++) {
    LINKS.forEach(({ limit }, i) => (state[arm * LINKS.length + i] = random.between(-limit, limit)));
    scenery?.poses(state, poses);
    if (norm(minus(transformPoint(hand, GRIP), spot)) < NEAR && system.bodies?.isFree(state)) return;
  }
  throw new Error(`No free state reaches ${spot.join(', ')}.`);
}

/** The hands go from one tight place to another. */
export function ownSet(name: string, places: readonly number[], count: number): ArmSet {
  const robot = arms(places);
  const upright = places.flatMap(() => UPRIGHT);
  const random = new Random(places.length);
  const cases = Array.from({ length: count }, (_, i): Case => {
    const kinds = places.length > 1 ? [shelves] : [shelves, bins, cage];
    const yaw = random.between(-1, 1) * (places.length > 1 ? 0.1 : 1);
    const { shapes: world, spots } = turned(kinds[i % kinds.length](random), yaw);
    const problem = loadProblem({ ...robot, world, start: upright, goal: upright }) as GeometricProblem;
    const [start, goal] = [0, 1].map((end) => {
      const state = Float64Array.from(upright);
      const first = places.length > 1 ? 2 * end : end * (spots.length - 1);
      places.forEach((_, arm) => reachFor(problem, state, arm, spots[first + arm], random));
      return Array.from(state);
    });
    return { world, start, goal };
  });
  return { name, robot, cases };
}

/** The same solid space in this many shapes: the largest box is halved again and again, as a map of voxels is refined. */
export function subdivided(world: readonly ShapeEntry[], count: number): ShapeEntry[] {
  const longest = ({ size = [0] }: ShapeEntry): number => Math.max(...size);
  const shapes = [...world];
  while (shapes.length < count) {
    const whole = shapes.reduce((a, b) => (longest(b) > longest(a) ? b : a));
    const { size = [], xyz, rpy } = whole;
    const axis = size.indexOf(longest(whole));
    const halves = [-1, 1].map((side) => ({
      ...whole,
      size: size.with(axis, size[axis] / 2),
      xyz: transformPoint(
        poseFrom(xyz, rpy),
        triple((i) => (i === axis ? (side * size[axis]) / 4 : 0)),
      ),
    }));
    shapes.splice(shapes.indexOf(whole), 1, ...halves);
  }
  return shapes;
}
