import type { FieldPath } from '../input/error.ts';
import { isObject } from '../input/json.ts';

/** A place in a problem file that names another file or a folder. */
export interface FileField {
  readonly field: FieldPath;
  readonly reference: string;
  readonly role: 'robot' | 'mesh' | 'visual';
}

function meshFields(value: unknown, field: FieldPath): FileField[] {
  if (Array.isArray(value))
    return value.flatMap((entry, i) => (isObject(entry) ? meshFields(entry, [...field, i]) : []));
  if (!isObject(value)) return [];
  if (value.type === 'mesh' && typeof value.file === 'string')
    return [
      { field: [...field, 'file'], reference: value.file, role: value.collide === false ? 'visual' : 'mesh' },
    ];
  return Object.entries(value).flatMap(([key, entry]) => meshFields(entry, [...field, key]));
}

/** Every such place in a clean problem file of any kind. */
export function fileFields(file: Readonly<Record<string, unknown>>): FileField[] {
  const robot = isObject(file.robot) ? file.robot : {};
  const named: [FieldPath, unknown][] = [
    [['robot', 'file'], robot.file],
    [['robot', 'srdf'], robot.srdf],
    ...Object.entries(robot.packages ?? {}).map(([name, folder]): [FieldPath, unknown] => [
      ['robot', 'packages', name],
      folder,
    ]),
  ];
  return [
    ...named.flatMap(([field, reference]): FileField[] =>
      typeof reference === 'string' ? [{ field, reference, role: 'robot' }] : [],
    ),
    ...(file.kind && file.kind !== 'equations' ? meshFields(file, []) : []),
  ];
}
