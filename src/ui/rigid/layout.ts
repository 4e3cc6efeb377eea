interface Spot {
  readonly x: number;
  readonly y: number;
}

const WIDTH = 300;
const MARGIN = 34;
/** Between intersections of the same two sets. */
const SPACING = 32;

/** Up to three sets make a row or an arch, and more make a ring. */
function placeSets(count: number): Spot[] {
  const reach = WIDTH / 2 - MARGIN;
  if (count === 1) return [{ x: 0, y: 0 }];
  const [sweep, rise] =
    count <= 3 ? [Math.PI / (count - 1), 0.55] : [(2 * Math.PI) / count, count > 5 ? 1 : 0.7];
  return Array.from({ length: count }, (_, i) => ({
    x: -reach * Math.cos(i * sweep),
    y: -reach * rise * Math.sin(i * sweep),
  }));
}

/** A spot for each vertex, given its parents. The sets come first, and an intersection stands between its two. */
export function layOut(parentLists: readonly (readonly number[])[]): Spot[] {
  const spots = placeSets(parentLists.filter((parents) => !parents.length).length);
  const isTaken = ({ x, y }: Spot): boolean =>
    spots.some((spot) => Math.hypot(spot.x - x, spot.y - y) < SPACING - 1);
  for (const parents of parentLists.slice(spots.length)) {
    const [a, b = a] = parents.map((parent) => spots[parent]);
    const across = Math.atan2(b.y - a.y, b.x - a.x) + Math.PI / 2;
    const aside = (turn: number): Spot => {
      const offset = SPACING * Math.ceil(turn / 2) * (turn % 2 ? 1 : -1);
      return {
        x: (a.x + b.x) / 2 + offset * Math.cos(across),
        y: (a.y + b.y) / 2 + offset * Math.sin(across),
      };
    };
    let turn = 0;
    while (isTaken(aside(turn))) turn++;
    spots.push(aside(turn));
  }
  return spots;
}

/** The SVG view box around the spots, with room for captions. */
export function viewBoxOf(spots: readonly Spot[]): string {
  const half = Math.max(WIDTH / 2, ...spots.map(({ x }) => Math.abs(x) + MARGIN));
  const heights = spots.map(({ y }) => y);
  const top = Math.min(...heights) - MARGIN / 2;
  return [-half, top, 2 * half, Math.max(...heights) + MARGIN - top].join(' ');
}
