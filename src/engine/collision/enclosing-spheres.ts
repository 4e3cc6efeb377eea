import { hypot } from '../math/elementary.ts';
import { transformPoint } from '../math/pose.ts';
import { ORIGIN, triple } from '../math/vector3.ts';
import { boundsOf, type Bounds } from './collider.ts';
import { fitSpheres, type Sphere } from './mesh/sphere-fit.ts';
import type { Shape, Solid } from './shape.ts';

const fitted = new WeakMap<object, Map<number, Sphere[]>>();

/** One sphere around each cell of a grid whose cells are as near to cubes as the count allows. */
function aroundBox({ centre, size }: Bounds, count: number): Sphere[] {
  let cells = [1, 1, 1];
  for (;;) {
    const widths = size.map((side, i) => side / cells[i]);
    const axis = widths.indexOf(Math.max(...widths));
    const finer = cells.with(axis, cells[axis] + 1);
    if (finer[0] * finer[1] * finer[2] > count) break;
    cells = finer;
  }
  const strides = [1, cells[0], cells[0] * cells[1]];
  const radius = hypot(...size.map((side, i) => side / cells[i] / 2));
  return Array.from({ length: strides[2] * cells[2] }, (_, cell) => ({
    centre: triple(
      (i) => centre[i] + size[i] * (((Math.floor(cell / strides[i]) % cells[i]) + 0.5) / cells[i] - 0.5),
    ),
    radius,
  }));
}

function aroundShape(shape: Shape, count: number): Sphere[] {
  if (shape.type === 'sphere') return [{ centre: ORIGIN, radius: shape.radius }];
  if (shape.type === 'box') return aroundBox({ centre: ORIGIN, size: shape.size }, count);
  if (shape.type === 'hull') return aroundBox(boundsOf(shape.points), count);
  if (shape.type === 'mesh') {
    const byCount = fitted.get(shape.mesh) ?? new Map<number, Sphere[]>();
    const spheres = byCount.get(count) ?? fitSpheres(shape.mesh, count);
    fitted.set(shape.mesh, byCount.set(count, spheres));
    return spheres;
  }
  const { type, radius, length } = shape;
  if (type === 'capsule' && count === 1) return [{ centre: ORIGIN, radius: radius + length / 2 }];
  // A capsule's end spheres sit on the ends of its axis, and so hold its caps.
  const spacing = length / (type === 'capsule' ? count - 1 : count);
  return Array.from({ length: count }, (_, i) => ({
    centre: [0, 0, (i - (count - 1) / 2) * spacing],
    radius: hypot(radius, spacing / 2),
  }));
}

/** Up to `count` spheres, in the solid's frame, whose union holds the solid. */
export function enclosingSpheres({ shape, pose }: Pick<Solid, 'shape' | 'pose'>, count: number): Sphere[] {
  return aroundShape(shape, count).map(({ centre, radius }) => ({
    centre: transformPoint(pose, centre),
    radius,
  }));
}
