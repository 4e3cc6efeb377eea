import { execFile } from 'node:child_process';
import { createHash } from 'node:crypto';
import { existsSync, mkdirSync, readdirSync, renameSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { promisify } from 'node:util';
import { PACKAGE_ROOT } from '../cli/files.ts';
import { problemToOmpl } from '../engine/export/ompl.ts';
import { recordOf, type RunRecord } from '../engine/export/summary.ts';
import { openProblem, titleOf } from './problems.ts';
import type { OmplJob } from './suite.ts';

const CACHE = join(PACKAGE_ROOT, 'node_modules', '.cache', 'ompl');
const INCLUDE_ROOTS = ['/usr/include', '/usr/local/include'];
const UNKNOWN_STATS = { setupMs: 0, iterations: 0, nodes: 0, charts: 0, holes: 0, bytes: 0 };

const execute = promisify(execFile);

function includeFolders(): string[] {
  const roots = INCLUDE_ROOTS.filter((root) => existsSync(root));
  return roots.flatMap((root) =>
    readdirSync(root)
      .filter((name) => /^(ompl|eigen3)/.test(name))
      .map((name) => join(root, name)),
  );
}

export function hasOmpl(): boolean {
  return ['/ompl', '/eigen3'].every((name) => includeFolders().some((folder) => folder.includes(name)));
}

/** Gives the path of the program, which is kept between benchmarks. */
export async function compileOmpl(
  source: string,
  flags: readonly string[],
  announce = (): void => {},
): Promise<string> {
  const program = join(CACHE, createHash('sha256').update(`${flags}${source}`).digest('hex').slice(0, 16));
  if (existsSync(program)) return program;
  announce();
  mkdirSync(CACHE, { recursive: true });
  writeFileSync(`${program}.cpp`, source);
  const includes = includeFolders().map((folder) => `-I${folder}`);
  await execute('g++', [
    '-std=c++17',
    ...flags,
    ...includes,
    `${program}.cpp`,
    '-o',
    `${program}.part`,
    '-lompl',
  ]);
  renameSync(`${program}.part`, program);
  return program;
}

/** The lines that the program printed. It exits with 1 when a run fails, and OMPL may overrun its limit. */
export async function runOmpl(program: string, job: Omit<OmplJob, 'problem'>): Promise<string[]> {
  const { space, planner, range = 0, seeds, timeLimit } = job;
  const flags = Object.entries({ space, planner, range, runs: seeds, 'time-limit': timeLimit });
  const limits = { maxBuffer: Infinity, timeout: Math.ceil(1000 * (2 * seeds * timeLimit + 10)) };
  const args = flags.flatMap(([name, value]) => [`--${name}`, String(value)]);
  const { stdout } = await execute(program, args, limits).catch((error) => {
    if (error.code === 1 || error.killed) return error;
    throw error;
  });
  return String(stdout).split('\n').slice(0, -1);
}

export async function measureOmpl(job: OmplJob): Promise<RunRecord[] | null> {
  if (!hasOmpl()) return null;
  const title = titleOf(job.problem);
  const source = problemToOmpl(await openProblem(job.problem));
  const program = await compileOmpl(source, ['-O3', '-DNDEBUG', '-fno-math-errno'], () =>
    console.error(`Compiling ${title} for OMPL`),
  );
  console.error(`Running OMPL's ${job.planner} on ${title}`);
  const lines = await runOmpl(program, job);
  return Array.from({ length: job.seeds }, (_, i) => {
    const run =
      i < lines.length
        ? JSON.parse(lines[i])
        : { status: 'timeout', stats: { planMs: 1000 * job.timeLimit } };
    return recordOf({ ...run, seed: i + 1, stats: { ...UNKNOWN_STATS, ...run.stats } }, run.progress);
  });
}
