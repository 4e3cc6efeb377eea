import { distance, interpolate, routeLength, type JointSpace, type Route } from './joint-space.ts';
import { TautString } from './taut-string.ts';
import { WallFinder } from './wall-finder.ts';

export interface Effort {
  /** For each round: how far the route aims to stay from walls, as a share of the space's radius. */
  readonly clearances: readonly number[];
  /** How many of the rounds must succeed. */
  readonly successes: number;
}

/** A round that fails is tried again with more room, which needs fewer pegs. */
export const QUICK: Effort = { clearances: [0.017, 0.035, 0.07], successes: 1 };
export const THOROUGH: Effort = {
  clearances: [0.02, 0.02, 0.01, 0.005, 0.002, 0.001],
  successes: 6,
};

const MOST_PEGS = 200;
/** Drafts pass close to walls, so they are sampled more densely than a search's edges. */
const DENSITY = 2;

/**
 * Shortens a route of straight edges by cutting planes. A draft begins as the straight line. Wherever it is blocked,
 * the tangent plane of the wall between it and the route becomes a peg, and the draft is pulled taut around all pegs
 * so far. The first draft that is proven free replaces the route, so the route can be taken at any time.
 */
export class RouteShortener {
  /** Whether it stopped at a route that needs more pegs than it may have. */
  isOutOfPegs = false;

  private readonly string: TautString;
  private readonly walls: WallFinder;
  /** Where along the string each state of the route stands. Empty between rounds. */
  private places: number[] = [];
  private length = NaN;
  private round = -1;
  private successes = 0;

  constructor(
    private readonly space: JointSpace,
    public route: Route,
    private readonly effort: Effort,
  ) {
    this.string = new TautString(space.size);
    this.walls = new WallFinder(space.bodies, space.variables);
  }

  /** Does a little of the work, and gives whether it is all done. */
  advance(): boolean {
    const { effort } = this;
    if (this.round < 0) {
      this.route = skipCorners(this.space, this.route);
      this.round = 0;
    } else {
      if (!this.places.length) this.beginRound();
      if (this.tryDraft()) {
        this.round++;
        this.places = [];
      }
    }
    return (
      this.isOutOfPegs ||
      this.route.length < 3 ||
      this.round === effort.clearances.length ||
      this.successes === effort.successes
    );
  }

  private beginRound(): void {
    const { route, places } = this;
    this.length = routeLength(route);
    places.push(0);
    for (let i = 1; i < route.length; i++)
      places.push(places[i - 1] + distance(route[i - 1], route[i]) / this.length);
    this.string.stretch(route[0], route[route.length - 1]);
  }

  /** Gives whether the round is over. */
  private tryDraft(): boolean {
    const { space, string } = this;
    const clearance = this.effort.clearances[this.round] * space.radius;
    string.settle(clearance);
    const corners = string.corners();
    const draft = corners.map((place) => string.pointAt(place, new Float64Array(space.size)));
    for (let i = 1; i < draft.length - 1; i++) space.confine(draft[i]);
    if (!(routeLength(draft) < this.length)) return true;

    const pegs = string.count;
    for (let proving = 0; proving < 2 && string.count === pegs; proving++) {
      for (let i = 1; i < draft.length; i++) {
        const from = draft[i - 1];
        const to = draft[i];
        if (proving ? space.bodies.certify(from, to) : space.edgeSeemsFree(from, to, DENSITY)) continue;
        const share = space.bodies.blockedAt();
        const place = corners[i] - (1 - share) * (corners[i] - corners[i - 1]);
        interpolate(from, to, share, this.walls.blocked);
        if (string.count === MOST_PEGS) return (this.isOutOfPegs = true);
        if (!this.addPeg(place, clearance)) return true;
      }
    }
    if (string.count > pegs) return false;
    this.route = draft;
    this.successes++;
    return true;
  }

  /** Parts the blocked state from the route's state at the same place. The route keeps to every peg. */
  private addPeg(place: number, clearance: number): boolean {
    const { route, places, walls } = this;
    let edge = 1;
    while (edge < route.length - 1 && places[edge] < place) edge++;
    interpolate(
      route[edge - 1],
      route[edge],
      (place - places[edge - 1]) / (places[edge] - places[edge - 1]),
      walls.guide,
    );
    const level = walls.find(clearance);
    const isSound = place > 0 && place < 1 && Number.isFinite(level);
    if (isSound) this.string.addPeg(place, walls.normal, level);
    return isSound;
  }
}

/** Goes from each corner straight to a late one that is in sight. Angles take the shorter way. */
export function skipCorners(space: JointSpace, route: Route): Route {
  const kept = [route[0]];
  for (let from = 0, to; from < route.length - 1; from = to) {
    const here = kept[kept.length - 1];
    const next = new Float64Array(space.size);
    for (to = route.length - 1; ; to -= Math.ceil((to - from) / 4)) {
      next.set(route[to]);
      if (to === from + 1) {
        for (let i = 0; i < next.length; i++) if (space.periods[i]) next[i] += here[i] - route[from][i];
        break;
      }
      space.continueAngles(next, here);
      if (space.edgeIsFree(here, next)) break;
    }
    kept.push(next);
  }
  return kept;
}
