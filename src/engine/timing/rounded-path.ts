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

export interface Waypoint {
  readonly point: Float64Array;
  readonly isVia?: boolean;
  readonly isCrease?: boolean;
}

interface Corner extends Waypoint {
  /** Its index among the waypoints, of which some may coincide. */
  readonly waypoint: number;
  readonly along: number;
  /** The direction of the next step. */
  readonly heading: Float64Array;
  /** The change of direction within the manifold, and the rest, which only follows the manifold's own bending. */
  readonly turn: Float64Array;
  readonly bending: Float64Array;
  readonly sharpness: number;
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

function liesBetween(point: Float64Array, from: Float64Array, to: Float64Array, slack: number): boolean {
  let [along, square] = [0, 0];
  for (let j = 0; j < point.length; j++) {
    along += (point[j] - from[j]) * (to[j] - from[j]);
    square += (to[j] - from[j]) ** 2;
  }
  const share = along / square;
  return (
    share > 0 &&
    share < 1 &&
    point.every((value, j) => Math.abs(from[j] + share * (to[j] - from[j]) - value) <= slack)
  );
}

/** A path whose corners are rounded each by its own width, so that its direction changes only where it stops. */
export class RoundedPath {
  private readonly corners: Corner[] = [];
  private readonly nudges: Nudge[] = [];

  constructor(
    private readonly manifold: Manifold,
    waypoints: readonly Waypoint[],
  ) {
    const { size, delta } = manifold;
    const { corners } = this;
    const step = new Float64Array(size);
    const isFlat = !manifold.kernel.jacobian.constraints.length;
    for (const [waypoint, given] of waypoints.entries()) {
      const { point, isVia, isCrease } = given;
      const before = corners.at(-1);
      const after = waypoints.at(waypoint + 1);
      if (isFlat && !isVia && before && after && liesBetween(point, before.point, after.point, SAME * delta))
        continue;
      step.set(point);
      if (before) addScaled(step, -1, before.point);
      const length = before ? norm(step) : 0;
      if (before && length <= SAME * delta) {
        Object.assign(before, {
          isVia: before.isVia || isVia,
          isCrease: before.isCrease || isCrease,
        });
        continue;
      }
      if (before) addScaled(before.heading, 1 / length, step);
      if (before && corners.length > 1) this.measureTurn(corners.length - 1);
      const [heading, turn, bending] = [1, 2, 3].map(() => new Float64Array(size));
      const along = (before?.along ?? 0) + length;
      corners.push({
        point,
        isVia,
        isCrease,
        waypoint,
        along,
        heading,
        turn,
        bending,
        sharpness: 0,
        manner: 'stop',
        width: 0,
      });
    }
    this.fitWidths();
  }

  /** The stretches from stop to stop. Each lists where its curvature may jump, from its beginning to its end. */
  stretches(): number[][] {
    const marks = this.corners.flatMap(({ along, width, manner, sharpness, bending }) => {
      if (manner === 'stop' || sharpness + norm(bending) < STRAIGHT) return [];
      return sharpness > MARKED ? [along - width, along, along + width] : [along];
    });
    for (const { along, width } of this.nudges) marks.push(along - width, along, along + width);
    marks.sort((a, b) => a - b);
    const isApart = (from: number, to: number): boolean =>
      to - from > (NARROWEST.through * this.manifold.delta) / 4;
    const stretches = [[0]];
    let next = 0;
    for (const { along, manner } of this.corners.filter(isFixed).slice(1)) {
      const kept = stretches[stretches.length - 1];
      for (; next < marks.length && isApart(marks[next], along); next++)
        if (isApart(kept[kept.length - 1], marks[next])) kept.push(marks[next]);
      kept.push(along);
      if (manner === 'stop') stretches.push([along]);
    }
    return stretches.slice(0, -1);
  }

  /** The point at a distance along the path. It is near the manifold, and on it at stops and via points. */
  at(along: number, out: Float64Array): Float64Array {
    const { corners } = this;
    const index = this.stepAt(along);
    const from = corners[index];
    const to = corners[index + 1];
    const length = to.along - from.along;
    const t = along - from.along;
    // Catmull and Rom's cubic takes up the bending, without shrinking the path away from the manifold.
    const swing = (t * (length - t)) / length;
    const ofFrom = (swing * (length - t)) / (to.along - corners[Math.max(0, index - 1)].along);
    const ofTo = (swing * t) / (corners[Math.min(corners.length - 1, index + 2)].along - from.along);
    for (let j = 0; j < out.length; j++) {
      const straight = t < length ? from.point[j] + t * from.heading[j] : to.point[j];
      out[j] = straight - ofFrom * from.bending[j] - ofTo * to.bending[j];
    }
    const reach = WIDEST * this.manifold.delta;
    for (let i = this.stepAt(along - reach); i < corners.length && corners[i].along < along + reach; i++) {
      const amount = offset(corners[i], along - corners[i].along);
      if (amount) addScaled(out, amount, corners[i].turn);
    }
    for (const { along: centre, shift, width } of this.nudges) {
      const rest = 1 - Math.abs(along - centre) / width;
      if (rest > 0) addScaled(out, rest * rest * (3 - 2 * rest), shift);
    }
    return out;
  }

  /** Whether the path must hold exactly the waypoint that lies here. */
  isFixedAt(along: number): boolean {
    const corner = this.corners[this.stepAt(along)];
    return corner.along === along && isFixed(corner);
  }

  waypointAfter(along: number): number {
    return this.corners[this.stepAt(along) + 1].waypoint;
  }

  /** Draws in the corners that move the path most at these places. Gives the places where there are none left. */
  tighten(places: readonly number[]): number[] {
    const { delta } = this.manifold;
    const blamed = new Set<Corner>();
    const blameless = places.filter((along) => {
      const near = this.corners.slice(
        this.stepAt(along - WIDEST * delta),
        this.stepAt(along + WIDEST * delta) + 1,
      );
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
    if (corner.isCrease || !(norm(bending) < CREASE)) halt(corner);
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
    let low = 0;
    let high = this.corners.length - 1;
    while (high - low > 1) {
      const middle = (low + high) >> 1;
      if (this.corners[middle].along <= along) low = middle;
      else high = middle;
    }
    return low;
  }
}

function isFixed({ manner, isVia }: Corner): boolean {
  return manner === 'stop' || isVia === true;
}

function halt(corner: Corner): void {
  Object.assign(corner, { manner: 'stop', width: 0 });
  corner.bending.fill(0);
}
