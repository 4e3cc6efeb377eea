import { readProblemInput } from '../cli/files.ts';
import type { Problem } from '../engine/problem/problem.ts';
import { loadProblem } from '../engine/run/load.ts';
import type { ProblemName } from './suite.ts';

export async function openProblem(problem: ProblemName): Promise<Problem> {
  return loadProblem(typeof problem === 'string' ? await readProblemInput(problem) : problem);
}

export function titleOf(problem: ProblemName): string {
  return typeof problem === 'string' ? problem : 'name' in problem ? String(problem.name) : 'problem';
}
