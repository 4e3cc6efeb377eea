import { ARITY, constantNamed, functionNamed, type IsDeclared, type Token } from './syntax.ts';

const LONGEST_PRODUCT = 16;

/** Whether a word means something even though the problem does not declare it. */
export function isBuiltIn(word: string): boolean {
  return Boolean(functionNamed(word)) || constantNamed(word) !== undefined || /^(and|or|not)$/i.test(word);
}

/** Up to two ways to cut a word into names. Nobody writes `zz` for z², so that is left as a slip. */
function readings(word: string, fits: (part: string, isLast: boolean) => boolean, before = ''): string[][] {
  const found: string[][] = [];
  for (let cut = 1; cut <= word.length && found.length < 2; cut++) {
    const [head, tail] = [word.slice(0, cut), word.slice(cut)];
    if (head === before || !fits(head, !tail)) continue;
    found.push(...(tail ? readings(tail, fits, head) : [[]]).map((rest) => [head, ...rest]));
  }
  return found;
}

/**
 * The factors of a word such as `xy`, `pir` or the `xsin` of `xsin(y)`, where only one reading fits the declared
 * names. Any other token comes back whole. As they become tokens, `xy^2` raises y alone.
 */
export function factorsOf(token: Token, next: Token, isDeclared: IsDeclared): Token[] {
  const { type, text, from, to } = token;
  if (type !== 'name' || text.length > LONGEST_PRODUCT || isDeclared(text) || isBuiltIn(text)) return [token];
  const declared = (part: string): string | undefined => [part, part.replace('_', '')].find(isDeclared);
  const fits = (part: string, isLast: boolean): boolean => {
    if (declared(part) || part === 'pi') return true;
    if (!isLast) return false;
    return next.text === '^' ? part === 'e' : next.text === '(' && Object.hasOwn(ARITY, part);
  };
  const [parts, other] = readings(text, fits);
  if (!parts || other) return [token];
  let at = from;
  return parts.map((part, i) => ({
    type,
    text: declared(part) ?? part,
    from: at,
    to: i < parts.length - 1 ? (at += part.length) : to,
  }));
}
