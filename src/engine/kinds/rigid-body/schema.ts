import * as z from 'zod';
import { frameFields, shapeSchema, vector3 } from '../../collision/schema.ts';
import { commonFields } from '../../problem/fields.ts';

/** Every pair of sets is solved, and every shape of the body is paired with every obstacle. */
const MOST = { sets: 26, constraints: 32, bodyShapes: 100, obstacles: 2000 } as const;

const element = z.union([
  vector3.describe('A point.'),
  z.object({
    point: vector3
      .optional()
      .describe('The point, or any point of the line or plane. By default the origin.'),
    direction: vector3.optional().describe('Makes it a line.'),
    normal: vector3.optional().describe('Makes it a plane.'),
  }),
]);

const constraint = z.object({
  name: z.string().optional(),
  type: z.enum(['distance', 'angle', 'coincident', 'parallel', 'perpendicular']),
  body: element.describe('A point, line or plane of the body, in its own frame.'),
  world: element.describe('A point, line or plane of the world.'),
  value: z.number().optional().describe('The distance, or the angle in radians.'),
});

const constraints = z.array(constraint).max(MOST.constraints);

const range = z.tuple([z.number(), z.number()]);

const pose = z.union([
  z.array(z.number()).describe('x, y, z, qx, qy, qz, qw, or x, y, z alone.'),
  z.object({
    ...frameFields,
    quaternion: z
      .tuple([z.number(), z.number(), z.number(), z.number()])
      .optional()
      .describe('qx, qy, qz, qw.'),
  }),
]);

export const rigidSchema = z.object({
  ...commonFields,
  bounds: z.object({ x: range, y: range, z: range }).describe('Where the origin of the body may be.'),
  body: z
    .array(shapeSchema)
    .min(1)
    .max(MOST.bodyShapes)
    .describe('The shapes that move, in their own frame.'),
  obstacles: z.array(shapeSchema).max(MOST.obstacles).optional(),
  constraints: constraints.optional().describe('Constraints that always hold, in every set.'),
  sets: z
    .array(z.object({ name: z.string().trim().min(1).optional(), constraints }))
    .max(MOST.sets)
    .optional()
    .describe('Sets of constraints. The body meets at least one of them at all times.'),
  start: pose,
  goal: pose,
});

export type RigidFile = z.output<typeof rigidSchema>;
export type ConstraintEntry = z.output<typeof constraint>;
