import { canvasOf, contentBox, drawView, union, type Box } from '../../scene/snapshot.ts';
import { viewports, type Viewport } from '../../scene/viewport.tsx';
import { useView } from '../../store/view/actions.ts';
import type { LegendEntry } from '../../store/view/legend.ts';
import { PALETTES } from '../../store/view/palette.ts';
import { MAIN_PANE } from '../../store/view/pane.ts';
import { useTheme } from '../../store/view/theme.ts';
import { drawEntry, legendRows, LINE_HEIGHT } from './legend.ts';

/** In the page's pixels. */
const [MARGIN, BETWEEN, LEAST_WIDTH] = [8, 28, 240];
const TITLE_FONT = '600 14px system-ui, sans-serif';
export const SIDES = { least: 64, most: 4096 };

export interface Style {
  readonly width: number;
  /** When absent, the figure is as tall as its content needs. */
  readonly height?: number;
  readonly isClear: boolean;
  readonly legend: readonly LegendEntry[];
  /** Over each pane, or none. */
  readonly titles: readonly string[];
}

/** From left to right. */
function panes(): Viewport[] {
  const open = [...viewports].sort((a, b) => Number(b.pane === MAIN_PANE) - Number(a.pane === MAIN_PANE));
  if (!open.length) throw new Error('The scene cannot be drawn at present.');
  return open;
}

/** What each pane draws. Two runs get the same box, so that they line up. */
export function measurePanes(): Box[] {
  const boxes = panes().map(contentBox);
  return useView.getState().rival ? boxes.map(() => union(boxes)) : boxes;
}

/** The panes side by side, cropped to their boxes and centred, over the legend. */
export class Figure {
  readonly context: CanvasRenderingContext2D;
  /** Its pixels to each of the page's. */
  readonly scale: number;
  private readonly rows: ReturnType<typeof legendRows>;
  private readonly inner: {
    readonly width: number;
    readonly top: number;
    readonly bottom: number;
    readonly height: number;
  };

  constructor(
    private readonly boxes: readonly Box[],
    private readonly style: Style,
  ) {
    const width = Math.max(LEAST_WIDTH, this.rowWidth());
    this.rows = legendRows(canvasOf(1, 1), style.legend, width);
    const top = style.titles.length ? LINE_HEIGHT + MARGIN : 0;
    const bottom = top + Math.max(...boxes.map((box) => box.height));
    const height = bottom + (this.rows.length && MARGIN + this.rows.length * LINE_HEIGHT);
    this.inner = { width, top, bottom, height };
    const [across, down] = [width, height].map((side) => side + 2 * MARGIN);
    this.scale = Math.min(style.width / across, (style.height ?? SIDES.most) / down);
    this.context = canvasOf(style.width, style.height ?? Math.round(this.scale * down));
  }

  /** Draws the scene as it is now. */
  draw(): HTMLCanvasElement {
    const { context, scale, inner, boxes, style } = this;
    const { canvas } = context;
    const { background, ink } = PALETTES[useTheme.getState().theme];
    const [left, top] = [
      (canvas.width - scale * inner.width) / 2,
      (canvas.height - scale * inner.height) / 2,
    ];
    context.reset();
    context.fillStyle = background;
    if (!style.isClear) context.fillRect(0, 0, canvas.width, canvas.height);
    let end = (inner.width - this.rowWidth()) / 2 - BETWEEN;
    const starts = boxes.map(({ width }) => (end += BETWEEN + width) - width);
    panes().forEach((viewport, i) => {
      const y = (inner.top + inner.bottom - boxes[i].height) / 2;
      drawView(viewport, boxes[i], scale, context, left + scale * starts[i], top + scale * y);
    });
    context.setTransform(scale, 0, 0, scale, left, top);
    Object.assign(context, { fillStyle: ink, font: TITLE_FONT, textAlign: 'center', textBaseline: 'middle' });
    style.titles.forEach((title, i) =>
      context.fillText(title, starts[i] + boxes[i].width / 2, LINE_HEIGHT / 2),
    );
    this.rows.forEach((row, i) => {
      for (const { entry, x } of row)
        drawEntry(context, entry, x, inner.bottom + MARGIN + (i + 0.5) * LINE_HEIGHT, ink);
    });
    return canvas;
  }

  private rowWidth(): number {
    return this.boxes.reduce((sum, { width }) => sum + BETWEEN + width, -BETWEEN);
  }
}

/** Lets React bring the scene up to date with the stores. */
export const sceneSettles = (): Promise<void> => new Promise((resolve) => setTimeout(resolve));

/** Does some drawing with labels that are sharp at a scale. */
export async function withSharpLabels<T>(scale: number, work: () => T | Promise<T>): Promise<T> {
  const { sharpness } = useView.getState();
  useView.setState({ sharpness: Math.max(1, Math.ceil(scale)) });
  try {
    await sceneSettles();
    return await work();
  } finally {
    useView.setState({ sharpness });
  }
}

export async function pngOf(style: Style): Promise<Blob> {
  const figure = new Figure(measurePanes(), style);
  const canvas = await withSharpLabels(figure.scale, () => figure.draw());
  const png = await new Promise<Blob | null>((resolve) => canvas.toBlob(resolve, 'image/png'));
  if (!png) throw new Error('The browser could not make a picture of that size.');
  return png;
}
