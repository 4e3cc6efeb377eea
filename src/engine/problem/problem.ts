import type { BodyChecker } from './bodies.ts';
import type { Scenery } from './scenery.ts';

export interface Variable {
  readonly name: string;
  /** For an angle these are −π and π, and say only where to sample. */
  readonly min: number;
  readonly max: number;
  readonly angle: boolean;
  /** How many of its units count as one in every distance. 1 when absent. */
  readonly scale?: number;
  /** For a coordinate that is divided by its scale already: that scale. */
  readonly unit?: number;
  /** The largest speed that its joint, and those that mimic it, allow. */
  readonly rateLimit?: number;
  /** The mimic joints whose own limits cut its range down. */
  readonly narrowedBy?: readonly string[];
}

export type SettingValue = number | string | boolean;
export type Settings = Readonly<Record<string, SettingValue>>;

/** A problem file after reading: clean JSON that loads again to the same problem. */
export interface ProblemFile {
  readonly version: number;
  readonly planner?: Settings;
  readonly [field: string]: unknown;
}

/** A motion: one row of `points` per waypoint, laid end to end. */
export interface Trajectory {
  readonly points: Float64Array;
  /** Dynamics: the time of each row. */
  readonly times?: Float64Array;
  /** Dynamics: the motor torques from each row to the next, laid end to end. */
  readonly actions?: Float64Array;
}

/** A motion that may have been read from a file. */
export interface PrintedTrajectory extends Trajectory {
  /** Dynamics: the most that printing may have changed a number. */
  readonly rounding?: (value: number) => number;
}

/** Why a trajectory is no solution. */
export interface Fault {
  /** The waypoint at fault, or the one that ends the step at fault. */
  readonly waypoint: number;
  readonly reason: string;
}

/** Decides which planners apply. */
export type Family = 'geometric' | 'dynamic' | 'rigid';

/** What every kind of file says about itself. */
export interface ProblemHeader {
  readonly name: string;
  readonly file: ProblemFile;
  /** The file's `planner` fields. */
  readonly settings: Settings;
  /** The values of the joints that `move` leaves out. A start that is written back must keep them. */
  readonly held?: Readonly<Record<string, number>>;
  /** The notes on the file itself, which hold for any ends. */
  readonly remarks?: readonly string[];
  /** For a kind whose files have a `world`. */
  readonly worlds?: Worlds;
}

/** A file with a new `world`, and what follows from that. */
export interface World {
  readonly file: ProblemFile;
  readonly scenery: Scenery;
  readonly bodies: BodyChecker | undefined;
}

export interface Worlds {
  /** Checks shapes as a file's `world` field is checked, and puts them in the place of this file's. */
  read(shapes: unknown, file: ProblemFile): World;
  /** Compiles such a file anew, for a problem that cannot take a `World` as data. */
  rebuild(file: ProblemFile): Problem;
}

/** A problem that is checked and compiled. Each family extends this with what its planners need. */
export interface Problem extends ProblemHeader {
  readonly family: Family;
  /** The columns of a path. */
  readonly variables: readonly Variable[];
  /** After snapping onto the manifold. */
  readonly start: Float64Array;
  readonly goal: Float64Array;
  /** The step: the file's, or one derived from the problem's scale. */
  readonly delta: number;
  /** The number of degrees of freedom, found from the Jacobian's rank. */
  readonly dimension: number;
  /** What the user should know, such as a start that was moved. */
  readonly notes: readonly string[];
  /** What to try if a search runs into a limit. */
  readonly advice?: string;
  /** How long loading took. The loader sets it. */
  setupMs?: number;
  /** Solid bodies to draw, for the kinds that have them. */
  readonly scenery?: Scenery;
  /**
   * Checks any trajectory, whoever made it, under the settings it was planned with. Null means valid.
   * A long check may ask `giveUp` now and then, and end with a fault if it is true.
   */
  verify(trajectory: PrintedTrajectory, settings: Settings, giveUp?: () => boolean): Fault | null;
  length(trajectory: Trajectory): number;
  /** The problem as a run with these settings must see it, since a tolerance decides where the ends lie. */
  withSettings?(settings: Settings): Problem;
  /** The same compiled problem in another world, unless that needs other code. `withWorld` calls it. */
  inWorld?(world: World): Problem | undefined;
  /** The same compiled problem with other ends, snapped and checked as a file's are. */
  withEnds(start: ArrayLike<number>, goal: ArrayLike<number>): Problem;
}
