import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { basename, join } from 'node:path';
import { quantile } from '../../engine/export/summary.ts';
import type { GeometricProblem } from '../../engine/geometric/problem.ts';
import { load, plan, withWorld, type PlanOptions, type Problem, type Settings } from '../../engine/index.ts';
import { readArmSet, type ArmSet } from '../arms/arm-set.ts';
import { runPeer } from '../arms/peer.ts';
import { arms, LINKS, linkStl } from '../arms/robots.ts';
import { ownSet, subdivided } from '../arms/scenes.ts';
import type { Bench, Suite } from '../suite.ts';
import { figure, percent, table } from '../table.ts';

type Row = (string | number)[];

const PASSES = { first: { shorten: false }, shortened: { shorten: true }, smoothed: { smooth: true } };
const WORLD_SIZES = [10, 200, 2000];
const CASES_PER_WORLD_SIZE = 15;
/** For each link. */
const MESH_TRIANGLES = [300, 50_000];

const median = (values: number[]): number => quantile(values, 0.5);

function timed<T>(work: () => T): [T, number] {
  const began = performance.now();
  return [work(), performance.now() - began];
}

/** The whole call of `plan`. A run without a path counts as endless. */
async function timedPlan(
  problem: Problem,
  options: PlanOptions,
  pass: Settings,
): Promise<{ ms: number; length: number }> {
  const began = performance.now();
  const { path, length = Infinity } = await plan(problem, {
    ...options,
    settings: { ...pass, ...options.settings },
  });
  return { ms: path ? performance.now() - began : Infinity, length };
}

async function raceRows(set: ArmSet, options: PlanOptions & { timeLimit: number }): Promise<Row[]> {
  const theirs = await runPeer(set, options.timeLimit);
  const ours: { loadMs: number; passes: { ms: number; length: number }[] }[] = [];
  let collisions = 0;
  for (const [i, entry] of set.cases.entries()) {
    const [problem, loadMs] = timed(() => load({ ...set.robot, ...entry }));
    await plan(problem, { ...options, seed: 2, timeLimit: 0.05 });
    const passes = [];
    for (const pass of Object.values(PASSES)) passes.push(await timedPlan(problem, options, pass));
    ours.push({ loadMs, passes });
    const points = Float64Array.from(theirs?.[i]?.points ?? []);
    const { bodies } = (problem as GeometricProblem).system;
    if (bodies && bodies.firstBlockedStep(points, entry.start.length) >= 0) collisions++;
  }
  const count = (solved: number): string => `${solved} of ${ours.length}`;
  const [first, shortened, smoothed] = [0, 1, 2].map((pass) => ({
    ms: median(ours.map(({ passes }) => passes[pass].ms)),
    length: median(ours.map(({ passes }) => passes[pass].length)),
  }));
  const solved = count(ours.filter(({ passes }) => passes[0].ms < Infinity).length);
  const loadMs = median(ours.map((run) => run.loadMs));
  const own = [set.name, options.planner ?? 'auto', solved, loadMs, first.ms, shortened.ms, shortened.length];
  const rows: Row[] = [[...own, smoothed.ms, smoothed.length, '', '']];
  if (!theirs) return rows;
  const [firstMs, shortenedMs, length] = (['firstMs', 'shortenedMs', 'length'] as const).map((key) =>
    median(theirs.map((run) => run?.[key] ?? Infinity)),
  );
  const ratio = (peerMs: number, ms: number): string =>
    `${peerMs === Infinity ? 'over ' : ''}${figure(Math.min(peerMs, 1000 * options.timeLimit) / ms)}×`;
  rows[0][9] = `${ratio(firstMs, first.ms)}, ${ratio(shortenedMs, shortened.ms)}`;
  const peer = [set.name, 'OMPL RRTConnect', count(theirs.filter(Boolean).length), ''];
  return [...rows, [...peer, firstMs, shortenedMs, length, '', '', '', collisions]];
}

async function raceTable(
  sets: readonly ArmSet[],
  options: PlanOptions & { timeLimit: number },
): Promise<string> {
  const rows: Row[] = [];
  for (const set of sets) rows.push(...(await raceRows(set, options)));
  const headings = ['robot', 'planner', 'solved', 'load ms', 'first ms', 'shortened ms', 'length'];
  return `Medians of whole calls of plan(), one for each scene, of at most ${options.timeLimit} s. "colliding" counts OMPL's paths that touch something between its checks.

${table([...headings, 'smooth ms', 'length', 'speed-up', 'colliding'], rows)}`;
}

async function worldTable({ name, robot, cases }: ArmSet, options: PlanOptions): Promise<string> {
  const chosen = cases.filter((_, i) => i % Math.ceil(cases.length / CASES_PER_WORLD_SIZE) === 0);
  const problems = chosen.map((entry) => load({ ...robot, ...entry }));
  const rows: Row[] = [];
  for (const size of WORLD_SIZES) {
    const runs: number[][] = [];
    for (const [i, problem] of problems.entries()) {
      const world = subdivided(chosen[i].world.slice(0, size), size);
      await plan(withWorld(problem, world), { ...options, seed: 2, timeLimit: 0.05 });
      const [changed, changeMs] = timed(() => withWorld(problem, world));
      const first = await timedPlan(changed, options, PASSES.first);
      runs.push([changeMs, first.ms, (await timedPlan(changed, options, PASSES.shortened)).ms]);
    }
    rows.push([size, ...[0, 1, 2].map((column) => median(runs.map((run) => run[column])))]);
  }
  return `${chosen.length} scenes of ${name}, with their boxes cut into ever more pieces.

${table(['shapes', 'withWorld ms', 'first ms', 'shortened ms'], rows)}`;
}

/** Writes the arm with a mesh for each link, in the set's first scene, and gives the problem's file. */
function writeMeshArm(folder: string, { cases }: ArmSet, triangles: number): string {
  const meshOf = (link: number): string => `link${link}-${triangles}.stl`;
  for (const link of LINKS.keys()) writeFileSync(join(folder, meshOf(link)), linkStl(link, triangles));
  const robot = arms([0], (link) => [{ type: 'mesh', file: meshOf(link) }]);
  const file = join(folder, `${triangles} triangles a link.json`);
  writeFileSync(file, JSON.stringify({ ...robot, ...cases[0] }));
  return file;
}

async function meshTable(bench: Bench, problems: readonly string[], options: PlanOptions): Promise<string> {
  const { seeds = 21 } = bench.given;
  const measured = await bench.measure(problems.map((problem) => ({ ...options, problem, seeds })));
  const rows = measured.map(({ job, successRate, setupMs, coldMs, time, length }) => [
    basename(job.problem, '.json'),
    percent(successRate),
    setupMs,
    coldMs,
    time.median,
    length.median,
  ]);
  return `Meshes: loading in a fresh thread, and then ${seeds} shortened paths.

${table(['problem', 'solved', 'load ms', 'cold ms', 'median ms', 'length'], rows)}`;
}

export default {
  summary:
    'Arms in clutter beside OMPL, large worlds and meshes. Takes files of { robot, cases }, and problems',
  async run(bench) {
    const { problems, planners = [], timeLimit = 2, settings } = bench.given;
    const options = { planner: planners[0], seed: 1, timeLimit, settings };
    const named = problems?.map((file) => readArmSet(file) ?? file);
    const sets = named?.filter((entry) => typeof entry !== 'string') ?? [
      ownSet('one arm', [0], 60),
      ownSet('two arms', [-0.3, 0.3], 9),
    ];
    const parts = sets.length ? [await raceTable(sets, options), await worldTable(sets[0], options)] : [];
    const folder = mkdtempSync(join(tmpdir(), 'atlas-planner-'));
    try {
      const files =
        named?.filter((entry) => typeof entry === 'string') ??
        MESH_TRIANGLES.map((triangles) => writeMeshArm(folder, sets[0], triangles));
      if (files.length) parts.push(await meshTable(bench, files, options));
    } finally {
      rmSync(folder, { recursive: true });
    }
    return parts.join('\n\n');
  },
} satisfies Suite;
