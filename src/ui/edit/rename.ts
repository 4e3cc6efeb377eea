import { FormulaSyntaxError } from '../../engine/formula/syntax.ts';
import { tokenise } from '../../engine/formula/tokens.ts';
import type { FieldPath } from '../../engine/input/error.ts';
import { isRecord } from '../../store/saved/storage.ts';
import type { Edit } from '../../worker/protocol.ts';

/** A formula that cannot be read is left as it is. */
function renameInFormula(formula: string, from: string, to: string): string {
  const isOld = (name: string): boolean => name.normalize('NFKC') === from.normalize('NFKC');
  try {
    const tokens = tokenise(formula, isOld);
    return tokens.reduceRight((text, token, i) => {
      if (token.type !== 'name' || !isOld(token.text) || tokens[i + 1].text === '(') return text;
      // `2x` must not become the number `2e1`.
      const gap = tokens[i - 1]?.type === 'number' && /^e/i.test(to) ? ' ' : '';
      return text.slice(0, token.from) + gap + to + text.slice(token.to);
    }, formula);
  } catch (error) {
    if (error instanceof FormulaSyntaxError) return formula;
    throw error;
  }
}

/** The edits that change a name in every formula within a value. */
export function renameInFormulas(value: unknown, path: FieldPath, from: string, to: string): Edit[] {
  if (typeof value === 'string') {
    const renamed = renameInFormula(value, from, to);
    return renamed === value ? [] : [{ path, value: renamed }];
  }
  const parts = Array.isArray(value) ? [...value.entries()] : isRecord(value) ? Object.entries(value) : [];
  return parts.flatMap(([key, part]) => renameInFormulas(part, [...path, key], from, to));
}
