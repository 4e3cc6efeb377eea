import type { Evaluate } from '../input/tidier.ts';
import { choosePlanner, PLANNERS } from '../planners/registry.ts';
import type { Problem, Settings } from '../problem/problem.ts';
import { normaliseSettings, resolveSettings } from './settings.ts';

function takesNumber(key: string): boolean {
  return PLANNERS.some(({ parameters }) =>
    parameters.some((each) => each.key === key && each.type === 'number'),
  );
}

/** The key of the slider that shows this symbol, such as `epsilon` for ε. */
function keyOfSymbol(symbol: string): string {
  const parameters = PLANNERS.flatMap((planner) => planner.parameters);
  const isSymbol = symbol.length === 1 && !parameters.some(({ key }) => key === symbol);
  return (isSymbol && parameters.find(({ label }) => label.startsWith(`${symbol} `))?.key) || symbol;
}

/** Settings under their proper keys, with text such as `pi/8` evaluated where a number is due. */
export function tidySettings(given: Settings, evaluate: Evaluate): Settings {
  const named = Object.fromEntries(Object.entries(given).map(([key, value]) => [keyOfSymbol(key), value]));
  const entries = Object.entries(normaliseSettings(named)).map(([key, value]) => [
    key,
    typeof value === 'string' && takesNumber(key) ? evaluate(value, ['planner', key]) : value,
  ]);
  return Object.fromEntries(entries);
}

/** Finds a bad planner or setting while the file's text is still at hand to point into. */
export function checkSettings(problem: Problem): void {
  const { settings } = problem;
  if (!Object.keys(settings).length) return;
  resolveSettings(problem, choosePlanner(problem, settings.name?.toString()), settings);
}
