import type { LegendEntry } from '../../store/view/legend.ts';

const FONT = '12px system-ui, sans-serif';
export const LINE_HEIGHT = 22;
const [MARK_WIDTH, GAP] = [20, 16];
const HEIGHTS = { area: 11, ramp: 11, line: 2, 'thick line': 4 };

/** The entries in centred rows no wider than `width`, each with its distance from the left. */
export function legendRows(
  context: CanvasRenderingContext2D,
  entries: readonly LegendEntry[],
  width: number,
): { entry: LegendEntry; x: number }[][] {
  context.font = FONT;
  const rows: { items: { entry: LegendEntry; x: number }[]; end: number }[] = [];
  for (const entry of entries) {
    const length = MARK_WIDTH + context.measureText(entry.label).width;
    if ((rows.at(-1)?.end ?? Infinity) + length > width) rows.push({ items: [], end: 0 });
    const row = rows[rows.length - 1];
    row.items.push({ entry, x: row.end });
    row.end += length + GAP;
  }
  return rows.map(({ items, end }) =>
    items.map(({ entry, x }) => ({ entry, x: x + (width - end + GAP) / 2 })),
  );
}

/** Draws an entry from the middle of its left side. */
export function drawEntry(
  context: CanvasRenderingContext2D,
  { mark, colors, label }: LegendEntry,
  x: number,
  y: number,
  ink: string,
): void {
  const paint = context.createLinearGradient(x, 0, x + 14, 0);
  colors.forEach((color, i) => {
    const stops = mark === 'ramp' ? [i / (colors.length - 1)] : [i / colors.length, (i + 1) / colors.length];
    for (const stop of stops) paint.addColorStop(stop, color);
  });
  context.beginPath();
  if (mark === 'dot' || mark === 'ring') context.arc(x + 7, y, 4.5, 0, 2 * Math.PI);
  else context.rect(x, y - HEIGHTS[mark] / 2, 14, HEIGHTS[mark]);
  const isRing = mark === 'ring';
  Object.assign(context, {
    fillStyle: paint,
    strokeStyle: isRing ? paint : ink,
    lineWidth: isRing ? 2 : 0.4,
  });
  if (!isRing) context.fill();
  if (!mark.endsWith('line')) context.stroke();
  Object.assign(context, { fillStyle: ink, font: FONT, textAlign: 'left', textBaseline: 'middle' });
  context.fillText(label, x + MARK_WIDTH, y);
}
