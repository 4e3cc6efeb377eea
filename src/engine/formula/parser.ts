import type { Span } from '../input/error.ts';
import { LIMITS } from '../input/limits.ts';
import {
  ARITY,
  builtInSpelling,
  FormulaSyntaxError,
  functionNamed,
  type FunctionName,
  type Syntax,
  type Token,
} from './syntax.ts';
import { tokenise } from './tokens.ts';

const CLOSERS = new Map([
  ['(', ')'],
  ['[', ']'],
  ['{', '}'],
]);
const COMPARISONS = ['<', '<=', '>', '>=', '='] as const;
const SIGNS = ['+', '-'] as const;
const LONGEST_QUOTE = 40;
const LENGTH_WORDS = /^((linalg\.)?norm2?|dist(ance)?|length|magnitude)$/;

function spanOf(first: Span, last: Span): Span {
  return { from: first.from, to: last.to };
}

/** Recursive descent, one method per level of precedence, loosest first. */
class Parser {
  private readonly text: string;
  private readonly isDeclared: (name: string) => boolean;
  private readonly tokens: Token[];
  private at = 0;
  private depth = 0;
  /** Whether a `|` after an operand closes an absolute value. */
  private insideBars = false;

  constructor(text: string, isDeclared: (name: string) => boolean) {
    this.text = text;
    this.isDeclared = isDeclared;
    this.tokens = tokenise(text, isDeclared);
  }

  formula(): Syntax {
    if (this.next.type === 'end') this.fail('the formula is empty.', this.next);
    const tree = this.disjunction();
    if (this.at < this.tokens.length - 1) this.unexpected();
    return tree;
  }

  private disjunction(): Syntax {
    const conjunction = (): Syntax => this.chain('logic', ['and'], () => this.negation());
    return this.chain('logic', ['or'], conjunction);
  }

  private negation(): Syntax {
    const word = this.next;
    const isVariable = this.isDeclared(word.text) && !this.startsFactor(this.at + 1);
    if (this.operatorAt(this.at) !== 'not' || isVariable) {
      return this.chain('comparison', COMPARISONS, () => this.chain('sum', SIGNS, () => this.product()));
    }
    this.at++;
    const operand = this.nested(() => this.negation());
    return { type: 'not', operand, ...spanOf(word, operand) };
  }

  private product(): Syntax {
    const operands = [this.signed()];
    const operators: ('*' | '/' | '')[] = [];
    for (;;) {
      const sign = this.operatorAt(this.at);
      const last = operands[operands.length - 1];
      if (sign === '*' || sign === '/') this.at++;
      else if (!this.startsFactor(this.at)) break;
      const operator = sign === '*' || sign === '/' ? sign : '';
      const factor = this.signed();
      if (!operator) this.checkJuxtaposition(operators.at(-1) === '/', last, factor);
      operators.push(operator);
      operands.push(factor);
    }
    if (!operators.length) return operands[0];
    return { type: 'product', operands, operators, ...spanOf(operands[0], operands[operators.length]) };
  }

  /** Refuses the products without a sign that readers take in different ways. */
  private checkJuxtaposition(afterDivision: boolean, left: Syntax, right: Syntax): void {
    const [a, b, span] = [this.quote(left), this.quote(right), spanOf(left, right)];
    const typed = this.quote(span);
    const touching = left.to === right.from;
    if (/^[\p{N}.]/u.test(b))
      this.fail(`an operator is missing in "${typed}". Did you mean "${a}*${b}"?`, span);
    if (touching && left.type === 'name' && b.startsWith('[')) {
      this.fail(`"${typed}" looks like an index. Give each variable its own name, such as ${a}1.`, span);
    }
    const isLone =
      right.type === 'group' && (right.operand.type === 'name' || right.operand.type === 'number');
    if (touching && left.type === 'name' && isLone && this.isDeclared(left.name)) {
      this.fail(`"${a}" is not a function. Write "${a}" alone, or "${a}*${b}" for a product.`, span);
    }
    if (afterDivision && b !== 'deg') {
      this.fail(`"/${typed}" can be read in two ways. Write "/(${a}*${b})" or "/${a}*${b}".`, span);
    }
    const isExponential = /^(e|[\d.]+)\s*(\^|\*\*)[^({[]*$/.test(a);
    // In `x^yz` the exponent may be y or yz.
    const endsInName = left.type === 'power' && left.exponent.type === 'name' && right.type === 'name';
    if (touching && (isExponential || (endsInName && /^[a-z]/i.test(b)))) {
      this.fail(`"${typed}" can be read in two ways. Put the exponent in parentheses.`, span);
    }
  }

  private signed(): Syntax {
    const sign = this.next;
    if (sign.text !== '-' && sign.text !== '+') return this.power();
    this.at++;
    const operand = this.nested(() => this.signed());
    return sign.text === '+' ? operand : { type: 'negate', operand, ...spanOf(sign, operand) };
  }

  private power(): Syntax {
    let base = this.atom();
    if (this.next.text === '°') base = { type: 'degrees', operand: base, ...spanOf(base, this.take()) };
    const exponent = this.exponent(() => this.signed());
    return exponent ? { type: 'power', base, exponent, ...spanOf(base, exponent) } : base;
  }

  private exponent(read: () => Syntax): Syntax | null {
    if (this.next.type === 'superscript') return this.number();
    if (this.next.text !== '^') return null;
    this.at++;
    return this.nested(read);
  }

  private atom(): Syntax {
    const token = this.next;
    if (token.type === 'number') return this.number();
    if (token.type === 'name') return this.named();
    if (token.text === '√') return this.call('sqrt', this.take());
    if (token.text !== '|' && !CLOSERS.has(token.text)) this.missingOperand();
    const { operands, span } = this.enclosed(false);
    if (token.text === '|') return { type: 'call', name: 'abs', operands, ...span };
    return { type: 'group', operand: operands[0], ...span };
  }

  private number(): Syntax {
    const token = this.take();
    const [numerator, denominator = 1] = token.text.split('⁄').map(Number);
    const value = numerator / denominator;
    if (!Number.isFinite(value)) this.fail(`the number ${this.quote(token)} is too large.`, token);
    return { type: 'number', value, ...spanOf(token, token) };
  }

  private named(): Syntax {
    const word = this.take();
    const name = functionNamed(word.text);
    // A variable may be called `sin`: it is then a function only right before a parenthesis.
    const isCall = !this.isDeclared(word.text) || (word.text === name && this.next.text === '(');
    if (!name && isCall && this.next.text === '(' && LENGTH_WORDS.test(builtInSpelling(word.text))) {
      const cure =
        'Write hypot(a, b) for the length of a vector, or hypot(p.x - q.x, p.y - q.y) between points.';
      this.fail(`unknown function "${word.text}". ${cure}`, word);
    }
    if (!name || !isCall) return { type: 'name', name: word.text, ...spanOf(word, word) };
    const exponent = this.exponent(() => (this.next.text === '-' ? this.signed() : this.atom()));
    const bare = exponent?.type === 'group' ? exponent.operand : exponent;
    if (exponent && !(bare?.type === 'number' && bare.value > 0)) {
      const span = spanOf(word, exponent);
      const inverse = functionNamed(`a${name}`) ? `a${name}(x) or ` : '';
      this.fail(`"${this.quote(span)}" can be read in two ways. Write ${inverse}${name}(x)^(…).`, span);
    }
    const base = this.call(name, word);
    return exponent ? { type: 'power', base, exponent, ...spanOf(word, base) } : base;
  }

  private call(name: FunctionName, word: Token): Syntax {
    const { operands, span } = CLOSERS.has(this.next.text) ? this.enclosed(true) : this.bareArgument(word);
    const call = { type: 'call', name, operands, ...spanOf(word, span) } as const;
    const arity = ARITY[name];
    if (arity === Infinity ? operands.length >= 2 : operands.length === arity) return call;
    const wanted = arity === 1 ? 'one argument' : arity === 2 ? 'two arguments' : 'two or more arguments';
    const hint = /\d,\d/.test(this.quote(call)) ? ' Write decimals with a point.' : '';
    return this.fail(`${name} takes ${wanted}, got ${operands.length}.${hint}`, call);
  }

  /** `sin x` and `√2`. Where the argument could reach further, as in `sin x/2`, parentheses must say. */
  private bareArgument(word: Token): { operands: Syntax[]; span: Span } {
    const advice = `Put its argument in parentheses: ${word.text}(…).`;
    if (!this.startsFactor(this.at)) this.fail(`"${word.text}" is a function. ${advice}`, word);
    const operand = this.nested(() => this.atom());
    const { text, type } = this.next;
    const isRootOfNumber = word.text === '√' && operand.type === 'number' && text === '/';
    const continues = this.startsFactor(this.at) && !functionNamed(text);
    if (!isRootOfNumber && (continues || type === 'superscript' || ['^', '/', '°'].includes(text))) {
      this.fail(`it is unclear how far "${word.text}" reaches. ${advice}`, spanOf(word, this.next));
    }
    return { operands: [operand], span: operand };
  }

  private enclosed(isList: boolean): { operands: Syntax[]; span: Span } {
    const before = this.tokens[this.at - 1];
    const opener = this.take();
    const closer = CLOSERS.get(opener.text) ?? '|';
    const outer = this.insideBars;
    this.insideBars = closer === '|';
    const operands = [this.nested(() => this.disjunction())];
    while (isList && this.next.text === ',' && this.take()) {
      operands.push(this.nested(() => this.disjunction()));
    }
    this.insideBars = outer;
    if (this.next.type === 'end')
      this.fail(`this "${opener.text}" is never closed. Add "${closer}".`, opener);
    const mayBeCall = this.next.text === ',' && before?.type === 'name' && before.to === opener.from;
    if (mayBeCall && !this.isDeclared(before.text) && !this.isAtDecimalComma()) {
      const known = Object.keys(ARITY).filter((name) => ARITY[name as FunctionName] > 1);
      this.fail(
        `unknown function "${before.text}". Those of several arguments are ${known.join(', ')}.`,
        before,
      );
    }
    if (this.next.text !== closer) this.unexpected();
    return { operands, span: spanOf(opener, this.take()) };
  }

  private chain(type: Syntax['type'], allowed: readonly string[], operand: () => Syntax): Syntax {
    const operands = [operand()];
    const operators: string[] = [];
    while (allowed.includes(this.operatorAt(this.at))) {
      operators.push(this.operatorAt(this.at));
      this.at += this.isDoubleBar(this.at) ? 2 : 1;
      operands.push(operand());
    }
    if (!operators.length) return operands[0];
    return { type, operands, operators, ...spanOf(operands[0], operands[operators.length]) } as Syntax;
  }

  /** What the token means where an operator may stand. */
  private operatorAt(at: number): string {
    const { type, text, to } = this.tokens[at];
    if (type === 'name') return /^(and|or|not)$/i.test(text) ? text.toLowerCase() : '';
    if (text !== '|' || this.insideBars) return text;
    // A bar opens an absolute value if it touches what follows and another bar can close it.
    const opens = !this.isDoubleBar(at) && this.tokens[at + 1].from === to && this.text.includes('|', to);
    return opens ? '|' : 'or';
  }

  private isDoubleBar(at: number): boolean {
    return this.text.startsWith('||', this.tokens[at].from);
  }

  private startsFactor(at: number): boolean {
    const { type } = this.tokens[at];
    const operator = this.operatorAt(at);
    if (type === 'name') return !operator;
    return (
      type === 'number' || operator === '√' || CLOSERS.has(operator) || (operator === '|' && !this.insideBars)
    );
  }

  private nested(read: () => Syntax): Syntax {
    if (++this.depth > LIMITS.formulaDepth) {
      this.fail(`the formula nests deeper than the limit of ${LIMITS.formulaDepth} levels.`, this.next);
    }
    const node = read();
    this.depth--;
    return node;
  }

  private get next(): Token {
    return this.tokens[this.at];
  }

  private take(): Token {
    return this.tokens[this.at++];
  }

  private quote({ from, to }: Span): string {
    return to - from > LONGEST_QUOTE
      ? `${this.text.slice(from, from + LONGEST_QUOTE)}…`
      : this.text.slice(from, to);
  }

  private missingOperand(): never {
    const { next } = this;
    if (next.type !== 'end') this.fail(`a number or a name is missing before "${this.quote(next)}".`, next);
    const last = this.tokens[this.at - 1];
    return this.fail(`a number or a name is missing after "${this.quote(last)}".`, last);
  }

  private isAtDecimalComma(): boolean {
    return /^\d,\d$/.test(this.text.slice(this.next.from - 1, this.next.to + 1));
  }

  private unexpected(): never {
    const [before, token, after] = this.tokens.slice(this.at - 1, this.at + 2);
    if (this.isAtDecimalComma()) {
      const span = spanOf(before, after);
      const typed = this.quote(span);
      this.fail(`"${typed}" has a decimal comma. Did you mean "${typed.replace(',', '.')}"?`, span);
    }
    if (token.text === ',') this.fail('a comma only separates the arguments of a function.', token);
    const isCloser = [...CLOSERS.values()].includes(token.text);
    return this.fail(
      `"${this.quote(token)}" ${isCloser ? 'has nothing to close' : 'is out of place'}.`,
      token,
    );
  }

  private fail(message: string, span: Span): never {
    throw new FormulaSyntaxError(message, span);
  }
}

/**
 * Parses an expression, an equation or a condition, or throws a `FormulaSyntaxError`. `isDeclared` tells
 * whether `xy` is a product, and where a variable takes the name of a function or of `not`.
 */
export function parseFormula(text: string, isDeclared: (name: string) => boolean = () => false): Syntax {
  if (text.length > LIMITS.formulaLength) {
    const message = `the formula is longer than the limit of ${LIMITS.formulaLength} characters.`;
    throw new FormulaSyntaxError(message, { from: 0, to: 1 });
  }
  return new Parser(text, isDeclared).formula();
}
