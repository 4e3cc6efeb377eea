const NAMESPACE = 'http://www.w3.org/2000/svg';

/** What the page's style sheets and themes decide, and a file must therefore carry itself. */
const PAINT = ['fill', 'stroke', 'stroke-width', 'paint-order'];
const TYPE = ['font-family', 'font-size', 'font-style', 'font-weight'];

const KEY = { line: 18, swatch: 22, letter: 6.6, gap: 14, size: 11.5 };
const HEADING = { size: 13, height: 26 };
const MARGIN = 6;

/** An entry of a plot's key, which the page shows beside the drawing. */
export interface KeyEntry {
  readonly label: string;
  /** Any CSS colour, variables included. */
  readonly colour: string;
  readonly dash?: readonly number[];
}

function element(name: string, attributes: Record<string, string | number>, text = ''): SVGElement {
  const made = document.createElementNS(NAMESPACE, name);
  for (const [key, value] of Object.entries(attributes)) made.setAttribute(key, String(value));
  return Object.assign(made, { textContent: text });
}

/** Writes the key in rows under the drawing, and makes room for it. */
function addKey(svg: SVGSVGElement, entries: readonly KeyEntry[]): void {
  const box = svg.viewBox.baseVal;
  let [x, y] = [Infinity, box.y + box.height - KEY.line / 2];
  for (const { label, colour, dash = [] } of entries) {
    const width = KEY.swatch + KEY.letter * label.length + KEY.gap;
    if (x + width > box.x + box.width) [x, y] = [box.x + KEY.gap, y + KEY.line];
    svg.append(
      element('path', {
        d: `M${x} ${y}h16`,
        stroke: colour,
        'stroke-width': 3,
        'stroke-dasharray': dash.join(' '),
      }),
      element('text', { x: x + KEY.swatch, y: y + 4, fill: 'var(--text)', 'font-size': KEY.size }, label),
    );
    x += width;
  }
  svg.setAttribute('viewBox', `${box.x} ${box.y} ${box.width} ${y + KEY.line / 2 - box.y}`);
}

/** The page has its headings outside the drawing, but a slide needs to say what is plotted. */
function addHeading(svg: SVGSVGElement, title: string): void {
  const { x, y, width, height } = svg.viewBox.baseVal;
  const type = {
    fill: 'var(--text)',
    'font-size': HEADING.size,
    'font-weight': 600,
    'text-anchor': 'middle',
  };
  svg.append(element('text', { x: x + width / 2, y: y - HEADING.size / 2, ...type }, title));
  const box = [x - MARGIN, y - HEADING.height, width + 2 * MARGIN, height + HEADING.height + MARGIN];
  svg.setAttribute('viewBox', box.join(' '));
}

/** A drawing of the page as a file that stands alone, in the colours of the present theme. */
export function svgFile(drawing: SVGSVGElement, title: string, key: readonly KeyEntry[] = []): string {
  const copy = drawing.cloneNode(true) as SVGSVGElement;
  addKey(copy, key);
  addHeading(copy, title);
  // Styles are computed only for what is in the page.
  drawing.after(copy);
  for (const part of copy.querySelectorAll('*')) {
    const style = getComputedStyle(part);
    for (const name of part.tagName === 'text' ? [...PAINT, ...TYPE] : PAINT)
      part.setAttribute(name, style.getPropertyValue(name));
  }
  const background = getComputedStyle(copy).getPropertyValue('--panel');
  copy.remove();
  const { x, y, width, height } = copy.viewBox.baseVal;
  copy.prepend(element('title', {}, title), element('rect', { x, y, width, height, fill: background }));
  copy.setAttribute('width', String(width));
  copy.setAttribute('height', String(height));
  return new XMLSerializer().serializeToString(copy);
}
