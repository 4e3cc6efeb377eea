import { dot, normalise } from '../math/arrays.ts';
import { wrapped } from '../math/metric.ts';
import { cross, triple, type Vector3 } from '../math/vector3.ts';
import type { ConstraintSystem } from '../problem/system.ts';
import { USUAL_DIRECTION } from './direction.ts';
import { Survey, type Patch, type Spot } from './survey.ts';

/** An end as the file has it, and whether it may be moved. */
export interface GivenEnd {
  readonly state: readonly number[];
  readonly isLoose: boolean;
}

interface Pair {
  readonly spots: readonly Spot[];
  readonly score: number;
}

const SEEDS = 80;
const MOST_PATCHES = 5;
/** No other sheet is sought once two spots are this share of the bounds apart. */
const WIDE = 0.5;
/** Lengths are shares of the bounds. An end that moves less than these is following a slider, or stays as typed. */
const [NUDGED, UNMOVED] = [0.06, 3e-6];
/** Old ends are kept while they are these shares of the greatest distance apart. */
const FAR_ENOUGH = { nudged: 0.55, moved: 0.7 };
/** The cosine under which a surface is seen too much edge-on. */
const GRAZING = 0.35;

const inScene = (vector: readonly number[]): Vector3 => triple((i) => vector[i] ?? 0);

function unit(vector: Vector3): number[] {
  const copy = [...vector];
  normalise(copy);
  return copy;
}

const TO_CAMERA = unit(USUAL_DIRECTION);
const TO_THE_RIGHT = unit(cross([0, 0, 1], USUAL_DIRECTION));

/** Whether the opening view shows a spot of a surface in space. */
function isInSight({ point, tangents }: Spot, { spots, spacing }: Patch): boolean {
  if (tangents.length !== 2 || point.length < 3) return true;
  if (Math.abs(dot(TO_CAMERA, unit(cross(inScene(tangents[0]), inScene(tangents[1]))))) < GRAZING)
    return false;
  return spots.every((other) => {
    const ahead = dot(TO_CAMERA, other.point) - dot(TO_CAMERA, point);
    if (ahead < 2.5 * spacing) return true;
    const way = triple((i) => other.point[i] - point[i]);
    return dot(way, way) - ahead ** 2 > (0.7 * spacing) ** 2;
  });
}

class Chooser {
  private readonly survey: Survey;
  /** Where each given end lands on the manifold. */
  private readonly landed: (Spot | null)[];

  constructor(
    system: ConstraintSystem,
    private readonly ends: readonly GivenEnd[],
  ) {
    this.survey = new Survey(system);
    this.landed = ends.map(({ state }) => this.survey.land(this.survey.space.toPoint(state)));
  }

  choose(): (number[] | null)[] | null {
    const { survey, landed, ends } = this;
    const anchor = landed.find((spot, i) => spot && !ends[i].isLoose);
    const patches: Patch[] = [];
    let best: Pair | null = null;
    for (let i = 0; i < SEEDS && patches.length < MOST_PATCHES; i++) {
      // A small surface in wide bounds is found more easily from near their middle.
      const seed =
        [anchor, ...landed][i] ?? survey.land(survey.scatter().map((value) => value / (1 + (i % 4) ** 2)));
      if (!seed || (seed !== anchor && survey.isStray(seed)) || patches.some((patch) => patch.holds(seed)))
        continue;
      const patch = survey.explore(seed);
      patches.push(patch);
      const pair = this.farthest(patch);
      if (pair && this.mayStay(patch, pair)) return this.states(landed as Spot[]);
      if (pair && pair.score > 1.05 * (best?.score ?? 0)) best = pair;
      if (best && (anchor || best.score > WIDE)) break;
    }
    return best && this.states(best.spots);
  }

  /** Whether the ends are good where they land: regular, free, on this patch and still apart. */
  private mayStay(patch: Patch, { spots }: Pair): boolean {
    const { survey, landed, ends } = this;
    const isGood = (spot: Spot | null, i: number): spot is Spot =>
      spot !== null &&
      patch.holds(spot) &&
      (!ends[i].isLoose || (spot.isFree && survey.isRegular(spot, patch.spacing / 4)));
    if (!landed.every(isGood)) return false;
    if (landed.length < 2) return true;
    const isNudged = landed.every((spot, i) => this.moved(spot, i) < NUDGED);
    const least = FAR_ENOUGH[isNudged ? 'nudged' : 'moved'] * this.distance(spots[0].point, spots[1].point);
    return this.distance(landed[0].point, landed[1].point) >= least;
  }

  /** The free, regular spots that are furthest apart, in sight if that costs little, and with the start on the left. */
  private farthest(patch: Patch): Pair | null {
    const weighed = patch.candidates.map((spot) => ({ spot, weight: isInSight(spot, patch) ? 1 : 0.6 }));
    const [starts, goals] = [0, 1].map((i) => {
      const spot = this.landed[i];
      return spot && !this.ends[i].isLoose ? [{ spot, weight: 1 }] : weighed;
    });
    let best: Pair | null = null;
    for (const start of starts) {
      for (const goal of goals) {
        const [from, to] = [start.spot.point, goal.spot.point];
        const across = dot(TO_THE_RIGHT, to) - dot(TO_THE_RIGHT, from) || 0;
        const score = (this.distance(from, to) + 0.2 * across) * start.weight * goal.weight;
        if (score > (best?.score ?? 0)) best = { spots: [start.spot, goal.spot], score };
      }
    }
    return best;
  }

  /** Along the scene's axes, as further variables may be mere parameters. */
  private distance(from: readonly number[], to: readonly number[]): number {
    const { periods } = this.survey.space;
    return Math.hypot(...triple((i) => wrapped(to[i] - from[i], periods[i]) || 0));
  }

  private moved({ point }: Spot, end: number): number {
    const given = this.survey.space.toPoint(this.ends[end].state);
    return Math.hypot(...point.map((value, i) => value - given[i]));
  }

  private states(spots: readonly Spot[]): (number[] | null)[] {
    const { space } = this.survey;
    return this.ends.map(({ isLoose }, end) =>
      isLoose && this.moved(spots[end], end) > UNMOVED
        ? space.system.variables.map(({ min, max, angle }, i) => {
            const decimals = Math.min(100, Math.max(0, 7 - Math.ceil(Math.log10(max - min))));
            return (
              Number(wrapped(space.value(spots[end].point, i), angle ? max - min : 0).toFixed(decimals)) + 0
            );
          })
        : null,
    );
  }
}

/**
 * New states for the loose ones of a start and a goal: nearby if that will do, or else regular points far apart on one
 * sheet. An end that need not move has null. The whole is null if no smooth, free part of the manifold was found.
 */
export function farEnds(system: ConstraintSystem, ends: readonly GivenEnd[]): (number[] | null)[] | null {
  return new Chooser(system, ends).choose();
}
