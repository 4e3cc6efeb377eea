// Places: what a file asks to hold at a goal or a via point.
import * as z from 'zod';
import type { Scope } from '../formula/scope.ts';
import { fieldName, InputError, type FieldPath } from '../input/error.ts';
import * as fields from './fields.ts';
import { lowerConstraints, lowerPartialState, lowerState } from './lower.ts';
import type { Variable } from './problem.ts';
import type { ConstraintSystem, Place } from './system.ts';

const MOST_PLACES = 1000;
/** A value this share past a limit is taken to be the limit, rounded. */
const ROUNDING = 2e-5;

/** The fields of a place that every kind has. */
export const placeFields = {
  name: z.string().optional(),
  state: fields.state.optional().describe('The values of some variables by name, or a list of all.'),
  constraints: fields.constraints.optional(),
};

export type PlaceEntry = z.output<z.ZodObject<typeof placeFields>>;

/** Where a motion goes. Spread these into a kind's `z.object`. */
export function destinationFields<P extends z.ZodType>(
  place: P,
): {
  goal: z.ZodOptional<typeof fields.state>;
  goals: z.ZodOptional<z.ZodArray<P>>;
  via: z.ZodOptional<z.ZodArray<P>>;
} {
  const places = z.array(place).max(MOST_PLACES);
  return {
    goal: fields.state.optional(),
    goals: places.optional().describe('In place of "goal": places of which any one will do.'),
    via: places.optional().describe('Places that the path passes, in this order.'),
  };
}

export interface DestinationEntry {
  readonly goal?: z.output<typeof fields.state>;
  readonly goals?: readonly PlaceEntry[];
  readonly via?: readonly PlaceEntry[];
}

export interface Destination {
  /** One state, or places of which any one will do. */
  readonly goal: { readonly state: ArrayLike<number> } | { readonly places: readonly Place[] };
  readonly via: readonly Place[];
}

/** What a kind adds to the formulas of a place. */
type PlacePoses = Pick<Place, 'bands' | 'gradients' | 'data'>;

export function lowerPlace(
  scope: Scope,
  variables: readonly Variable[],
  entry: PlaceEntry,
  field: FieldPath,
  poses: PlacePoses = { bands: [], data: [] },
): Place {
  const names = variables.map(({ name }) => name);
  const pins = lowerPartialState(entry.state ?? {}, names, [...field, 'state']);
  for (const [i, value] of pins) {
    const { name, min, max, angle } = variables[i];
    if (!angle && Math.max(min - value, value - max) > ROUNDING * Math.max(1, Math.abs(value)))
      throw new InputError([...field, 'state'], `${name} = ${value} is not within ${min} to ${max}.`);
    if (!angle) pins.set(i, Math.min(max, Math.max(min, value)));
  }
  const { equations, bands } = lowerConstraints(scope, entry.constraints, [...field, 'constraints']);
  const relations = [...equations.map((equation) => ({ ...equation, low: 0, high: 0 })), ...bands];
  const label = entry.name ? `${fieldName(field)} ("${entry.name}")` : fieldName(field);
  if (!pins.size && !relations.length && !poses.bands.length)
    throw new InputError(field, 'asks for nothing. Give it "state", "constraints" or "tasks".');
  return { ...poses, field, label, pins, bands: [...relations, ...poses.bands] };
}

export function lowerDestination(
  { goal, goals, via = [] }: DestinationEntry,
  { variables, readPlace }: ConstraintSystem,
): Destination {
  const read = (list: readonly PlaceEntry[], key: string): Place[] =>
    list.map((entry, i) => readPlace(entry, [key, i]));
  if (goal && goals) throw new InputError(['goals'], 'stands in place of "goal". Keep one of the two.');
  if (goals?.length === 0) throw new InputError(['goals'], 'needs at least one place.');
  if (goals) return { goal: { places: read(goals, 'goals') }, via: read(via, 'via') };
  if (!goal)
    throw new InputError(['goal'], 'is missing. Give "goal", a state, or "goals", a list of places.');
  const names = variables.map(({ name }) => name);
  return { goal: { state: lowerState(goal, names, ['goal']) }, via: read(via, 'via') };
}
