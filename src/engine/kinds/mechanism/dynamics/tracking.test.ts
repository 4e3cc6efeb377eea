import { expect, it } from 'vitest';
import { doublePendulum, GRAVITY, loadMachine, parallelogram } from '../../../../testing/machines.ts';
import { gainsToJson } from '../../../export/gains.ts';
import { Run } from '../../../run/run.ts';

function plan(problem, settings = {}, seed = 1) {
  const run = new Run(problem, { iterations: 50_000, timeLimit: 600, settings, seed });
  run.advance();
  return run.result();
}

/** The textbook equations of two uniform rods of 1 m and 1 kg. */
function twoRods([q1, q2, v1, v2], [shoulder, elbow]) {
  const [c, s] = [Math.cos(q2) / 2, Math.sin(q2) / 2];
  const [m11, m12, m22] = [5 / 3 + 2 * c, 1 / 3 + c, 1 / 3];
  const lower = (GRAVITY / 2) * Math.sin(q1 + q2);
  const f1 = shoulder + s * v2 * (2 * v1 + v2) - 1.5 * GRAVITY * Math.sin(q1) - lower;
  const f2 = elbow - s * v1 * v1 - lower;
  const determinant = m11 * m22 - m12 * m12;
  return [v1, v2, (m22 * f1 - m12 * f2) / determinant, (m11 * f2 - m12 * f1) / determinant];
}

const times = (matrix, vector) => matrix.map((row) => row.reduce((sum, a, i) => sum + a * vector[i], 0));
const moved = (x, h, slope) => x.map((value, i) => value + h * slope[i]);

/** Where the exported controller, or its torques alone, takes the rods, less where the plan ends. */
function miss(file, start, feedback) {
  let x = start;
  file.actions.forEach((planned, i) => {
    const correction = times(file.gains[i], times(file.charts[i], moved(x, -1, file.path[i])));
    const torques = ['shoulder', 'elbow'].map((name) => {
      const j = file.motors.indexOf(name);
      const limit = file.torqueLimits[j];
      return j < 0 ? 0 : Math.max(-limit, Math.min(limit, planned[j] - (feedback ? correction[j] : 0)));
    });
    const h = (file.times[i + 1] - file.times[i]) / 12;
    for (let step = 0; step < 12; step++) {
      const k1 = twoRods(x, torques);
      const k2 = twoRods(moved(x, h / 2, k1), torques);
      const k3 = twoRods(moved(x, h / 2, k2), torques);
      const k4 = twoRods(moved(x, h, k3), torques);
      x = moved(moved(moved(moved(x, h / 6, k1), h / 3, k2), h / 3, k3), h / 6, k4);
    }
  });
  return moved(x, -1, file.path.at(-1));
}

it.each([
  ['double pendulum', { torque: 4 }, { torque: 2 }],
  ['pendubot', { torque: 6 }, {}],
  ['acrobot', {}, { torque: 4 }],
])(
  'brings an independent %s upright from disturbed starts, where the torques alone fail',
  (_, shoulder, elbow) => {
    const problem = loadMachine(doublePendulum(shoulder, elbow));
    const result = plan(problem);
    const file = JSON.parse(gainsToJson(problem, result));
    for (const start of [file.trial.start, [0.005, -0.005, 0, 0.01], [-0.005, 0, 0.01, -0.01]]) {
      expect(Math.hypot(...miss(file, start, false))).toBeGreaterThan(0.5);
      expect(Math.hypot(...miss(file, start, true))).toBeLessThan(0.01);
    }
    expect(file.trial.openLoopError).toBeGreaterThan(0.5);
    expect(file.trial.closedLoopError).toBeLessThan(0.01);

    const [q1, q2, v1, v2] = miss(file, file.path[0], false);
    const error = Math.hypot(q1, q2, problem.rateWeight * v1, problem.rateWeight * v2);
    expect(error).toBeGreaterThan(1000 * result.stats.gap);
    expect(result.stats.replayError / error).toBeCloseTo(1, 1);
  },
);

it('tracks a closed chain in as many coordinates as its manifold has, with the torque that the plan left over', () => {
  const problem = loadMachine(parallelogram());
  const { charts, gains, trial, torqueLimits } = JSON.parse(
    gainsToJson(problem, plan(problem, { torque: 7 })),
  );
  expect([charts[0].length, charts[0][0].length, gains[0].length, gains[0][0].length]).toEqual([2, 12, 1, 2]);
  expect(torqueLimits).toEqual([8]);
  expect(trial.openLoopError).toBeGreaterThan(0.01);
  expect(trial.closedLoopError).toBeLessThan(1e-3);
});

it('refuses a motion that its torques do not make', () => {
  const problem = loadMachine(doublePendulum({ torque: 4 }, { torque: 2 }));
  const solution = {
    path: [
      [0, 0, 0, 0],
      [Math.PI, 0, 0, 0],
    ],
    times: [0, 1],
    actions: [[0, 0]],
  };
  expect(() => gainsToJson(problem, solution)).toThrow(/^path.*where the torques lead/);
});
