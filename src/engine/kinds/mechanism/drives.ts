import { InputError, type FieldPath } from '../../input/error.ts';
import type { Variable } from '../../problem/problem.ts';
import { variablesOf } from '../../robots/model.ts';
import { BALL_RANGE } from './ball-joints.ts';
import type { Drive } from './model.ts';
import { Names } from './names.ts';
import type { JointEntry } from './schema.ts';

/** The joint's range, or null if it has none. */
function readLimits(entry: JointEntry, field: FieldPath): [number, number] | null {
  if (entry.min === undefined && entry.max === undefined) return null;
  if (entry.type === 'fixed' || entry.type === 'continuous' || entry.type === 'ball') {
    throw new InputError(field, `a ${entry.type} joint has no "min" or "max".`);
  }
  if (entry.min === undefined || entry.max === undefined) {
    throw new InputError(field, `joint "${entry.name}" needs both "min" and "max".`);
  }
  const { min, max } = entry;
  if (min > max) throw new InputError([...field, 'max'], `must not be below "min" (${min}), got ${max}.`);
  return [min, max];
}

function variablesFor(entry: JointEntry, field: FieldPath): Variable[] {
  const limits = readLimits(entry, field);
  if (entry.type === 'ball')
    return variablesOf(entry).map((name) => ({ name, min: -BALL_RANGE, max: BALL_RANGE, angle: false }));
  if (!limits && entry.type === 'prismatic') {
    throw new InputError(field, `prismatic joint "${entry.name}" needs "min" and "max".`);
  }
  const [min, max] = limits ?? [-Math.PI, Math.PI];
  return [{ name: entry.name, min, max, angle: !limits }];
}

/** The leading variable, with its range cut down to keep a joint that follows it within its own limits. */
function narrowed(leader: Variable, drive: Drive, entry: JointEntry, field: FieldPath): Variable {
  const limits = readLimits(entry, field);
  if (leader.angle && (limits || entry.type === 'prismatic' || !Number.isInteger(drive.multiplier))) {
    throw new InputError(
      [...field, 'mimic'],
      `joint "${entry.name}" would not come back after a full turn of "${leader.name}". ` +
        `Give "${leader.name}" a "min" and a "max".`,
    );
  }
  if (!limits) return leader;
  const ends = limits.map((limit) => (limit - drive.offset) / drive.multiplier);
  const min = Math.max(leader.min, Math.min(...ends));
  const max = Math.min(leader.max, Math.max(...ends));
  const narrowedBy =
    min > leader.min || max < leader.max ? [...(leader.narrowedBy ?? []), entry.name] : leader.narrowedBy;
  if (min <= max) return { ...leader, min, max, ...(narrowedBy && { narrowedBy }) };
  throw new InputError(field, `the limits of joint "${entry.name}" leave "${leader.name}" no room to move.`);
}

/** The variables that the joints stand for, and what drives each joint. */
export function readDrives(entries: readonly JointEntry[]): {
  variables: Variable[];
  drives: (Drive | null)[];
} {
  const names = new Names('joint', entries);
  const leaders = entries.filter(({ type, mimic }) => type !== 'fixed' && !mimic);
  const variables = leaders.flatMap((entry) =>
    variablesFor(entry, ['joints', entries.indexOf(entry)]).map((variable) => ({
      ...variable,
      ...(entry.scale && { scale: entry.scale }),
      ...(entry.rateLimit && { rateLimit: entry.rateLimit }),
    })),
  );

  const driveOf = (index: number, followers: readonly number[]): Drive | null => {
    const { name, type, mimic } = entries[index];
    const field = ['joints', index, 'mimic'];
    if ((type === 'fixed' || type === 'ball') && mimic)
      throw new InputError(field, `a ${type} joint cannot mimic another.`);
    if (entries[index].scale && (type === 'fixed' || mimic))
      throw new InputError(
        ['joints', index, 'scale'],
        `joint "${name}" is no variable, so it has no part in distances.`,
      );
    if (type === 'fixed') return null;
    if (type === 'ball' && followers.length)
      throw new InputError(
        ['joints', followers[followers.length - 1], 'mimic'],
        'cannot follow a ball joint.',
      );
    const [first] = variablesOf(entries[index]);
    if (!mimic)
      return { variable: variables.findIndex((other) => other.name === first), multiplier: 1, offset: 0 };
    if (followers.includes(index)) throw new InputError(field, `joint "${name}" ends up mimicking itself.`);
    const leader = driveOf(names.indexOf(mimic.joint, [...field, 'joint']), [...followers, index]);
    if (!leader) throw new InputError([...field, 'joint'], `joint "${mimic.joint}" is fixed.`);
    const { multiplier = 1 } = mimic;
    if (multiplier === 0) throw new InputError([...field, 'multiplier'], 'must not be 0: use a fixed joint.');
    const offset = (mimic.offset ?? 0) + multiplier * leader.offset;
    return { variable: leader.variable, multiplier: multiplier * leader.multiplier, offset };
  };

  const drives = entries.map((entry, i) => {
    const drive = driveOf(i, []);
    if (!drive) readLimits(entry, ['joints', i]);
    else if (entry.mimic) {
      const leader = narrowed(variables[drive.variable], drive, entry, ['joints', i]);
      const rateLimit = (entry.rateLimit ?? Infinity) / Math.abs(drive.multiplier);
      variables[drive.variable] =
        rateLimit < (leader.rateLimit ?? Infinity) ? { ...leader, rateLimit } : leader;
    }
    return drive;
  });
  return { variables, drives };
}
