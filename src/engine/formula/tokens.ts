import type { Span } from '../input/error.ts';
import { FormulaSyntaxError } from './syntax.ts';

export interface Token extends Span {
  readonly type: 'number' | 'name' | 'symbol' | 'superscript' | 'end';
  /** In plain spelling, except that a name stays as typed. */
  readonly text: string;
}

const RAISED = '⁰¹²³⁴⁵⁶⁷⁸⁹';
const NAME_START = String.raw`[\p{L}\p{Nl}_$]`;
const NAME_PART = String.raw`[\p{L}\p{Nl}\p{M}\p{Nd}_$₀-₉]`;
const NAME = `${NAME_START}(?:${NAME_PART}|\\.${NAME_START}){0,99}['′]*`;

const WHOLE_NAME = new RegExp(`^${NAME}$`, 'u');
const PATTERNS = [
  ['space', /[\s\u00ad\u200b-\u200f\u2060-\u2062]+/y],
  ['number', /(?:[0-9０-９]+\.?[0-9０-９]*|\.[0-9]+)(?:[eE][-+−]?[0-9]+)?|[¼-¾⅐-⅞]/y],
  ['superscript', new RegExp(`[⁻⁺]?[${RAISED}]+`, 'y')],
  ['name', new RegExp(NAME, 'uy')],
  ['symbol', /\*\*|\.[*/^]|[<>!~]=|=[<>]|<>|={1,3}|&&|[^]/uy],
] as const;

/** Each symbol, then the other ways people write it. */
const SYMBOLS = new Map(
  [
    '+',
    '- − – — ‐ ‑ ‒',
    '* × · ⋅ ∙ • ∗ ✕ .*',
    '/ ÷ ∕ ⁄ ./',
    '^ ** ˆ .^',
    '<',
    '>',
    '<= ≤ ⩽ ≦ =<',
    '>= ≥ ⩾ ≧',
    '= == ===',
    'and && & ∧',
    'or ∨',
    'not ! ~ ¬',
    '| ∣',
    ...'()[]{},√°',
  ].flatMap((line) => line.split(' ').map((spelling, _, [symbol]) => [spelling, symbol] as const)),
);

const ADVICE: readonly (readonly [RegExp, string])[] = [
  [/^(!=|~=|<>|≠)$/, 'is not available. Compare with <, <=, > or >=.'],
  [/^=>$/, 'is not a comparison. Did you mean ">="?'],
  [/^\\$/, 'starts LaTeX, which is not read. Write plain text, such as sqrt(x)/2.'],
  [/^["'“”‘’„`]$/, 'is a quotation mark, which has no place inside a formula. Remove it.'],
  [/^;$/, 'is not understood. Give each formula its own entry, and separate arguments with commas.'],
  [/^%$/, 'is not understood. Write a percentage as a fraction, such as 0.05.'],
  [/^±$/, 'stands for two formulas. Square both sides, or use abs.'],
  [/^\ufffd$/, 'stands for a character that was lost. Type it again and save the file as UTF-8.'],
];

export function isIdentifier(text: string): boolean {
  return WHOLE_NAME.test(text);
}

/** Unicode's compatibility form turns raised and full-width characters into plain ones. */
function plain(text: string): string {
  return text.normalize('NFKC').replace('−', '-');
}

function symbolFor(typed: string, span: Span): string {
  const symbol = SYMBOLS.get(typed) ?? SYMBOLS.get(plain(typed));
  if (symbol) return symbol;
  const advice = ADVICE.find(([pattern]) => pattern.test(typed))?.[1] ?? 'has no meaning in a formula.';
  throw new FormulaSyntaxError(`${JSON.stringify(typed)} ${advice}`, span);
}

/** `2πr` has two factors after the 2, unless a variable is really called `πr`. */
function withoutPi(word: string, isDeclared: (name: string) => boolean): string {
  const at = word.indexOf('π');
  return at < 0 || isDeclared(word) ? word : word.slice(0, at || 1);
}

function nextMatch(text: string, from: number): readonly [(typeof PATTERNS)[number][0], string] {
  for (const [type, pattern] of PATTERNS) {
    pattern.lastIndex = from;
    const match = pattern.exec(text);
    if (match) return [type, match[0]];
  }
  throw new Error('The last pattern matches any character.');
}

export function tokenise(text: string, isDeclared: (name: string) => boolean): Token[] {
  const tokens: Token[] = [];
  for (let from = 0, to: number; from < text.length; from = to) {
    const [type, match] = nextMatch(text, from);
    const typed = type === 'name' ? withoutPi(match, isDeclared) : match;
    to = from + typed.length;
    if (type === 'name') tokens.push({ type, text: typed, from, to });
    else if (type === 'symbol') tokens.push({ type, text: symbolFor(typed, { from, to }), from, to });
    else if (type !== 'space') tokens.push({ type, text: plain(typed), from, to });
  }
  tokens.push({ type: 'end', text: '', from: text.length, to: text.length });
  return tokens;
}
