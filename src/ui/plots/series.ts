export const COLOURS = 7;

/** The CSS property that holds the colour of series `index`. */
export function seriesProperty(index: number): string {
  return `--series-${index % COLOURS}`;
}

export function seriesColour(index: number): string {
  return `var(${seriesProperty(index)})`;
}

/** Once the colours run out, dashes tell series apart. */
export function seriesDash(index: number): number[] | undefined {
  return [undefined, [6, 3], [2, 3]][Math.floor(index / COLOURS) % 3];
}
