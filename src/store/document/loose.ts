import type { Loose } from '../../worker/protocol.ts';
import { fieldOf } from './text.ts';

/** What an edit means for the fields that follow the equations: which still do, and whether they now have to. */
export function looseAfter(
  loose: readonly Loose[] = [],
  before: unknown,
  after: unknown,
): { loose: Loose[]; isReshaped: boolean } {
  const changed = (key: string): boolean =>
    JSON.stringify(fieldOf(before, key)) !== JSON.stringify(fieldOf(after, key));
  // Adding or removing a variable rewrites the ends, but places neither.
  const isResized = changed('variables') && !changed('constraints');
  const isEquations = String(fieldOf(after, 'kind') ?? 'equations').toLowerCase() === 'equations';
  return {
    loose: loose.filter((field) => isEquations && (!changed(field) || (field !== 'variables' && isResized))),
    isReshaped: ['variables', 'constraints', 'define'].some(changed),
  };
}
