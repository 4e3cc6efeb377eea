import type { Problem, Settings } from '../../problem/problem.ts';

interface Described {
  /** The name in a file's `planner` field and after `--set`. */
  readonly key: string;
  /** Begins with the paper's symbol where there is one: `ε chart error`. */
  readonly label: string;
  /** One line on what it does. */
  readonly help: string;
}

export interface NumberParameter<P extends Problem = Problem> extends Described {
  readonly type: 'number';
  /** What is accepted at all. */
  readonly limits: { readonly above?: number; readonly atLeast?: number; readonly atMost?: number };
  readonly whole?: boolean;
  readonly logarithmic?: boolean;
  /** `earlier` holds the parameters listed before this one. */
  fallback(problem: P, earlier: Settings): number;
  /** The span of a slider, at the problem's scale. */
  range(problem: P): readonly [number, number];
}

export interface ChoiceParameter extends Described {
  readonly type: 'choice';
  readonly choices: readonly string[];
  readonly fallback: string;
}

export interface SwitchParameter extends Described {
  readonly type: 'switch';
  readonly fallback: boolean;
  /** Takes the place of `fallback` for a file of the kind "mechanism". */
  readonly forMechanisms?: boolean;
}

/** Sliders, flags and the reference in `--help` all follow from these descriptions. */
export type Parameter<P extends Problem = Problem> = NumberParameter<P> | ChoiceParameter | SwitchParameter;

/** Why the parameter does not take this value, or null. */
export function numberFault(
  { limits, whole }: Pick<NumberParameter, 'limits' | 'whole'>,
  value: number,
): string | null {
  if (!Number.isFinite(value)) return 'must be a number';
  if (whole && !Number.isInteger(value)) return 'must be a whole number';
  if (limits.above !== undefined && value <= limits.above) return `must be above ${limits.above}`;
  if (limits.atLeast !== undefined && value < limits.atLeast) return `must be at least ${limits.atLeast}`;
  if (limits.atMost !== undefined && value > limits.atMost) return `must be at most ${limits.atMost}`;
  return null;
}
