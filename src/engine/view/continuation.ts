// Meshing by continuation, after Henderson's "Multiple parameter continuation": points spread over the manifold
// from seeds, and each gets its Voronoi cell. Unlike marching cubes this works among any number of variables, and
// follows one sheet straight through a line where another crosses it.
import { addScaled, dot } from '../math/arrays.ts';
import { wrapped } from '../math/metric.ts';
import { clipPolygon, regularPolygon } from './polygon.ts';
import type { Sheet } from './sheet.ts';

export interface Site {
  readonly point: number[];
  readonly tangents: number[][];
}

/** Coordinates in a site's tangent plane. */
type Place = readonly [number, number];

export interface Ground {
  readonly sheet: Sheet;
  readonly dimension: number;
  /** Of each coordinate, or 0. Coordinates are scaled so that the bounds are about 1 across. */
  readonly periods: readonly number[];
  readonly seeds: readonly (readonly number[])[];
  /** Whether to spread on from a point. */
  isInside(point: readonly number[]): boolean;
}

/** These are in spacings: how near two sites may be, how far a cell may reach, and Newton's tolerance. */
const EXCLUSION = 0.75;
const REACH = 1.2;
const TOLERANCE = 1e-4;
/** The step, also in spacings, by which a seed is told from a stray zero. */
const PROBE = 0.01;
/** Cosines between tangent spaces: the most that a step may turn, and what still counts as the same sheet. */
const STEP_ALIGNMENT = 0.92;
const SHEET_ALIGNMENT = 0.6;
const HALVINGS = 2;
/** The search for a spacing ends after this many covers, or this many times the sites wanted. */
const [MOST_ROUNDS, MOST_EFFORT] = [16, 8];
const GRID_BITS = 10;
const GRID_SIDE = 1 << GRID_BITS;

function alignment(a: number[][], b: number[][]): number {
  if (a.length === 1) return Math.abs(dot(a[0], b[0]));
  return Math.abs(dot(a[0], b[0]) * dot(a[1], b[1]) - dot(a[0], b[1]) * dot(a[1], b[0]));
}

const isSmooth = (from: Site, to: Site): boolean =>
  alignment(from.tangents, to.tangents) > STEP_ALIGNMENT ** 2;

/** Sites about a spacing apart, over all of the manifold that can be reached from the seeds. */
class Cover {
  readonly sites: Site[] = [];
  private readonly ground: Ground;
  private readonly spacing: number;
  private readonly grid = new Map<number, Site[]>();
  private readonly offset: number[];
  private readonly directions: readonly number[];

  constructor(ground: Ground, spacing: number, mostSites: number) {
    this.ground = ground;
    this.spacing = spacing;
    this.offset = ground.periods.map(() => 0);
    // Seven directions, so that cell edges do not line up with the axes, as obstacles often do.
    this.directions = ground.dimension === 1 ? [1, 0, -1, 0] : regularPolygon(7, 1);
    let spread = 0;
    for (const seed of ground.seeds) {
      const site = this.land([...seed]);
      if (!site || !ground.isInside(site.point) || this.isCrowded(site, this.near(site), spacing)) continue;
      if (!ground.sheet.goesOnFrom(site.point, ground.dimension, PROBE * spacing)) continue;
      this.add(site);
      while (spread < this.sites.length && this.sites.length < mostSites) this.spread(this.sites[spread++]);
    }
  }

  /** The corners of a site's cell on the manifold: two for a curve. */
  cell(site: Site): Site[] {
    const { tangents } = site;
    const radius = REACH * this.spacing;
    let polygon = regularPolygon(6, radius);
    for (const other of this.near(site)) {
      if (other === site || !this.sharesSheet(site, other)) continue;
      const [u, v = 0] = tangents.map((tangent) => dot(tangent, this.offset));
      polygon = clipPolygon(polygon, u, v, dot(this.offset, this.offset) / 2);
    }
    if (tangents.length === 1) {
      const us = polygon.filter((_, i) => i % 2 === 0);
      polygon = [Math.min(...us), 0, Math.max(...us), 0];
    }
    const places = Array.from({ length: polygon.length / 2 }, (_, i): Place => [
      polygon[2 * i],
      polygon[2 * i + 1],
    ]);
    const corners = places.map((place) => this.corner(site, place));
    // A side that crosses an edge of the sheet gets a corner there, so that neighbouring cells meet on the edge.
    return corners.flatMap(({ corner, isCut }, i) => {
      const next = (i + 1) % corners.length;
      if (tangents.length === 1 || isCut === corners[next].isCut) return corner;
      const [inner, outer] = isCut ? [places[next], places[i]] : [places[i], places[next]];
      return [corner, this.lastBefore(site, inner, outer) ?? corners[isCut ? next : i].corner];
    });
  }

  /** Draws a corner in where the sheet ends: at the rim of a formula's domain, or at a crease. */
  private corner(site: Site, place: Place): { corner: Site; isCut: boolean } {
    const whole = this.lift(site, ...place);
    if (whole && isSmooth(site, whole)) return { corner: whole, isCut: false };
    const last = this.lastBefore(site, [0, 0], place) ?? site;
    // A sheet that merely bends has turned some way by the last point. At a crease it turns all at once.
    if (whole && alignment(last.tangents, site.tangents) < STEP_ALIGNMENT)
      return { corner: { point: whole.point, tangents: site.tangents }, isCut: false };
    return { corner: last, isCut: true };
  }

  /** The last point of the site's own sheet on the way from one place to another, by bisection. */
  private lastBefore(site: Site, from: Place, to: Place): Site | null {
    let last: Site | null = null;
    for (let share = 0.5, change = 0.25; change > 0.005; change /= 2) {
      const found = this.lift(site, from[0] + share * (to[0] - from[0]), from[1] + share * (to[1] - from[1]));
      const isOwn = found !== null && isSmooth(site, found);
      if (isOwn) last = found;
      share += isOwn ? change : -change;
    }
    return last;
  }

  private spread(site: Site): void {
    if (!this.ground.isInside(site.point)) return;
    const { directions } = this;
    const near = this.near(site);
    for (let i = 0; i < directions.length; i += 2) {
      for (let step = this.spacing, tries = 0; tries <= HALVINGS; tries++, step /= 2) {
        const [u, v] = [step * directions[i], step * directions[i + 1]];
        const guess = { point: this.along(site, u, v), tangents: site.tangents };
        if (this.isCrowded(guess, near, EXCLUSION * step)) break;
        const next = this.lift(site, u, v);
        if (!next || alignment(next.tangents, site.tangents) < STEP_ALIGNMENT) continue;
        if (!this.isCrowded(next, near, (EXCLUSION * step) / 2)) near.push(this.add(next));
        break;
      }
    }
  }

  private along({ point, tangents }: Site, u: number, v: number): number[] {
    const moved = point.slice();
    addScaled(moved, u, tangents[0]);
    if (tangents.length > 1) addScaled(moved, v, tangents[1]);
    return moved;
  }

  private lift(site: Site, u: number, v: number): Site | null {
    const found = this.land(this.along(site, u, v));
    return found && this.squaredDistance(site, found) <= 2 * (u * u + v * v) ? found : null;
  }

  private land(point: number[]): Site | null {
    const { sheet, dimension } = this.ground;
    const landed = sheet.project(point, dimension, TOLERANCE * this.spacing);
    return landed ? { point, tangents: sheet.tangents(dimension) } : null;
  }

  /** Leaves the way from one to the other in `offset`. */
  private squaredDistance(from: Site, to: Site): number {
    const { offset, ground } = this;
    for (let i = 0; i < offset.length; i++)
      offset[i] = wrapped(to.point[i] - from.point[i], ground.periods[i]);
    return dot(offset, offset);
  }

  private sharesSheet(site: Site, other: Site): boolean {
    const squared = this.squaredDistance(site, other);
    let tangential = 0;
    for (const tangent of site.tangents) tangential += dot(tangent, this.offset) ** 2;
    const isAlong = squared - tangential <= Math.max(0.25 * squared, (0.05 * this.spacing) ** 2);
    return isAlong && alignment(site.tangents, other.tangents) > SHEET_ALIGNMENT;
  }

  private isCrowded(site: Site, near: Site[], distance: number): boolean {
    return near.some(
      (other) => this.squaredDistance(site, other) < distance ** 2 && this.sharesSheet(site, other),
    );
  }

  private add(site: Site): Site {
    site.point.forEach((value, i) => (site.point[i] = wrapped(value, this.ground.periods[i])));
    const key = this.columns(site, 0)[0] + this.columns(site, 1)[0] + this.columns(site, 2)[0];
    const bucket = this.grid.get(key);
    if (bucket) bucket.push(site);
    else this.grid.set(key, [site]);
    this.sites.push(site);
    return site;
  }

  /** The sites within two spacings, found by a grid over the first three coordinates. */
  private near(site: Site): Site[] {
    const [xs, ys, zs] = [this.columns(site, 0), this.columns(site, 1), this.columns(site, 2)];
    const found: Site[] = [];
    const limit = (2 * this.spacing) ** 2;
    for (const x of xs) {
      for (const y of ys) {
        for (const z of zs) {
          const bucket = this.grid.get(x + y + z);
          if (bucket)
            for (const other of bucket) if (this.squaredDistance(site, other) < limit) found.push(other);
        }
      }
    }
    return found;
  }

  /** One axis's part of a grid key: for the site's own column, then for those beside it. */
  private columns({ point }: Site, axis: number): number[] {
    const period = this.ground.periods[axis];
    const count = period ? Math.min(GRID_SIDE, Math.floor(period / (2 * this.spacing))) : GRID_SIDE;
    if (axis >= point.length || count < 3) return [0];
    const own = (Math.floor(point[axis] / (period ? period / count : 2 * this.spacing)) % count) + 2 * count;
    const shift = GRID_BITS * axis;
    return [(own % count) << shift, ((own - 1) % count) << shift, ((own + 1) % count) << shift];
  }
}

/** A cover of about `wanted` sites. Coarser ones measure the manifold first. */
export function coverWith(ground: Ground, wanted: number): Cover {
  const most = 2 * wanted;
  for (let spacing = 1 / 14, round = 0, spent = 0; ; round++) {
    const cover = new Cover(ground, spacing, most);
    const count = cover.sites.length;
    spent += count;
    const isExhausted = round === MOST_ROUNDS || spent > MOST_EFFORT * wanted;
    if (!count || isExhausted || (count < most && count > wanted / 2)) return cover;
    spacing *= count < most ? Math.max(1 / 8, (count / wanted) ** (1 / ground.dimension)) : 1.5;
  }
}
