import type { Vector3 } from '../math/vector3.ts';
import { rims, type Corner, type Piece } from './pieces.ts';
import type { Surface, Triangles } from './stage.ts';

interface Growing {
  readonly positions: number[];
  readonly normals: number[];
  readonly costs: number[];
  readonly curve: number[];
}

/** Where a point of a piece goes in the scene. The piece's centre decides on which side of a seam. */
export type Placer = (point: readonly number[], centre: readonly number[]) => Vector3;

/** A few extreme costs, as beside a pole, should not wash out the rest. */
const COST_OUTLIERS = 0.02;

/** Collects pieces into the arrays that the scene draws. */
export class MeshBuilder {
  readonly states: number[] = [];
  private readonly free: Growing = { positions: [], normals: [], costs: [], curve: [] };
  private readonly blocked: Growing = { positions: [], normals: [], costs: [], curve: [] };
  private readonly outline: number[] = [];

  add(pieces: readonly Piece[], place: Placer, isCurve: boolean): void {
    for (const { corners, centre, paint } of pieces) {
      if (paint === 'gone') continue;
      const { positions, normals, costs, curve } = this[paint];
      const placed = corners.map(({ point }) => place(point, centre));
      if (isCurve) curve.push(...placed.flat());
      for (let fan = 2; fan < corners.length; fan++) {
        for (const i of [0, fan - 1, fan]) {
          const { normal, cost }: Corner = corners[i];
          positions.push(placed[i][0], placed[i][1], placed[i][2]);
          normals.push(normal[0], normal[1], normal[2]);
          costs.push(cost);
        }
      }
    }
    if (isCurve || pieces.length === 1) return;
    for (const [from, to, { centre }] of rims(pieces)) {
      this.outline.push(...place(from.point, centre), ...place(to.point, centre));
    }
  }

  finish(seeThrough: boolean): Surface {
    const costs = Float64Array.from(this.free.costs.filter(Number.isFinite)).sort();
    const [low, high] = [costs[0], costs[Math.floor((costs.length - 1) * (1 - COST_OUTLIERS))]];
    const costRange = high > low ? ([low, high] as const) : null;
    const shade = (cost: number): number => Math.min(1, (cost - low) / (high - low)) || 0;
    const triangles = (part: Growing, shaded: boolean): Triangles => ({
      positions: new Float32Array(part.positions),
      normals: new Float32Array(part.normals),
      shades: new Float32Array(shaded ? part.costs.map(shade) : []),
    });
    return {
      free: triangles(this.free, costRange !== null),
      blocked: triangles(this.blocked, false),
      freeCurve: new Float32Array(this.free.curve),
      blockedCurve: new Float32Array(this.blocked.curve),
      outline: new Float32Array(this.outline),
      states: new Float64Array(this.states),
      costRange,
      seeThrough,
    };
  }
}
