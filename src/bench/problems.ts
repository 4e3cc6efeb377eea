import { readProblemInput } from '../cli/files.ts';
import { openProblem as openWithFiles } from '../cli/open.ts';
import type { Problem } from '../engine/problem/problem.ts';
import { loadProblem } from '../engine/run/load.ts';
import type { ProblemName } from './suite.ts';

export async function openProblem(problem: ProblemName): Promise<Problem> {
  return typeof problem === 'string'
    ? openWithFiles(await readProblemInput(problem), problem)
    : loadProblem(problem);
}

export function titleOf(problem: ProblemName): string {
  return typeof problem === 'string' ? problem : 'name' in problem ? String(problem.name) : 'problem';
}
