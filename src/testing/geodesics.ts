/** Problems whose cheapest path has a cost known in closed form. */

export interface Geodesic {
  readonly file: { readonly name: string; readonly [field: string]: unknown };
  readonly cheapest: number;
}

const { PI, sin, cos, tan, acos, acosh, hypot, sqrt } = Math;

function known(name: string, cheapest: number, names: string, bound: number, fields: object): Geodesic {
  const variables = [...names].map((letter) => ({ name: letter, min: -bound, max: bound }));
  return { file: { version: 1, name, variables, constraints: [], ...fields }, cheapest };
}

/** In a plane, round a disc: the ends lie `a` and `b` from its centre, and `angle` apart as seen from it. */
function roundDisc(radius: number, a: number, b: number, angle: number): number {
  const wrapped = angle - acos(radius / a) - acos(radius / b);
  return sqrt(a * a - radius * radius) + sqrt(b * b - radius * radius) + radius * wrapped;
}

/** A sphere in as many dimensions as there are names, less a cap about its last axis. Both ends are 1.3 from it. */
function cappedSphere(name: string, names: string, radius: number, cap: number, apart: number): Geodesic {
  const polar = 1.3;
  const end = (azimuth: number): number[] =>
    [
      sin(polar) * cos(azimuth),
      sin(polar) * sin(azimuth),
      ...Array(names.length - 3).fill(0),
      cos(polar),
    ].map((coordinate) => radius * coordinate);
  const cheapest = 2 * acos(cos(polar) / cos(cap)) + sin(cap) * (apart - 2 * acos(tan(cap) / tan(polar)));
  return known(name, radius * cheapest, names, 2 * radius, {
    constraints: [`hypot(${[...names]}) = ${radius}`],
    obstacles: [{ where: `${names.at(-1)} > ${radius * cos(cap)}` }],
    start: end(0),
    goal: end(apart),
    planner: { delta: 0.05 * radius },
  });
}

const circles = (...angles: number[]): number[] => angles.flatMap((angle) => [cos(angle), sin(angle)]);

export const GEODESICS: readonly Geodesic[] = [
  cappedSphere('sphere with a cap', 'xyz', 1, 0.7, PI),
  cappedSphere('large sphere, nearly a tie', 'xyz', 400, 0.9, PI - 0.1),
  cappedSphere('tiny 3-sphere with a cap', 'xyzw', 0.002, 0.8, PI - 0.3),
  cappedSphere('4-sphere with a cap', 'vxyzw', 1, 0.8, PI - 0.2),
  known('cylinder, the long way', hypot(2 * PI - 1.2, 3), 'xyz', 3, {
    constraints: ['x^2 + y^2 = 1'],
    obstacles: [{ box: { x: [0, 2], y: [-0.1, 0.1] } }],
    start: [cos(0.6), sin(0.6), -1.5],
    goal: [cos(0.6), -sin(0.6), 1.5],
  }),
  known('cone round its tip', roundDisc(sqrt(2), 1.25 * sqrt(2), 1.5 * sqrt(2), 3 / sqrt(2)), 'xyz', 3, {
    constraints: ['hypot(x, y) = z'],
    obstacles: [{ where: 'z < 1' }],
    start: [1.25, 0, 1.25],
    goal: [1.5 * cos(3), 1.5 * sin(3), 1.5],
  }),
  known('slalom in a plane', 2 * hypot(1, 1) + 2 * hypot(0.8, 2) + 0.6, 'xy', 3, {
    obstacles: [-1, 0, 1].map((x) => ({ box: { x: [x - 0.1, x + 0.1], y: x ? [-4, 1] : [-1, 4] } })),
    start: [-2.1, 0],
    goal: [2.1, 0],
  }),
  known('flat 3-torus', hypot(2.9, 2.2, 3), 'abcdef', 2, {
    constraints: ['a^2 + b^2 = 1', 'c^2 + d^2 = 1', 'e^2 + f^2 = 1'],
    start: circles(0, 0, 0),
    goal: circles(2.9, -2.2, 3),
  }),
  known('flat 4-torus with a wall', hypot(2 * PI - 2.4, 2, 2.7, 1), 'abcdefgh', 2, {
    constraints: ['a^2 + b^2 = 1', 'c^2 + d^2 = 1', 'e^2 + f^2 = 1', 'g^2 + h^2 = 1'],
    obstacles: [{ where: 'a > 0.8' }],
    start: circles(1.2, 0, 0, 0),
    goal: circles(-1.2, 2, -2.7, 1),
  }),
  known('two spheres multiplied', hypot(2.5, 2), 'abcdef', 2, {
    constraints: ['a^2 + b^2 + c^2 = 1', 'd^2 + e^2 + f^2 = 1'],
    start: [1, 0, 0, 1, 0, 0],
    goal: [cos(2.5), sin(2.5), 0, cos(2), 0, sin(2)],
  }),
  known('ball in four dimensions', roundDisc(1, 1.3, 1.6, 2.8), 'vxyzw', 2, {
    constraints: ['v = 0'],
    obstacles: [{ where: 'hypot(x, y, z, w) < 1' }],
    start: [0, 1.3, 0, 0, 0],
    goal: [0, 1.6 * cos(2.8), 0.96 * sin(2.8), 1.28 * sin(2.8), 0],
  }),
  known('helix round a pillar', hypot(roundDisc(1, 1.2, 1.2, 3), 2, 1.5), 'xyzw', 2, {
    obstacles: [{ where: 'hypot(x, y) < 1' }],
    start: [1.2, 0, -1, 1],
    goal: [1.2 * cos(3), 1.2 * sin(3), 1, -0.5],
  }),
  known('slab with four ways round', hypot(2 * hypot(1, 1) + 0.6, 0.4), 'xyz', 2, {
    obstacles: [{ box: { x: [-0.3, 0.3], y: [-1.1, 1], z: [-1.1, 1.15] } }],
    start: [-1.3, 0, -0.2],
    goal: [1.3, 0, 0.2],
  }),
  known('hyperbolic half-plane', acosh(1 + 9 / (2 * 0.5 * 0.5)), 'xy', 3, {
    obstacles: [{ box: { y: [-4, 0.2] } }],
    cost: '1 / y',
    start: [-1.5, 0.5],
    goal: [1.5, 0.5],
  }),
];
