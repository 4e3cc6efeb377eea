// What the page shows of the submanifolds and their graph, as plain data.
import { cos } from '../../math/elementary.ts';
import {
  angleAbout,
  cross,
  minus,
  norm,
  plus,
  times,
  unit,
  vectorAt,
  type Vector3,
} from '../../math/vector3.ts';
import type { Body } from './body.ts';
import { edgesOf, sectionOf, widened, type Bounds } from './bounds.ts';
import type { Vertex } from './connectivity.ts';
import type { ConstraintSet } from './constraint-sets.ts';
import { embed } from './factor.ts';
import { ProjectedSubmanifold } from './numerical/projected-submanifold.ts';
import type { RotationType } from './rotation.ts';
import type { Constraint } from './solver/constraint.ts';
import { solve } from './solver/solve.ts';
import { Submanifold } from './submanifold.ts';
import type { Translation } from './translation.ts';

/** Where the constrained point may be, in the world. */
interface Drawing {
  /** Polylines. */
  readonly lines: readonly (readonly Vector3[])[];
  /** Three corners for each triangle. */
  readonly faces: readonly Vector3[];
  /** A point of it: where the label goes, and all there is to draw if it has no lines. */
  readonly mark: Vector3;
}

export interface OverlayVertex extends Drawing {
  readonly label: string;
  readonly dimension: number;
  /** Null if it has no closed form. */
  readonly form: {
    readonly translation: Translation['type'];
    readonly rotation: RotationType;
    /** Whether the locus moves with the body, through a point of the world. That point is then the drawing. */
    readonly pivots: boolean;
  } | null;
  readonly parents: readonly number[];
}

/** A vertex's index is the group of its roadmap nodes. */
export interface RigidOverlay {
  readonly vertices: readonly OverlayVertex[];
  /** The vertices that hold each end. */
  readonly start: readonly number[];
  readonly goal: readonly number[];
  /** The length that stands for the whole problem. */
  readonly size: number;
}

const ROUND_STEPS = 48;
const HEIGHT_STEPS = 16;

/** The point at the given shares of the parameters' ranges. */
function pointAt(translation: Translation, ...shares: number[]): Vector3 {
  const [coordinates, point] = [new Float64Array(3), new Float64Array(3)];
  const z = translation.ranges.map(([low, high], i) => low + shares[i] * (high - low));
  embed(translation, z, 0, coordinates);
  translation.place(coordinates, point);
  return vectorAt(point);
}

function sweep<T>(steps: number, at: (share: number) => T): T[] {
  return Array.from({ length: steps + 1 }, (_, i) => at(i / steps));
}

/** The highest point for a sign of 1, and the lowest for −1. */
function extreme(points: readonly Vector3[], sign: number): Vector3 {
  const height = ([x, y, z]: Vector3): number => sign * (z + (y - x) / 100);
  return points.reduce((best, point) => (height(point) > height(best) ? point : best));
}

function drawPlane(translation: Translation, room: Bounds): Drawing {
  const [origin, u, v] = [pointAt(translation, 0, 0), pointAt(translation, 1, 0), pointAt(translation, 0, 1)];
  const normal = unit(cross(minus(u, origin), minus(v, origin)));
  const corners = sectionOf(room, origin, normal);
  const middle = corners.reduce((sum, corner) => plus(sum, corner, 1 / corners.length), times(origin, 0));
  const bearing = (corner: Vector3): number => angleAbout(normal, minus(u, origin), minus(corner, middle));
  corners.sort((a, b) => bearing(a) - bearing(b));
  return {
    lines: [[...corners, ...corners.slice(0, 1)]],
    faces: corners.flatMap((corner, i) => [middle, corner, corners[(i + 1) % corners.length]]),
    mark: corners.length ? extreme(corners, 1) : origin,
  };
}

/** A sphere or cylinder, as rings along its height. */
function drawRings(translation: Translation): Drawing {
  const rings = sweep(HEIGHT_STEPS, (share) => {
    const height = (1 - cos(Math.PI * share)) / 2;
    return sweep(ROUND_STEPS, (turn) => pointAt(translation, height, turn));
  });
  const faces = rings
    .slice(1)
    .flatMap((ring, i) =>
      ring.slice(1).flatMap((point, j) => [point, ring[j], rings[i][j], point, rings[i][j], rings[i][j + 1]]),
    );
  return { lines: rings.filter((_, i) => i % 4 === 0), faces, mark: extreme(rings.flat(), 1) };
}

function draw({ translation, side, anchor }: Submanifold, { bounds, tolerance }: Body): Drawing {
  const { type } = translation;
  if (side === 'world') return { lines: [], faces: [], mark: anchor };
  if (type === 'point') return { lines: [], faces: [], mark: pointAt(translation) };
  if (type === 'free') return { lines: edgesOf(bounds), faces: [], mark: bounds.high };
  // The tolerance keeps a plane that lies on a side of the bounds.
  if (type === 'plane') return drawPlane(translation, widened(bounds, norm(anchor) + tolerance));
  if (type === 'sphere' || type === 'cylinder') return drawRings(translation);
  const line = sweep(type === 'line' ? 1 : ROUND_STEPS, (share) => pointAt(translation, share));
  // Planes are labelled at their highest corner, where the line between two of them may end.
  return { lines: [line], faces: [], mark: extreme(line, -1) };
}

/** Without a closed form, the loci of the single constraints show what holds the body. */
function drawEach(constraints: readonly Constraint[], body: Body): Drawing {
  const drawings = constraints
    .filter(({ measure }) => measure === 'distance')
    .flatMap((constraint) => {
      const solution = solve([constraint], body.size);
      return solution.status === 'solved' ? solution.branches : [];
    })
    .map((branch) => draw(new Submanifold(branch, body), body));
  return {
    lines: drawings.flatMap(({ lines }) => lines),
    faces: drawings.flatMap(({ faces }) => faces),
    mark: drawings.at(-1)?.mark ?? body.bounds.high,
  };
}

export function describeVertex(vertex: Vertex, sets: readonly ConstraintSet[], body: Body): OverlayVertex {
  const { label, submanifold, parents } = vertex;
  const { dimension, translation, rotation, side } = submanifold;
  if (submanifold instanceof ProjectedSubmanifold) {
    const constraints = vertex.sets.flatMap((set) => sets[set].constraints);
    // An intersection's constraints are drawn with its sets.
    const drawing = { ...drawEach(constraints, body), ...(parents.length ? { lines: [], faces: [] } : {}) };
    return { label, dimension, parents, form: null, ...drawing };
  }
  const form = { translation: translation.type, rotation: rotation.type, pivots: side === 'world' };
  return { label, dimension, parents, form, ...draw(submanifold, body) };
}
