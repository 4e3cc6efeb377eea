import { setImmediate } from 'node:timers/promises';
import type { Parameter } from '../engine/planners/base/parameters.ts';
import { choosePlanner, PLANNERS } from '../engine/planners/registry.ts';
import type { Problem } from '../engine/problem/problem.ts';
import type { Result } from '../engine/run/result.ts';
import { DEFAULT_LIMITS, Run, type RunOptions } from '../engine/run/run.ts';
import { EXIT, type Command } from './command.ts';
import { galleryIds, Output, readProblemInput } from './files.ts';
import { columns, OUT_FLAG, SET_FLAG, type Arguments } from './flags.ts';
import { openProblem } from './open.ts';

/** Results of quick runs are written together, and Ctrl-C is heard, at least this often. */
const SLICE_MS = 40;

function valuesOf(parameter: Parameter): string {
  if (parameter.type === 'number') return parameter.whole ? 'N' : 'X';
  return parameter.type === 'choice' ? parameter.choices.join('|') : 'true|false';
}

/** A setting is explained under the first planner that has it, and only named under the others. */
function describePlanners(): string[] {
  const explained = new Set<string>();
  return PLANNERS.map(({ name, family, summary, parameters }) => {
    const known = parameters.filter(({ help }) => explained.has(help));
    const rows = parameters
      .filter((parameter) => !known.includes(parameter))
      .map((parameter) => [`${parameter.key}=${valuesOf(parameter)}`, parameter.help] as const);
    for (const { help } of parameters) explained.add(help);
    const lines = [
      `\n  ${name} (${family} problems): ${summary}`,
      ...(known.length ? [`      As above: ${known.map(({ key }) => key).join(', ')}`] : []),
      ...(rows.length ? [columns(rows, '      ')] : []),
    ];
    return lines.join('\n');
  });
}

function details(): string {
  return [
    'FILE is a problem, a result that embeds one, a zip of one with its files, - for standard input, or an ID from the gallery:',
    `  ${galleryIds().join(' ')}`,
    '\nPlanners and their settings (the first for each kind of problem is its default):',
    ...describePlanners(),
    '\nExit status: 0 all solved, 1 some run found no path, 2 bad input.',
  ].join('\n');
}

function optionsFrom(args: Arguments): RunOptions & { seed: number } {
  return {
    planner: args.text('planner'),
    seed: args.whole('seed') ?? 1,
    timeLimit: args.positive('time-limit'),
    iterations: args.whole('iterations', 1),
    memoryLimit: args.positive('memory-limit'),
    settings: { ...args.settings(), ...(args.has('smooth') && { smooth: true }) },
  };
}

/** A file may hold settings for other planners, but one given as a flag was surely meant for this one. */
function ignoredSettings(problem: Problem, { planner, settings = {} }: RunOptions): string[] {
  const { name, parameters } = choosePlanner(
    problem,
    planner ?? (settings.name ?? problem.settings.name)?.toString(),
  );
  return Object.keys(settings)
    .filter((key) => key !== 'name' && !parameters.some((parameter) => parameter.key === key))
    .map((key) => `The planner ${name} has no setting "${key}" and ignores it.`);
}

async function planAll(
  problem: Problem,
  options: RunOptions & { seed: number },
  runs: number,
  output: Output,
): Promise<number> {
  const waiting: Result[] = [];
  let flushed = performance.now();
  let interrupted = false;
  let allSolved = true;
  const flush = async (): Promise<void> => {
    const lines = waiting.splice(0).map((result) => `${JSON.stringify(result)}\n`);
    if (lines.length) await output.write(lines.join(''));
    await setImmediate();
    flushed = performance.now();
  };
  process.once('SIGINT', () => (interrupted = true));
  for (let i = 0; i < runs && !interrupted && !output.closed; i++) {
    const run = new Run(problem, { ...options, seed: options.seed + i });
    for (run.advance(SLICE_MS); !run.status; run.advance(SLICE_MS)) {
      await flush();
      if (interrupted || output.closed) run.cancel();
    }
    waiting.push(run.result());
    allSolved &&= run.status === 'solved' || output.closed;
    if (performance.now() - flushed > SLICE_MS) await flush();
  }
  await flush();
  return interrupted ? EXIT.interrupted : allSolved ? EXIT.success : EXIT.noPath;
}

export const PLAN: Command = {
  name: 'plan',
  operands: ['FILE'],
  summary: 'Plan a path, and print each result as one line of JSON',
  flags: {
    planner: { value: 'NAME', help: "default: the file's, or else the best for the problem" },
    seed: { value: 'N', help: 'the same seed gives the same path (default 1)' },
    runs: { value: 'N', help: 'run i uses seed + i (default 1)' },
    'time-limit': { value: 'SECONDS', help: `for each run (default ${DEFAULT_LIMITS.timeLimit})` },
    iterations: { value: 'N', help: 'stop each run after this many' },
    'memory-limit': { value: 'MB', help: `for nodes and charts (default ${DEFAULT_LIMITS.memoryLimit})` },
    smooth: { help: 'shorten the path that was found' },
    set: SET_FLAG,
    out: OUT_FLAG,
  },
  details,
  async run(args) {
    const options = optionsFrom(args);
    const runs = args.whole('runs', 1) ?? 1;
    const output = new Output(args.text('out'));
    const [name] = args.positionals;
    const problem = await openProblem(await readProblemInput(name), name, args.text('out'));
    for (const note of [...problem.notes, ...ignoredSettings(problem, options)])
      console.error(`Note: ${note}`);
    return planAll(problem, options, runs, output);
  },
};
