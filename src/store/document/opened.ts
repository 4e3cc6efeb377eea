import { LIMITS } from '../../engine/input/limits.ts';
import { checkSize } from '../../engine/input/text.ts';
import type { Result } from '../../engine/run/result.ts';
import { isRecord } from '../saved/storage.ts';
import type { OpenDocument } from './document.ts';
import { freshSetup } from './setup.ts';
import { formatJson, readFields } from './text.ts';

export type Opened = Omit<Partial<OpenDocument>, 'setup'> & Pick<OpenDocument, 'setup'>;

/** A result opens as its problem, set up as it was planned. The worker verifies the path. */
export function fromText(text: string): Opened {
  const fields = /"status"\s*:/.test(text) ? readFields(text) : null;
  if (!isRecord(fields?.problem) || !('status' in fields)) {
    checkSize(text.length, LIMITS.fileBytes);
    return { setup: freshSetup(text) };
  }
  const { planner, seed, cost, stats, status } = fields;
  const iterations = cost !== undefined && isRecord(stats) ? stats.iterations : undefined;
  const setup = {
    ...freshSetup(`${formatJson(fields.problem)}\n`),
    ...(typeof planner === 'string' && { planner }),
    ...(typeof seed === 'number' && { seed }),
    ...(typeof iterations === 'number' && { iterations }),
  };
  return { setup, replay: status === 'solved' ? (fields as unknown as Result) : undefined };
}
