export const COLOURS = 7;

export function seriesColour(index: number): string {
  return `var(--series-${index % COLOURS})`;
}

/** Once the colours run out, dashes tell series apart. */
export function seriesDash(index: number): number[] | undefined {
  return [undefined, [6, 3], [2, 3]][Math.floor(index / COLOURS) % 3];
}
