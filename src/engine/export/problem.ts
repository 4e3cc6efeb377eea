import type { ProblemFile } from '../problem/problem.ts';
import { readableJson } from './json.ts';

export function problemToJson(file: ProblemFile): string {
  return readableJson(file);
}
