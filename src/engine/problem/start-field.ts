import type { Problem } from './problem.ts';

/** A start as a file must hold it: by name if some joints are held, since their values stand there too. */
export function startField(
  { variables, held = {} }: Pick<Problem, 'variables' | 'held'>,
  start: ArrayLike<number>,
): number[] | Record<string, number> {
  const values = Array.from(start);
  if (!Object.keys(held).length || values.length !== variables.length) return values;
  return { ...Object.fromEntries(variables.map(({ name }, i) => [name, values[i]])), ...held };
}
