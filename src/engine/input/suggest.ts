import { distance } from 'fastest-levenshtein';

const LONGEST_COMPARED = 64;
const LONGEST_LIST = 16;
const LONGEST_QUOTE = 60;

/** The candidate that a word is most likely a slip for, if any is near. */
export function nearest(word: string, candidates: Iterable<string>): string | undefined {
  const typed = word.slice(0, LONGEST_COMPARED).toLowerCase();
  const letters = (text: string): string => [...text].sort().join('');
  let best: string | undefined;
  let least = Math.max(2, Math.ceil(typed.length / 2));
  for (const candidate of candidates) {
    const other = candidate.slice(0, LONGEST_COMPARED).toLowerCase();
    const edits = distance(typed, other);
    // Swapped letters are one slip, though they take two edits.
    const slips = edits === 2 && letters(typed) === letters(other) ? 1 : edits;
    if (slips < least && slips < Math.max(typed.length, other.length)) [best, least] = [candidate, slips];
  }
  return best;
}

export function listed(words: readonly string[]): string {
  return words.slice(0, LONGEST_LIST).join(', ') + (words.length > LONGEST_LIST ? ', …' : '');
}

/** A sentence that offers the nearest candidate, or else lists them. */
export function suggestion(word: string, candidates: readonly string[]): string {
  const near = nearest(word, candidates);
  if (near !== undefined) return `Did you mean "${near}"?`;
  return candidates.length ? `Choose from ${listed(candidates)}.` : 'There are none to choose from.';
}

/** A user's text, short enough for a message. */
export function quoted(text: string): string {
  return JSON.stringify(text.length > LONGEST_QUOTE ? `${text.slice(0, LONGEST_QUOTE)}…` : text);
}
