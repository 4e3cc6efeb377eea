import type { Vector3 } from '../../engine/math/vector3.ts';

/** A tone is a tree's group, or one of these. */
export const TONES = { chart: 2, fault: 3, ink: 4 } as const;

/** What a lesson points at, drawn over everything else. */
export interface Marks {
  readonly dots: readonly { readonly at: Vector3; readonly tone: number; readonly label?: string }[];
  /** Lines through some points in turn. */
  readonly lines: readonly { readonly points: readonly Vector3[]; readonly tone: number }[];
  /** A convex polygon, filled. */
  readonly patch?: readonly Vector3[];
}

/** Where a step stands against the limits of its chart, in the units of each. */
export type Readings = Readonly<Record<'epsilon' | 'alpha' | 'radius', number>>;

/** One thing that a planner did, in words and marks. */
export interface Move extends Omit<Marks, 'patch'> {
  /** The position of the timeline that goes with it. */
  readonly tick: number;
  readonly title: string;
  readonly text: string;
  /** The chart in which it happens. */
  readonly chart?: number;
  readonly readings?: Readings;
  /** A step that is still in the plane of its chart. */
  readonly isUnprojected?: boolean;
  /** One more step like the last. */
  readonly isRoutine?: boolean;
}
