import { execFileSync, spawnSync } from 'node:child_process';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { scratchFolder } from '../../testing/scratch.ts';
import { SPHERE } from '../../testing/sphere.ts';
import { comparisonToCsv, comparisonToOmplLog } from './comparison.ts';
import { pathToCsv, pathToMatrix } from './path.ts';
import { atlasToPly } from './ply.ts';
import { problemToJson } from './problem.ts';
import { readPath } from './read-path.ts';
import { costAt, quantile, summarise } from './summary.ts';

const variables = ['θ', 'time'];
const path = [
  [0.1, -2],
  [1e-7, 1 / 3],
  [5, 6],
];
const motion = {
  variables,
  path,
  times: [0, 0.5, 2],
  actions: [
    [1, -1],
    [2, -2],
  ],
};

const stats = { setupMs: 0, iterations: 9, nodes: 7, charts: 3, holes: 0, bytes: 2 ** 20 };
const runs = [
  {
    seed: 1,
    status: 'solved',
    length: 4,
    stats: { ...stats, planMs: 10 },
    progress: [
      [2, 6],
      [8, 4],
    ],
  },
  { seed: 2, status: 'solved', length: 5, stats: { ...stats, planMs: 30 } },
  { seed: 3, status: 'timeout', stats: { ...stats, planMs: 1 } },
];
const comparison = {
  name: '=HYPERLINK("x")\n|>>>',
  timeLimit: 2,
  entries: [
    { label: 'k = 1,1', settings: { k: 1.1 }, runs },
    { label: 'none', settings: {}, runs: [runs[2]] },
  ],
};

describe('a path file', () => {
  it.each([pathToCsv, pathToMatrix])('reads back exactly from %o', (write) => {
    expect(readPath(write({ variables, path }), variables)).toEqual({ path });
    expect(readPath(write(motion), variables)).toEqual({
      path,
      times: motion.times,
      actions: motion.actions,
    });
  });
});

it('writes a problem as JSON that parses to the same', () => {
  expect(JSON.parse(problemToJson(SPHERE))).toEqual(SPHERE);
});

it('writes polygons as fans of triangles and leaves out the degenerate ones', () => {
  const square = { points: [0, 0, 0, 1, 0, 0, 1, 1, 0, 0, 1, 0], color: [255, 0, 9] };
  const [header, body] = atlasToPly([square, { points: [0, 0, 0] }, square]).split('end_header\n');
  expect(header).toMatch(/^ply\n[^]*element vertex 8\n[^]*element face 4\n/);
  expect(body.split('\n').slice(7)).toEqual([
    '0 1 0 255 0 9',
    '3 0 1 2',
    '3 0 2 3',
    '3 4 5 6',
    '3 4 6 7',
    '',
  ]);
});

describe('a comparison', () => {
  it('counts a failed run as endless, however soon it ended', () => {
    const { successRate, time } = summarise(runs);
    expect(successRate).toBeCloseTo(2 / 3);
    expect(time).toEqual({ min: 10, q1: 20, median: 30, q3: Infinity, p95: Infinity, max: Infinity });
    expect(quantile([10, 9, 1, 2], 0.5)).toBe(5.5);
  });

  it('knows the best cost at any time', () => {
    expect([1, 2, 9].map((ms) => costAt(runs[0], ms))).toEqual([Infinity, 6, 4]);
    expect([29, 30].map((ms) => costAt(runs[1], ms))).toEqual([Infinity, 5]);
  });

  it('keeps names as text in CSV', () => {
    const rows = comparisonToCsv(comparison).split('\r\n');
    expect(rows[3]).toBe(`"'=HYPERLINK(""x"")\n|>>>","k = 1,1",3,timeout,,,0,9,7,3,0,1048576,1,1.1`);
  });

  const hasTool = !spawnSync('ompl_benchmark_statistics', ['--help']).error;
  it.runIf(hasTool || process.env.CI)('is read by ompl_benchmark_statistics', () => {
    const cwd = scratchFolder();
    writeFileSync(join(cwd, 'runs.log'), comparisonToOmplLog(comparison));
    execFileSync('ompl_benchmark_statistics', ['runs.log', '-d', 'runs.db'], { cwd });
    const query = (sql) => {
      const script =
        'import json,sqlite3,sys; print(json.dumps(list(sqlite3.connect("runs.db").execute(sys.argv[1]))))';
      return JSON.parse(execFileSync('python3', ['-c', script, sql], { cwd, encoding: 'utf8' }));
    };
    const joined = 'runs JOIN plannerConfigs p ON p.id = plannerid JOIN enums ON value = status';
    expect(
      query(`SELECT p.name, time, solution_length, description FROM ${joined} ORDER BY runs.id`),
    ).toEqual([
      ['k = 1,1', 0.01, 4, 'Exact solution'],
      ['k = 1,1', 0.03, 5, 'Exact solution'],
      ['k = 1,1', 0.001, null, 'Timeout'],
      ['none', 0.001, null, 'Timeout'],
    ]);
    expect(query('SELECT runid, time, best_cost FROM progress')).toEqual([
      [1, 0.002, 6],
      [1, 0.008, 4],
      [2, 0.03, 5],
    ]);
  });
});
