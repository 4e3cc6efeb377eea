import { isBuiltIn } from './products.ts';
import { FormulaSyntaxError } from './syntax.ts';
import { tokenise } from './tokens.ts';

/** Longer words are names, and no product of letters. */
const MOST_LETTERS = 3;
const SPELLED_LETTER = /^(phi|psi|rho|tau|chi|eta|mu|nu|xi)$/;

/** The names that a formula would need declared. In `ax` or `uv` those are the single letters. */
export function unknownNames(text: string, declared: readonly string[]): string[] {
  const isDeclared = (name: string): boolean => declared.includes(name);
  const isUnknown = (name: string): boolean => !isDeclared(name) && !isBuiltIn(name);
  try {
    const names = tokenise(text, isDeclared).flatMap(({ type, text: word }, i, tokens) => {
      if (type !== 'name' || !isUnknown(word)) return [];
      const isLetters = word.length <= MOST_LETTERS && /^\p{L}+$/u.test(word) && !SPELLED_LETTER.test(word);
      const isProduct = isLetters && (word.length < MOST_LETTERS || [...word].some(isDeclared));
      if (isProduct) return [...word].filter(isUnknown);
      return tokens[i + 1].text === '(' ? [] : [word];
    });
    return [...new Set(names)];
  } catch (error) {
    if (error instanceof FormulaSyntaxError) return [];
    throw error;
  }
}
