import type { Manifold } from '../manifold/manifold.ts';
import { Rows } from '../math/buffers.ts';
import type { Random } from '../math/random.ts';
import { addScaled, copy, dot, norm, scale } from '../math/vectors.ts';
import type { Cost } from './cost.ts';
import { ElasticBand } from './elastic-band.ts';
import type { LocalPlanner } from './local-planner.ts';

/** Shares of the path's cost: a move expected to save less is not tried, and a sweep that saves less is idle. */
const LEAST_GAIN = 1e-6;
const IDLE_GAIN = 5e-5;
const MOST_IDLE_SWEEPS = 3;
const MOST_SWEEPS = 60;
/** The first sweeps move only stretches of at least this part of the path, which is where most is gained. */
const ROUGH_SWEEPS = 2;
const ROUGH_PARTS = 6;
/** The shares of the shift that are tried in turn. The first overshoots, which pays where the manifold curves. */
const SHARES = [1.3, 0.5, 0.15];
const SLIDES = 5;
const TRIMS = 4;
/** Where along a stretch a move is tested first, since most moves fail. */
const PROBES = [0.5, 0.25, 0.75];
/** In units of the longest step: room for projection to stretch a step. */
const PLANNED_STEP = 0.95;
/** Coordinates to handle between pauses. */
const SLICE = 1500;
/** Each try to move more coordinates than this is followed by a pause. */
const LARGE_MOVE = 3 * SLICE;

/**
 * Pulls a path taut on the manifold. Stretches of every length, longest first, move down the gradient of the
 * cost; one that an obstacle holds back slides along it instead. A move is kept only if it passes every check
 * and costs less, so the path can be taken at any time.
 */
export class PathSmoother {
  /** What the path costs now. */
  total = 0;

  private readonly manifold: Manifold;
  private readonly band: ElasticBand;
  private readonly draft: Rows;
  private readonly point: Float64Array;
  private readonly next: Float64Array;
  private readonly direction: Float64Array;
  private work = 0;
  private sweeps = 0;
  private idleSweeps = 0;

  constructor(
    private readonly localPlanner: LocalPlanner,
    private readonly cost: Cost,
    private readonly random: Random,
  ) {
    const { size } = (this.manifold = localPlanner.manifold);
    this.band = new ElasticBand(this.manifold, cost);
    this.draft = new Rows(size);
    [this.point, this.next, this.direction] = [1, 2, 3].map(() => new Float64Array(size));
  }

  /** Whether further sweeps are not worth their time. */
  get isTaut(): boolean {
    return this.idleSweeps >= MOST_IDLE_SWEEPS || this.sweeps >= MOST_SWEEPS;
  }

  /** Whether the next sweep leaves out the short stretches. */
  get isRough(): boolean {
    return this.sweeps < ROUGH_SWEEPS;
  }

  /** A view, valid until the path next changes. */
  get path(): Float64Array {
    return this.band.points.filled();
  }

  /** The path's angles must be continuous. */
  load(points: Float64Array): void {
    this.band.load(points);
    this.total = this.cost.along(points);
    this.sweeps = this.idleSweeps = 0;
  }

  /** Goes over the path once at each scale, pausing after each slice of work. */
  *sweep(): Generator<void> {
    const { band, random } = this;
    const before = this.total;
    const finest = this.isRough ? Math.max(2, band.last / ROUGH_PARTS) : 2;
    for (let span = band.last; span >= finest; span = Math.round(span * random.between(0.4, 0.7))) {
      // Counted from the far end, which keeps its place while moves add and drop waypoints.
      let left = band.last + (span < band.last ? random.below(span) : 0);
      for (; left >= 2; left -= span) {
        const [first, last] = [Math.max(0, band.last - left), Math.min(band.last, band.last - left + span)];
        if (last - first >= 2) yield* this.improve(first, last);
        if (this.isDueToPause(last - first)) yield;
      }
    }
    for (let waypoint = 1; !this.isRough && waypoint < band.last; waypoint++) {
      this.trim(waypoint);
      if (this.isDueToPause(1)) yield;
    }
    this.idleSweeps = this.isRough || before - this.total > IDLE_GAIN * before ? 0 : this.idleSweeps + 1;
    this.sweeps++;
  }

  private isDueToPause(waypoints: number): boolean {
    this.work += waypoints * this.manifold.size;
    if (this.work < SLICE) return false;
    this.work = 0;
    return true;
  }

  /** A step can rest on a corner with both its ends overhanging. This moves a waypoint along a step, towards it. */
  private trim(waypoint: number): void {
    const { band, random } = this;
    band.relax(waypoint - 1, waypoint + 1);
    if (!(band.expectedGain(waypoint - 1, waypoint + 1) > LEAST_GAIN * this.total)) return;
    for (let tries = 0; tries < TRIMS; tries++) {
      band.aim(waypoint, waypoint + (tries % 2 ? 1 : -1));
      if (this.move(waypoint - 1, waypoint + 1, random.next() ** 2)) return;
    }
  }

  private *improve(first: number, last: number): Generator<void> {
    const { band, random } = this;
    const least = LEAST_GAIN * this.total;
    band.relax(first, last);
    const gain = band.expectedGain(first, last);
    if (!(gain > least)) return;
    const isLarge = (last - first) * this.manifold.size > LARGE_MOVE;
    for (const share of SHARES) {
      if (share * gain > least && this.move(first, last, share)) return;
      if (isLarge) yield;
    }
    if (this.manifold.dimension < 3) return;
    for (let slide = 0; slide < SLIDES; slide++) {
      if (slide) band.relax(first, last);
      this.chooseSlide(first, last);
      band.confine(first, last, this.direction);
      if (band.expectedGain(first, last) > least && this.move(first, last, random.between(1.5, 2))) return;
      if (isLarge) yield;
    }
  }

  /** One coordinate, which suits boxes and joint limits, or else a direction nearly square to the blocked pull. */
  private chooseSlide(first: number, last: number): void {
    const { direction, point, next: pull, random, band } = this;
    direction.fill(0);
    if (random.next() < 0.3) {
      direction[random.below(direction.length)] = 1;
      return;
    }
    const middle = (last - first) >> 1;
    for (let i = 0; i < direction.length; i++) direction[i] = random.normal();
    this.manifold.toTangent(band.points.read(first + middle, point), direction);
    // Motion along the path gains nothing, and drives a stretch that wraps an obstacle into it.
    const along = band.points.read(first + middle + 1, point);
    addScaled(along, -1, band.points.data, (first + middle - 1) * along.length);
    addScaled(direction, -dot(direction, along) / dot(along, along), along);
    copy(pull, band.shifts, middle * pull.length);
    addScaled(direction, (-random.next() * dot(direction, pull)) / dot(pull, pull), pull);
    scale(direction, 1 / norm(direction));
  }

  /** Moves a stretch by a share of its shifts, if that is sound and cheaper. Checks go from cheap to costly. */
  private move(first: number, last: number, share: number): boolean {
    const { band, draft, localPlanner, cost, manifold, point } = this;
    for (const probe of PROBES) {
      this.shifted(first, Math.round(probe * (last - first)), share, point);
      if (!manifold.project(point) || !manifold.isFree(point)) return false;
      if (last - first < 6) break;
    }
    const before = cost.along(band.points.data, first, last);
    if (!this.drawDraft(first, last, share)) return false;
    if (!(cost.along(draft.data, 0, draft.count - 1) < before)) return false;

    localPlanner.begin(draft.data, 0);
    for (let i = 1; i < draft.count; i++) if (!localPlanner.walkTo(draft.read(i, point))) return false;
    const { trail, walker } = localPlanner;
    // A whole turn of an angle would not join up with the rest of the path.
    addScaled(point, -1, walker.position);
    const length = norm(point);
    if (manifold.metric.periods.some((period) => period && length > period / 2)) return false;
    const after = cost.along(trail.data, 0, trail.count - 1);
    if (!(after < before)) return false;
    trail.count--;
    trail.add(band.points.data, last * point.length);
    band.replace(first, last, trail.data, trail.count);
    this.total += after - before;
    return true;
  }

  /** Projects the shifted stretch, leaving out waypoints that crowd and adding some where steps grow too long. */
  private drawDraft(first: number, last: number, share: number): boolean {
    const { draft, band, point, next } = this;
    const { metric, size } = this.manifold;
    const longest = PLANNED_STEP * this.localPlanner.spacing;
    // Leaving a waypoint out cuts its corner, which near an obstacle would spoil every try.
    const thins = this.random.next() < 0.6;
    draft.count = 0;
    draft.add(band.points.data, first * size);
    for (let i = 1; i < last - first; i++) {
      this.shifted(first, i + 1, share, next);
      if (thins && metric.distance(next, draft.data, 0, (draft.count - 1) * size) < longest) continue;
      this.shifted(first, i, share, point);
      if (!this.manifold.project(point) || !this.extendDraft(point)) return false;
    }
    return this.extendDraft(band.points.read(last, point));
  }

  private extendDraft(point: Float64Array): boolean {
    const { draft, manifold, next: middle } = this;
    const at = (draft.count - 1) * point.length;
    if (manifold.metric.distance(point, draft.data, 0, at) > this.localPlanner.spacing) {
      for (let i = 0; i < point.length; i++) middle[i] = (point[i] + draft.data[at + i]) / 2;
      if (!manifold.project(middle) || !this.isAdmissible(middle)) return false;
      draft.add(middle);
    }
    draft.add(point);
    return this.isAdmissible(point);
  }

  /** A cost formula need not be positive inside obstacles, so it must not be asked there. */
  private isAdmissible(point: Float64Array): boolean {
    return !this.manifold.kernel.system.cost || this.manifold.isFree(point);
  }

  private shifted(first: number, offset: number, share: number, out: Float64Array): void {
    this.band.points.read(first + offset, out);
    addScaled(out, share, this.band.shifts, offset * out.length);
  }
}
