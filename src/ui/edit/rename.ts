import { FormulaSyntaxError, functionNamed } from '../../engine/formula/syntax.ts';
import { tokenise } from '../../engine/formula/tokens.ts';
import type { FieldPath } from '../../engine/input/error.ts';
import { isRecord } from '../../store/saved/storage.ts';
import type { Edit } from '../../worker/protocol.ts';

export interface Renaming {
  readonly from: string;
  readonly to: string;
  /** All the problem's names, which tell whether `xy` holds an `x`. */
  readonly declared: readonly string[];
}

/** A formula that cannot be read is left as it is. */
function renameInFormula(formula: string, { from, to, declared }: Renaming): string {
  const isOld = (name: string): boolean => name.normalize('NFKC') === from.normalize('NFKC');
  try {
    const tokens = tokenise(formula, (name) => isOld(name) || declared.includes(name));
    const isCall = (i: number): boolean =>
      tokens[i + 1].text === '(' && Boolean(functionNamed(tokens[i].text));
    return tokens.reduceRight((text, token, i) => {
      if (token.type !== 'name' || !isOld(token.text) || isCall(i)) return text;
      // `2x` must not become the number `2e1`, nor `xy` one longer name.
      const [before, after] = [text.slice(0, token.from), text.slice(token.to)];
      const joins = /\p{L}$/u.test(before) || (tokens[i - 1]?.type === 'number' && /^e/i.test(to));
      return before + (joins ? ' ' : '') + to + (/^\p{L}/u.test(after) ? ' ' : '') + after;
    }, formula);
  } catch (error) {
    if (error instanceof FormulaSyntaxError) return formula;
    throw error;
  }
}

/** The edits that change a name in every formula within a value. */
export function renameInFormulas(value: unknown, path: FieldPath, renaming: Renaming): Edit[] {
  if (typeof value === 'string') {
    const renamed = renameInFormula(value, renaming);
    return renamed === value ? [] : [{ path, value: renamed }];
  }
  const parts = Array.isArray(value) ? [...value.entries()] : isRecord(value) ? Object.entries(value) : [];
  return parts.flatMap(([key, part]) => renameInFormulas(part, [...path, key], renaming));
}
