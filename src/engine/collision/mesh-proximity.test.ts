import { Line3, Ray, Triangle, Vector3 } from 'three';
import { describe, expect, it } from 'vitest';
import { binMesh, boxMesh, cornersOfTriangles, torusMesh } from '../../testing/meshes.ts';
import { matrixOf, randomShape, randomTriple, SHAPE_TYPES } from '../../testing/solids.ts';
import { IDENTITY, poseFrom } from '../math/pose.ts';
import { Random } from '../math/random.ts';
import { Collider } from './collider.ts';
import { merged, scaling, transformed, welded } from './mesh/triangle-mesh.ts';
import { FINE, Proximity } from './proximity.ts';
import { WORLD } from './shape.ts';
import { coverOf } from './solid.ts';

const proximity = new Proximity();
const gap = (a, b, enough = Infinity, tolerance = FINE) => {
  Object.assign(proximity, { enough, tolerance });
  proximity.measure(new Collider({ ...a, frame: WORLD }), new Collider({ ...b, frame: WORLD }));
  return proximity.gap;
};
const solid = (mesh, pose = IDENTITY) => ({ shape: { type: 'mesh', mesh }, pose });
const ball = (xyz, radius = 0.01) => ({ shape: { type: 'sphere', radius }, pose: poseFrom(xyz) });
const trianglesOf = ({ shape, pose }) =>
  cornersOfTriangles(shape.mesh).map(
    (corners) =>
      new Triangle(...corners.map((corner) => new Vector3(...corner).applyMatrix4(matrixOf(pose)))),
  );
const edgesOf = ({ a, b, c }) => [new Line3(a, b), new Line3(b, c), new Line3(c, a)];

function edgeToTriangle(edge, triangle) {
  const ray = new Ray(edge.start, edge.delta(new Vector3()).normalize());
  const hit = ray.intersectTriangle(triangle.a, triangle.b, triangle.c, false, new Vector3());
  if (hit && hit.distanceTo(edge.start) <= edge.distance()) return 0;
  const toFace = triangle.closestPointToPoint(edge.start, new Vector3()).distanceTo(edge.start);
  return Math.min(toFace, ...edgesOf(triangle).map((other) => Math.sqrt(edge.distanceSqToLine3(other))));
}

function bruteForce(a, b) {
  const oneWay = (from, to) =>
    Math.min(
      ...from.flatMap(edgesOf).map((edge) => Math.min(...to.map((each) => edgeToTriangle(edge, each)))),
    );
  return Math.min(oneWay(trianglesOf(a), trianglesOf(b)), oneWay(trianglesOf(b), trianglesOf(a)));
}

describe('the distance from a mesh', () => {
  const random = new Random(3);
  const anywhere = (reach) => poseFrom(randomTriple(random, -reach), randomTriple(random, -4));

  it('to another mesh is that of brute force, and no quicker answer says more', () => {
    const found = Array.from({ length: 40 }, () => {
      const [a, b] = [solid(torusMesh(8, 4), anywhere(0.8)), solid(torusMesh(6, 3), anywhere(0.8))];
      const expected = bruteForce(a, b);
      expect(Math.max(0, gap(a, b))).toBeCloseTo(expected, 6);
      expect(gap(a, b, 0) > 0).toBe(expected > 0);
      expect(gap(a, b, expected / 2)).toBeLessThan(expected + 1e-12);
      if (expected)
        expect(gap(b, a, Infinity, 0.05) / expected).toSatisfy((share) => share > 0.89 && share < 1 + 1e-9);
      return expected > 0;
    });
    expect(new Set(found).size).toBe(2);
  });

  it.each(SHAPE_TYPES)('to a %s is the least over its triangles', (type) => {
    // With a hole it encloses nothing.
    const closed = torusMesh(40, 20);
    const mesh = { ...closed, triangles: closed.triangles.slice(6) };
    const hulls = cornersOfTriangles(mesh).map((points) => ({ type: 'hull', points }));
    for (let i = 0; i < 6; i++) {
      const [pose, other] = [anywhere(0.2), { shape: randomShape(type, 0.7, random), pose: anywhere(0.7) }];
      const expected = Math.max(0, Math.min(...hulls.map((shape) => gap({ shape, pose }, other))));
      expect(Math.max(0, gap(other, solid(mesh, pose)))).toBeCloseTo(expected, 6);
    }
  });

  it('has a normal from the second solid to the first', () => {
    gap(ball([0.4, 0, 0]), solid(binMesh()));
    expect(new Vector3(...proximity.normal).normalize().x).toBeCloseTo(-1, 3);
  });

  it('finds the slab of a dense mesh from its extreme vertex', () => {
    const mesh = torusMesh(60, 30);
    const [a, b] = [solid(mesh), ball([0, 0, 0])].map((each) => new Collider({ ...each, frame: WORLD }));
    for (let i = 0; i < 20; i++) {
      const direction = new Vector3(...randomTriple(random, -1)).normalize();
      proximity.measureAlong(a, b, Float64Array.from(direction));
      const heights = cornersOfTriangles(mesh)
        .flat()
        .map((corner) => direction.dot(new Vector3(...corner)));
      expect(proximity.gap).toBeCloseTo(heights.reduce((x, y) => Math.min(x, y)) - 0.01, 12);
    }
  });
});

describe('a shape that no triangle touches', () => {
  const cube = welded(boxMesh([1, 1, 1]));
  const withTriangles = (triangles) => ({ ...cube, triangles: Uint32Array.from(triangles) });
  const [first, rest] = [cube.triangles.slice(0, 3), cube.triangles.slice(3)];
  const midpoint = [0, 1, 2].map(
    (i) => (cube.vertices[3 * first[0] + i] + cube.vertices[3 * first[1] + i]) / 2,
  );
  const cracked = {
    vertices: Float64Array.from([...cube.vertices, ...midpoint]),
    triangles: Uint32Array.from([first[0], 8, first[2], 8, first[1], first[2], ...rest]),
  };
  const cavity = transformed(withTriangles(cube.triangles.toReversed()), scaling(0.5));

  it.each([
    ['a closed mesh', cube, true],
    ['one that is inside out', withTriangles(cube.triangles.toReversed()), true],
    ['one with a flipped triangle', withTriangles([...first.toReversed(), ...rest]), true],
    [
      'one with each triangle twice',
      withTriangles([...cube.triangles, ...cube.triangles.toReversed()]),
      true,
    ],
    ['one with a T-junction', cracked, true],
    ['one with a triangle of no area', withTriangles([0, 0, 1, ...cube.triangles]), true],
    ['two solids that overlap', merged([cube, boxMesh([0.7, 2, 0.7])]), true],
    ['a box without its lid', withTriangles(cube.triangles.slice(6)), false],
    ['a cavity', merged([cube, cavity]), false],
    ['a bin', binMesh(), false],
  ])('within %s', (_, mesh, touches) => {
    const random = new Random(5);
    for (let i = 0; i < 20; i++) {
      const xyz = i ? randomTriple(random, -0.2) : [0, 0, 0];
      expect(gap(ball(xyz), solid(mesh), 0) <= 0).toBe(touches);
      expect(gap(solid(boxMesh([0.02, 0.02, 0.02], xyz)), solid(mesh), 0) <= 0).toBe(touches);
    }
  });

  it('touches if any one of its pieces is enclosed', () => {
    const pieces = merged([boxMesh([0.1, 0.1, 0.1], [3, 0, 0]), boxMesh([0.1, 0.1, 0.1])]);
    expect(gap(solid(cube), solid(pieces))).toBe(0);
  });

  it('touches a mesh that it holds whole', () => {
    expect(gap(solid(cube), ball([0, 0, 0], 2))).toBeLessThanOrEqual(0);
  });
});

it('covers a dense mesh with a few balls whose hull holds it', () => {
  const mesh = torusMesh(60, 30);
  const { centres, radius } = coverOf(solid(mesh));
  const random = new Random(2);
  expect(centres.length).toBeLessThan(200);
  for (let i = 0; i < 20; i++) {
    const direction = new Vector3(...randomTriple(random, -1)).normalize();
    const top = (points) =>
      points.reduce((most, point) => Math.max(most, direction.dot(new Vector3(...point))), 0);
    expect(top(centres) + radius).toBeGreaterThan(top(cornersOfTriangles(mesh).flat()));
  }
});
