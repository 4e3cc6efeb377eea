import {
  BoxGeometry,
  BufferAttribute,
  BufferGeometry,
  CapsuleGeometry,
  CylinderGeometry,
  Matrix4,
  SphereGeometry,
  Vector3,
} from 'three';
import { ConvexGeometry } from 'three/addons/geometries/ConvexGeometry.js';
import { mergeGeometries } from 'three/addons/utils/BufferGeometryUtils.js';
import type { Shape, Solid } from '../engine/collision/shape.ts';
import { rawColor } from './materials.ts';

/** Above this many solids, round ones get fewer facets. */
const MANY = 60;

function shapeGeometry(shape: Shape, facets: number): BufferGeometry {
  if (shape.type === 'box') return new BoxGeometry(...shape.size);
  if (shape.type === 'sphere') return new SphereGeometry(shape.radius, facets, Math.ceil(0.6 * facets));
  if (shape.type === 'hull') return new ConvexGeometry(shape.points.map((point) => new Vector3(...point)));
  const { radius, length } = shape;
  const alongY =
    shape.type === 'capsule'
      ? new CapsuleGeometry(radius, length, facets / 4, facets)
      : new CylinderGeometry(radius, radius, length, facets);
  return alongY.rotateX(Math.PI / 2);
}

export function poseMatrix([a, b, c, d, e, f, g, h, i, x, y, z]: readonly number[]): Matrix4 {
  return new Matrix4(a, b, c, x, d, e, f, y, g, h, i, z, 0, 0, 0, 1);
}

/** A solid within its frame. */
export function solidGeometry({ shape, pose }: Solid, facets = 24): BufferGeometry {
  return shapeGeometry(shape, facets).applyMatrix4(poseMatrix(pose)).deleteAttribute('uv');
}

/** All in one geometry, each vertex with its frame and any colour of its own. */
export function mergeSolids(solids: readonly Solid[]): BufferGeometry {
  const parts = solids.map((solid) => {
    const geometry = solidGeometry(solid, solids.length > MANY ? 12 : 24);
    const { count } = geometry.attributes.position;
    const paint = solid.color ? [...rawColor(solid.color), 1] : [0, 0, 0, 0];
    if (!geometry.index) geometry.setIndex(Array.from({ length: count }, (_, i) => i));
    return geometry
      .setAttribute('frame', new BufferAttribute(new Float32Array(count).fill(solid.frame), 1))
      .setAttribute(
        'paint',
        new BufferAttribute(
          new Float32Array(4 * count).map((_, i) => paint[i % 4]),
          4,
        ),
      );
  });
  return parts.length ? mergeGeometries(parts) : new BufferGeometry();
}
