import type { Bounds } from './bounds.ts';
import { Jet, type Knot } from './spline.ts';
import type { Profile } from './topp.ts';

/** In periods: a shorter last step would make differences of the rows mostly rounding. */
const SHORTEST_LAST_STEP = 0.01;

/** A motion from one stop to the next. */
export interface Move {
  readonly knots: readonly Knot[];
  readonly profile: Profile;
}

/** Rows laid end to end, each with its time and its distance along the path. */
export interface Samples {
  readonly times: Float64Array;
  readonly along: Float64Array;
  readonly positions: Float64Array;
  readonly velocities: Float64Array;
  readonly accelerations: Float64Array;
}

/** In periods. A stop on the way falls on a row, or the step across it would cut its corner. */
export function durationsOf(moves: readonly Move[], period: number): number[] {
  return moves.map(({ profile: { times } }, i) => {
    const periods = times[times.length - 1] / period;
    return i < moves.length - 1
      ? Math.ceil(periods)
      : Math.max(periods, Math.ceil(periods) - 1 + SHORTEST_LAST_STEP);
  });
}

/** `rowsPerPeriod` rows each period, and one at the end. */
export function sample(
  moves: readonly Move[],
  { lows, highs }: Bounds,
  period: number,
  rowsPerPeriod = 1,
): Samples {
  const durations = durationsOf(moves, period);
  const counts = durations.map((periods) => Math.ceil(periods * rowsPerPeriod));
  const rows = counts.reduce((sum, count) => sum + count, 1);
  const end = moves[moves.length - 1].knots.at(-1) as Knot;
  const size = end.point.length;
  const [times, along] = [1, 2].map(() => new Float64Array(rows));
  const [positions, velocities, accelerations] = [1, 2, 3].map(() => new Float64Array(rows * size));
  const jet = new Jet(size);
  const rate = rowsPerPeriod / period;
  let row = 0;
  moves.forEach(({ knots, profile }, move) => {
    const pace = profile.times[profile.pieces.length] / (durations[move] * period);
    for (let k = 0, i = 0; k < counts[move]; k++, row++) {
      const time = (pace * k) / rate;
      while (i < profile.pieces.length - 1 && profile.times[i + 1] <= time) i++;
      const since = time - profile.times[i];
      const push = (profile.speeds[i + 1] - profile.speeds[i]) / (profile.times[i + 1] - profile.times[i]);
      const speed = profile.speeds[i] + push * since;
      // Dividing by the rate makes 35 periods of 0.01 exactly 0.35.
      times[row] = row / rate;
      along[row] = profile.along[i] + (since * (profile.speeds[i] + speed)) / 2;
      const { point, slope, bend } = jet.between(
        knots[profile.pieces[i]],
        knots[profile.pieces[i] + 1],
        along[row],
      );
      for (let j = 0; j < size; j++) {
        // The spline keeps within the bounds, but for rounding.
        positions[row * size + j] = Math.min(highs[j], Math.max(lows[j], point[j]));
        // Adding zero turns −0 into 0.
        velocities[row * size + j] = pace * slope[j] * speed + 0;
        accelerations[row * size + j] = pace * pace * (slope[j] * push + bend[j] * speed * speed) + 0;
      }
    }
  });
  times[row] = period * durations.reduce((sum, periods) => sum + periods);
  along[row] = end.along;
  positions.set(end.point, row * size);
  return { times, along, positions, velocities, accelerations };
}
