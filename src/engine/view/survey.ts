import { compileFunction, type CompiledFunction } from '../formula/compile.ts';
import { gradient } from '../formula/derivative.ts';
import { withinOneTurn } from '../manifold/kernel/periodic-conditions.ts';
import { addScaled, dot, normalise } from '../math/arrays.ts';
import { KdTree } from '../math/kd-tree.ts';
import { Metric, TURN } from '../math/metric.ts';
import { Random } from '../math/random.ts';
import type { ConstraintSystem } from '../problem/system.ts';
import { Sheet } from './sheet.ts';
import { Subspace } from './subspace.ts';

/** A point of the manifold, in the coordinates of a `Subspace`. */
export interface Spot {
  readonly point: number[];
  readonly tangents: number[][];
  /** The unit gradient of each equation. It turns over at an apex and where sheets cross. */
  readonly normals: number[][];
  /** The length of the shortest gradient. */
  readonly slope: number;
  readonly isFree: boolean;
}

/** One smooth, connected part of the manifold, obstacles aside. */
export interface Patch {
  readonly spots: readonly Spot[];
  /** Some free ones: if possible, a whole step clear of every edge, crease and singular point. */
  readonly candidates: readonly Spot[];
  readonly spacing: number;
  holds(spot: Spot): boolean;
}

const TOLERANCE = 1e-9;
/** The step by which a sheet is told from a stray zero. */
const PROBE = 1e-4;
const NEWTON_ROUNDS = 3;
/** The least cosine between the normals of neighbours. */
const ALIGNMENT = 0.8;
/** A gradient this much shorter than a neighbour's is about to vanish. */
const LEAST_SLOPE = 0.3;
const DIRECTIONS = 6;
const SPOTS = { fewest: 80, most: 1500, candidates: 100 };
/** In steps: how near two spots may be. */
const CROWDED = 0.75;
const REFINEMENTS = 6;

const isAligned = (a: Spot, b: Spot): boolean =>
  a.normals.every((normal, i) => dot(normal, b.normals[i]) > ALIGNMENT);

const ahead = ({ point }: Spot, way: readonly number[], length: number): number[] =>
  point.map((value, i) => value + length * way[i]);

/** Walks over a manifold that has no valid ends yet, to find where some could go. */
export class Survey {
  readonly space: Subspace;
  private readonly dimension: number;
  private readonly sheet: Sheet;
  private readonly facts: CompiledFunction;
  private readonly random = new Random(1);
  private readonly metric: Metric;

  constructor(system: ConstraintSystem) {
    const space = (this.space = new Subspace(system, [...system.variables.keys()], false));
    const { graph } = space;
    const size = space.variables.length;
    const equations = system.equations.map(({ node }) => space.copy(node));
    const slopes = equations.flatMap((equation) => {
      const { inputs, entries } = gradient(graph, equation);
      return space.variables.map((i) => entries[inputs.indexOf(i)] ?? graph.zero);
    });
    const outside = space.any([space.outOfBounds(), ...space.bands().map((band) => space.outside(band))]);
    const blocked = space.any([
      ...system.conditions.map((where) => space.copy(withinOneTurn(system, where))),
      ...system.boxes.map((box) => space.inBox(box)),
    ]);
    this.sheet = new Sheet(graph, size, equations);
    this.facts = compileFunction(graph, size, [outside, blocked, ...slopes]);
    this.metric = new Metric(space.periods);
    this.dimension = Math.min(...Array.from({ length: 20 }, () => this.sheet.dimensionAt(this.scatter())));
  }

  /** Anywhere within the bounds. */
  scatter(): number[] {
    return this.space.reaches.map((reach) => this.random.between(-reach, reach));
  }

  /** Null if the point lands nowhere, out of bounds, or where an equation has no gradient. */
  land(guess: readonly number[]): Spot | null {
    const { sheet, dimension, facts } = this;
    const point = [...guess];
    for (let round = 1; !sheet.project(point, dimension, TOLERANCE); round++)
      if (round === NEWTON_ROUNDS) return null;
    facts.input.set(point);
    facts.run();
    const normals: number[][] = [];
    for (let at = 2; at < facts.output.length; at += point.length)
      normals.push(point.map((_, i) => facts.output[at + i]));
    const slope = Math.min(...normals.map(normalise));
    if (facts.output[0] || !(slope > 0)) return null;
    return { point, normals, slope, tangents: sheet.tangents(dimension), isFree: !facts.output[1] };
  }

  isStray({ point }: Spot): boolean {
    return !this.sheet.goesOnFrom(point, this.dimension, PROBE);
  }

  isRegular(spot: Spot, step: number): boolean {
    return this.ways(spot).every((way) => {
      const next = this.step(spot, way, step);
      return next && spot.slope >= LEAST_SLOPE * next.slope;
    });
  }

  /** The patch round a spot, finely enough to show its form. */
  explore(seed: Spot): Patch {
    const fewest = this.dimension === 1 ? SPOTS.fewest / 6 : SPOTS.fewest;
    for (let spacing = this.dimension > 2 ? 1 / 5 : 1 / 12, round = 1; ; spacing /= 2, round++) {
      const { spots, holds } = this.spread(seed, spacing);
      const isLast = spots.length > SPOTS.most / 2 || round === REFINEMENTS;
      if (spots.length < fewest && !isLast) continue;
      const free = spots.filter(({ isFree }) => isFree);
      const some = free.filter((_, i) => i % Math.ceil(free.length / SPOTS.candidates) === 0);
      const regular = some.filter((spot) => this.isRegular(spot, spacing));
      if (isLast || regular.length >= some.length / 2)
        return { spots, candidates: regular.length > 1 ? regular : some, spacing, holds };
    }
  }

  private spread(seed: Spot, spacing: number): Pick<Patch, 'spots' | 'holds'> {
    const spots: Spot[] = [];
    const scratch = new Float64Array(seed.point.length);
    const key = (point: readonly number[]): Float64Array => {
      scratch.set(point);
      return scratch;
    };
    const tree = new KdTree(this.metric);
    const isTaken = (point: readonly number[], side: Spot, distance: number): boolean => {
      let count = tree.within(key(point), distance);
      while (count > 0 && !isAligned(side, spots[tree.found[count - 1]])) count--;
      return count > 0;
    };
    const add = (spot: Spot): void => tree.add(spots.push(spot) - 1, key(spot.point));
    add(seed);
    for (let i = 0; i < spots.length && spots.length < SPOTS.most; i++) {
      for (const way of this.ways(spots[i])) {
        for (const length of [spacing, spacing / 2, spacing / 4]) {
          if (isTaken(ahead(spots[i], way, length), spots[i], CROWDED * length)) break;
          const next = this.step(spots[i], way, length);
          if (next && !isTaken(next.point, next, (CROWDED * length) / 2)) add(next);
          if (next) break;
        }
      }
    }
    const isWhole = spots.length < SPOTS.most;
    return { spots, holds: (spot) => !isWhole || isTaken(spot.point, spot, 1.2 * spacing) };
  }

  private ways({ point, tangents }: Spot): number[][] {
    const count = tangents.length < 2 ? 2 * tangents.length : DIRECTIONS;
    return Array.from({ length: count }, (_, i) => {
      const way = point.map(() => 0);
      const round = [Math.cos((TURN * i) / count), Math.sin((TURN * i) / count)];
      tangents.forEach((tangent, j) =>
        addScaled(way, tangents.length > 2 ? this.random.normal() : round[j], tangent),
      );
      normalise(way);
      return way;
    });
  }

  private step(from: Spot, way: readonly number[], length: number): Spot | null {
    const guess = ahead(from, way, length);
    const next = this.land(guess);
    const isNear = next && Math.hypot(...guess.map((value, i) => value - next.point[i])) < length / 2;
    return isNear && isAligned(from, next) ? next : null;
  }
}
