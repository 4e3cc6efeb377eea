import type { Settings } from '../problem/problem.ts';
import type { Status } from '../run/result.ts';
import { VERSION } from '../version.ts';
import { toCsv } from './csv.ts';
import { progressOf, type RunRecord } from './summary.ts';

export type { RunRecord };

export interface ComparisonEntry {
  /** The planner's name, with whatever sets this entry apart. */
  readonly label: string;
  readonly settings: Settings;
  readonly runs: readonly RunRecord[];
}

/** Several planners or settings on one problem. */
export interface Comparison {
  readonly name: string;
  /** Seconds per run. */
  readonly timeLimit: number;
  /** Megabytes per run. */
  readonly memoryLimit?: number;
  readonly entries: readonly ComparisonEntry[];
}

function keysOf(objects: readonly object[]): string[] {
  return [...new Set(objects.flatMap((object) => Object.keys(object)))];
}

/** A row per run, failed ones included. */
export function comparisonToCsv({ name, entries }: Comparison): string {
  const settings = keysOf(entries.map((entry) => entry.settings));
  const stats = keysOf(entries.flatMap(({ runs }) => runs.map((run) => run.stats)));
  const rows = entries.flatMap((entry) =>
    entry.runs.map((run) => [
      ...[name, entry.label, run.seed, run.status, run.length, run.cost],
      ...stats.map((key) => run.stats[key]),
      ...settings.map((key) => entry.settings[key]),
    ]),
  );
  const heading = ['problem', 'planner', 'seed', 'status', 'length', 'cost', ...stats];
  return toCsv([[...heading, ...settings.map((key) => `planner.${key}`)], ...rows]);
}

/** OMPL's own list, in its order, so that these logs and OMPL's can share a database. */
const OMPL_STATUSES = [
  'Unknown status',
  'Invalid start',
  'Invalid goal',
  'Unrecognized goal type',
  'Timeout',
  'Approximate solution',
  'Exact solution',
  'Crash',
];

function omplStatus(status: Status): number {
  if (status === 'solved') return OMPL_STATUSES.indexOf('Exact solution');
  return status === 'timeout' || status === 'iteration-limit' ? OMPL_STATUSES.indexOf('Timeout') : 0;
}

/** Named as OMPL names them, where it has the same measure. */
const RUN_PROPERTIES: Readonly<Record<string, (run: RunRecord) => number | undefined>> = {
  'time REAL': (run) => run.stats.planMs / 1000,
  'memory REAL': (run) => run.stats.bytes / 2 ** 20,
  'status ENUM': (run) => omplStatus(run.status),
  'solved BOOLEAN': (run) => Number(run.status === 'solved'),
  'solution length REAL': (run) => run.length,
  'best cost REAL': (run) => run.cost ?? run.length,
  'graph states INTEGER': (run) => run.stats.nodes,
  'iterations INTEGER': (run) => run.stats.iterations,
  'charts INTEGER': (run) => run.stats.charts,
  'holes INTEGER': (run) => run.stats.holes,
  'seed INTEGER': (run) => run.seed,
};

/** The log is read line by line, so no text may break one. */
function oneLine(text: string): string {
  return text.replace(/[\s\p{Cc}]+/gu, ' ').trim();
}

function counted(what: string, lines: readonly string[]): string[] {
  return [`${lines.length} ${what}`, ...lines];
}

function progressLine(run: RunRecord): string {
  // The time is part of the table's key: of samples at one instant, the last is kept.
  return [...new Map(progressOf(run))].map(([ms, cost]) => `${cost},${ms / 1000},;`).join('');
}

function plannerSection({ label, settings, runs }: ComparisonEntry): string[] {
  const measures = Object.values(RUN_PROPERTIES);
  const common = Object.entries(settings).map(([key, value]) => oneLine(`${key} = ${value}`));
  const rows = runs.map((run) => measures.map((measure) => `${measure(run) ?? ''}; `).join(''));
  return [
    oneLine(label),
    ...counted('common properties', common),
    ...counted('properties for each run', Object.keys(RUN_PROPERTIES)),
    ...counted('runs', rows),
    ...counted('progress properties for each run', ['best cost REAL', 'time REAL']),
    ...counted('runs', runs.map(progressLine)),
    '.',
  ];
}

/** The log of OMPL's `Benchmark`, which `ompl_benchmark_statistics` turns into a database for Planner Arena. */
export function comparisonToOmplLog(comparison: Comparison, date = new Date()): string {
  const { timeLimit, memoryLimit = 0, entries } = comparison;
  const name = oneLine(comparison.name) || 'untitled';
  const runs = entries.flatMap((entry) => entry.runs);
  const lines = [
    `AtlasPlanner version ${VERSION}`,
    `Experiment ${name.replaceAll(' ', '_')}`,
    '0 experiment properties',
    'Running on unknown',
    `Starting at ${date.toISOString().slice(0, 19).replace('T', ' ')}`,
    ...['<<<|', `Problem: ${name}`, '|>>>'],
    `${runs[0]?.seed ?? 0} is the random seed`,
    `${timeLimit} seconds per run`,
    `${memoryLimit} MB per run`,
    `${Math.max(0, ...entries.map((entry) => entry.runs.length))} runs per planner`,
    `${runs.reduce((total, run) => total + run.stats.planMs, 0) / 1000} seconds spent to collect the data`,
    ...counted('enum type', [['status', ...OMPL_STATUSES].join('|')]),
    `${entries.length} planners`,
    ...entries.flatMap(plannerSection),
  ];
  return `${lines.join('\n')}\n`;
}
