import { InputError } from '../input/error.ts';
import { suggestion } from '../input/suggest.ts';
import { numberFault, type Parameter } from '../planners/base/parameters.ts';
import type { PlannerDefinition } from '../planners/base/planner.ts';
import { PLANNERS } from '../planners/registry.ts';
import type { Problem, Settings, SettingValue } from '../problem/problem.ts';

const SWITCH_WORDS = new Map([
  ...['true', 'on', 'yes', '1'].map((word) => [word, true] as const),
  ...['false', 'off', 'no', '0'].map((word) => [word, false] as const),
]);

function knownKeys(): string[] {
  const keys = PLANNERS.flatMap(({ parameters }) => parameters.map(({ key }) => key));
  return [...new Set(['name', 'tolerance', ...keys])];
}

function plain(key: string): string {
  return key.toLowerCase().replace(/[-_ ]/g, '');
}

function properKey(key: string): string {
  for (const { parameters } of PLANNERS)
    for (const parameter of parameters) if (parameter.key === key) return key;
  const keys = knownKeys();
  const known = keys.find((candidate) => plain(candidate) === plain(key));
  if (known) return known;
  throw new InputError(['planner', key], `no planner has this setting. ${suggestion(key, keys)}`);
}

/** Checks a value from a file, a flag or a form, where numbers and switches may arrive as text. */
function checked(parameter: Parameter, given: SettingValue): SettingValue {
  if (parameter.type === 'switch' && typeof given === 'boolean') return given;
  const word = String(given).trim().toLowerCase();
  const refuse = (fault: string): never => {
    throw new InputError(['planner', parameter.key], `${fault}, got ${JSON.stringify(given)}`);
  };
  if (parameter.type === 'switch') return SWITCH_WORDS.get(word) ?? refuse('must be true or false');
  if (parameter.type === 'choice') {
    return parameter.choices.includes(word) ? word : refuse(`must be one of ${parameter.choices.join(', ')}`);
  }
  const value = word ? Number(word) : NaN;
  const fault = numberFault(parameter, value);
  return fault ? refuse(fault) : value;
}

/** Settings under their proper keys. A key of another planner is kept, so that planners can be swapped. */
export function normaliseSettings(given: Settings): Settings {
  const settings: Record<string, SettingValue> = {};
  for (const key of Object.keys(given)) settings[properKey(key)] = given[key];
  return settings;
}

/** A checked value for each of the planner's parameters: the given one, or else one derived from the problem. */
export function resolveSettings(problem: Problem, planner: PlannerDefinition, given: Settings): Settings {
  const settings: Record<string, SettingValue> = {};
  for (const parameter of planner.parameters) {
    const { key } = parameter;
    if (Object.hasOwn(given, key)) settings[key] = checked(parameter, given[key]);
    else if (parameter.type === 'number') settings[key] = parameter.fallback(problem, settings);
    else if (parameter.type === 'switch' && problem.file.kind === 'mechanism')
      settings[key] = parameter.forMechanisms ?? parameter.fallback;
    else settings[key] = parameter.fallback;
  }
  return settings;
}
