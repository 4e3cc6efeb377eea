import * as z from 'zod';

export const vector3 = z.tuple([z.number(), z.number(), z.number()]);

export const frameFields = {
  xyz: vector3.optional().describe('Translation.'),
  rpy: vector3.optional().describe('Roll, pitch and yaw about the fixed x, y and z axes, in radians.'),
};

export const colorSchema = z
  .string()
  .regex(/^#([0-9a-f]{3}|[0-9a-f]{6})$/i, 'must be a colour such as "#4477aa".');

const size = z.number().positive();

const common = {
  name: z.string().min(1).optional(),
  ...frameFields,
  color: colorSchema.optional(),
  collide: z.boolean().optional().describe('False for a shape that is only drawn.'),
};

const rod = {
  radius: size,
  length: size.optional().describe('Along z, centred on the origin. Omits the caps of a capsule.'),
  from: vector3.optional().describe('One end of the axis. Give "from" and "to", or "length".'),
  to: vector3.optional(),
};

export const shapeSchema = z.discriminatedUnion('type', [
  z.object({ type: z.literal('sphere'), radius: size, ...common }),
  z.object({ type: z.literal('capsule'), ...rod, ...common }),
  z.object({ type: z.literal('cylinder'), ...rod, ...common }),
  z.object({ type: z.literal('box'), size: z.tuple([size, size, size]), ...common }),
  z.object({ type: z.literal('hull'), points: z.array(vector3).min(4).max(2000), ...common }),
  z.object({
    type: z.literal('mesh'),
    file: z.string().min(1).describe('An STL, OBJ, COLLADA or glTF file, relative to the problem file.'),
    scale: z.union([z.number(), vector3]).optional().describe('0.001 for a file in millimetres.'),
    ...common,
  }),
]);

export type ShapeEntry = z.infer<typeof shapeSchema>;
