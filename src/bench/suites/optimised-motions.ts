import type { Suite } from '../suite.ts';
import { table } from '../table.ts';

const PROBLEMS = ['four-bar', 'five-bar', 'delta-robot'];
const HEADINGS = ['robot', 'optimise', 'solved', 'found s', 'motion s', 'found effort', 'effort', 'mean s'];

export default {
  summary: "What optimising for time and for effort makes of the gallery's motions",
  async run(bench) {
    const { problems = PROBLEMS, seeds = 3, timeLimit = 20, settings } = bench.given;
    const jobs = problems.flatMap((problem) =>
      ['time', 'effort'].map((optimise) => ({
        problem,
        seeds,
        timeLimit,
        settings: { ...settings, optimise },
      })),
    );
    const rows = (await bench.measure(jobs)).map(({ job, records, solved, runs }) => {
      const successes = records.filter(({ status }) => status === 'solved');
      const mean = (key: string): number =>
        successes.reduce((sum, { stats }) => sum + stats[key], 0) / solved;
      const figures = ['foundDuration', 'duration', 'foundEffort', 'effort'].map(mean);
      return [job.problem, job.settings.optimise, `${solved}/${runs}`, ...figures, mean('planMs') / 1000];
    });
    return `Means over ${seeds} seeds. Times include the search.\n\n${table(HEADINGS, rows)}`;
  },
} satisfies Suite;
