import { compileFunction, type CompiledFunction } from '../formula/compile.ts';
import type { Graph, NodeId } from '../formula/graph.ts';
import { triple, type Vector3 } from '../math/vector3.ts';

export type Paint = 'free' | 'blocked' | 'gone';

export interface Corner {
  readonly point: readonly number[];
  readonly normal: Vector3;
  /** Whether each obstacle holds, then the value of every splitter. */
  readonly values: readonly number[];
  readonly cost: number;
}

export interface Piece {
  readonly corners: readonly Corner[];
  readonly centre: readonly number[];
  readonly paint: Paint;
}

export interface Regions {
  /** Conditions: where the manifold is painted as some obstacle, and where it is left out. */
  readonly blocked: readonly NodeId[];
  readonly gone: NodeId;
  /** More formulas to split along. */
  readonly seams: readonly NodeId[];
  readonly cost: NodeId;
  readonly collides?: (point: readonly number[]) => boolean;
}

const BISECTIONS = 7;
/** The compiled outputs: whether a point is gone, its cost, and then a corner's `values`. */
const FIRST_VALUE = 2;
/** With more splitters than this, an obstacle splits only the cells that it has a corner of. */
const FEW_SPLITTERS = 100;

/**
 * The formulas along whose zeros a condition can change or has a kink, innermost first. Between them all is
 * smooth, so even a band much thinner than a cell shows as a change of sign.
 */
function splitters(graph: Graph, conditions: NodeId[]): NodeId[] {
  return graph.reachable(conditions).flatMap((id) => {
    const { operation, operands } = graph.nodes[id];
    if (operation === 'abs' || operation === 'square') return [operands[0]];
    const compares = ['less', 'lessOrEqual', 'min', 'max'].includes(operation);
    return compares ? [graph.sub(operands[0], operands[1])] : [];
  });
}

function between(a: readonly number[], b: readonly number[], share: number): number[] {
  return a.map((value, i) => value + share * (b[i] - value));
}

/** Cuts cells along the edges of obstacles and bounds, so that each piece has one paint. */
export class Cutter {
  private readonly compiled: CompiledFunction;
  private readonly collides: Regions['collides'];
  /** Places in a corner's values: of the splitters for every cell, and of those for each obstacle's cells. */
  private readonly always: number[];
  private readonly byObstacle: number[][];

  constructor(graph: Graph, size: number, { blocked, gone, seams, cost, collides }: Regions) {
    const all = [...new Set([...splitters(graph, [...blocked, gone]), ...seams])];
    const places = new Map(all.map((node, i) => [node, blocked.length + i]));
    const placesOf = (nodes: NodeId[]): number[] => nodes.flatMap((node) => places.get(node) ?? []);
    const isCrowded = all.length > FEW_SPLITTERS;
    this.always = placesOf(isCrowded ? [...splitters(graph, [gone]), ...seams] : all);
    if (collides) this.always.push(blocked.length + all.length);
    this.byObstacle = blocked.map((condition) => (isCrowded ? placesOf(splitters(graph, [condition])) : []));
    this.compiled = compileFunction(graph, size, [gone, cost, ...blocked, ...all]);
    this.collides = collides;
  }

  corner(point: readonly number[], normal: Vector3): Corner {
    const output = this.evaluate(point);
    const values: number[] = [];
    for (let i = FIRST_VALUE; i < output.length; i++) values.push(output[i]);
    if (this.collides) values.push(this.collides(point) ? 1 : -1);
    return { point, normal, values, cost: output[1] };
  }

  /** Pieces that touch share their corners. A cell of two corners is a stretch of a curve. */
  cut(cell: readonly Corner[], middle: Corner): Piece[] {
    let parts = [cell];
    const touching = this.byObstacle.filter((own, i) => own.length && cell.some(({ values }) => values[i]));
    for (const splitter of touching.length ? new Set([...touching.flat(), ...this.always]) : this.always) {
      const crosses = (part: readonly Corner[]): boolean =>
        part.some(({ values }) => values[splitter] > 0 !== part[0].values[splitter] > 0);
      if (!parts.some(crosses)) continue;
      // Wedges follow a curved edge more closely than the whole cell would.
      if (parts[0] === cell && cell.length > 2)
        parts = cell.map((corner, i) => [middle, corner, cell[(i + 1) % cell.length]]);
      const made: Corner[][] = [];
      parts = parts.flatMap((part) => (crosses(part) ? this.split(part, splitter, made) : [part]));
    }
    return parts.map((corners) => {
      const centre = cell[0].point.map(
        (_, i) => corners.reduce((sum, { point }) => sum + point[i], 0) / corners.length,
      );
      const output = this.evaluate(centre);
      const gone = output[0];
      const blocked = this.byObstacle.some((_, i) => output[FIRST_VALUE + i]);
      return {
        corners,
        centre,
        paint: gone ? 'gone' : blocked || this.collides?.(centre) ? 'blocked' : 'free',
      };
    });
  }

  private evaluate(point: readonly number[]): Float64Array {
    const { input, output, run } = this.compiled;
    for (let i = 0; i < point.length; i++) input[i] = point[i];
    run();
    return output;
  }

  /** `made` lists the crossings so far as (below, above, crossing). */
  private split(part: readonly Corner[], splitter: number, made: Corner[][]): Corner[][] {
    const sides: Corner[][] = [[], []];
    const sideOf = (corner: Corner): number => Number(corner.values[splitter] > 0);
    part.forEach((corner, i) => {
      const next = part[(i + 1) % part.length];
      sides[sideOf(corner)].push(corner);
      if (sideOf(corner) === sideOf(next)) return;
      const [below, above] = sideOf(next) ? [corner, next] : [next, corner];
      const known = made.find((entry) => entry[0] === below && entry[1] === above)?.[2];
      const crossing = known ?? this.crossing(below, above, splitter);
      if (!known) made.push([below, above, crossing]);
      for (const side of sides) if (!side.includes(crossing)) side.push(crossing);
    });
    return sides;
  }

  private crossing(below: Corner, above: Corner, splitter: number): Corner {
    const normal = triple((i) => below.normal[i] + above.normal[i]);
    for (let i = 0; i < BISECTIONS; i++) {
      const middle = this.corner(between(below.point, above.point, 0.5), normal);
      if (middle.values[splitter] > 0) above = middle;
      else below = middle;
    }
    const share = below.values[splitter] / (below.values[splitter] - above.values[splitter]);
    const length = Math.hypot(...normal) || 1;
    return this.corner(
      between(below.point, above.point, share || 0),
      triple((i) => normal[i] / length),
    );
  }
}

/** The edges between pieces of different paint. */
export function rims(pieces: readonly Piece[]): [Corner, Corner, Piece][] {
  return pieces.flatMap((piece) => {
    const others = pieces.filter(({ paint }) => paint < piece.paint);
    return piece.corners.flatMap((corner, i): [Corner, Corner, Piece][] => {
      const next = piece.corners[(i + 1) % piece.corners.length];
      const other = others.find(({ corners }) => corners.includes(corner) && corners.includes(next));
      return other ? [[corner, next, other]] : [];
    });
  });
}
