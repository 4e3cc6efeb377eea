import type { Span } from '../input/error.ts';
import { fromLatex } from './latex.ts';
import { factorsOf } from './products.ts';
import { FormulaSyntaxError, type IsDeclared, type Token } from './syntax.ts';

const RAISED = '⁰¹²³⁴⁵⁶⁷⁸⁹';
const NAME_START = String.raw`[\p{L}\p{Nl}_$]`;
const NAME_PART = String.raw`[\p{L}\p{Nl}\p{M}\p{Nd}_$₀-₉]`;
const NAME = `${NAME_START}(?:${NAME_PART}|\\.${NAME_START}){0,99}['′]*`;

const WHOLE_NAME = new RegExp(`^${NAME}$`, 'u');
const IN_DOLLARS = /^(\s*\$\$?)([^$]+)\$\$?\s*$/;

/** In JSON, a `\frac` whose backslash was not doubled arrives as a form feed and `rac`. */
const ESCAPES: Readonly<Record<string, string>> = { '\f': '\\f', '\r': '\\r', '\t': '\\t', '\b': '\\b' };

const PATTERNS = [
  ['command', /\\(?:[a-zA-Z]+|[^])|(?:\frac|\right|\t(?:imes|heta|frac)|[\b]eta)(?![a-zA-Z])/y],
  ['space', /[\s\u00ad\u200b-\u200f\u2060-\u2062]/y],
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

/** Symbols are still as typed. */
/** The longest declared name like `left-knee` or `arm/joint1` that begins with a word that is no name itself. */
function dashedName(text: string, from: number, word: string, isDeclared: IsDeclared): string | undefined {
  if (!/[-/:.]/.test(text[from + word.length] ?? '') || isDeclared(word)) return undefined;
  const pieces = /^[-/:.\p{L}\p{Nd}_]*/u.exec(text.slice(from, from + 100))?.[0].split(/(?=[-/:.])/) ?? [];
  return pieces.map((_, cut) => pieces.slice(0, pieces.length - cut).join('')).find(isDeclared);
}

function scan(text: string, isDeclared: IsDeclared): Token[] {
  const tokens: Token[] = [];
  for (let from = 0, to: number; from < text.length; from = to) {
    const [type, match] = nextMatch(text, from);
    const typed =
      type === 'name' ? (dashedName(text, from, match, isDeclared) ?? withoutPi(match, isDeclared)) : match;
    to = from + typed.length;
    if (type === 'command')
      tokens.push({ type, text: (ESCAPES[typed[0]] ?? '\\') + typed.slice(1), from, to });
    else if (type === 'name' || type === 'symbol') tokens.push({ type, text: typed, from, to });
    else if (type !== 'space') tokens.push({ type, text: plain(typed), from, to });
  }
  tokens.push({ type: 'end', text: '', from: text.length, to: text.length });
  return tokens;
}

export function tokenise(text: string, isDeclared: IsDeclared): Token[] {
  const bare = text.replace(
    IN_DOLLARS,
    (_, marks: string, inner: string) => ' '.repeat(marks.length) + inner,
  );
  const scanned = scan(bare, isDeclared);
  const isLatex = bare.includes('_{') || scanned.some(({ type }) => type === 'command');
  return (isLatex ? fromLatex(scanned, isDeclared) : scanned).flatMap((token, i, all) =>
    token.type === 'symbol'
      ? { ...token, text: symbolFor(token.text, token) }
      : factorsOf(token, all[i + 1], isDeclared),
  );
}
