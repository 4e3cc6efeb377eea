import { MOST_COORDINATES, type Submanifold } from '../../kinds/rigid-body/submanifold.ts';
import { Rows } from '../../math/buffers.ts';
import { pow } from '../../math/elementary.ts';
import { KdTree } from '../../math/kd-tree.ts';
import { Metric } from '../../math/metric.ts';
import { agreement } from '../../math/se3.ts';

/** Of the unit ball, by dimension. */
const BALL_VOLUMES = [
  1,
  2,
  Math.PI,
  (4 * Math.PI) / 3,
  Math.PI ** 2 / 2,
  (8 * Math.PI ** 2) / 15,
  pow(Math.PI, 3) / 6,
];

/** The radius of a ball that holds the given share of a box. Sides that the ball spans whole do not count. */
export function radiusFor(extents: readonly number[], share: number): number {
  const sides = extents.toSorted((a, b) => b - a);
  for (let dimension = sides.length; dimension > 0; dimension--) {
    const volume = sides.slice(0, dimension).reduce((product, side) => product * side);
    const radius = pow((share * volume) / BALL_VOLUMES[dimension], 1 / dimension);
    if (radius < sides[dimension - 1]) return radius;
  }
  return Infinity;
}

/** The nodes that lie on one submanifold, found by their distance along it (NEIGHBORHOOD). */
export class Neighbourhood {
  /** After `find`: the members found and their distances, the nearest first. */
  readonly members: Int32Array;
  readonly distances: Float64Array;

  /** For each member: its coordinates, then its node. */
  private readonly rows = new Rows(MOST_COORDINATES + 1);
  private readonly row = new Float64Array(MOST_COORDINATES + 1);
  private readonly mirrored = new Float64Array(MOST_COORDINATES);
  private readonly tree: KdTree;
  /** Set if searches span most rotations, so that the tree is better off with translations alone. */
  private readonly ignoresRotation: boolean;
  private found = 0;

  /** `most` caps what a search finds. */
  constructor(
    readonly submanifold: Submanifold,
    most: number,
    usualRadius = 0,
  ) {
    const { metric, rotation } = submanifold;
    const { at, round } = rotation;
    this.ignoresRotation = round && at > 0 && usualRadius > metric.weights[at];
    const translations = new Metric(
      Array.from(metric.periods.subarray(0, at)),
      metric.weights.subarray(0, at),
    );
    this.tree = new KdTree(this.ignoresRotation ? translations : metric);
    this.members = new Int32Array(most);
    this.distances = new Float64Array(most);
  }

  get size(): number {
    return this.rows.count;
  }

  bytes(): number {
    return this.rows.data.byteLength + this.tree.bytes();
  }

  add(node: number, coordinates: Float64Array): void {
    this.row.set(coordinates);
    this.row[MOST_COORDINATES] = node;
    this.tree.add(this.rows.add(this.row), coordinates);
  }

  nodeOf(member: number): number {
    return this.rows.data[member * this.rows.width + MOST_COORDINATES];
  }

  /** Valid until the next call. */
  coordinatesOf(member: number): Float64Array {
    return this.rows.read(member, this.row);
  }

  /** How many members lie within the radius. */
  find(coordinates: Float64Array, radius: number): number {
    this.found = 0;
    const { at, round } = this.submanifold.rotation;
    // q and −q are one rotation, which the tree does not know.
    for (let i = 0; i < MOST_COORDINATES; i++) this.mirrored[i] = i < at ? coordinates[i] : -coordinates[i];
    if (this.ignoresRotation) this.gatherEitherSign(coordinates, radius);
    else {
      this.gather(coordinates, radius);
      if (round) this.gather(this.mirrored, radius);
    }
    return this.found;
  }

  /** Widens the search from the radius until it finds `wanted` members, or all. */
  findAtLeast(coordinates: Float64Array, radius: number, wanted: number): number {
    const enough = Math.min(wanted, this.size, this.members.length);
    let reach = radius;
    while (this.find(coordinates, reach) < enough && reach < Infinity) reach *= 1.5;
    return this.found;
  }

  private gather(coordinates: Float64Array, radius: number): void {
    const { submanifold, tree } = this;
    const { at, round } = submanifold.rotation;
    // The tree measures chords, which are never longer than the way along the submanifold.
    const count = tree.within(coordinates, radius);
    for (let i = 0; i < count; i++) {
      const other = this.coordinatesOf(tree.found[i]);
      if (round && agreement(coordinates, other, at) < 0) continue;
      const distance = submanifold.distance(coordinates, other);
      if (distance <= radius) this.keep(tree.found[i], distance);
    }
  }

  private gatherEitherSign(coordinates: Float64Array, radius: number): void {
    const { submanifold, tree } = this;
    const count = tree.within(coordinates, radius);
    for (let i = 0; i < count; i++) {
      const other = this.coordinatesOf(tree.found[i]);
      const nearer = agreement(coordinates, other, submanifold.rotation.at) < 0 ? this.mirrored : coordinates;
      if (submanifold.metric.squaredDistance(nearer, other) > radius * radius) continue;
      const distance = submanifold.distance(nearer, other);
      if (distance <= radius) this.keep(tree.found[i], distance);
    }
  }

  private keep(member: number, distance: number): void {
    const { members, distances } = this;
    let place = this.found;
    if (place < members.length) this.found++;
    else if (distance >= distances[--place]) return;
    for (; place > 0 && distances[place - 1] > distance; place--) {
      members[place] = members[place - 1];
      distances[place] = distances[place - 1];
    }
    members[place] = member;
    distances[place] = distance;
  }
}
