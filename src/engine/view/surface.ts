import { compileFunction } from '../formula/compile.ts';
import type { NodeId } from '../formula/graph.ts';
import { withinOneTurn } from '../manifold/kernel/periodic-conditions.ts';
import { addScaled, dot, normalise } from '../math/arrays.ts';
import { wrapped } from '../math/metric.ts';
import { Random } from '../math/random.ts';
import { cross, triple } from '../math/vector3.ts';
import type { Box, ConstraintSystem, Formula } from '../problem/system.ts';
import { coverWith, type Site } from './continuation.ts';
import { MeshBuilder, type Placer } from './mesh.ts';
import { Cutter, type Regions } from './pieces.ts';
import { Sheet } from './sheet.ts';
import type { Placement, Surface } from './stage.ts';
import { Subspace } from './subspace.ts';

export interface SurfaceRequest {
  readonly system: ConstraintSystem;
  /** The variables to mesh among. Formulas that need others are ignored. */
  readonly variables: readonly number[];
  /** How many of them, from the first, lie along the scene's axes. */
  readonly axisCount: number;
  readonly placement: Placement;
  /** Whether the variables have different units. */
  readonly unlike: boolean;
  /** States on the manifold. */
  readonly seeds: readonly Float64Array[];
  /** Boxes to paint on, as they cannot be drawn as boxes. */
  readonly boxes: readonly Box[];
  /** The obstacles to cut out. By default, those that surround the free space. */
  readonly cut?: readonly number[];
}

const MOST_VARIABLES = 24;
const MOST_WALLS = 24;
const SITES = { curve: 800, surface: 3500, walls: 8000 };
const RANDOM_SEEDS = 150;

class Mesher {
  private readonly request: SurfaceRequest;
  private readonly space: Subspace;
  private readonly builder = new MeshBuilder();
  private readonly scattered: number[][];

  constructor(request: SurfaceRequest) {
    const random = new Random(1);
    this.request = request;
    this.space = new Subspace(request.system, request.variables, request.unlike);
    const scatter = (): number[] => this.space.reaches.map((reach) => reach * (2 * random.next() - 1));
    this.scattered = Array.from({ length: RANDOM_SEEDS }, scatter);
  }

  mesh(): Surface {
    const { space, request } = this;
    const size = space.variables.length;
    const equations = request.system.equations.filter(({ node }) => space.holds(node));
    const conditions = request.system.conditions
      .filter(({ node }) => space.holds(node))
      .map((where) => ({ ...where, node: withinOneTurn(request.system, where) }));
    const pinned = space.reaches.flatMap((reach, i) => (reach ? [] : [space.graph.input(i)]));
    const sheet = new Sheet(space.graph, size, [...equations.map(({ node }) => space.copy(node)), ...pinned]);
    const ends = request.seeds.map((state) => space.toPoint(state));
    // At a singular end the rank is too low, so a nearby point is asked too.
    const nearby = ends.map((end) => end.map((value, i) => value + 1e-8 * this.scattered[0][i]));
    const dimension = Math.min(...[...ends, ...nearby].map((point) => sheet.dimensionAt(point)));
    if (dimension === 1 || dimension === 2)
      this.addManifold(sheet, dimension, conditions, [...ends, ...nearby]);
    else if (dimension === 3 && size === 3) {
      this.addWalls(conditions);
      this.addSkin();
    }
    const isWhole = size === request.system.variables.length && size === request.axisCount;
    return this.builder.finish(size > 2 && !(isWhole && dimension === 2));
  }

  private addManifold(sheet: Sheet, dimension: number, conditions: Formula[], ends: number[][]): void {
    const { space, request } = this;
    const { system } = request;
    const isCut = ({ node, field }: Formula): boolean =>
      request.cut ? request.cut.includes(Number(field[1])) : sheet.size > dimension && this.surrounds(node);
    const cut = conditions.filter(isCut);
    const painted = conditions.filter((condition) => !cut.includes(condition));
    const boxes = request.boxes.filter(({ sides }) =>
      sides.every(({ variable }) => space.variables.includes(variable)),
    );
    const outside = space.any([space.outOfBounds(), ...cut.map(({ node }) => space.copy(node))]);
    const gone = space.any([outside, ...space.bands().map((band) => space.outside(band))]);
    const regions = {
      gone,
      blocked: [...painted.map(({ node }) => space.copy(node)), ...boxes.map((box) => space.inBox(box))],
      cost: system.cost && space.holds(system.cost.node) ? space.copy(system.cost.node) : space.graph.one,
      collides: this.collisionTest(),
    };
    // What is cut to shape, like the Möbius strip from its cubic, shows only the sheets that the ends are on.
    const seeds = cut.length ? ends : [...ends, ...this.scattered];
    this.add(sheet, dimension, seeds, outside, regions, dimension === 1 ? SITES.curve : SITES.surface);
  }

  /** The boundary of the volume that the inequalities leave. */
  private addSkin(): void {
    const { space } = this;
    const { graph } = space;
    const bands = space.bands().slice(0, MOST_WALLS / 2);
    for (const band of bands) {
      const others = bands.filter(({ node }) => node !== band.node).map((other) => space.outside(other));
      const regions = { gone: space.any([space.outOfBounds(), ...others]), blocked: [], cost: graph.one };
      for (const limit of [band.low, band.high].filter(Number.isFinite)) {
        const sheet = new Sheet(graph, 3, [graph.sub(space.copy(band.node), graph.constant(limit))]);
        this.add(
          sheet,
          2,
          this.scattered,
          space.outOfBounds(),
          regions,
          SITES.walls / Math.max(4, bands.length),
        );
      }
    }
  }

  /** Obstacles in a volume: the zeros of each comparison, wherever it decides the condition. */
  private addWalls(conditions: Formula[]): void {
    const { space } = this;
    const { graph } = space;
    const source = space.system.graph;
    const isComparison = (id: NodeId): boolean => source.nodes[id].operation.startsWith('less');
    const walls = conditions
      .flatMap(({ node }) =>
        source
          .reachable([node])
          .filter(isComparison)
          .map((comparison) => [node, comparison]),
      )
      .slice(0, MOST_WALLS);
    for (const [condition, comparison] of walls) {
      const [left, right] = source.nodes[comparison].operands.map((operand) => space.copy(operand));
      const [yes, no] = [graph.one, graph.zero].map((value) => space.copy(condition, [[comparison, value]]));
      const indifferent = graph.select(yes, no, graph.apply('not', no));
      const regions = {
        gone: space.any([space.outOfBounds(), indifferent]),
        blocked: [graph.one],
        cost: graph.one,
      };
      const sheet = new Sheet(graph, 3, [graph.sub(left, right)]);
      this.add(
        sheet,
        2,
        this.scattered,
        space.outOfBounds(),
        regions,
        SITES.walls / Math.max(4, walls.length),
      );
    }
  }

  private add(
    sheet: Sheet,
    dimension: number,
    seeds: number[][],
    outside: NodeId,
    regions: Omit<Regions, 'seams'>,
    sites: number,
  ): void {
    const { graph, periods } = this.space;
    const seams = periods
      .slice(0, this.request.axisCount)
      .flatMap((period, i) =>
        period ? [-0.5, 0.5].map((side) => graph.sub(graph.input(i), graph.constant(side * period))) : [],
      );
    const isOutside = this.predicate(outside);
    const cover = coverWith(
      { sheet, dimension, periods, seeds, isInside: (point) => !isOutside(point) },
      sites,
    );
    const cutter = new Cutter(graph, sheet.size, { ...regions, seams });
    const { variables } = this.space;
    const columns = [...this.request.system.variables.keys()].map((index) => variables.indexOf(index));
    for (const site of cover.sites) {
      if (!columns.includes(-1) && !isOutside(site.point))
        this.builder.states.push(...columns.map((i) => this.space.value(site.point, i)));
      const facing = this.normal(site);
      const corners = cover.cell(site).map((corner) => {
        const normal = this.normal(corner);
        const sign = dot(normal, facing) < 0 ? -1 : 1;
        return cutter.corner(
          corner.point,
          triple((i) => sign * normal[i]),
        );
      });
      if (corners.length)
        this.builder.add(
          cutter.cut(
            corners,
            cutter.corner(
              site.point,
              triple((i) => facing[i]),
            ),
          ),
          this.place,
          dimension === 1,
        );
    }
  }

  private readonly place: Placer = (point, centre) => {
    const { space, request } = this;
    const { origin, scale } = request.placement;
    const moved = point.map((value, i) => value + wrapped(centre[i], space.periods[i]) - centre[i]);
    return triple((i) => (i < request.axisCount ? (space.value(moved, i) - origin[i]) * scale[i] : 0));
  };

  private normal({ point, tangents }: Site): number[] {
    if (tangents.length < 2) return [0, 0, 1];
    const here = this.place(point, point);
    const [u, v] = tangents.map((tangent) => {
      const moved = point.slice();
      addScaled(moved, 1, tangent);
      const there = this.place(moved, point);
      return triple((i) => there[i] - here[i]);
    });
    const normal = [...cross(u, v)];
    return normalise(normal) ? normal : [0, 0, 1];
  }

  private predicate(condition: NodeId): (point: readonly number[]) => boolean {
    const { input, output, run } = compileFunction(this.space.graph, this.space.variables.length, [
      condition,
    ]);
    return (point) => {
      input.set(point);
      run();
      return output[0] !== 0;
    };
  }

  /** Whether an obstacle holds everywhere on the faces of the bounds, as far as a sample tells. */
  private surrounds(condition: NodeId): boolean {
    const { reaches } = this.space;
    const holds = this.predicate(this.space.copy(condition));
    return this.scattered.every((point, i) => {
      const axis = i % point.length;
      return holds(point.with(axis, Math.sign(point[axis]) * reaches[axis]));
    });
  }

  private collisionTest(): Regions['collides'] {
    const { space } = this;
    const { bodies, variables } = space.system;
    if (!bodies || space.variables.length < variables.length) return undefined;
    const state = new Float64Array(variables.length);
    return (point) => {
      space.variables.forEach((index, i) => (state[index] = space.value(point, i)));
      return !bodies.isFree(state);
    };
  }
}

/** Meshes a curve or a surface with its obstacles, or the obstacles in a volume. Anything else is empty. */
export function meshSurface(request: SurfaceRequest | null): Surface {
  const isMeshable = request && request.variables.length > 0 && request.variables.length <= MOST_VARIABLES;
  return isMeshable ? new Mesher(request).mesh() : new MeshBuilder().finish(false);
}
