import type { Manifold } from '../manifold/manifold.ts';
import { addScaled, norm } from '../math/vectors.ts';

/** In units of δ: how far to each side a corner is rounded at first, and at least when it is cut or passed through. */
const WIDEST = 8;
const NARROWEST = { inside: 1.5, through: 1 / 20 };
const FIRST_THROUGH = 3;
/** In units of δ: waypoints this close are one. */
const SAME = 1e-9;
/** Changes of direction, in radians nearly: one that is rounding noise, and one that needs knots around it. */
const STRAIGHT = 1e-9;
const MARKED = 0.02;
/** A path that turns this much across the manifold has met a crease or another sheet. */
const CREASE = 0.75;

/** The motion cuts a corner on the inside, passes through it by swinging out, or stops in it. */
type Manner = 'inside' | 'through' | 'stop';

interface Corner {
  readonly waypoint: number;
  readonly along: number;
  readonly point: Float64Array;
  /** The direction of the next step. */
  readonly heading: Float64Array;
  /** The change of direction within the manifold, and the rest, which only follows the manifold's own bending. */
  readonly turn: Float64Array;
  readonly bending: Float64Array;
  readonly sharpness: number;
  readonly isVia: boolean;
  manner: Manner;
  width: number;
}

/** A smooth shift of the path, away from an obstacle. */
interface Nudge {
  readonly along: number;
  readonly shift: Float64Array;
  readonly width: number;
}

/** How far a corner's rounding moves the path at `t` past it, in units of its turn. Its slope falls by 1 at 0. */
function offset({ manner, width }: Corner, t: number): number {
  const rest = 1 - Math.abs(t) / width;
  if (manner === 'stop' || !(rest > 0)) return 0;
  return rest * rest * (manner === 'inside' ? width / 4 : -Math.abs(t) / 2);
}

/** A path whose corners are rounded each by its own width, so that its direction changes only where it stops. */
export class RoundedPath {
  private readonly corners: Corner[] = [];
  private readonly nudges: Nudge[] = [];

  constructor(
    private readonly manifold: Manifold,
    points: Float64Array,
    via: readonly number[],
  ) {
    const { size, delta } = manifold;
    const { corners } = this;
    const last = points.length / size - 1;
    for (let waypoint = 0; waypoint <= last; waypoint++) {
      const point = points.subarray(waypoint * size, (waypoint + 1) * size);
      const before = corners.at(-1);
      const step = before ? point.map((value, j) => value - before.point[j]) : point;
      const length = before ? norm(step) : 0;
      if (before && length <= SAME * delta) continue;
      before?.heading.set(step.map((value) => value / length));
      if (before && corners.length > 1) this.measureTurn(corners.length - 1);
      const [heading, turn, bending] = [1, 2, 3].map(() => new Float64Array(size));
      const [along, isVia] = [(before?.along ?? 0) + length, via.includes(waypoint)];
      corners.push({
        waypoint,
        along,
        point,
        heading,
        turn,
        bending,
        isVia,
        sharpness: 0,
        manner: 'stop',
        width: 0,
      });
    }
    this.fitWidths();
  }

  /** The stretches from stop to stop. Each lists where its curvature may jump, from its beginning to its end. */
  stretches(): number[][] {
    const stops = this.corners.filter(({ manner }) => manner === 'stop').map(({ along }) => along);
    const marks = this.corners.flatMap(({ along, width, manner, sharpness, bending }) => {
      if (manner === 'stop' || sharpness + norm(bending) < STRAIGHT) return [];
      return sharpness > MARKED ? [along - width, along, along + width] : [along];
    });
    for (const { along, width } of this.nudges) marks.push(along - width, along, along + width);
    marks.sort((a, b) => a - b);
    const isApart = (from: number, to: number): boolean =>
      to - from > (NARROWEST.through * this.manifold.delta) / 4;
    return stops.slice(1).map((end, i) => {
      const exact = this.corners.filter(({ isVia, along }) => isVia && along > stops[i] && along < end);
      const kept = [stops[i]];
      for (const fixed of [...exact.map(({ along }) => along), end]) {
        for (const mark of marks)
          if (isApart(kept[kept.length - 1], mark) && isApart(mark, fixed)) kept.push(mark);
        kept.push(fixed);
      }
      return kept;
    });
  }

  /** The point at a distance along the path. It is near the manifold, and on it at stops and via points. */
  at(along: number, out: Float64Array): Float64Array {
    const { corners } = this;
    const index = this.stepAt(along);
    const [from, to] = [corners[index], corners[index + 1]];
    const [length, t] = [to.along - from.along, along - from.along];
    out.set(t === length ? to.point : from.point);
    if (t < length) addScaled(out, t, from.heading);
    // Catmull and Rom's cubic takes up the bending, without shrinking the path away from the manifold.
    const share = t / length;
    const [before, after] = [
      from.along - (corners[index - 1]?.along ?? 0),
      (corners[index + 2] ?? to).along - to.along,
    ];
    addScaled(out, (-t * (1 - share) * (1 - share) * length) / (length + before), from.bending);
    addScaled(out, (-(length - t) * share * share * length) / (length + after), to.bending);
    for (const corner of this.cornersNear(along, index))
      addScaled(out, offset(corner, along - corner.along), corner.turn);
    for (const { along: centre, shift, width } of this.nudges) {
      const rest = 1 - Math.abs(along - centre) / width;
      if (rest > 0) addScaled(out, rest * rest * (3 - 2 * rest), shift);
    }
    return out;
  }

  /** Whether the path must hold exactly the waypoint that lies here. */
  isFixedAt(along: number): boolean {
    const index = this.stepAt(along);
    return [index, index + 1].some((i) => this.corners[i].along === along && isFixed(this.corners[i]));
  }

  waypointAfter(along: number): number {
    return this.corners[this.stepAt(along) + 1].waypoint;
  }

  /** Draws in the corners that move the path most at these places. Gives the places where there are none left. */
  tighten(places: readonly number[]): number[] {
    const { delta } = this.manifold;
    const blamed = new Set<Corner>();
    const blameless = places.filter((along) => {
      const near = this.cornersNear(along, this.stepAt(along));
      // A corner that is passed through moves the path by nothing at its own point, and yet it may be the cause.
      const blames = near.map(
        (corner) => corner.sharpness * Math.max(0, corner.width - Math.abs(along - corner.along)),
      );
      const most = Math.max(0, ...blames);
      near.forEach((corner, i) => blames[i] > most / 3 && blamed.add(corner));
      return !most;
    });
    for (const corner of blamed) {
      corner.width /= 2;
      if (corner.manner === 'inside' && corner.width < NARROWEST.inside * delta)
        Object.assign(corner, { manner: 'through', width: FIRST_THROUGH * delta });
      else if (corner.width < NARROWEST.through * delta) halt(corner);
    }
    this.fitWidths();
    return blameless;
  }

  nudge(along: number, shift: Float64Array, widest: number): void {
    const room = this.corners.filter(isFixed).map((corner) => Math.abs(along - corner.along));
    this.nudges.push({ along, shift, width: Math.min(widest, ...room) });
  }

  private measureTurn(index: number): void {
    const corner = this.corners[index];
    const { turn, bending, heading, point, isVia } = corner;
    bending.set(heading);
    addScaled(bending, -1, this.corners[index - 1].heading);
    turn.set(bending);
    this.manifold.toTangent(point, turn);
    addScaled(bending, -1, turn);
    const width = WIDEST * this.manifold.delta;
    Object.assign(corner, { sharpness: norm(turn), manner: isVia ? 'through' : 'inside', width });
    if (!(norm(bending) < CREASE)) halt(corner);
    else if (corner.sharpness < STRAIGHT) corner.width = 0;
  }

  /** No rounding may reach past a point that must be met. */
  private fitWidths(): void {
    for (const corners of [this.corners, this.corners.toReversed()]) {
      let fixed = corners[0].along;
      for (const corner of corners) {
        corner.width = Math.min(corner.width, Math.abs(corner.along - fixed));
        if (isFixed(corner)) fixed = corner.along;
      }
    }
  }

  private stepAt(along: number): number {
    let [low, high] = [0, this.corners.length - 1];
    while (high - low > 1) {
      const middle = (low + high) >> 1;
      if (this.corners[middle].along <= along) low = middle;
      else high = middle;
    }
    return low;
  }

  private cornersNear(along: number, index: number): Corner[] {
    const { corners } = this;
    const reach = WIDEST * this.manifold.delta;
    let [first, end] = [index + 1, index + 1];
    while (first > 0 && corners[first - 1].along > along - reach) first--;
    while (end < corners.length && corners[end].along < along + reach) end++;
    return corners.slice(first, end);
  }
}

function isFixed({ manner, isVia }: Corner): boolean {
  return isVia || manner === 'stop';
}

function halt(corner: Corner): void {
  Object.assign(corner, { manner: 'stop', width: 0 });
  corner.bending.fill(0);
}
