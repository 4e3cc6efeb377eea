import { mkdirSync, writeFileSync } from 'node:fs';
import { availableParallelism, cpus } from 'node:os';
import { basename, join } from 'node:path';
import { EXIT } from '../cli/command.ts';
import { Arguments, columns, describeFlags, SET_FLAG } from '../cli/flags.ts';
import { comparisonToCsv, comparisonToOmplLog } from '../engine/export/comparison.ts';
import { InputError } from '../engine/input/error.ts';
import { quoted, suggestion } from '../engine/input/suggest.ts';
import { DEFAULT_LIMITS } from '../engine/run/run.ts';
import { measureOmpl } from './ompl.ts';
import { measure } from './pool.ts';
import { titleOf } from './problems.ts';
import type { Bench, Measurement, Suite } from './suite.ts';

const FILES = import.meta.glob<Suite>(['./suites/*.ts', '!**/*.test.ts'], { import: 'default', eager: true });
const SUITES = new Map(Object.entries(FILES).map(([file, suite]) => [basename(file, '.ts'), suite]));
const DEFAULT_SUITE = 'matrix';

const FLAGS = {
  problems: { value: 'A,B', help: 'gallery IDs or files' },
  planners: { value: 'A,B', help: 'names of planners' },
  seeds: { value: 'N', help: 'runs of each planner on each problem' },
  'time-limit': { value: 'SECONDS', help: 'for each run' },
  iterations: { value: 'N', help: 'for each run' },
  set: SET_FLAG,
  threads: {
    value: 'N',
    help: 'default: half the cores, which leaves the rest to the compiler and collector',
  },
  out: { value: 'FOLDER', help: 'also write every run there, as CSV and as an OMPL log for each problem' },
  help: { help: '' },
};

function help(): string {
  const suites = columns([...SUITES].map(([name, { summary }]) => [name, summary]));
  const flags = `A suite has its own choice for each flag, and may keep to it:\n${describeFlags(FLAGS)}`;
  return `npm run bench -- [SUITE…] [flags]\n\nSuites (default: ${DEFAULT_SUITE}):\n${suites}\n\n${flags}`;
}

function suiteNamed(name: string): Suite {
  const suite = SUITES.get(name);
  if (suite) return suite;
  throw new InputError([], `There is no suite ${quoted(name)}. ${suggestion(name, [...SUITES.keys()])}`);
}

function writeRuns(folder: string, measurements: readonly Measurement[]): void {
  mkdirSync(folder, { recursive: true });
  for (const name of new Set(measurements.map(({ job }) => titleOf(job.problem)))) {
    const own = measurements.filter(({ job }) => titleOf(job.problem) === name);
    const entries = own.map(({ planner, settings, records }) => ({
      label: planner,
      settings,
      runs: records,
    }));
    const comparison = {
      ...DEFAULT_LIMITS,
      name,
      timeLimit: own[0].job.timeLimit ?? DEFAULT_LIMITS.timeLimit,
      entries,
    };
    const stem = join(folder, basename(name, '.json'));
    writeFileSync(`${stem}.csv`, comparisonToCsv(comparison));
    writeFileSync(`${stem}.log`, comparisonToOmplLog(comparison));
  }
}

async function main(args: Arguments): Promise<void> {
  if (args.has('help')) return console.log(help());
  const names = args.positionals.length ? args.positionals : [DEFAULT_SUITE];
  const suites = names.map(suiteNamed);
  const threads = args.whole('threads', 1) ?? Math.ceil(availableParallelism() / 2);
  const measured: Measurement[] = [];
  const bench: Bench = {
    given: {
      problems: args.text('problems')?.split(','),
      planners: args.text('planners')?.split(','),
      seeds: args.whole('seeds', 1),
      timeLimit: args.positive('time-limit'),
      iterations: args.whole('iterations', 1),
      settings: args.settings(),
    },
    async measure(jobs) {
      const measurements = await measure(jobs, threads);
      measured.push(...measurements);
      return measurements;
    },
    measureOmpl,
  };
  console.log(
    `${cpus()[0]?.model.trim()}, ${availableParallelism()} cores, Node ${process.version}, threads: ${threads}`,
  );
  for (const [i, suite] of suites.entries()) console.log(`\n## ${names[i]}\n\n${await suite.run(bench)}`);
  console.log(`\nPeak memory of the whole process: ${Math.round(process.resourceUsage().maxRSS / 1024)} MB`);
  const folder = args.text('out');
  if (folder) writeRuns(folder, measured);
}

try {
  await main(new Arguments(process.argv.slice(2), FLAGS));
} catch (error) {
  // An error from a thread keeps its name but not its class.
  if (!(error instanceof Error) || error.name !== 'InputError') throw error;
  console.error(error.message);
  process.exit(EXIT.badInput);
}
