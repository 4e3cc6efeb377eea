import {
  BufferAttribute,
  BufferGeometry,
  InstancedBufferGeometry,
  InstancedInterleavedBuffer,
  InterleavedBufferAttribute,
} from 'three';
import type { Triangles } from '../engine/view/stage.ts';
import { VERTEX_SIZE } from '../worker/batch.ts';

/** Points of x, y, z as vertices of group 0. */
export function toVertices(points: ArrayLike<number>): Float32Array {
  const vertices = new Float32Array((points.length / 3) * VERTEX_SIZE);
  for (let i = 0; i < points.length; i++) vertices[i + Math.floor(i / 3)] = points[i];
  return vertices;
}

/** For the plain and dot shaders. Its draw range must be kept finite, as it has no `position` to count. */
export function vertexGeometry(vertices: Float32Array): BufferGeometry {
  const geometry = new BufferGeometry().setAttribute('vertex', new BufferAttribute(vertices, VERTEX_SIZE));
  geometry.setDrawRange(0, vertices.length / VERTEX_SIZE);
  return geometry;
}

export function segmentBuffer(vertices: Float32Array): InstancedInterleavedBuffer {
  return new InstancedInterleavedBuffer(vertices, 2 * VERTEX_SIZE);
}

/** A quad for each pair of vertices. */
export function strokeGeometry(buffer: InstancedInterleavedBuffer): InstancedBufferGeometry {
  const geometry = new InstancedBufferGeometry();
  geometry.setAttribute(
    'position',
    new BufferAttribute(Float32Array.of(-1, -1, 0, 1, -1, 0, 1, 1, 0, -1, 1, 0), 3),
  );
  geometry.setAttribute('tail', new InterleavedBufferAttribute(buffer, VERTEX_SIZE, 0));
  geometry.setAttribute('head', new InterleavedBufferAttribute(buffer, VERTEX_SIZE, VERTEX_SIZE));
  geometry.setIndex([0, 1, 2, 0, 2, 3]);
  geometry.instanceCount = buffer.count;
  return geometry;
}

/** Strokes between pairs of points. */
export function segmentGeometry(points: ArrayLike<number>): InstancedBufferGeometry {
  return strokeGeometry(segmentBuffer(toVertices(points)));
}

export function triangleGeometry({ positions, normals, shades }: Triangles): BufferGeometry {
  return new BufferGeometry()
    .setAttribute('position', new BufferAttribute(positions, 3))
    .setAttribute('normal', new BufferAttribute(normals, 3))
    .setAttribute(
      'shade',
      new BufferAttribute(shades.length ? shades : new Float32Array(positions.length / 3), 1),
    );
}
