import type { GeometricProblem } from '../geometric/problem.ts';
import { rounded } from '../manifold/ends.ts';
import type { Manifold } from '../manifold/manifold.ts';
import { Random } from '../math/random.ts';
import { addScaled, norm, scale } from '../math/vectors.ts';
import type { Fault } from '../problem/problem.ts';
import type { Timing } from '../problem/timing.ts';
import { clampToBounds, SplineFitter } from './fit.ts';
import { RoundedPath } from './rounded-path.ts';
import { durationsOf, sample, type Move, type Samples } from './sample.ts';
import { parameterise } from './topp.ts';
import { faultOfRows } from './verify.ts';

const MOST_ROUNDS = 60;
const MOST_NUMBERS = 5e6;
/** In units of δ: how far the motion may be from the straight steps by which it is checked. */
const CHECKED_SAG = 2e-3;
/** After a fault, this much of the path is left for the next round, in units of δ. */
const FAULT_SPACING = 1;
/** A place that has failed this often is also pushed away from what it touches. */
const FAILURES_BEFORE_NUDGE = 3;
const NUDGE = { directions: 24, least: 1e-3, most: 0.3, width: 3 };

/** A span of the path in which the speed is held down, so that steps between rows do not cut through anything. */
interface SlowZone {
  readonly begin: number;
  readonly end: number;
  readonly speed: number;
}

/** Rounds, times and checks a path, and draws the rounding in wherever the check fails. */
export class PathTimer {
  private readonly path: RoundedPath;
  private readonly fitter: SplineFitter;
  private readonly slowZones: SlowZone[] = [];
  /** By the waypoint that follows. */
  private readonly failures = new Map<number, number>();
  private readonly random = new Random(1);

  constructor(
    private readonly problem: GeometricProblem,
    private readonly manifold: Manifold,
    points: Float64Array,
    private readonly timing: Timing,
  ) {
    this.path = new RoundedPath(manifold, points, problem.places?.viaWaypoints(points) ?? []);
    this.fitter = new SplineFitter(manifold, this.path);
  }

  /** The rows, or why there are none. */
  run(): Samples | string {
    const { period, acceleration } = this.timing;
    const { size, delta } = this.manifold;
    const sag = (norm(Float64Array.from(acceleration)) * period * period) / 8;
    for (let round = 1; ; round++) {
      const moves = this.moves();
      const periods = durationsOf(moves, period).reduce((sum, each) => sum + each);
      if (!(periods * size <= MOST_NUMBERS))
        return `it would take ${rounded(periods)} rows. Raise timing.period, or the limits`;
      // Steps finer than these would show nothing more of the curve.
      const mostSteps = moves.reduce((sum, { profile }) => sum + 4 * profile.pieces.length, 0);
      const rowsPerPeriod = Math.ceil(Math.min(Math.sqrt(sag / (CHECKED_SAG * delta)), mostSteps / periods));
      const fine = this.sampled(moves, rowsPerPeriod);
      const faults = this.faultsOf(fine);
      const rows = faults.length || rowsPerPeriod === 1 ? fine : this.sampled(moves, 1);
      const shortcuts = rows === fine ? [] : this.faultsOf(rows);
      const [first] = [...faults, ...shortcuts];
      if (!first) return rows;
      if (round === MOST_ROUNDS)
        return `no motion was found that stays clear and on the constraints near waypoint ${this.path.waypointAfter(rows.along[first.waypoint])}`;
      for (const { waypoint } of shortcuts) this.slowDown(rows, waypoint, period);
      this.mend(fine, faults, period / rowsPerPeriod);
    }
  }

  private moves(): Move[] {
    const speedLimit = (from: number, to: number): number =>
      this.slowZones.reduce(
        (least, { begin, end, speed }) => (from < end && to > begin ? Math.min(least, speed) : least),
        Infinity,
      );
    return this.path.stretches().map((marks) => {
      const knots = this.fitter.fit(marks);
      return { knots, profile: parameterise(knots, this.timing, speedLimit) };
    });
  }

  private sampled(moves: readonly Move[], rowsPerPeriod: number): Samples {
    const { size } = this.manifold;
    const samples = sample(moves, this.timing.period, rowsPerPeriod);
    // The spline keeps within the bounds, but for rounding.
    for (let at = 0; at < samples.positions.length; at += size)
      clampToBounds(this.manifold, samples.positions.subarray(at, at + size));
    return samples;
  }

  private faultsOf({ positions, along }: Samples): Fault[] {
    const { size, delta } = this.manifold;
    const faults: Fault[] = [];
    for (let first = 0; first < along.length - 1;) {
      const rest = positions.subarray(first * size);
      const fault = faultOfRows(
        this.problem.leg(rest.subarray(0, size), rest.subarray(-size)),
        rest,
        this.manifold,
      );
      if (!fault) break;
      const waypoint = Math.max(1, first + fault.waypoint);
      faults.push({ ...fault, waypoint });
      for (first = waypoint; along[first] < along[waypoint] + FAULT_SPACING * delta;) first++;
    }
    return faults;
  }

  private slowDown({ along }: Samples, row: number, period: number): void {
    const [begin, end] = [along[row - 1], along[row]];
    this.slowZones.push({ begin, end, speed: (end - begin) / (2 * period) });
  }

  private mend(samples: Samples, faults: readonly Fault[], period: number): void {
    const { size } = this.manifold;
    const places = faults.flatMap(({ waypoint: row }) => {
      const along = samples.along[row];
      const waypoint = this.path.waypointAfter(along);
      const failures = (this.failures.get(waypoint) ?? 0) + 1;
      this.failures.set(waypoint, failures);
      const step = samples.positions.subarray((row - 1) * size, (row + 1) * size);
      const middle = (samples.along[row - 1] + along) / 2;
      const isNudged = failures > FAILURES_BEFORE_NUDGE && failures % 2 === 0 && this.nudge(middle, step);
      return isNudged ? [] : { row, middle };
    });
    const blameless = this.path.tighten(places.map(({ middle }) => middle));
    for (const { row, middle } of places) if (blameless.includes(middle)) this.slowDown(samples, row, period);
  }

  /** A path's steps are free, but the manifold between its waypoints need not be. This looks for the nearest way out. */
  private nudge(along: number, step: Float64Array): boolean {
    const { manifold, random } = this;
    const { size, delta } = manifold;
    const [from, to] = [step.subarray(0, size), step.subarray(size)];
    const [shift, total] = [new Float64Array(size), new Float64Array(size)];
    const isFreeWhenShifted = (): boolean => {
      const ends = [from, to].map((end) => end.map((value, j) => value + shift[j]));
      return (
        ends.every((end) => manifold.project(end) && manifold.isFree(end)) &&
        manifold.motionIsFree(ends[0], ends[1])
      );
    };
    if (isFreeWhenShifted()) return false;
    for (let length = NUDGE.least * delta; length < NUDGE.most * delta; length *= 3) {
      for (let i = 0; i < NUDGE.directions; i++) {
        random.inBall(1, shift);
        manifold.toTangent(from, shift);
        scale(shift, length / norm(shift));
        if (isFreeWhenShifted()) addScaled(total, 1, shift);
      }
      if (!norm(total)) continue;
      scale(total, (2 * length) / norm(total));
      this.path.nudge(along, total, NUDGE.width * delta);
      return true;
    }
    return false;
  }
}
