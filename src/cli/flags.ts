import { parseArgs } from 'node:util';
import { Graph } from '../engine/formula/graph.ts';
import { Scope } from '../engine/formula/scope.ts';
import { InputError } from '../engine/input/error.ts';
import { quoted, suggestion } from '../engine/input/suggest.ts';
import type { Settings } from '../engine/problem/problem.ts';
import { tidySettings } from '../engine/run/planner-field.ts';

export interface Flag {
  /** What stands for the value in `--help`. A flag without one is a switch. */
  readonly value?: string;
  readonly help: string;
}

export type Flags = Readonly<Record<string, Flag>>;

export const SET_FLAG: Flag = { value: 'KEY=VALUE', help: 'a "planner" field of the file; may be repeated' };
export const OUT_FLAG: Flag = { value: 'FILE', help: 'write there rather than to standard output' };

/** A command line, checked against the flags that a command takes. */
export class Arguments {
  readonly positionals: string[] = [];
  private readonly values = new Map<string, string[]>();

  constructor(args: string[], flags: Flags) {
    const names = Object.keys(flags);
    const types = names.map((name) => [name, { type: flags[name].value ? 'string' : 'boolean' }] as const);
    const { tokens } = parseArgs({ args, options: Object.fromEntries(types), strict: false, tokens: true });
    for (const token of tokens) {
      if (token.kind === 'positional') this.positionals.push(token.value);
      if (token.kind !== 'option') continue;
      const { name, rawName, value } = token;
      if (!names.includes(name)) {
        const known = names.map((flag) => `--${flag}`);
        throw new InputError([rawName], `there is no such flag. ${suggestion(rawName, known)}`);
      }
      const wanted = flags[name].value;
      if (wanted && (!value || value.startsWith('--')))
        throw new InputError([rawName], `needs a value: ${rawName} ${wanted}`);
      if (!wanted && value !== undefined) throw new InputError([rawName], 'takes no value.');
      this.values.set(name, [...this.all(name), value ?? '']);
    }
  }

  has(name: string): boolean {
    return this.values.has(name);
  }

  all(name: string): string[] {
    return this.values.get(name) ?? [];
  }

  text(name: string): string | undefined {
    return this.all(name).at(-1);
  }

  positive(name: string): number | undefined {
    return this.number(name, 'a number above 0', (value) => value > 0);
  }

  whole(name: string, least = -Infinity, most = Infinity): number | undefined {
    const range =
      most < Infinity ? ` from ${least} to ${most}` : least > -Infinity ? ` of at least ${least}` : '';
    const accepts = (value: number): boolean =>
      Number.isSafeInteger(value) && value >= least && value <= most;
    return this.number(name, `a whole number${range}`, accepts);
  }

  /** The pairs given with `--set`. The planner's parameters check the values. */
  settings(): Settings {
    const pairs = this.all('set').map((pair) => {
      const match = /^([^=]+)=(.*)$/s.exec(pair);
      if (!match) throw new InputError(['--set'], `needs KEY=VALUE, such as k=1.1, got ${quoted(pair)}.`);
      return [match[1].trim(), match[2].trim()];
    });
    const scope = new Scope(new Graph(), []);
    return tidySettings(Object.fromEntries(pairs), (formula, field) => scope.constant(formula, field));
  }

  private number(name: string, wanted: string, accepts: (value: number) => boolean): number | undefined {
    const text = this.text(name);
    if (text === undefined) return undefined;
    if (text.trim() && accepts(Number(text))) return Number(text);
    const hint = /\d,\d/.test(text) ? ' Write decimals with a point.' : '';
    throw new InputError([`--${name}`], `must be ${wanted}, got ${quoted(text)}.${hint}`);
  }
}

export function columns(rows: readonly (readonly [string, string])[], indent = '  '): string {
  const width = Math.max(...rows.map(([left]) => left.length));
  return rows.map(([left, right]) => `${indent}${left.padEnd(width)}  ${right}`.trimEnd()).join('\n');
}

export function describeFlags(flags: Flags): string {
  return columns(Object.entries(flags).map(([name, { value = '', help }]) => [`--${name} ${value}`, help]));
}
