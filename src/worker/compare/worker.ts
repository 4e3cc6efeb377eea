import { measureRun } from '../../engine/export/measure.ts';
import { problemToOmpl } from '../../engine/export/ompl.ts';
import type { Problem } from '../../engine/problem/problem.ts';
import { Run, type RunOptions } from '../../engine/run/run.ts';
import { loadWithParcel } from '../files/shelf.ts';
import { narrate } from '../lessons/narrate.ts';
import { followSurface } from '../surfaces/follow.ts';
import { previewOf } from '../surfaces/preview.ts';
import { fitEnds } from './fitEnds.ts';
import type { Job, JobKind, Outcome, Reply } from './jobs.ts';

const WARM_UP = { runs: 5, ms: 150 };

let loaded: { readonly text: string; readonly problem: Problem } | null = null;
const warmPlanners = new Set<string | undefined>();

/** Without this, whichever entry came first would pay for compiling the code that all of them share. */
function warmUp(problem: Problem, options: RunOptions): void {
  if (warmPlanners.has(options.planner)) return;
  warmPlanners.add(options.planner);
  const until = performance.now() + WARM_UP.ms;
  for (let i = 1; i <= WARM_UP.runs && performance.now() < until; i++) {
    new Run(problem, { ...options, seed: -i }).advance(until - performance.now());
  }
}

async function perform(job: Job): Promise<Outcome<JobKind>> {
  if (job.kind === 'zip') return (await import('../files/pack.ts')).pack(job.text, job.files);
  if (job.kind === 'fit') return fitEnds(job.text);
  if (job.kind === 'follow') return followSurface(job.text, job.loose);
  if (job.kind === 'preview') return previewOf(job.text, job.view);
  if (loaded?.text !== job.text)
    loaded = { text: job.text, problem: await loadWithParcel(job.text, job.files) };
  if (job.kind === 'narrate') return narrate(loaded.problem, job);
  if (job.kind === 'ompl') return problemToOmpl(loaded.problem);
  warmUp(loaded.problem, job.options);
  const [record, { settings }] = measureRun(loaded.problem, job.options);
  return { record, settings };
}

async function reply(job: Job): Promise<Reply> {
  try {
    return { outcome: await perform(job) };
  } catch (error) {
    return { failure: error instanceof Error ? error.message : String(error) };
  }
}

self.onmessage = async ({ data }: MessageEvent<Job>) => self.postMessage(await reply(data));
