import { copy, dot } from '../math/vectors.ts';
import type { BodyChecker } from '../problem/bodies.ts';
import type { Variable } from '../problem/problem.ts';
import { distance, interpolate, measureWall } from './joint-space.ts';

/** A wall is looked for between a blocked state and a free one, nearer the first, in this many tests. */
const TESTS = 3;
const TOWARDS_BLOCKED = 0.7;

/** Finds the plane that parts a blocked state from a free one: the tangent plane of the wall between them. */
export class WallFinder {
  /** Write these two before `find`. */
  readonly guide: Float64Array;
  readonly blocked: Float64Array;
  /** Has unit length, and points away from the wall. */
  readonly normal: Float64Array;

  private readonly free: Float64Array;
  private readonly between: Float64Array;

  constructor(
    private readonly bodies: BodyChecker,
    private readonly variables: readonly Variable[],
  ) {
    const size = variables.length;
    this.guide = new Float64Array(size);
    this.blocked = new Float64Array(size);
    this.normal = new Float64Array(size);
    this.free = new Float64Array(size);
    this.between = new Float64Array(size);
  }

  /**
   * Right after the test that found the state blocked. Gives the level of normal · state that has the clearance, or
   * that of the guide plus `beyondGuide` if that is less. NaN if there is no such plane.
   */
  find(clearance: number, beyondGuide = 0): number {
    const { bodies, guide, free, blocked, between, normal } = this;
    copy(free, guide);
    for (let i = 0; i < TESTS; i++) {
      interpolate(free, blocked, TOWARDS_BLOCKED, between);
      copy(bodies.isFree(between) ? free : blocked, between);
    }
    const gap = measureWall(bodies, this.variables, free, normal);
    const below = dot(normal, blocked);
    const level = Math.min(
      Math.max(dot(normal, free) - gap, below) + clearance,
      dot(normal, guide) + beyondGuide,
    );
    if (level > below) return level;
    // The wall curves too much for its plane to part the two.
    const apart = distance(free, blocked);
    for (let i = 0; i < normal.length; i++) normal[i] = (free[i] - blocked[i]) / apart;
    return dot(normal, free);
  }
}
