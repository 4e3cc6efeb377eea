// What a longer step, claimed by a result, does not excuse.
import { GeometricProblem } from '../geometric/problem.ts';
import { rounded } from '../manifold/rounded.ts';
import type { Fault, PrintedTrajectory, Problem, Settings } from '../problem/problem.ts';
import { toScaled } from '../problem/units.ts';
import { toleranceOf } from './settings.ts';

/**
 * A step leaps if its middle is this far from the manifold: by a share of its length, which on a sphere spans 67°,
 * and by some of the problem's own steps, which leaves room to cut across a crease.
 */
const LEAP = { ofLength: 0.15, inOwnSteps: 4 };

function firstLeap({ manifold }: GeometricProblem, points: Float64Array, ownStep: number): Fault | null {
  const { size, metric } = manifold;
  for (let at = size; at < points.length; at += size) {
    const length = metric.distance(points, points, at - size, at);
    if (length <= 2 * LEAP.inOwnSteps * ownStep) continue;
    const middle = points.slice(at, at + size).map((value, i) => (value + points[at - size + i]) / 2);
    const foot = middle.slice();
    const depth = manifold.project(foot) ? metric.distance(middle, foot) : Infinity;
    if (depth <= Math.max(LEAP.ofLength * length, LEAP.inOwnSteps * ownStep)) continue;
    const waypoint = at / size;
    return {
      waypoint,
      reason: `the step to waypoint ${waypoint}, ${rounded(length)} long, leaps off the manifold`,
    };
  }
  return null;
}

/** Verifies a path under settings that may have a longer step than `own`. */
export function verifyAsClaimed(
  problem: Problem,
  trajectory: PrintedTrajectory,
  settings: Settings,
  own: Settings,
): Fault | null {
  const [claimedStep, ownStep] = [Number(settings.delta), Number(own.delta)];
  if (!(problem instanceof GeometricProblem) || claimedStep <= 2 * ownStep)
    return problem.verify(trajectory, settings);
  const plain = problem.scaled ?? problem;
  const points = toScaled(problem.variables, trajectory.points);
  const { size, metric } = plain.manifold;
  // The gap at which sheets count as meeting grows with δ, so δ is no more than the path has use for.
  let needed = Math.max(ownStep, toleranceOf(settings));
  for (let at = size; at < points.length; at += size)
    needed = Math.max(needed, metric.distance(points, points, at - size, at) || 0);
  const limited = { ...settings, delta: 2 * needed, tolerance: toleranceOf(settings) };
  return (
    problem.verify(trajectory, limited.delta < claimedStep ? limited : settings) ??
    firstLeap(plain, points, ownStep)
  );
}
