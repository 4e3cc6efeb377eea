import { poseFrom } from '../math/pose.ts';
import type { Vector3 } from '../math/vector3.ts';
import { boundsOf, Collider, type Bounds } from './collider.ts';
import { WORLD, type Solid } from './shape.ts';
import { coverOf } from './solid.ts';

/** Two solids that must stay apart. Motion is measured as that of the first in the frame of the second. */
export type SolidPair = readonly [Solid, Solid];

/**
 * One test of the broad phase, in a list that lays a tree out parents first. An inner node has a box around each
 * side of the pairs below it. When the boxes are apart, the walk jumps to `next`.
 */
export interface PairNode {
  readonly a: Collider;
  readonly b: Collider;
  /** Null for an inner node. */
  readonly pair: SolidPair | null;
  readonly group: number;
  /** Solids nearer than this touch: the margin, and a hair so that rounding does not decide. */
  readonly skin: number;
  next: number;
}

/** Shares of the smaller solid's size and of the larger one's, which may be a vast floor. */
const SKIN = 1e-9;
const ROUNDING = 1e-13;
const FEWEST_PAIRS_WORTH_A_BOX = 3;

export function skinOf(a: Collider, b: Collider): number {
  return SKIN * Math.min(a.radius, b.radius) + ROUNDING * Math.max(a.radius, b.radius);
}

function cornersAround(solid: Solid): Vector3[] {
  const { centres, radius } = coverOf(solid);
  const { centre, size } = boundsOf(centres);
  const corner = (sign: number, i: number): number => centre[i] + sign * (size[i] / 2 + radius);
  return [-1, 1].map((sign) => [corner(sign, 0), corner(sign, 1), corner(sign, 2)]);
}

class Builder {
  readonly nodes: PairNode[] = [];
  private readonly known = new Map<Solid, { readonly id: number; readonly corners: Vector3[] }>();
  private readonly colliders = new Map<string, Collider>();

  constructor(private readonly margin: number) {}

  add(pairs: readonly SolidPair[], group: number): void {
    if (pairs.length < FEWEST_PAIRS_WORTH_A_BOX) {
      for (const pair of pairs) this.push([pair[0]], [pair[1]], pair, group);
      return;
    }
    const sides = [0, 1].map((side) => [...new Set(pairs.map((pair) => pair[side]))]);
    const node = this.push(sides[0], sides[1], null, group);
    const side = sides[1].length === 1 || (sides[0].length > 1 && node.a.radius > node.b.radius) ? 0 : 1;
    const half = this.lowerHalf(sides[side]);
    for (const isLower of [true, false])
      this.add(
        pairs.filter((pair) => half.has(pair[side]) === isLower),
        group,
      );
    node.next = this.nodes.length;
  }

  private push(first: Solid[], second: Solid[], pair: SolidPair | null, group: number): PairNode {
    const [a, b] = [this.colliderAround(first), this.colliderAround(second)];
    const skin = skinOf(a, b) + (b.frame === WORLD ? this.margin : 0);
    const node = { a, b, pair, group, skin, next: this.nodes.length + 1 };
    this.nodes.push(node);
    return node;
  }

  private about(solid: Solid): { readonly id: number; readonly corners: Vector3[] } {
    const found = this.known.get(solid) ?? { id: this.known.size, corners: cornersAround(solid) };
    this.known.set(solid, found);
    return found;
  }

  private bounds(solids: readonly Solid[]): Bounds {
    return boundsOf(solids.flatMap((solid) => this.about(solid).corners));
  }

  /** The solid itself, or a box around several. Nodes share them, so that each is placed once. */
  private colliderAround(solids: readonly Solid[]): Collider {
    const key = solids.map((solid) => this.about(solid).id).join();
    const found =
      this.colliders.get(key) ?? new Collider(solids.length > 1 ? this.boxAround(solids) : solids[0]);
    this.colliders.set(key, found);
    return found;
  }

  private boxAround(solids: readonly Solid[]): Solid {
    const { centre, size } = this.bounds(solids);
    return { ...solids[0], shape: { type: 'box', size }, pose: poseFrom(centre) };
  }

  private lowerHalf(solids: readonly Solid[]): Set<Solid> {
    const { size } = this.bounds(solids);
    const axis = size.indexOf(Math.max(...size));
    const position = (solid: Solid): number =>
      this.about(solid).corners.reduce((sum, corner) => sum + corner[axis], 0);
    return new Set(solids.toSorted((a, b) => position(a) - position(b)).slice(0, solids.length >> 1));
  }
}

/** In each group, the first solids share a frame, the second solids share another, and no pair stands twice. */
export function buildHierarchy(groups: readonly (readonly SolidPair[])[], margin: number): PairNode[] {
  const builder = new Builder(margin);
  groups.forEach((pairs, group) => builder.add(pairs, group));
  return builder.nodes;
}
