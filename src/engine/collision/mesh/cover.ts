import { triple, vectorAt, type Vector3 } from '../../math/vector3.ts';
import { extentOfPoints, type TriangleMesh } from './triangle-mesh.ts';

const MOST_VERTICES = 160;
/** Along the longest side. */
const CELLS = 16;

interface Balls {
  readonly centres: readonly Vector3[];
  readonly radius: number;
}

const covers = new WeakMap<TriangleMesh, Balls>();

function gridCover(vertices: Float64Array): Balls {
  const { low, high } = extentOfPoints(vertices);
  const width = Math.max(...triple((i) => high[i] - low[i])) / CELLS || 1;
  const row = CELLS + 1;
  const strides = [1, row, row * row];
  const filled = new Uint8Array(row * row * row);
  for (let at = 0; at < vertices.length; at += 3) {
    let cell = 0;
    for (let i = 0; i < 3; i++) cell += strides[i] * Math.round((vertices[at + i] - low[i]) / width);
    filled[cell] = 1;
  }
  const centres: Vector3[] = [];
  filled.forEach((isFilled, cell) => {
    if (!isFilled) return;
    const place = triple((i) => Math.floor(cell / strides[i]) % row);
    const seesAnother = (axis: number, step: number): boolean => {
      for (let to = place[axis] + step; to >= 0 && to < row; to += step) {
        if (filled[cell + (to - place[axis]) * strides[axis]]) return true;
      }
      return false;
    };
    // A cell between two others adds nothing to the hull.
    if (place.some((_, axis) => seesAnother(axis, -1) && seesAnother(axis, 1))) return;
    centres.push(triple((i) => low[i] + place[i] * width));
  });
  return { centres, radius: (Math.sqrt(3) * width) / 2 };
}

/** A few equal balls whose convex hull holds the mesh. */
export function meshCover(mesh: TriangleMesh): Balls {
  const { vertices } = mesh;
  const length = vertices.length / 3;
  const cover =
    covers.get(mesh) ??
    (length > MOST_VERTICES
      ? gridCover(vertices)
      : { centres: Array.from({ length }, (_, i) => vectorAt(vertices, 3 * i)), radius: 0 });
  covers.set(mesh, cover);
  return cover;
}
