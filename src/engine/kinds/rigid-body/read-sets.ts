import { fieldName, InputError, type FieldPath } from '../../input/error.ts';
import { quoted } from '../../input/suggest.ts';
import { hypot } from '../../math/elementary.ts';
import { AXES, ORIGIN, times, type Vector3 } from '../../math/vector3.ts';
import type { ConstraintSet, Statement } from './constraint-sets.ts';
import type { ConstraintEntry, RigidFile } from './schema.ts';
import type { Constraint, Element } from './solver/constraint.ts';
import { EPSILON } from './solver/tolerance.ts';

const SHORT_FORMS = {
  coincident: { measure: 'distance', value: 0 },
  parallel: { measure: 'angle', value: 0 },
  perpendicular: { measure: 'angle', value: Math.PI / 2 },
} as const;

function readAxis(axis: Vector3, field: FieldPath): Vector3 {
  const inverse = 1 / hypot(...axis);
  if (Number.isFinite(inverse) && inverse > 0) return times(axis, inverse);
  throw new InputError(field, 'has no length, so it points nowhere.');
}

function readElement(given: ConstraintEntry['body'], field: FieldPath): Element {
  if (Array.isArray(given)) return { type: 'point', point: given, axis: AXES[2] };
  const { point = ORIGIN, direction, normal } = given;
  if (direction && normal) {
    throw new InputError(
      field,
      'has both "direction", which makes a line, and "normal", which makes a plane.',
    );
  }
  if (direction) return { type: 'line', point, axis: readAxis(direction, [...field, 'direction']) };
  if (normal) return { type: 'plane', point, axis: readAxis(normal, [...field, 'normal']) };
  return { type: 'point', point, axis: AXES[2] };
}

function readMeasure(
  { type, value }: ConstraintEntry,
  field: FieldPath,
): Pick<Constraint, 'measure' | 'value'> {
  if (type === 'distance' || type === 'angle') {
    if (value === undefined) throw new InputError(field, `needs a "value": the ${type}.`);
    return { measure: type, value };
  }
  if (value === undefined) return SHORT_FORMS[type];
  throw new InputError(
    [...field, 'value'],
    `"${type}" takes no value. Did you mean "${SHORT_FORMS[type].measure}"?`,
  );
}

function checkValue({ measure, value, body, world }: Constraint, field: FieldPath): void {
  const types = [body.type, world.type];
  if (measure === 'distance') {
    if (value >= 0 || types.includes('plane')) return;
    throw new InputError(
      [...field, 'value'],
      `is ${value}, but only a distance from a plane can be negative.`,
    );
  }
  if (types.includes('point')) {
    const side = body.type === 'point' ? 'body' : 'world';
    throw new InputError(
      [...field, side],
      'is a point, which makes no angle. Give it a "direction" or a "normal".',
    );
  }
  const isMixed = body.type !== world.type;
  if (Math.abs(isMixed ? value : value - Math.PI / 2) <= Math.PI / 2 + EPSILON) return;
  const range = isMixed ? 'a line and a plane is from −π/2 to π/2' : `two ${body.type}s is from 0 to π`;
  throw new InputError(
    [...field, 'value'],
    `is ${value}, but the angle between ${range}. For degrees write "${value}°".`,
  );
}

function readStatements(entries: readonly ConstraintEntry[], list: FieldPath): Statement[] {
  return entries.map((entry, i) => {
    const field = [...list, i];
    const constraint = {
      ...readMeasure(entry, field),
      body: readElement(entry.body, [...field, 'body']),
      world: readElement(entry.world, [...field, 'world']),
    };
    checkValue(constraint, field);
    return { ...constraint, field, label: entry.name ? quoted(entry.name) : fieldName(field) };
  });
}

/** A file without sets has one, of the constraints that always hold. Unnamed sets take the first unused letters. */
export function readSets({ constraints = [], sets = [] }: RigidFile): ConstraintSet[] {
  const always = readStatements(constraints, ['constraints']);
  if (!sets.length) return [{ name: 'A', field: ['constraints'], constraints: always }];
  const names = sets.map(({ name }) => name);
  const letters = [...'ABCDEFGHIJKLMNOPQRSTUVWXYZ'].filter((letter) => !names.includes(letter)).values();
  return sets.map(({ name = String(letters.next().value), constraints: own }, i) => {
    if (names.slice(0, i).includes(name))
      throw new InputError(['sets', i, 'name'], `${quoted(name)} names two sets.`);
    const field = ['sets', i, 'constraints'];
    return { name, field, constraints: [...always, ...readStatements(own, field)] };
  });
}
