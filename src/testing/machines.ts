// Small mechanisms with dynamics, and an account of energy that shares nothing with the equations of motion.
import { Matrix } from 'ml-matrix';
import type { DynamicProblem } from '../engine/kinds/mechanism/dynamics/model.ts';
import type { MechanismFile } from '../engine/kinds/mechanism/schema.ts';
import { POSE_SIZE } from '../engine/math/pose.ts';
import { loadProblem } from '../engine/run/load.ts';

export const GRAVITY = 9.80665;
const Y = [0, 1, 0];
const BELOW = { xyz: [0, 0, -1] };

export function loadMachine(fields: object): DynamicProblem {
  return loadProblem({ version: 1, kind: 'mechanism', dynamics: {}, ...fields }) as DynamicProblem;
}

/** A uniform rod of 1 m and 1 kg that hangs from its origin. */
export function rod(name: string): object {
  return { name, mass: 1, centreOfMass: [0, 0, -0.5], inertia: [1 / 12, 1 / 12, 0] };
}

export function hinge(name: string, parent: string, child: string, more: object = {}): object {
  return { name, parent, child, axis: Y, ...more };
}

export function pendulum(length = 1, joint: object = {}): object {
  return {
    links: [{ name: 'bob', mass: 1, centreOfMass: [0, 0, -length] }],
    joints: [hinge('swing', 'world', 'bob', { torque: 0.25 * GRAVITY * length, ...joint })],
    start: [0],
    goal: [Math.PI],
  };
}

/** `metre` is the length of a metre in the file's units. */
export function cartPole(metre = 1): object {
  const rail = { min: -2 * metre, max: 2 * metre, torque: 10 * metre };
  return {
    links: [
      { name: 'cart', mass: 1 },
      { name: 'pole', mass: 0.2, centreOfMass: [0, 0, -0.5 * metre] },
    ],
    joints: [
      { name: 'x', type: 'prismatic', parent: 'world', child: 'cart', ...rail },
      hinge('tilt', 'cart', 'pole'),
    ],
    dynamics: { gravity: [0, 0, -GRAVITY * metre] },
    start: [0, 0],
    goal: [0, Math.PI],
  };
}

export function doublePendulum(shoulder: object, elbow: object): object {
  return {
    links: [rod('upper'), rod('lower')],
    joints: [
      hinge('shoulder', 'world', 'upper', shoulder),
      hinge('elbow', 'upper', 'lower', { origin: BELOW, ...elbow }),
    ],
    start: [0, 0],
    goal: [Math.PI, 0],
  };
}

/** Three parallel rods carry a bar of 1 kg. One is redundant, and which one changes as they turn. */
export function parallelogram(): object {
  const pivots = [
    [0, 0, 0],
    [1, 0, 0],
    [0.5, 0, 0.5],
  ];
  return {
    links: [...pivots.map((_, i) => rod(`rod${i}`)), { name: 'bar', mass: 1 }],
    joints: pivots.flatMap((xyz, i) => [
      hinge(`top${i}`, 'world', `rod${i}`, { origin: { xyz }, ...(i === 0 && { torque: 8 }) }),
      hinge(`end${i}`, `rod${i}`, 'bar', { origin: BELOW, tip: { xyz: xyz.map((x) => -x) } }),
    ]),
    start: pivots.flatMap(() => [0, 0]),
    goal: pivots.flatMap(() => [Math.PI, -Math.PI]),
  };
}

interface Placed {
  readonly rotation: Matrix;
  place(point?: readonly number[]): Matrix;
}

/** Where a link is after drifting for a while at the state's rates. Index −1 is the world. */
export function linkAt(
  { scenery }: DynamicProblem,
  state: ArrayLike<number>,
  link: number,
  seconds = 0,
): Placed {
  const size = state.length / 2;
  const poses = new Float64Array(POSE_SIZE * (scenery?.frameCount ?? 0));
  scenery?.poses(
    Float64Array.from({ length: size }, (_, i) => state[i] + seconds * state[size + i]),
    poses,
  );
  const pose = [...poses.subarray(POSE_SIZE * link, POSE_SIZE * (link + 1))];
  const rotation = link < 0 ? Matrix.eye(3) : Matrix.from1DArray(3, 3, pose.slice(0, 9));
  const origin = Matrix.columnVector(link < 0 ? [0, 0, 0] : pose.slice(9));
  return {
    rotation,
    place: (point = [0, 0, 0]) => rotation.mmul(Matrix.columnVector([...point])).add(origin),
  };
}

/** Kinetic and potential energy, from finite differences of the links' poses. */
export function energyOf(problem: DynamicProblem, state: ArrayLike<number>): number {
  const { links, dynamics } = problem.file as unknown as MechanismFile;
  const gravity = Matrix.columnVector(dynamics?.gravity ?? [0, 0, -GRAVITY]);
  const h = 1e-6;
  const bodies = links.map(({ mass = 0, centreOfMass, inertia = [] }, link) => {
    const [before, now, after] = [-h, 0, h].map((seconds) => linkAt(problem, state, link, seconds));
    const speed = after.place(centreOfMass).sub(before.place(centreOfMass)).norm() / (2 * h);
    const skew = now.rotation.transpose().mmul(after.rotation.sub(before.rotation).div(2 * h));
    const [x, y, z] = [skew.get(2, 1), skew.get(0, 2), skew.get(1, 0)];
    const products = [x * x, y * y, z * z, 2 * x * y, 2 * x * z, 2 * y * z];
    const spin = inertia.reduce((total, moment, i) => total + moment * products[i], 0);
    return (mass * speed ** 2 + spin) / 2 - mass * gravity.dot(now.place(centreOfMass));
  });
  const springs = (dynamics?.springs ?? []).map(({ from, to, stiffness, restLength = 0 }) => {
    const [a, b] = [from, to].map(({ link, xyz }) => {
      const index = links.findIndex(({ name }) => name === link);
      return linkAt(problem, state, index).place(xyz);
    });
    return (stiffness * (a.sub(b).norm() - restLength) ** 2) / 2;
  });
  return [...bodies, ...springs].reduce((total, part) => total + part);
}
