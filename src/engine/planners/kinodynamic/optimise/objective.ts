import type { Plan } from '../../../kinds/mechanism/dynamics/plan.ts';

/** A cost that grows each second by `time`, and by `effort` times the squared torques as shares of their limits. */
export interface Objective {
  readonly time: number;
  readonly effort: number;
}

export const OBJECTIVES = ['none', 'time', 'effort'] as const;

/** A trace of effort keeps a motor that does not set the pace from chattering, and costs next to no time. */
const CALMING = 0.04;

export function objectiveOf(name: unknown, motorCount: number): Objective | null {
  if (name === 'time') return { time: 1, effort: CALMING / motorCount };
  return name === 'effort' ? { time: 0, effort: 1 } : null;
}

/** ∫ Σ (torque / limit)² dt. */
export function effortOf({ times, actions }: Plan, limits: Float64Array): number {
  return actions.reduce((total, torque, at) => {
    const row = Math.floor(at / limits.length);
    return total + (torque / limits[at % limits.length]) ** 2 * (times[row + 1] - times[row]);
  }, 0);
}
