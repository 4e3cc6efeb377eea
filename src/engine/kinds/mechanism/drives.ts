import { InputError, type FieldPath } from '../../input/error.ts';
import type { Variable } from '../../problem/problem.ts';
import type { Drive } from './model.ts';
import { Names } from './names.ts';
import type { JointEntry } from './schema.ts';

/** The joint's range, or null if it has none. */
function readLimits(entry: JointEntry, field: FieldPath): [number, number] | null {
  if (entry.min === undefined && entry.max === undefined) return null;
  if (entry.type === 'fixed' || entry.type === 'continuous') {
    throw new InputError(field, `a ${entry.type} joint has no "min" or "max".`);
  }
  if (entry.min === undefined || entry.max === undefined) {
    throw new InputError(field, `joint "${entry.name}" needs both "min" and "max".`);
  }
  const { min, max } = entry;
  if (min >= max) throw new InputError([...field, 'max'], `must be above "min" (${min}), got ${max}.`);
  return [min, max];
}

function variableOf(entry: JointEntry, field: FieldPath): Variable {
  const limits = readLimits(entry, field);
  if (!limits && entry.type === 'prismatic') {
    throw new InputError(field, `prismatic joint "${entry.name}" needs "min" and "max".`);
  }
  const [min, max] = limits ?? [-Math.PI, Math.PI];
  return { name: entry.name, min, max, angle: !limits };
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
  if (min < max) return { ...leader, min, max };
  throw new InputError(field, `the limits of joint "${entry.name}" leave "${leader.name}" no room to move.`);
}

/** The variables that the joints stand for, and what drives each joint. */
export function readDrives(entries: readonly JointEntry[]): {
  variables: Variable[];
  drives: (Drive | null)[];
} {
  const names = new Names('joint', entries);
  const leaders = entries.filter(({ type, mimic }) => type !== 'fixed' && !mimic);
  const variables = leaders.map((entry) => variableOf(entry, ['joints', entries.indexOf(entry)]));

  const driveOf = (index: number, followers: readonly number[]): Drive | null => {
    const { name, type, mimic } = entries[index];
    const field = ['joints', index, 'mimic'];
    if (type === 'fixed' && mimic) throw new InputError(field, 'a fixed joint cannot mimic another.');
    if (type === 'fixed') return null;
    if (!mimic) return { variable: leaders.indexOf(entries[index]), multiplier: 1, offset: 0 };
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
      variables[drive.variable] = narrowed(variables[drive.variable], drive, entry, ['joints', i]);
    }
    return drive;
  });
  return { variables, drives };
}
