// Other tools write the same path in other ways. These rewrite its rows, in place, as this planner would.
import { listed } from '../input/suggest.ts';
import { TURN } from '../math/metric.ts';
import type { Problem, Variable } from '../problem/problem.ts';

const DEGREES = /^(deg(ree)?s?|°)(\/s(ec)?)?$/i;
const SCALED_UNITS = /^(mm|cm|in|inch(es)?|ft|rev|rpm)(\/s(ec)?)?$/i;
/** A variable with bounds as wide as this is in degrees itself. */
const MOST_RADIANS = 10 * TURN;
export const FIRST_OF_QUATERNION = 3;

/** What turns each column into the problem's units, and what the user should know of that. */
export function unitFactors(
  variables: readonly Variable[],
  units: readonly (string | undefined)[] = [],
): { factors: number[]; notes: string[] } {
  const inDegrees = variables.filter(
    ({ min, max }, i) =>
      DEGREES.test(units[i] ?? '') && (max - min < MOST_RADIANS || units[i]?.includes('/')),
  );
  const stated = variables.flatMap(({ name }, i) =>
    SCALED_UNITS.test(units[i] ?? '') ? `${name} (${units[i]})` : [],
  );
  return {
    factors: variables.map((variable) => (inDegrees.includes(variable) ? Math.PI / 180 : 1)),
    notes: [
      ...(inDegrees.length
        ? [`Turned ${listed(inDegrees.map(({ name }) => name))} from degrees to radians.`]
        : []),
      ...(stated.length
        ? [`A problem names no units, so ${listed(stated)} must be in the problem's own.`]
        : []),
    ],
  };
}

/** Each angle goes on from the one before by the shorter way, and each quaternion keeps its sign. */
export function makeContinuous(rows: number[][], { variables, family }: Problem): void {
  for (let i = 1; i < rows.length; i++) {
    const [before, row] = [rows[i - 1], rows[i]];
    variables.forEach(({ angle }, j) => {
      if (angle) row[j] -= TURN * Math.round((row[j] - before[j]) / TURN);
    });
    if (family !== 'rigid') continue;
    const quaternion = row.slice(FIRST_OF_QUATERNION);
    const agreement = quaternion.reduce((sum, value, j) => sum + value * before[FIRST_OF_QUATERNION + j], 0);
    if (agreement < 0) quaternion.forEach((value, j) => (row[FIRST_OF_QUATERNION + j] = -value));
  }
}
