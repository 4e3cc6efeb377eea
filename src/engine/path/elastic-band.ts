import type { Manifold } from '../manifold/manifold.ts';
import { grown, Rows } from '../math/buffers.ts';
import { addScaled, copy, dot } from '../math/vectors.ts';
import type { Cost } from './cost.ts';

/** A path seen as an elastic band: at each waypoint a force, which is minus the gradient of the path's cost. */
export class ElasticBand {
  readonly points: Rows;
  /** After `relax`: how far each waypoint of the stretch would move, end to end from its first. */
  shifts = new Float64Array(0);

  private forces = new Float64Array(0);
  /** For each step, its length over its rate: how easily it gives way sideways. */
  private compliances = new Float64Array(0);
  private readonly point: Float64Array;
  private readonly force: Float64Array;
  private readonly tension: Float64Array;

  constructor(
    private readonly manifold: Manifold,
    private readonly cost: Cost,
  ) {
    this.points = new Rows(manifold.size);
    [this.point, this.force, this.tension] = [1, 2, 3].map(() => new Float64Array(manifold.size));
  }

  /** The index of the last waypoint. */
  get last(): number {
    return this.points.count - 1;
  }

  load(points: Float64Array): void {
    this.points.count = 0;
    this.replace(0, -1, points, points.length / this.points.width);
  }

  /** Puts `count` waypoints in place of those from `first` to `last`. */
  replace(first: number, last: number, source: Float64Array, count: number): void {
    const { points } = this;
    const { width: size, count: before } = points;
    points.count += count - (last + 1 - first);
    const makeRoom = (values: Float64Array, width: number): Float64Array<ArrayBuffer> =>
      grown(values as Float64Array<ArrayBuffer>, points.count * width).copyWithin(
        (first + count) * width,
        (last + 1) * width,
        before * width,
      );
    points.data = makeRoom(points.data, size);
    this.forces = makeRoom(this.forces, size);
    this.compliances = makeRoom(this.compliances, 1);
    this.shifts = grown(this.shifts, points.count * size);
    for (let i = 0; i < count * size; i++) points.data[first * size + i] = source[i];
    for (let waypoint = first; waypoint < first + count; waypoint++) this.updateForce(waypoint);
  }

  /**
   * Finds where the forces would take a stretch whose ends are held, were the manifold flat and free: for
   * length, to the chord. It is the tridiagonal system of a loaded string, solved by two running sums.
   */
  relax(first: number, last: number): void {
    const { shifts, forces, compliances } = this;
    const size = this.points.width;
    let whole = 0;
    for (let step = first; step < last; step++) whole += compliances[step];
    for (let i = 0; i < size; i++) {
      let [load, sag, reached] = [0, 0, 0];
      for (let step = first; step < last; step++) {
        if (step > first) load += forces[step * size + i];
        sag -= compliances[step] * load;
        shifts[(step + 1 - first) * size + i] = sag;
      }
      shifts[i] = 0;
      for (let step = first; step < last; step++) {
        reached += compliances[step];
        shifts[(step + 1 - first) * size + i] -= (sag * reached) / whole;
      }
    }
  }

  /** Sets the shifts of the stretch of two steps round a waypoint, so that it would land on a neighbour. */
  aim(waypoint: number, neighbour: number): void {
    const { data, width: size } = this.points;
    this.shifts.fill(0, 0, 3 * size);
    for (let i = 0; i < size; i++)
      this.shifts[size + i] = data[neighbour * size + i] - data[waypoint * size + i];
  }

  /** Keeps only the part of the shifts that lies along a unit vector. */
  confine(first: number, last: number, direction: Float64Array): void {
    const { shifts } = this;
    const size = direction.length;
    for (let at = size; at < (last - first) * size; at += size) {
      const along = dot(direction, shifts, at);
      for (let i = 0; i < size; i++) shifts[at + i] = along * direction[i];
    }
  }

  /** What the shifts would save, to second order. */
  expectedGain(first: number, last: number): number {
    const { shifts, forces } = this;
    const size = this.points.width;
    let work = 0;
    for (let at = size; at < (last - first) * size; at++) work += forces[first * size + at] * shifts[at];
    return work / 2;
  }

  private updateForce(waypoint: number): void {
    const { point, force } = this;
    force.fill(0);
    this.points.read(waypoint, point);
    if (waypoint < this.last) this.compliances[waypoint] = this.pullTowards(waypoint + 1);
    if (waypoint > 0) this.pullTowards(waypoint - 1);
    this.manifold.toTangent(point, force);
    // At a singular point, or a cusp of the cost, there is no direction to prefer.
    if (!Number.isFinite(dot(force, force))) force.fill(0);
    this.forces.set(force, waypoint * force.length);
  }

  /** Adds the force of the step to a neighbouring waypoint, and gives that step's compliance. */
  private pullTowards(neighbour: number): number {
    const { point, force, tension, cost } = this;
    const at = neighbour * point.length;
    copy(tension, this.points.data, at);
    addScaled(tension, -1, point);
    const length = Math.sqrt(dot(tension, tension));
    const rate = (cost.rate(point) + cost.rate(this.points.data, at)) / 2;
    if (length > 0) addScaled(force, rate / length, tension);
    const slope = cost.gradient(point);
    if (slope) addScaled(force, -length / 2, slope);
    return length / rate;
  }
}
