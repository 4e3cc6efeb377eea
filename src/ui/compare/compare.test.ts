import { expect, test } from 'vitest';
import { curvesOf } from './curves.ts';
import { objection, sweep } from './design.ts';
import { FIRST_PATH, qualityOf } from './measures.ts';

const solved = (planMs, length) => ({ status: 'solved', length, stats: { planMs } });
const failed = { status: 'timeout', stats: { planMs: 100 } };

test('failed runs hold down the share solved and hold back the median cost', () => {
  const curves = curvesOf([
    [solved(1, 5), solved(10, 7), failed],
    [solved(1, 5), failed, failed],
  ]);
  const between = curves.times.findIndex((ms) => ms > 3);
  expect(curves.costs.map((costs) => [costs[between], costs.at(-1)])).toEqual([
    [null, 7],
    [null, null],
  ]);
  expect(curves.solved.map((shares) => Math.round(shares.at(-1)))).toEqual([67, 33]);
});

test('runs are judged by their first path, and by what the problem minimises', () => {
  const improved = {
    ...solved(900, 5),
    cost: 6,
    progress: [
      [3, 9],
      [80, 6],
    ],
  };
  expect([improved, solved(2, 5), failed].map(FIRST_PATH.of)).toEqual([3, 2, Infinity]);
  const headingFor = (...runs) => qualityOf({ entries: [{ runs }] }).heading;
  expect(headingFor(improved, failed)).toBe('Cost');
  expect(headingFor(improved, solved(2, 5))).toBe('Length');
  expect(headingFor({ ...improved, cost: 5 })).toBe('Length');
  expect(headingFor({ ...solved(2, 5), stats: { duration: 4 } })).toBe('Duration');
});

test('a sweep has one contender for each distinct value, and keeps the other settings', () => {
  expect(sweep('atlas-rrt', { k: 2, alpha: 0.3 }, { key: 'k' }, '1, 1.0; 1.2,')).toEqual([
    { label: 'k = 1', planner: 'atlas-rrt', settings: { k: 1, alpha: 0.3 } },
    { label: 'k = 1.2', planner: 'atlas-rrt', settings: { k: 1.2, alpha: 0.3 } },
  ]);
});

test('a comparison that makes no sense says why', () => {
  expect(objection([], 5, 1)).toMatch('at least one');
  expect(objection([{}], 2.5, 1)).toMatch('Seeds');
  expect(objection([{}], 5, 0)).toMatch('time limit');
  expect(objection([{}], 5, 1)).toBeNull();
});
