import { InputError } from '../input/error.ts';
import type { Result } from '../run/result.ts';
import { toCsv } from './csv.ts';
import { readableJson } from './json.ts';

/** Neither heading is an identifier, so no variable can be taken for them. */
export const TIME_COLUMN = 'time (s)';
export const ACTION_COLUMN = 'torque ';

export function rateColumns(names: readonly string[], rate: 'velocity' | 'acceleration'): string[] {
  return names.map((name) => `${name} ${rate}`);
}

type Motion = Pick<Result, 'variables' | 'path' | 'times' | 'actions'>;

function rowsOf({ path }: Motion): number[][] {
  if (path) return path;
  throw new InputError(['path'], 'this run found no path, so there is none to export.');
}

export function resultToJson(result: Result): string {
  return readableJson(result);
}

/** A row per waypoint under the variables' names. Dynamics adds the time and the torques until the next row. */
export function pathToCsv(motion: Motion): string {
  const { variables, times, actions = [] } = motion;
  const motors = Array.from(actions[0] ?? [], (_, motor) => `${ACTION_COLUMN}${motor + 1}`);
  const rows = rowsOf(motion).map((row, i) => [
    ...(times ? [times[i]] : []),
    ...row,
    ...motors.map((_, motor) => actions.at(i)?.[motor]),
  ]);
  return toCsv([[...(times ? [TIME_COLUMN] : []), ...variables, ...motors], ...rows]);
}

/** As OMPL's `printAsMatrix`. A control path's row also holds the control that led to it, and its duration. */
export function pathToMatrix(motion: Motion): string {
  const { times, actions = [] } = motion;
  const rows = rowsOf(motion).map((row, i) => {
    if (!times) return row;
    const control = i ? (actions[i - 1] ?? []) : (actions[0] ?? []).map(() => 0);
    return [...row, ...control, i && times[i] - times[i - 1]];
  });
  return rows.map((row) => `${row.join(' ')}\n`).join('');
}
