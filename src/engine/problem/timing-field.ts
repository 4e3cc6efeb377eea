// Apart from timing.ts, whose types are published and so must not mention zod.
import * as z from 'zod';

/** Beyond this range the square of a speed is lost to rounding or overflow. */
const amount = z.number().positive().min(1e-12).max(1e12);
const limit = z.union([amount, z.array(amount), z.record(z.string(), amount)]);

export const timingField = z
  .object({
    velocity: limit
      .optional()
      .describe('One number, or one by name. A joint\'s own "rateLimit" is the default.'),
    acceleration: limit.describe('One number, or one by name.'),
    period: z
      .number()
      .positive()
      .min(1e-6)
      .max(1e6)
      .optional()
      .describe('Seconds between samples: 0.01 by default.'),
  })
  .optional()
  .describe('Adds a trajectory to the result: the quickest motion along the path under these limits.');

export type TimingEntry = NonNullable<z.output<typeof timingField>>;
