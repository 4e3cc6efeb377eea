import { triple, type Vector3 } from '../../math/vector3.ts';

export interface Ball {
  readonly centre: Vector3;
  readonly radius: number;
}

const REFINEMENTS = 12;

/** Splits things into the fewest clusters of at most `capacity`, by halving them along their widest spread. */
export function clustersOf<T extends { readonly centre: Vector3 }>(
  things: readonly T[],
  capacity: number,
): T[][] {
  if (things.length <= capacity) return [[...things]];
  const spreads = triple((axis) => {
    let [low, high] = [Infinity, -Infinity];
    for (const { centre } of things) {
      low = Math.min(low, centre[axis]);
      high = Math.max(high, centre[axis]);
    }
    return high - low;
  });
  const axis = Math.max(0, spreads.indexOf(Math.max(...spreads)));
  const sorted = things.toSorted((a, b) => a.centre[axis] - b.centre[axis]);
  const count = Math.ceil(things.length / capacity);
  const half = Math.ceil((things.length * (count >> 1)) / count);
  return [...clustersOf(sorted.slice(0, half), capacity), ...clustersOf(sorted.slice(half), capacity)];
}

/** A nearly smallest ball around others, by Bădoiu and Clarkson's steps towards the farthest point. */
export function ballAround(balls: readonly Ball[]): Ball {
  let [x, y, z] = triple((axis) => balls.reduce((sum, { centre }) => sum + centre[axis], 0) / balls.length);
  let best: Ball = { centre: [x, y, z], radius: Infinity };
  for (let step = 0; step < REFINEMENTS; step++) {
    let farthest = balls[0];
    let reach = -1;
    for (const ball of balls) {
      const { centre } = ball;
      const own = Math.sqrt((centre[0] - x) ** 2 + (centre[1] - y) ** 2 + (centre[2] - z) ** 2) + ball.radius;
      if (own > reach) {
        farthest = ball;
        reach = own;
      }
    }
    if (reach < best.radius) best = { centre: [x, y, z], radius: reach };
    x += (farthest.centre[0] - x) / (step + 6);
    y += (farthest.centre[1] - y) / (step + 6);
    z += (farthest.centre[2] - z) / (step + 6);
  }
  return best;
}
