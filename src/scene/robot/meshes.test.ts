import { IcosahedronGeometry } from 'three';
import { mergeVertices } from 'three/addons/utils/BufferGeometryUtils.js';
import { expect, it } from 'vitest';
import { coarsenTo, creasedGeometry } from './meshes.ts';

const welded = mergeVertices(new IcosahedronGeometry(1, 30).deleteAttribute('uv').deleteAttribute('normal'));
const ball = { vertices: welded.attributes.position.array, triangles: Uint32Array.from(welded.index.array) };

it('shades a ball smoothly and a tetrahedron face by face', () => {
  const { position, normal } = creasedGeometry(ball).attributes;
  expect(position.count).toBe(ball.vertices.length / 3);
  expect(Math.max(...position.array.map((value, i) => Math.abs(value - normal.array[i])))).toBeLessThan(0.01);
  const corner = {
    vertices: [0, 0, 0, 1, 0, 0, 0, 1, 0, 0, 0, 1],
    triangles: Uint32Array.of(0, 2, 1, 0, 1, 3, 0, 3, 2, 1, 2, 3),
  };
  expect(creasedGeometry(corner).attributes.position.count).toBe(12);
});

it('coarsens to a share of the triangles, on nearly the same surface', () => {
  const { vertices, triangles } = coarsenTo(ball, 0.1);
  expect(triangles.length / ball.triangles.length).toBeLessThanOrEqual(0.1);
  expect(triangles.length / ball.triangles.length).toBeGreaterThan(0.03);
  for (let at = 0; at < vertices.length; at += 3)
    expect(Math.hypot(...vertices.slice(at, at + 3))).toBeGreaterThan(0.98);
});
