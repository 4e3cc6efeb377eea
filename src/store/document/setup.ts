import type { Settings, SettingValue } from '../../engine/problem/problem.ts';
import type { FileSet } from '../../worker/files/batches.ts';
import type { Loose } from '../../worker/protocol.ts';
import { isRecord } from '../saved/storage.ts';

/** All that decides a run. Links and browser storage hold it as it is, so fields may only be added. */
export interface Setup {
  /** The problem file, exactly as typed. */
  readonly text: string;
  /** Overrides the file's planner. */
  readonly planner?: string;
  /** Overrides the file's `planner` fields. */
  readonly settings: Settings;
  readonly seed: number;
  /** Seconds. */
  readonly timeLimit: number;
  readonly iterations?: number;
  /** The fields that follow the equations. */
  readonly loose?: readonly Loose[];
  /** The robot's files and the meshes that the text names. */
  readonly files?: FileSet;
}

const DEFAULT_TIME_LIMIT = 10;

export const ALL_LOOSE: readonly Loose[] = ['start', 'goal', 'variables'];

export function freshSetup(text: string): Setup {
  return { text, settings: {}, seed: 1, timeLimit: DEFAULT_TIME_LIMIT };
}

function isSettingValue(value: unknown): value is SettingValue {
  return ['number', 'string', 'boolean'].includes(typeof value);
}

function toFileSet(value: unknown): FileSet | null {
  const { batches, path, gallery } = isRecord(value) ? value : ({} as Record<string, unknown>);
  return Array.isArray(batches) && typeof path === 'string'
    ? { batches: batches.map(String), path, ...(typeof gallery === 'string' && { gallery }) }
    : null;
}

/** Reads a setup that came from outside. The engine checks the values; this checks their types. */
export function toSetup(value: unknown): Setup | null {
  if (!isRecord(value)) return null;
  const { text, planner, settings = {}, seed = 1, timeLimit = DEFAULT_TIME_LIMIT, iterations } = value;
  if (typeof text !== 'string' || typeof seed !== 'number' || typeof timeLimit !== 'number') return null;
  if (planner !== undefined && typeof planner !== 'string') return null;
  if (iterations !== undefined && typeof iterations !== 'number') return null;
  if (!isRecord(settings) || !Object.values(settings).every(isSettingValue)) return null;
  const loose = ALL_LOOSE.filter((field) => Array.isArray(value.loose) && value.loose.includes(field));
  const files = toFileSet(value.files);
  const setup = {
    text,
    planner,
    settings: settings as Settings,
    seed,
    timeLimit,
    iterations,
    ...(files && { files }),
  };
  return loose.length ? { ...setup, loose } : setup;
}
