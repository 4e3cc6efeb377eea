import type { GeometricProblem } from '../geometric/problem.ts';
import { rounded } from '../manifold/ends.ts';
import type { Manifold } from '../manifold/manifold.ts';
import { norm } from '../math/vectors.ts';
import type { Fault } from '../problem/problem.ts';
import type { Timing } from '../problem/timing.ts';
import { Bounds } from './bounds.ts';
import { findCrease } from './crease.ts';
import { SplineFitter } from './fit.ts';
import { findWayOut } from './nudge.ts';
import { RoundedPath, type Waypoint } from './rounded-path.ts';
import { durationsOf, sample, type Move, type Samples } from './sample.ts';
import { parameterise } from './topp.ts';
import { settingsForRows } from './verify.ts';

const MOST_ROUNDS = 60;
const MOST_NUMBERS = 5e6;
/** In units of δ: how far the motion may be from the straight steps by which it is checked. */
const CHECKED_SAG = 2e-3;
/** After a fault, this much of the path is left for the next round, in units of δ. */
const FAULT_SPACING = 1;
/** A place that has failed this often is also pushed away from what it touches. */
const FAILURES_BEFORE_NUDGE = 3;
/** In units of δ: how far along the path a nudge reaches, and the shortest step that is worth slowing down. */
const NUDGE_WIDTH = 3;
const SHORTEST_STEP = 1e-3;

/** A span of the path in which the speed is held down, so that steps between rows do not cut through anything. */
interface SlowZone {
  readonly begin: number;
  readonly end: number;
  readonly speed: number;
}

/** Rounds, times and checks a path, and draws the rounding in wherever the check fails. */
export class PathTimer {
  private readonly waypoints: Waypoint[];
  private readonly bounds: Bounds;
  private path: RoundedPath;
  private slowZones: SlowZone[] = [];
  /** By the waypoint that follows. */
  private readonly failures = new Map<number, number>();

  constructor(
    private readonly problem: GeometricProblem,
    private readonly manifold: Manifold,
    points: Float64Array,
    private readonly timing: Timing,
  ) {
    const { size } = manifold;
    const via = problem.places?.viaWaypoints(points) ?? [];
    this.waypoints = Array.from({ length: points.length / size }, (_, i) => ({
      point: points.subarray(i * size, (i + 1) * size),
      isVia: via.includes(i),
    }));
    this.bounds = new Bounds(problem.variables);
    this.path = new RoundedPath(manifold, this.waypoints);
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
      const fine = sample(moves, this.bounds, period, rowsPerPeriod);
      const faults = this.faultsOf(fine);
      const rows = faults.length || rowsPerPeriod === 1 ? fine : sample(moves, this.bounds, period);
      const shortcuts = rows === fine ? [] : this.faultsOf(rows);
      const [first] = [...faults, ...shortcuts];
      if (!first) return rows;
      if (round === MOST_ROUNDS)
        return `no motion was found that stays clear and on the constraints near waypoint ${this.path.waypointAfter(rows.along[first.waypoint])}`;
      for (const { waypoint } of shortcuts) this.slowDown(rows, waypoint, period);
      if (!this.stopAtCreases(fine, faults)) this.mend(fine, faults, period / rowsPerPeriod);
    }
  }

  private moves(): Move[] {
    const speedLimit = (from: number, to: number): number =>
      this.slowZones.reduce(
        (least, { begin, end, speed }) => (from < end && to > begin ? Math.min(least, speed) : least),
        Infinity,
      );
    const fitter = new SplineFitter(this.manifold, this.path, this.bounds);
    return this.path.stretches().map((marks) => {
      const knots = fitter.fit(marks);
      return { knots, profile: parameterise(knots, this.timing, speedLimit) };
    });
  }

  private faultsOf({ positions, along }: Samples): Fault[] {
    const { size, delta } = this.manifold;
    const settings = settingsForRows(this.problem, positions, this.manifold);
    const faults: Fault[] = [];
    for (let first = 0; first < along.length - 1;) {
      const rest = positions.subarray(first * size);
      const fault = this.problem
        .leg(rest.subarray(0, size), rest.subarray(-size))
        .verify({ points: rest }, settings);
      if (!fault) break;
      const waypoint = Math.max(1, first + fault.waypoint);
      faults.push({ ...fault, waypoint });
      for (first = waypoint; along[first] < along[waypoint] + FAULT_SPACING * delta;) first++;
    }
    return faults;
  }

  private slowDown({ along }: Samples, row: number, period: number): void {
    const [begin, end] = [along[row - 1], along[row]];
    if (end - begin > SHORTEST_STEP * this.manifold.delta)
      this.slowZones.push({ begin, end, speed: (end - begin) / (2 * period) });
  }

  /** Where rows are off the manifold, looks for creases nearby. If there are new ones, the rounding starts afresh. */
  private stopAtCreases({ positions, along }: Samples, faults: readonly Fault[]): boolean {
    const { manifold, waypoints } = this;
    const steps = faults.flatMap(({ waypoint: row }) => {
      const point = positions.slice(row * manifold.size, (row + 1) * manifold.size);
      const isOn =
        manifold.project(point) &&
        manifold.metric.distance(point, positions, 0, row * manifold.size) < manifold.tolerance;
      const next = this.path.waypointAfter(along[row]);
      return isOn ? [] : [next - 1, next, next + 1].filter((end) => end > 0 && end < waypoints.length);
    });
    const count = waypoints.length;
    for (const end of [...new Set(steps)].sort((a, b) => b - a)) {
      const [from, to] = [waypoints[end - 1], waypoints[end]];
      const point = findCrease(manifold, from.point, to.point);
      if (!point) continue;
      const isKnown = (each: Waypoint): boolean =>
        !!each.isCrease && manifold.metric.distance(point, each.point) < manifold.tolerance;
      if (!waypoints.some(isKnown) && manifold.isFree(point))
        waypoints.splice(end, 0, { point, isCrease: true });
    }
    if (waypoints.length === count) return false;
    this.path = new RoundedPath(manifold, waypoints);
    this.slowZones = [];
    this.failures.clear();
    return true;
  }

  private mend(samples: Samples, faults: readonly Fault[], period: number): void {
    const { size, delta } = this.manifold;
    const rowAt = (row: number): Float64Array => samples.positions.subarray(row * size, (row + 1) * size);
    const places = faults.flatMap(({ waypoint: row }) => {
      const along = (samples.along[row - 1] + samples.along[row]) / 2;
      const waypoint = this.path.waypointAfter(along);
      const failures = (this.failures.get(waypoint) ?? 0) + 1;
      this.failures.set(waypoint, failures);
      const triesNudge = failures > FAILURES_BEFORE_NUDGE && failures % 2 === 0;
      const shift = triesNudge && findWayOut(this.manifold, rowAt(row - 1), rowAt(row));
      if (shift) this.path.nudge(along, shift, NUDGE_WIDTH * delta);
      return shift ? [] : { row, along };
    });
    const blameless = this.path.tighten(places.map(({ along }) => along));
    for (const { row, along } of places) if (blameless.includes(along)) this.slowDown(samples, row, period);
  }
}
