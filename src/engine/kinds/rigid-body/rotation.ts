import { cos, sin } from '../../math/elementary.ts';
import {
  compose,
  inverse,
  NO_TURN,
  rotate,
  turnAbout,
  turnTowards,
  twistAbout,
  type Quaternion,
} from '../../math/quaternion.ts';
import { ORIENTATION } from '../../math/se3.ts';
import { angleAbout, ORIGIN } from '../../math/vector3.ts';
import type { Range } from './bounds.ts';
import { arcOf, changeOf, FULL_TURN, type Factor } from './factor.ts';
import type { Bearing, Rotations } from './solver/rotations.ts';

/** By their degrees of freedom. */
const TYPES = ['fixed', 'parallel', 'angle', 'free'] as const;
export type RotationType = (typeof TYPES)[number];

/** The map from coordinates to R = Rot(world axis, θ₁) · R₀ · Rot(body axis, θ₂), or to any rotation at all. */
export class Rotation implements Factor {
  readonly at: number;
  readonly type: RotationType;
  readonly ranges: readonly Range[];
  readonly periodic: readonly boolean[];
  readonly weights: readonly number[];
  readonly round: boolean;

  private readonly bearing: Bearing | undefined;
  private readonly base: Quaternion;
  /** The quaternions that multiply cc, sc, cs and ss: the cosines and sines of the two half angles. */
  private readonly terms: Float64Array;

  /** A radian counts as the length `radius`. */
  constructor({ fixed, bearings }: Rotations, at: number, radius: number) {
    const bearing = bearings.at(0);
    const freedom = fixed ? 0 : !bearing ? 3 : bearing.angle === 0 ? 1 : 2;
    this.at = at;
    this.type = TYPES[freedom];
    this.round = freedom === 3;
    this.ranges = Array.from({ length: freedom }, (_, i) => (this.round && i === 0 ? [0, 1] : FULL_TURN));
    this.periodic = new Array<boolean>(this.round ? 4 : freedom).fill(!this.round);
    // A quaternion moves through half the angle of its rotation.
    this.weights = this.periodic.map(() => (this.round ? 2 * radius : radius));

    this.bearing = bearing;
    this.base = fixed ?? (bearing ? turnTowards(bearing.body, bearing.world, bearing.angle) : NO_TURN);
    const outer = compose([...(bearing?.world ?? ORIGIN), 0], this.base);
    const inner: Quaternion = [...(bearing?.body ?? ORIGIN), 0];
    this.terms = Float64Array.from(
      [this.base, outer, compose(this.base, inner), compose(outer, inner)].flat(),
    );
  }

  /** Writes the quaternion of a state. */
  orient(coordinates: Float64Array, state: Float64Array): void {
    const { at, terms } = this;
    if (this.round) {
      for (let i = 0; i < 4; i++) state[ORIENTATION + i] = coordinates[at + i];
      return;
    }
    const turns = this.ranges.length;
    const c1 = turns > 0 ? cos(coordinates[at] / 2) : 1;
    const s1 = turns > 0 ? sin(coordinates[at] / 2) : 0;
    const c2 = turns > 1 ? cos(coordinates[at + 1] / 2) : 1;
    const s2 = turns > 1 ? sin(coordinates[at + 1] / 2) : 0;
    for (let i = 0; i < 4; i++) {
      state[ORIENTATION + i] =
        c2 * (c1 * terms[i] + s1 * terms[4 + i]) + s2 * (c1 * terms[8 + i] + s1 * terms[12 + i]);
    }
  }

  /** Writes the coordinates of the allowed rotation that is nearest to the given one. */
  locate(turn: Quaternion, out: Float64Array): void {
    const { at, base, bearing } = this;
    if (this.round) out.set(turn, at);
    else if (bearing?.angle === 0) out[at] = twistAbout(bearing.world, compose(turn, inverse(base)));
    else if (bearing) {
      out[at] = angleAbout(bearing.world, rotate(base, bearing.body), rotate(turn, bearing.body));
      const swung = compose(turnAbout(bearing.world, out[at]), base);
      out[at + 1] = twistAbout(bearing.body, compose(inverse(swung), turn));
    }
  }

  /** On the way from a to b in unit time, a unit vector's speed is at most this, and its acceleration the square. */
  speed(a: Float64Array, b: Float64Array): number {
    if (this.round) return 2 * arcOf(this, a, b);
    let total = 0;
    for (let i = 0; i < this.ranges.length; i++) total += Math.abs(changeOf(this, i, a, b));
    return total;
  }
}
