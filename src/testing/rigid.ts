import type { RigidProblem } from '../engine/kinds/rigid-body/problem.ts';
import { loadProblem } from '../engine/run/load.ts';

type Triple = readonly number[];

const UP = { direction: [0, 0, 1] };
const EAST = { direction: [1, 0, 0] };

export const UPRIGHT = { type: 'parallel', body: UP, world: UP };
export const UNTURNED = [UPRIGHT, { type: 'parallel', body: EAST, world: EAST }];

/** Keeps the body's origin on an element of the world, or at a distance from it. */
export function originOn(world: Triple | Record<string, Triple>, value = 0): object {
  return { type: 'distance', value, body: [0, 0, 0], world };
}

/** A small brick in an empty room, with some fields of its file replaced. */
export function loadRigid(changes: object = {}): RigidProblem {
  return loadProblem({
    kind: 'rigid-body',
    bounds: { x: [-3, 3], y: [-3, 3], z: [-3, 3] },
    body: [{ name: 'brick', type: 'box', size: [0.4, 0.2, 0.1] }],
    start: [-2, 0, 0],
    goal: [2, 0, 0],
    ...changes,
  }) as RigidProblem;
}
