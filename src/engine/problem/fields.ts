// The parts of a file that several kinds share. Schemas are plain zod: `Tidier` supplies the leniency.
import * as z from 'zod';
import { scalarText } from '../input/json.ts';
import { LIMITS } from '../input/limits.ts';
import { viewSchema } from './view-field.ts';

export const PROBLEM_VERSION = 1;

export const formula = z.union([z.number(), z.string()]);

export const state = z
  .union([z.array(z.number()), z.record(z.string(), z.number())])
  .describe('A number per variable: a list in their order, or an object by name.');

export const scale = z
  .number()
  .min(1e-30, 'must be above 0.')
  .max(1e30)
  .describe('How many of its units count as one in every distance. 1 when absent.');

const variable = z.object(
  {
    name: z.string().trim(),
    min: z.number().optional(),
    max: z.number().optional(),
    angle: z.boolean().optional().describe('Periodic, in radians. An angle takes no bounds.'),
    scale: scale.optional(),
  },
  'must be like {"name": "x", "min": -1, "max": 1} or {"name": "t", "angle": true}.',
);

export const variables = z.array(variable).min(1).max(LIMITS.variables);

export const constraints = z
  .array(formula)
  .max(LIMITS.entries)
  .describe(
    'Equations "left = right", inequalities such as "0 <= z <= 1", or a lone formula that must be 0.',
  );

/** JSON has no infinity, so an open side is null. */
const side = z.preprocess(
  (value) => (/^\s*[-+−]?(inf|infinity|∞)\s*$/i.test(scalarText(value)) ? null : value),
  z.number().nullable(),
);

const obstacle = z.preprocess(
  (value) => (typeof value === 'string' ? { where: value } : value),
  z.object({
    name: z.string().optional(),
    box: z
      .record(
        z.string(),
        z.tuple([side, side], 'must be [low, high].'),
        'must be like {"x": [0, 1], "y": [2, 3]}.',
      )
      .optional()
      .describe('An open box: [low, high] for some of the variables. null leaves a side open.'),
    where: z.string().optional().describe('A condition that is true inside the obstacle.'),
  }),
);

export const obstacles = z.array(obstacle).max(LIMITS.entries);

export const cost = formula.describe('A positive cost per unit of length, for the optimal planners.');

const define = z
  .record(z.string(), formula)
  .refine(
    (names) => Object.keys(names).length <= LIMITS.entries,
    `exceeds the limit of ${LIMITS.entries} names.`,
  )
  .describe('Named numbers and formulas, usable in any other formula, in any order.');

const planner = z.preprocess(
  (value) => (typeof value === 'string' ? { name: value } : value),
  z
    .object({
      name: z.string().optional(),
      delta: z.number().positive().optional().describe('The step.'),
      tolerance: z
        .number()
        .positive()
        .optional()
        .describe('How far off a constraint a waypoint may be. 1e-4·delta when absent.'),
    })
    .catchall(z.union([z.number(), z.string(), z.boolean()]))
    .describe('The planner and its settings. What is absent is derived from the problem.'),
);

/** The fields of every kind of file. Spread them into the kind's `z.object`. */
export const commonFields = {
  $schema: z.string().optional(),
  version: z.literal(PROBLEM_VERSION).optional(),
  kind: z.string().optional(),
  name: z.string().optional(),
  description: z.string().optional(),
  topic: z.string().optional().describe('The heading under which a gallery lists the problem.'),
  folder: z.string().optional().describe('Where the files that it names are, if not beside this one.'),
  define: define.optional(),
  planner: planner.optional(),
  view: viewSchema.optional(),
};
