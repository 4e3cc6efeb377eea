/** Two charts on the unit circle, `angle` apart (Zahradník, Figs. 4.9 and 4.10). */
export interface TwoCharts {
  /** How far from its centre each chart keeps its coordinates (Eq. 4.9). */
  readonly border: number;
  /** The arc, from the centre, onto which those coordinates project. */
  readonly reach: number;
  /** The arc that neither chart covers. Negative where they overlap. */
  readonly hole: number;
  /** The k at which the hole closes. */
  readonly closingFactor: number;
}

export function twoCharts(angle: number, k: number): TwoCharts {
  const border = (k * Math.sin(angle)) / 2;
  const reach = Math.asin(border);
  return { border, reach, hole: angle - 2 * reach, closingFactor: 1 / Math.cos(angle / 2) };
}
