import type { PathFile } from '../export/path-file.ts';
import type { Problem, Settings, Trajectory } from '../problem/problem.ts';
import { timingOf } from '../problem/timing.ts';
import { normaliseSettings } from '../run/settings.ts';
import { examine, type Check, type Finding } from './check.ts';
import { unitFactors } from './conventions.ts';
import { verifyAsClaimed } from './leaps.ts';
import { bounded, resolved } from './settings.ts';
import { tableAsTimedRows, trajectoryCheck } from './timed.ts';

export type Verdict = {
  /** What was skipped or assumed in reading the path's file. */
  readonly notes?: readonly string[];
} & (
  | {
      readonly valid: true;
      readonly length: number;
      /** In seconds, if a trajectory was checked. */
      readonly duration?: number;
      /** Set if the path holds only with an `allowance`: its fault without one. */
      readonly caveat?: string;
      /** The result's own settings, the rounding of its numbers, or both, in words. */
      readonly allowance?: string;
    }
  | { readonly valid: false; readonly waypoint: number; readonly reason: string }
);

export const OWN_SETTINGS = "the result's own settings";

function toTrajectory(rows: readonly number[][], { times, actions }: PathFile): Trajectory {
  return {
    points: Float64Array.from(rows.flat()),
    times: times && Float64Array.from(times),
    actions: actions && Float64Array.from(actions.flat()),
  };
}

/** The first finding gives the length. */
function sumUp(problem: Problem, findings: readonly Finding[], strict: boolean): Verdict {
  const caveat = findings.find((finding) => finding.caveat)?.caveat;
  const fault = findings.find((finding) => finding.fault)?.fault ?? (strict ? caveat : undefined);
  if (fault) return { valid: false, waypoint: fault.waypoint, reason: fault.reason };
  const length = problem.length({ points: Float64Array.from(findings[0].rows.flat()) });
  if (!caveat) return { valid: true, length };
  const precision = findings.find((finding) => finding.precision)?.precision;
  const allowances = [
    findings.some(({ needsClaim }) => needsClaim) && OWN_SETTINGS,
    precision && `rounding to ${precision}`,
  ];
  return { valid: true, length, caveat: caveat.reason, allowance: allowances.filter(Boolean).join(' and ') };
}

/** `settings` override those of the path's file and of the problem. If `strict`, a caveat makes a path invalid. */
export function judge(problem: Problem, file: PathFile, settings: Settings = {}, strict = false): Verdict {
  const overrides = normaliseSettings(settings);
  if (!file.path.length) return { valid: false, waypoint: 0, reason: 'the path has no waypoints' };
  const { factors, notes: unitNotes } = unitFactors(problem.variables, file.units);
  const own = resolved(problem, overrides);
  const claimed = file.settings ? bounded(resolved(problem, file.settings, overrides), own) : own;
  const reading = { problem, factors, own, claimed, wraps: file.settings?.delta === undefined };

  const timing = timingOf(problem);
  const timed = file.trajectory ?? tableAsTimedRows(file);
  const checkPath: Check = (rows, under, rounding) =>
    verifyAsClaimed(problem, { ...toTrajectory(rows, file), rounding: rounding?.errorOf }, under, own);
  const isTimed = timing && timed;
  const findings = [
    ...(isTimed && timed.positions === file.path ? [] : [examine(file.path, checkPath, reading)]),
    ...(isTimed ? [examine(timed.positions, trajectoryCheck(problem, timing, timed, factors), reading)] : []),
  ];
  const verdict = sumUp(problem, findings, strict);
  const notes = [...(file.notes ?? []), ...unitNotes];
  if (timing && !timed)
    notes.push('The problem has "timing", but the file has no times: only its path was checked.');
  if (timed && !timing && problem.family !== 'dynamic')
    notes.push('The problem has no "timing", so the times were not checked.');
  return {
    ...verdict,
    ...(verdict.valid && isTimed && { duration: timed.times.at(-1) }),
    ...(notes.length > 0 && { notes }),
  };
}
