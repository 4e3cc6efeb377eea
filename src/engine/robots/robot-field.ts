import * as z from 'zod';
import { frameFields } from '../collision/schema.ts';

const path = z.string().min(1);

export const robotSchema = z.preprocess(
  (value) => (typeof value === 'string' ? { file: value } : value),
  z.object({
    file: path.describe('A URDF, xacro or MJCF file, relative to the problem file.'),
    srdf: path.optional().describe('Gives groups, named poses and disabled pairs.'),
    args: z
      .record(z.string(), z.union([z.boolean(), z.string(), z.number()]))
      .optional()
      .describe("The values of xacro's arguments."),
    packages: z
      .record(z.string(), path)
      .optional()
      .describe('The folders of packages that are not found unaided.'),
    origin: z.object(frameFields).optional().describe('Where the robot stands.'),
    base: z
      .enum(['fixed', 'planar', 'floating'])
      .optional()
      .describe('A base that moves is a joint named "base". Fixed by default.'),
    limits: z
      .record(z.string(), z.tuple([z.number(), z.number()]))
      .optional()
      .describe("[min, max] for some variables, in place of the file's."),
  }),
);

export type RobotField = z.infer<typeof robotSchema>;
