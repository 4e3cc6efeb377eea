import type { ShapeEntry } from '../../collision/schema.ts';
import { WORLD, type Solid } from '../../collision/shape.ts';
import { readSolid, type MeshSource } from '../../collision/solid.ts';
import { InputError, type FieldPath } from '../../input/error.ts';
import { fromRollPitchYaw, NO_TURN } from '../../math/quaternion.ts';
import { ORIGIN } from '../../math/vector3.ts';
import { Body } from './body.ts';
import { diagonalOf, type Bounds } from './bounds.ts';
import type { RigidParts } from './problem.ts';
import { readSets } from './read-sets.ts';
import type { RigidFile } from './schema.ts';

/** Lengths are raised to the fourth power, and volumes in SE(3) to the sixth. */
const SIZES = { least: 1e-30, most: 1e30 } as const;

function readBounds({ x, y, z }: RigidFile['bounds']): Bounds {
  for (const [axis, [low, high]] of Object.entries({ x, y, z })) {
    if (low <= high) continue;
    throw new InputError(
      ['bounds', axis],
      `has its low side above its high side. Did you mean [${high}, ${low}]?`,
    );
  }
  const bounds: Bounds = { low: [x[0], y[0], z[0]], high: [x[1], y[1], z[1]] };
  if (diagonalOf(bounds) > SIZES.most) throw new InputError(['bounds'], 'are too wide.');
  return bounds;
}

function readPose(given: RigidFile['start'], field: FieldPath): number[] {
  if (Array.isArray(given)) return given.length === 3 ? [...given, ...NO_TURN] : given;
  if (given.rpy && given.quaternion)
    throw new InputError(field, 'has both "rpy" and "quaternion". Keep one.');
  return [...(given.xyz ?? ORIGIN), ...(given.quaternion ?? fromRollPitchYaw(given.rpy ?? ORIGIN))];
}

function readShapes(
  entries: readonly ShapeEntry[],
  key: string,
  frame: number,
  meshes?: MeshSource,
): Record<'all' | 'hard', Solid[]> {
  const all = entries.map((entry, i) =>
    readSolid(entry, { name: `${key}[${i}]`, field: [key, i], frame }, meshes),
  );
  return { all, hard: all.filter((_, i) => entries[i].collide !== false) };
}

export function lowerRigidBody(file: RigidFile, meshes?: MeshSource): RigidParts {
  const moving = readShapes(file.body, 'body', 0, meshes);
  const fixed = readShapes(file.obstacles ?? [], 'obstacles', WORLD, meshes);
  if (!moving.hard.length) throw new InputError(['body'], 'needs at least one shape that collides.');
  const body = new Body(moving.hard, fixed.hard, readBounds(file.bounds));
  if (!(body.ball.radius >= SIZES.least && body.ball.radius <= SIZES.most)) {
    throw new InputError(['body'], `must have a size between ${SIZES.least} and ${SIZES.most}.`);
  }
  return {
    body,
    solids: [...moving.all, ...fixed.all],
    sets: readSets(file),
    start: readPose(file.start, ['start']),
    goal: readPose(file.goal, ['goal']),
  };
}
