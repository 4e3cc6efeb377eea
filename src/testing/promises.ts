import type { GeometricProblem } from '../engine/geometric/problem.ts';
import { wrapAngle } from '../engine/math/metric.ts';

const SAMPLES_PER_STEP = 20;

/**
 * The first promise that a path breaks, or null. It shares nothing with the verifier: formulas are interpreted,
 * gradients are finite differences, and steps are sampled densely.
 */
export function brokenPromise(
  problem: GeometricProblem,
  path: number[][],
  delta = problem.delta,
): string | null {
  const { graph, variables, equations, conditions, boxes, bands = [] } = problem.system;
  const limited = [...equations.map((equation) => ({ ...equation, low: 0, high: 0 })), ...bands];
  const [residualNodes, conditionNodes] = [limited, conditions].map((list) => list.map(({ node }) => node));
  const tolerance = Number(problem.settings.tolerance ?? 1e-4 * delta);
  const apart = (a: number[], b: Float64Array): number =>
    Math.hypot(...a.map((x, i) => (variables[i].angle ? wrapAngle(x - b[i]) : x - b[i])));
  if (apart(path[0], problem.start) > 1e-3 * delta) return 'it misses the start';
  if (apart(path[path.length - 1], problem.goal) > 1e-3 * delta) return 'it misses the goal';

  const isBlocked = (point: number[]): boolean => {
    const wrapped = point.map((x, i) => (variables[i].angle ? wrapAngle(x) : x));
    const inBox = boxes.some(({ sides }) =>
      sides.every(({ variable, low, high }) => low < wrapped[variable] && wrapped[variable] < high),
    );
    return inBox || graph.evaluate(conditionNodes, wrapped).includes(1);
  };
  const isOnManifold = (point: number[]): boolean => {
    const h = 1e-6 * delta;
    const residuals = graph.evaluate(residualNodes, point);
    const shifted = point.map((x, i) => graph.evaluate(residualNodes, point.with(i, x + h)));
    return residuals.every((residual, row) => {
      const slope = Math.hypot(...shifted.map((values) => (values[row] - residual) / h || 0));
      const { low, high, usualSlope = 0 } = limited[row];
      const excess = Math.max(low - residual, residual - high);
      // At a singular point the slope is zero, and rounding is all that is left.
      return excess <= tolerance * Math.max(slope, usualSlope) || (slope < 1e-6 && excess < 1e-15);
    });
  };

  let length = 0;
  for (const [index, point] of path.entries()) {
    const before = path[Math.max(0, index - 1)];
    const step = Math.hypot(...point.map((x, i) => x - before[i]));
    length += step;
    if (!(step <= 2 * delta)) return `step ${index} is too long`;
    if (variables.some(({ min, max, angle }, i) => !angle && (point[i] < min || point[i] > max)))
      return `waypoint ${index} is out of bounds`;
    if (!isOnManifold(point)) return `waypoint ${index} is off the manifold`;
    for (let j = 0; j < SAMPLES_PER_STEP; j++) {
      if (isBlocked(point.map((x, i) => x + ((before[i] - x) * j) / SAMPLES_PER_STEP)))
        return `step ${index} meets an obstacle`;
    }
  }
  return length <= 1.2 * delta * (path.length - 1) ? null : 'the mean step is too long';
}
