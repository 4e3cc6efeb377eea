import { InputError } from '../input/error.ts';
import type { TimedRows } from '../problem/timing.ts';
import { toCsv } from './csv.ts';
import { rateColumns, TIME_COLUMN } from './path.ts';

interface Timed {
  readonly variables: readonly string[];
  readonly trajectory?: TimedRows;
}

function trajectoryOf({ trajectory }: Timed): TimedRows {
  if (trajectory) return trajectory;
  throw new InputError(['trajectory'], 'there is none. Give the problem a "timing", and plan it again.');
}

/** A row per sample: the time, the positions, the velocities and the accelerations. */
export function trajectoryToCsv(result: Timed): string {
  const { variables } = result;
  const { times, positions, velocities, accelerations } = trajectoryOf(result);
  const headings = [
    TIME_COLUMN,
    ...variables,
    ...(velocities ? rateColumns(variables, 'velocity') : []),
    ...(accelerations ? rateColumns(variables, 'acceleration') : []),
  ];
  const rows = times.map((time, i) => [
    time,
    ...positions[i],
    ...(velocities?.[i] ?? []),
    ...(accelerations?.[i] ?? []),
  ]);
  return toCsv([headings, ...rows]);
}

/** ROS 2 reads YAML 1.1, in which a number without a point, such as 1e-7, is text or an integer. */
function yamlFloat(value: number): string {
  return String(value).replace(/^(-?\d+)(?=e|$)/, '$1.0');
}

/** JSON's strings are YAML's, once the characters that YAML refuses or takes for line ends are escaped. */
function yamlString(text: string): string {
  const escape = (character: string): string => `\\u${character.charCodeAt(0).toString(16).padStart(4, '0')}`;
  return JSON.stringify(text).replace(/[\u007f-\u009f\u2028\u2029\ufffe\uffff]/g, escape);
}

/** A `trajectory_msgs/msg/JointTrajectory`. It has no header, so a controller starts it on receipt. */
export function trajectoryToRos(result: Timed): string {
  const { times, positions, velocities, accelerations } = trajectoryOf(result);
  const points = times.flatMap((time, i) => {
    const nanoseconds = Math.round(time * 1e9);
    const rates = Object.entries({ positions, velocities, accelerations }).flatMap(([key, rows]) =>
      rows ? `    ${key}: [${rows[i].map(yamlFloat).join(', ')}]` : [],
    );
    return [
      `  - time_from_start: {sec: ${Math.floor(nanoseconds / 1e9)}, nanosec: ${nanoseconds % 1e9}}`,
      ...rates,
    ];
  });
  return [`joint_names: [${result.variables.map(yamlString).join(', ')}]`, 'points:', ...points, ''].join(
    '\n',
  );
}
