import { addScaled } from '../../../math/vectors.ts';
import type { Settings } from '../../../problem/problem.ts';
import { torqueLimits, type DynamicProblem } from './model.ts';
import type { Plan, TrackedPlan } from './plan.ts';
import { replay } from './replay.ts';
import { StateSpace } from './state-space.ts';
import { Tracking } from './tracking.ts';

/** How far from its start a plan is tried: about a hundredth of a radian. */
const DISTURBANCE = 0.01;

/** A plan made with a lower `torque` than the file's leaves the rest to its regulator. */
export function trackPlan(problem: DynamicProblem, plan: Plan, settings: Settings): TrackedPlan {
  const { model, motors, rateWeight, timeScale } = problem;
  const limits = torqueLimits(motors, settings).map((limit, j) => Math.max(limit, motors[j].limit));
  const space = new StateSpace(model, rateWeight, limits);
  const { size, dimension } = space;
  const { feedback, control } = new Tracking(space, plan, timeScale);
  const start = space.weigh(plan.points.subarray(0, size));
  for (let k = 0; feedback.length && k < dimension; k++) {
    addScaled(start, DISTURBANCE / Math.sqrt(dimension), feedback[0].basis, k * size);
  }
  space.project(start);
  return {
    torqueLimits: [...limits],
    charts: feedback.map(({ basis }) =>
      Array.from({ length: dimension }, (_, k) => [...space.weigh(basis.subarray(k * size, (k + 1) * size))]),
    ),
    gains: feedback.map(({ gain }) =>
      gain.to2DArray().map((row, j) => row.map((share) => share * limits[j])),
    ),
    open: replay(space, plan, start),
    closed: replay(space, plan, start, control),
  };
}
