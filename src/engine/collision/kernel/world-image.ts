import { triple } from '../../math/vector3.ts';
import type { Solid } from '../shape.ts';
import { clustersOf } from './clusters.ts';
import type { Image } from './image.ts';
import type { Obstacle } from './model.ts';
import { HEADER, NODE, SOLID } from './records.ts';
import { ROUNDING, writeSolid, type WrittenSolid } from './solid-image.ts';

/** A box along the world's axes, and the address of what it holds. */
type Branch = Pick<WrittenSolid, 'address' | 'centre' | 'half'>;

function writeNode(image: Image, leaves: readonly Branch[]): Branch {
  if (leaves.length === 1) return leaves[0];
  const children = clustersOf(leaves, Math.max(leaves.length > 4 ? 4 : 1, Math.ceil(leaves.length / 4)));
  return writeParent(
    image,
    children.map((cluster) => writeNode(image, cluster)),
  );
}

function writeParent(image: Image, children: readonly Branch[]): Branch {
  const address = image.allocate(NODE.bytes);
  const [low, high] = [
    [Infinity, Infinity, Infinity],
    [-Infinity, -Infinity, -Infinity],
  ];
  children.forEach(({ address: child, centre, half }, lane) => {
    image.lane(address, NODE.centres, lane, centre);
    image.lane(address, NODE.halves, lane, half);
    image.intAt(address + NODE.children.offset + 4 * lane, child);
    for (let i = 0; i < 3; i++) {
      low[i] = Math.min(low[i], centre[i] - half[i]);
      high[i] = Math.max(high[i], centre[i] + half[i]);
    }
  });
  image.int(address, NODE.used, (1 << children.length) - 1);
  return {
    address,
    centre: triple((i) => (low[i] + high[i]) / 2),
    half: triple((i) => (high[i] - low[i]) / 2 + ROUNDING * Math.max(-low[i], high[i])),
  };
}

/** Writes the obstacles and a tree of boxes over them, with four branches at each node. */
export function writeWorld(image: Image, solids: Solid[], obstacles: readonly Obstacle[]): void {
  const rows = new Map<readonly boolean[], number>();
  const rowOf = (tested: readonly boolean[]): number => {
    const known = rows.get(tested);
    if (known) return known;
    const row = image.allocate(4 * tested.length);
    tested.forEach((isTested, part) => image.intAt(row + 4 * part, Number(isTested)));
    rows.set(tested, row);
    return row;
  };
  const leaves = obstacles.map((obstacle): Branch => {
    const { address, centre, half } = writeSolid(image, solids, obstacle, {
      frame: 0,
      inherited: 0,
      margin: obstacle.margin,
    });
    image.int(address, SOLID.tested, rowOf(obstacle.tested));
    return { address: address + 1, centre, half };
  });
  image.int(
    0,
    HEADER.root,
    (leaves.length > 1 ? writeNode(image, leaves) : writeParent(image, leaves)).address,
  );
}
