// Python's expressions, parsed into closures over plain data. No text is ever run.
import { quoted } from '../../input/suggest.ts';
import { call, memberOf } from './builtins.ts';
import { arithmetic, compare, itemAt, sliceOf } from './operators.ts';
import { bounded, ExpressionError, isTrue, itemsOf, literal, type Budget, type Value } from './values.ts';

export type Lookup = (name: string) => Value;
export type Expression = (lookup: Lookup) => Value;

const TOKEN =
  /(?:\d+\.?\d*|\.\d+)(?:[eE][-+]?\d+)?|[\p{L}_][\p{L}\d_]*|'(?:[^'\\]|\\.)*'|"(?:[^"\\]|\\.)*"|\*\*|\/\/|[<>=!]=|\S/gu;
const NAME = /^[\p{L}_]/u;
const KEYWORDS = new Set(['and', 'or', 'not', 'if', 'else', 'for', 'in', 'is', 'lambda']);
const COMPARISONS = ['==', '!=', '<=', '>=', '<', '>', 'in', 'is'];
const MOST_TOKENS = 2000;
const DEEPEST = 50;
const NONE: Expression = () => null;

/** About the work that it takes to go through a value. */
function sizeOf(value: Value): number {
  if (typeof value === 'string') return value.length >> 2;
  return Array.isArray(value) ? value.length : value instanceof Map ? value.size : 0;
}

class Parser {
  private at = 0;
  private depth = 0;

  constructor(
    private readonly tokens: readonly string[],
    private readonly budget: Budget,
  ) {}

  whole(): Expression {
    const expression = this.sequence(undefined, false);
    return this.metered(expression, this.tokens.length);
  }

  private metered(expression: Expression, steps = 1): Expression {
    return (lookup) => {
      const value = expression(lookup);
      this.budget.spend(steps + sizeOf(value));
      return value;
    };
  }

  private take(...wanted: string[]): string | undefined {
    return wanted.includes(this.tokens[this.at]) ? this.tokens[this.at++] : undefined;
  }

  private unexpected(): ExpressionError {
    const token = this.tokens[this.at];
    return new ExpressionError(token ? `${quoted(token)} is out of place.` : 'the expression is unfinished.');
  }

  private expect(token: string | undefined): void {
    if (this.tokens[this.at] !== token) throw this.unexpected();
    this.at++;
  }

  private name(): string {
    if (!NAME.test(this.tokens[this.at] ?? '') || KEYWORDS.has(this.tokens[this.at])) throw this.unexpected();
    return this.tokens[this.at++];
  }

  /** Up to and with the closing token: one expression, several as a list, or a comprehension. */
  private sequence(close: string | undefined, isList: boolean): Expression {
    const items: Expression[] = [];
    let hasComma = false;
    while (this.tokens[this.at] !== close || (!close && !items.length)) {
      const item = this.conditional();
      isList &&= this.tokens[this.at] !== 'for';
      items.push(this.comprehension(item));
      if (!this.take(',')) break;
      hasComma = true;
    }
    this.expect(close);
    return items.length === 1 && !hasComma && !isList
      ? items[0]
      : (lookup) => items.map((item) => item(lookup));
  }

  private comprehension(item: Expression): Expression {
    if (!this.take('for')) return item;
    const names = [this.name()];
    while (this.take(',')) names.push(this.name());
    this.expect('in');
    const source = this.logic('or');
    const keeps = this.take('if') ? this.logic('or') : () => true;
    return (lookup) =>
      itemsOf(source(lookup)).flatMap((value) => {
        this.budget.spend(this.tokens.length);
        const values = names.length > 1 ? itemsOf(value) : [value];
        const inner: Lookup = (name) =>
          names.includes(name) ? (values[names.indexOf(name)] ?? null) : lookup(name);
        return isTrue(keeps(inner)) ? [item(inner)] : [];
      });
  }

  private conditional(): Expression {
    if (++this.depth > DEEPEST) throw new ExpressionError('the expression is nested too deeply.');
    let expression = this.logic('or');
    if (this.take('if')) {
      const [chosen, test] = [expression, this.logic('or')];
      this.expect('else');
      const otherwise = this.conditional();
      expression = (lookup) => (isTrue(test(lookup)) ? chosen : otherwise)(lookup);
    }
    this.depth--;
    return expression;
  }

  private logic(word: 'or' | 'and'): Expression {
    const left = word === 'or' ? this.logic('and') : this.negation();
    if (!this.take(word)) return left;
    const right = this.logic(word);
    return (lookup) => {
      const value = left(lookup);
      return isTrue(value) === (word === 'or') ? value : right(lookup);
    };
  }

  private negation(): Expression {
    if (!this.take('not')) return this.comparison();
    const operand = this.negation();
    return (lookup) => !isTrue(operand(lookup));
  }

  private comparison(): Expression {
    const first = this.sum();
    const links: [string, Expression][] = [];
    for (let operator; (operator = this.take(...COMPARISONS, 'not'));) {
      if (operator === 'not') this.expect('in');
      const negated = operator === 'is' && this.take('not') ? 'is not' : operator;
      links.push([operator === 'not' ? 'not in' : negated, this.sum()]);
    }
    if (!links.length) return first;
    return (lookup) => {
      let left = first(lookup);
      return links.every(([operator, right]) => compare(operator, left, (left = right(lookup))));
    };
  }

  private sum(): Expression {
    return this.chain(['+', '-'], () => this.chain(['*', '/', '//', '%'], () => this.signed()));
  }

  private chain(operators: string[], operand: () => Expression): Expression {
    let expression = operand();
    for (let taken; (taken = this.take(...operators));) {
      const [operator, left, right] = [taken, expression, operand()];
      expression = this.metered((lookup) => arithmetic(operator, left(lookup), right(lookup)));
    }
    return expression;
  }

  private signed(): Expression {
    const sign = this.take('-', '+');
    if (sign) {
      const operand = this.signed();
      return (lookup) => {
        const value = operand(lookup);
        return typeof value === 'number' ? (sign === '-' ? -value : value) : arithmetic(sign, 0n, value);
      };
    }
    const base = this.postfix();
    if (!this.take('**')) return base;
    const exponent = this.signed();
    return (lookup) => arithmetic('**', base(lookup), exponent(lookup));
  }

  private postfix(): Expression {
    let expression = this.atom();
    for (let opener; (opener = this.take('.', '[', '('));) {
      const owner = expression;
      const name = opener === '.' && this.name();
      if (name) expression = (lookup) => memberOf(owner(lookup), name);
      else expression = this.metered(opener === '[' ? this.subscript(owner) : this.invocation(owner));
    }
    return expression;
  }

  private subscript(owner: Expression): Expression {
    const parts: Expression[] = [];
    do parts.push([':', ']'].includes(this.tokens[this.at]) ? NONE : this.conditional());
    while (this.take(':'));
    this.expect(']');
    if (parts.length === 1) return (lookup) => itemAt(owner(lookup), parts[0](lookup));
    return (lookup) =>
      sliceOf(
        owner(lookup),
        parts.map((part) => part(lookup)),
      );
  }

  private invocation(callee: Expression): Expression {
    const args: Expression[] = [];
    const named: [string, Expression][] = [];
    while (this.tokens[this.at] !== ')') {
      const key = this.tokens[this.at + 1] === '=' && this.name();
      if (key && this.take('=')) named.push([key, this.conditional()]);
      else args.push(this.comprehension(this.conditional()));
      if (!this.take(',')) break;
    }
    this.expect(')');
    return (lookup) => {
      const apply = callee(lookup);
      const values = args.map((arg) => arg(lookup));
      return bounded(call(apply, values, new Map(named.map(([key, arg]) => [key, arg(lookup)]))));
    };
  }

  private atom(): Expression {
    if (this.take('(')) return this.sequence(')', false);
    if (this.take('[')) return this.sequence(']', true);
    const token = this.tokens[this.at] ?? '';
    const isText = /^['"]./s.test(token);
    if (isText || /^\.?\d/.test(token)) {
      this.at++;
      const unescaped = (_: string, letter: string): string => ({ n: '\n', t: '\t' })[letter] ?? letter;
      const value = isText ? token.slice(1, -1).replace(/\\([nt\\'"])/g, unescaped) : literal(token);
      return this.metered(() => value);
    }
    const name = this.name();
    return this.metered((lookup) => lookup(name));
  }
}

export function parseExpression(text: string, budget: Budget): Expression {
  const tokens = text.length > 10 * MOST_TOKENS ? undefined : (text.match(TOKEN) ?? []);
  if (!tokens || tokens.length > MOST_TOKENS) throw new ExpressionError('the expression is too long.');
  return new Parser(tokens, budget).whole();
}
