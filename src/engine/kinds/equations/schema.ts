import * as z from 'zod';
import * as fields from '../../problem/fields.ts';
import { destinationFields, placeFields } from '../../problem/place.ts';
import { timingField } from '../../problem/timing-field.ts';

export const equationsSchema = z.object({
  ...fields.commonFields,
  variables: fields.variables,
  constraints: fields.constraints.optional(),
  obstacles: fields.obstacles.optional(),
  cost: fields.cost.optional(),
  timing: timingField,
  start: fields.state,
  ...destinationFields(z.object(placeFields)),
});

export type EquationsFile = z.output<typeof equationsSchema>;
