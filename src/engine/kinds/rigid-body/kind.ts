import type { ProblemKind } from '../../problem/kind.ts';
import { lowerRigidBody } from './lower.ts';
import { buildRigidProblem } from './problem.ts';
import { rigidSchema, type RigidFile } from './schema.ts';

export const RIGID_BODY: ProblemKind<RigidFile> = {
  name: 'rigid-body',
  schema: rigidSchema,
  build: (file, header, assets) => buildRigidProblem(header, lowerRigidBody(file, assets?.meshes)),
};
