import { WORLD, WORLD_NAME } from '../../engine/collision/shape.ts';
import { reachFor } from '../../engine/geometric/places/reach.ts';
import { GeometricProblem } from '../../engine/geometric/problem.ts';
import type {
  Coordinate,
  MechanismFile,
  MechanismPlace,
  TaskEntry,
} from '../../engine/kinds/mechanism/schema.ts';
import { dot, orthonormalise } from '../../engine/math/arrays.ts';
import { composePoses, invertPose, POSE_SIZE, poseFrom, type Pose } from '../../engine/math/pose.ts';
import type { Problem } from '../../engine/problem/problem.ts';
import type { Outline, Scenery } from '../../engine/problem/scenery.ts';
import { frameOf } from '../../engine/robots/frames.ts';
import { NUDGE } from '../../engine/view/drag-manifold.ts';
import { longestSide, solidExtent, extentOf } from '../../engine/view/extent.ts';
import type { Posture, Site } from './protocol.ts';

const COORDINATES: readonly Coordinate[] = ['x', 'y', 'z', 'roll', 'pitch', 'yaw'];
export const ROTATIONS = COORDINATES.slice(3);

/** A rate of the hand below this, in sizes of the robot or radians, is noise. */
const LEAST_RATE = 1e-3;

/** The ways in which a hand can move. */
export interface Freedom {
  readonly coordinates: readonly Coordinate[];
  /** How many are independent: of all six, and of the position's three. */
  readonly rank: number;
  readonly positionRank: number;
}

/** The kinematics of one mechanism, forwards and inverse. With dynamics, that of its positions. */
export class Poser {
  readonly geometric: GeometricProblem;
  readonly file: MechanismFile;
  readonly scenery: Scenery;
  readonly outline: Outline;
  /** The frame that carries the handle, unless a place names another. */
  readonly hand: Site;
  /** The longest side of the robot. */
  readonly size: number;

  private constructor(
    readonly problem: Problem,
    geometric: GeometricProblem,
    scenery: Scenery,
    outline: Outline,
  ) {
    [this.geometric, this.scenery, this.outline] = [geometric, scenery, outline];
    this.file = problem.file as unknown as MechanismFile;
    this.hand = { frame: scenery.trace.frame, origin: poseFrom(scenery.trace.point) };
    const { poses, hand } = this.posture(geometric.start, this.hand);
    const extents = scenery.solids
      .filter(({ frame }) => frame !== WORLD)
      .map((solid) => solidExtent(solid, poses));
    this.size = longestSide(extentOf(hand.slice(9), ...extents.flatMap(({ low, high }) => [low, high]))) || 1;
  }

  /** Null for a problem that is no mechanism. */
  static of(problem: Problem & { readonly geometric?: Problem }): Poser | null {
    const { geometric = problem, scenery } = problem;
    const isMechanism = geometric instanceof GeometricProblem && scenery?.outline;
    return isMechanism ? new Poser(problem, geometric, scenery, isMechanism) : null;
  }

  frameOf(link: string): number {
    return link === WORLD_NAME ? WORLD : this.outline.links.indexOf(link);
  }

  linkOf({ frame }: Pick<Site, 'frame'>): string {
    return this.outline.links[frame] ?? WORLD_NAME;
  }

  poseOf(state: ArrayLike<number>, { frame, origin }: Site): Pose {
    if (frame === WORLD) return origin;
    return composePoses(this.poses(state).subarray(frame * POSE_SIZE, (frame + 1) * POSE_SIZE), origin);
  }

  posture(state: ArrayLike<number>, site: Site): Posture {
    return {
      state: Array.from(state),
      poses: Float32Array.from(this.poses(state)),
      hand: this.poseOf(state, site),
    };
  }

  isFree(state: Float64Array): boolean {
    return this.geometric.manifold.isFree(state);
  }

  /** The task that holds a site at a pose. */
  taskAt(site: Site, pose: Pose, free: readonly Coordinate[] = []): TaskEntry {
    return { link: this.linkOf(site), origin: frameOf(site.origin), target: frameOf(pose), free: [...free] };
  }

  /** The state of the manifold at a place, or else as near to it as a descent from the seed comes. */
  approach(place: MechanismPlace, seed: Float64Array): { state: Float64Array; isThere: boolean } {
    const { system, manifold, size } = this.geometric;
    const { state, miss } = reachFor(system.readPlace(place, ['pose']), manifold, size).from(seed);
    return { state, isThere: miss === null };
  }

  /** As `approach`, for one task. A planar or floating base stays where it is, if the limb can do without it. */
  reach(task: TaskEntry, seed: Float64Array): { state: Float64Array; isThere: boolean } {
    const base = this.outline.joints.flatMap(({ whole, variables }) => (whole ? variables : []));
    const pins = this.geometric.variables.flatMap(({ name }, i) =>
      base.includes(name) ? [[name, seed[i]]] : [],
    );
    const alone = pins.length
      ? this.approach({ state: Object.fromEntries(pins), tasks: [task] }, seed)
      : null;
    return alone?.isThere ? alone : this.approach({ tasks: [task] }, seed);
  }

  /** Found from the hand's Jacobian along the manifold at the start and the goal, as either may be singular. */
  freedom(site: Site): Freedom {
    const { start, goal } = this.geometric;
    const jacobians = [start, goal].map((state) => this.jacobian(state, site));
    const rank = (count: number): number =>
      Math.max(
        ...jacobians.map((rows) =>
          orthonormalise(
            rows.slice(0, count).map((row) => [...row]),
            count,
            LEAST_RATE,
          ),
        ),
      );
    const moves = (i: number): boolean => jacobians.some((rows) => dot(rows[i], rows[i]) > LEAST_RATE ** 2);
    return { coordinates: COORDINATES.filter((_, i) => moves(i)), rank: rank(6), positionRank: rank(3) };
  }

  private jacobian(state: Float64Array, site: Site): Float64Array[] {
    const { manifold, delta } = this.geometric;
    const nudge = NUDGE * delta;
    const here = this.poseOf(state, site);
    const columns = Array.from(state, (value, i) => {
      const there = this.poseOf(state.with(i, value + nudge), site);
      const turn = composePoses(there, invertPose(here));
      return [...[9, 10, 11].map((at) => (there[at] - here[at]) / this.size), turn[7], turn[2], turn[3]];
    });
    const rows = COORDINATES.map((_, row) => state.map((_, i) => columns[i][row] / nudge));
    for (const row of rows) manifold.toTangent(state, row);
    return rows;
  }

  private poses(state: ArrayLike<number>): Float64Array {
    const poses = new Float64Array(this.scenery.frameCount * POSE_SIZE);
    this.scenery.poses(Float64Array.from(state), poses);
    return poses;
  }
}
