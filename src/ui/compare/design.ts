import { numberFault } from '../../engine/planners/base/parameters.ts';
import type { Settings, SettingValue } from '../../engine/problem/problem.ts';
import type { Contender } from '../../store/compare.ts';
import type { ParameterInfo } from '../../worker/protocol.ts';
import { parseNumber, roundTo } from '../format.ts';

const MOST_SEEDS = 1000;
const MOST_VALUES = 12;
const SUGGESTED_VALUES = 4;

/** Every value of a choice or a switch, or a few that span a number's slider. */
export function suggestedValues(parameter: ParameterInfo): string {
  if (parameter.type === 'switch') return 'false, true';
  if (parameter.type === 'choice') return parameter.choices.join(', ');
  const [low, high] = parameter.range;
  const values = Array.from({ length: SUGGESTED_VALUES }, (_, i) => {
    const share = i / (SUGGESTED_VALUES - 1);
    const value = parameter.logarithmic && low > 0 ? low * (high / low) ** share : low + (high - low) * share;
    return parameter.whole ? Math.round(value) : roundTo(value, 3);
  });
  return [...new Set(values)].join(', ');
}

export function sweep(
  planner: string,
  settings: Settings,
  parameter: ParameterInfo,
  typed: string,
): Contender[] {
  const read = (word: string): SettingValue => (Number.isNaN(parseNumber(word)) ? word : parseNumber(word));
  const values = new Set(
    typed
      .split(/[,;\s]+/)
      .filter(Boolean)
      .map(read),
  );
  return [...values].map((value) => ({
    label: `${parameter.key} = ${value}`,
    planner,
    settings: { ...settings, [parameter.key]: value },
  }));
}

/** The first swept number that the parameter does not take. The engine judges words, when their runs begin. */
export function badValue(contenders: readonly Contender[], parameter: ParameterInfo): string | null {
  if (parameter.type !== 'number') return null;
  for (const { label, settings } of contenders) {
    const fault = numberFault(parameter, Number(settings[parameter.key]));
    if (fault) return `${label} is refused: it ${fault}.`;
  }
  return null;
}

/** Why this comparison cannot start, or null. */
export function objection(contenders: readonly Contender[], seeds: number, timeLimit: number): string | null {
  if (!contenders.length) return 'Pick at least one planner or value.';
  if (contenders.length > MOST_VALUES) return `Compare at most ${MOST_VALUES} at a time.`;
  if (!Number.isInteger(seeds) || seeds < 1 || seeds > MOST_SEEDS)
    return `Seeds must be a whole number from 1 to ${MOST_SEEDS}.`;
  return timeLimit > 0 ? null : 'The time limit must be above 0.';
}
