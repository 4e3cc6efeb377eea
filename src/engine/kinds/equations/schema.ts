import * as z from 'zod';
import * as fields from '../../problem/fields.ts';

export const equationsSchema = z.object({
  ...fields.commonFields,
  variables: fields.variables,
  constraints: fields.constraints.optional(),
  obstacles: fields.obstacles.optional(),
  cost: fields.cost.optional(),
  start: fields.state,
  goal: fields.state,
});

export type EquationsFile = z.output<typeof equationsSchema>;
