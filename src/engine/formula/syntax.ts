import type { Span } from '../input/error.ts';

export interface Token extends Span {
  /** A `command` is LaTeX, and never reaches the parser. */
  readonly type: 'number' | 'name' | 'symbol' | 'superscript' | 'command' | 'end';
  /** In plain spelling, except that a name stays as typed. */
  readonly text: string;
}

/** Whether the problem has a variable or a definition of this name. */
export type IsDeclared = (name: string) => boolean;

export type Comparison = '<' | '<=' | '>' | '>=' | '=';

/** `operators[i]` stands between operands i and i + 1. Chains are flat, so a long sum is not a deep tree. */
interface Chain<Type, Operator> {
  readonly type: Type;
  readonly operands: readonly Syntax[];
  readonly operators: readonly Operator[];
}

/** A parsed formula. Other spellings are already resolved: `√x` is a call of `sqrt`, `x²` a power. */
export type Syntax = Span &
  (
    | { readonly type: 'number'; readonly value: number }
    | { readonly type: 'name'; readonly name: string }
    | { readonly type: 'call'; readonly name: FunctionName; readonly operands: readonly Syntax[] }
    | { readonly type: 'power'; readonly base: Syntax; readonly exponent: Syntax }
    | { readonly type: 'group' | 'negate' | 'not' | 'degrees'; readonly operand: Syntax }
    | Chain<'sum', '+' | '-'>
    // The empty operator is a product written without a sign, as in `2x`.
    | Chain<'product', '*' | '/' | ''>
    | Chain<'comparison', Comparison>
    | Chain<'logic', 'and' | 'or'>
  );

/** How many arguments each function takes. `Infinity` stands for two or more. */
// prettier-ignore
export const ARITY = {
  sin: 1, cos: 1, tan: 1, asin: 1, acos: 1, atan: 1, sinh: 1, cosh: 1, tanh: 1,
  sqrt: 1, exp: 1, log: 1, log10: 1, log2: 1, abs: 1,
  atan2: 2, pow: 2, min: Infinity, max: Infinity, hypot: Infinity,
} as const;

export type FunctionName = keyof typeof ARITY;

const SPELLINGS = new Map<string, FunctionName>([
  ...(Object.keys(ARITY) as FunctionName[]).map((name) => [name, name] as const),
  ['ln', 'log'],
  ['fabs', 'abs'],
  ['arcsin', 'asin'],
  ['arccos', 'acos'],
  ['arctan', 'atan'],
  ['arctan2', 'atan2'],
]);

/** Drops the module from a name pasted from a program, such as `Math.PI` or `np.sin`. */
export function builtInSpelling(word: string): string {
  return word.toLowerCase().replace(/^(math|np|numpy)\./, '');
}

export function functionNamed(word: string): FunctionName | undefined {
  return SPELLINGS.get(builtInSpelling(word));
}

const CONSTANTS = new Map([
  ['pi', Math.PI],
  ['π', Math.PI],
  ['e', Math.E],
  ['deg', Math.PI / 180],
]);

export function constantNamed(word: string): number | undefined {
  // A capital E is more likely a forgotten variable than Euler's number.
  return word === 'E' ? undefined : CONSTANTS.get(builtInSpelling(word.normalize('NFKC')));
}

/** The only error that parsing throws. */
export class FormulaSyntaxError extends Error {
  override readonly name = 'FormulaSyntaxError';
  readonly span: Span;

  constructor(message: string, { from, to }: Span) {
    super(message);
    this.span = { from, to };
  }
}

export function children(node: Syntax): readonly Syntax[] {
  if ('operands' in node) return node.operands;
  if ('operand' in node) return [node.operand];
  return node.type === 'power' ? [node.base, node.exponent] : [];
}
