import type { GeometricProblem } from '../geometric/problem.ts';
import { toRows } from '../math/arrays.ts';
import type { Settings } from '../problem/problem.ts';
import type { TimedTrajectory, Timing } from '../problem/timing.ts';
import type { Samples } from './sample.ts';
import { PathTimer } from './path-timer.ts';
import { faultOfRates } from './verify-rates.ts';

/** In units of δ: a path this short is no motion. */
const NO_LENGTH = 1e-6;

function samplesOf(
  problem: GeometricProblem,
  points: Float64Array,
  timing: Timing,
  delta: number,
): Samples | string {
  const size = problem.variables.length;
  if (problem.length({ points }) <= NO_LENGTH * delta) {
    const [zero, rest] = [new Float64Array(1), new Float64Array(size)];
    return {
      times: zero,
      along: zero,
      positions: points.slice(-size),
      velocities: rest,
      accelerations: rest,
    };
  }
  const manifold = problem.borrow(delta);
  try {
    return new PathTimer(problem, manifold, points, timing).run();
  } finally {
    problem.giveBack(manifold);
  }
}

/** The quickest motion along a verified path, itself verified, or else why there is none. */
export function timePath(
  problem: GeometricProblem,
  points: Float64Array,
  timing: Timing,
  settings: Settings = {},
): TimedTrajectory | string {
  const samples = samplesOf(problem, points, timing, Number(settings.delta ?? problem.delta));
  if (typeof samples === 'string') return samples;
  const names = problem.variables.map(({ name }) => name);
  const trajectory = {
    times: Array.from(samples.times),
    positions: toRows(samples.positions, names.length),
    velocities: toRows(samples.velocities, names.length),
    accelerations: toRows(samples.accelerations, names.length),
    limits: { velocity: timing.velocity, acceleration: timing.acceleration },
  };
  return faultOfRates(names, trajectory, timing)?.reason ?? trajectory;
}
