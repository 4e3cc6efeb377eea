import type { CompiledFunction } from '../../../formula/compile.ts';
import type { GeometricProblem } from '../../../geometric/problem.ts';
import type { Problem, Settings } from '../../../problem/problem.ts';
import type { ConstraintSystem } from '../../../problem/system.ts';
import type { Plan, TrackedPlan } from './plan.ts';
import type { Surroundings } from './surroundings.ts';

export interface Motor {
  /** The joint it drives. */
  readonly name: string;
  /** As in the file. `torqueLimits` gives the limits of a run. */
  readonly limit: number;
}

/** A mechanism's compiled physics. */
export interface Model {
  /** From (q, q̇, u) to q̈ and Newton's step towards the state manifold. */
  readonly field: CompiledFunction;
  /** From (q, q̇) to Φ and then its rate, each row in the units of distance. */
  readonly residuals: CompiledFunction;
  readonly surroundings: Surroundings;
  readonly periodic: readonly boolean[];
  /** For each position, the change that counts as much as a radian. */
  readonly units: Float64Array;
  readonly rateLimits: Float64Array;
  /** In units per second, for the slowest variable. */
  readonly topSpeed: number;
  readonly motors: readonly Motor[];
  /** Of the state manifold: twice the degrees of freedom. */
  readonly dimension: number;
  /** What is doubtful about the masses. */
  readonly notes: readonly string[];
}

export interface TimeScales {
  /** About the seconds in which the forces at work move the mechanism by a radian. */
  readonly timeScale: number;
  /** The seconds by which rates are multiplied in distances, unless a run says otherwise. */
  readonly rateWeight: number;
}

/** A state is the positions and then their rates. */
export interface DynamicProblem extends Problem, TimeScales {
  readonly family: 'dynamic';
  /** The state manifold (Eq. 3), for drawing. */
  readonly system: ConstraintSystem;
  readonly motors: readonly Motor[];
  readonly model: Model;
  /** The same mechanism and ends without dynamics. */
  readonly geometric: GeometricProblem;

  /** Designs and tries a regulator for a valid plan. */
  track(plan: Plan, settings: Settings): TrackedPlan;
  withEnds(start: ArrayLike<number>, goal: ArrayLike<number>): DynamicProblem;
}

export function strongestLimit(motors: readonly Motor[]): number {
  return Math.max(...motors.map(({ limit }) => limit));
}

/** The `torque` setting is the limit of the strongest motor. The others keep their proportion to it. */
export function torqueLimits(motors: readonly Motor[], { torque }: Settings): Float64Array {
  const strongest = strongestLimit(motors);
  return Float64Array.from(motors, ({ limit }) =>
    torque === undefined ? limit : Number(torque) * (limit / strongest),
  );
}
