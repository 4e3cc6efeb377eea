import type { StateSpace } from '../../../kinds/mechanism/dynamics/state-space.ts';
import { addScaled, copy, dot, norm, scale } from '../../../math/vectors.ts';
import { MARGIN } from './inequalities.ts';
import { CHORDS, type Contact, type Stage } from './stage.ts';

/** A chord is brought about this near to an obstacle, where that looks flat, and is then moved along each axis. */
const STANDOFF = 2e-4;
const NEAREST_PROBE = 1e-6;
const FARTHEST_PROBE = 0.01;
const PROBE_HALVINGS = 8;
/** A plane that holds its chord back is found anew once the chord has slid this far along it. */
const STALE = 0.02;
/** A plane with no obstacle this near behind it is dropped. */
const LOOKAHEAD = 0.15;
const MOST_PLANES_PER_CHORD = 3;

/** The weighted positions of a chord's two ends. */
type Chord = readonly [Float64Array, Float64Array];

/** Finds the planes of the obstacles that chords run into, by probing, since collision tests give no gradient. */
export class ContactFinder {
  private readonly half: number;
  private readonly near: Chord;
  private readonly probe: Chord;
  private readonly target: Chord;
  private readonly unweighed: Chord;

  constructor(private readonly space: StateSpace) {
    this.half = space.size / 2;
    const chord = (): Chord => [new Float64Array(this.half), new Float64Array(this.half)];
    [this.near, this.probe, this.target, this.unweighed] = [chord(), chord(), chord(), chord()];
  }

  isClear({ trail }: Stage): boolean {
    for (let k = 0; k < CHORDS; k++) if (!this.isFree(trail[k], trail[k + 1])) return false;
    return true;
  }

  /** Sets a plane for each chord that is blocked now and was free when saved. False if any is blocked. */
  guard(stage: Stage): boolean {
    const { trail, savedTrail } = stage;
    let isClear = true;
    for (let k = 0; k < CHORDS; k++) {
      if (this.isFree(trail[k], trail[k + 1])) continue;
      isClear = false;
      const contact = this.cast(k, [savedTrail[k], savedTrail[k + 1]], [trail[k], trail[k + 1]]);
      if (!contact) continue;
      const own = stage.contacts.filter(({ chord }) => chord === k);
      const spare =
        own.find(({ normal }) => dot(normal, contact.normal) > 0.98) ?? own.at(-MOST_PLANES_PER_CHORD);
      stage.contacts = [...stage.contacts.filter((other) => other !== spare), contact];
    }
    return isClear;
  }

  /** Lets the stage's planes follow the obstacles' surfaces as its chords move. */
  refresh(stage: Stage): void {
    stage.contacts = stage.contacts.flatMap((contact) => {
      const { chord, normal, offset, origin } = contact;
      const ends: Chord = [stage.trail[chord], stage.trail[chord + 1]];
      const gap = offset - Math.max(dot(normal, ends[0]), dot(normal, ends[1]));
      if (gap > LOOKAHEAD) return [];
      if (gap > 2 * MARGIN || this.space.travel(origin, ends[0]) < STALE) return [contact];
      this.target.forEach((end, side) => {
        copy(end, ends[side]);
        addScaled(end, LOOKAHEAD, normal);
      });
      return this.reaches(ends, this.target) ? [] : (this.cast(chord, ends, this.target) ?? []);
    });
  }

  /** The plane that stops a free chord on its way to a blocked one. */
  private cast(chord: number, free: Chord, blocked: Chord): Contact | null {
    const { near, space } = this;
    const way = Math.max(space.travel(free[0], blocked[0]), space.travel(free[1], blocked[1]));
    const place = (share: number): Chord => {
      near.forEach((end, side) => {
        for (let i = 0; i < end.length; i++)
          end[i] = free[side][i] + share * (blocked[side][i] - free[side][i]);
      });
      return near;
    };
    let [reached, span] = [0, 0.5];
    for (; span * way > STANDOFF / 4; span /= 2)
      if (this.reaches(free, place(reached + span))) reached += span;
    place(Math.max(0, reached - 2 * span));
    // A plane meets each axis at its distance over that entry of its normal.
    const normal = near[0].map((_, axis) => {
      const [ahead, behind] = [this.intercept(axis, 1), this.intercept(axis, -1)];
      return ahead < behind ? 1 / ahead : -1 / behind;
    });
    const distance = 1 / norm(normal);
    if (!(distance < Infinity)) return null;
    scale(normal, distance);
    const offset = Math.max(dot(normal, near[0]), dot(normal, near[1])) + distance;
    return { chord, normal, offset, origin: free[0].slice() };
  }

  /** How far `near` can move along an axis, or infinity if that is far. */
  private intercept(axis: number, sign: number): number {
    const { near, probe } = this;
    const canGo = (distance: number): boolean => {
      probe.forEach((end, side) => {
        copy(end, near[side]);
        end[axis] += sign * distance;
      });
      return this.reaches(near, probe);
    };
    if (canGo(FARTHEST_PROBE)) return Infinity;
    let [low, high] = [NEAREST_PROBE, FARTHEST_PROBE];
    for (let halvings = 0; halvings < PROBE_HALVINGS; halvings++) {
      const middle = Math.sqrt(low * high);
      if (canGo(middle)) low = middle;
      else high = middle;
    }
    return Math.sqrt(low * high);
  }

  /** The ends' own ways count too, or a chord could hop over a thin wall that it runs along. */
  private reaches(from: Chord, to: Chord): boolean {
    return this.isFree(to[0], to[1]) && this.isFree(from[0], to[0]) && this.isFree(from[1], to[1]);
  }

  private isFree(from: Float64Array, to: Float64Array): boolean {
    const { space } = this;
    const [first, second] = this.unweighed;
    for (let i = 0; i < this.half; i++) {
      first[i] = from[i] * space.units[i];
      second[i] = to[i] * space.units[i];
    }
    space.work++;
    return space.model.surroundings.motionIsFree(first, second);
  }
}
