// LaTeX as Desmos, Wikipedia and papers write it, turned into the tokens of a plain formula.
// Each token keeps its place in the text, so that errors point at what was pasted.
import { LIMITS } from '../input/limits.ts';
import { FormulaSyntaxError, functionNamed, type IsDeclared, type Token } from './syntax.ts';

const GREEK = new Map(
  `alpha α, beta β, gamma γ, delta δ, epsilon ε, zeta ζ, eta η, theta θ, iota ι, kappa κ, lambda λ, mu μ, nu ν,
   xi ξ, pi π, rho ρ, sigma σ, tau τ, phi φ, chi χ, psi ψ, omega ω, Gamma Γ, Delta Δ, Theta Θ, Lambda Λ,
   Sigma Σ, Phi Φ, Psi Ψ, Omega Ω`
    .split(/,\s+/)
    .map((pair) => pair.split(' ') as [string, string]),
);

/** Each symbol, then the commands that stand for it. */
const SYMBOLS = new Map(
  [
    '* cdot times ast',
    '/ div',
    '< lt',
    '> gt',
    '<= le leq leqslant',
    '>= ge geq geqslant',
    'and land wedge',
    'or lor vee',
    'not neg lnot',
    '| vert lvert rvert',
    '( { lbrace langle',
    ') } rbrace rangle',
    '° circ degree',
    '± pm mp',
    '≠ ne neq',
  ].flatMap((line) => {
    const [symbol, ...commands] = line.split(' ');
    return commands.map((command) => [command, symbol] as const);
  }),
);

/** Spaces, sizes and the marks round a formula. */
const LAYOUT = /^([,;:! ()[\]]|q?quad|(display|text)style|[bB]igg?[lr]?|left|right|rm|it)$/;
const LETTERING = /^(operatorname|math(rm|it|bf|sf)|text(rm|it)?|mbox|vec|boldsymbol)$/;

/** The function of which each is the reciprocal. */
const RECIPROCALS = new Map(
  Object.entries({ sec: 'cos', csc: 'sin', cot: 'tan', sech: 'cosh', csch: 'sinh', coth: 'tanh' }),
);

const isFunction = (word: string): boolean => RECIPROCALS.has(word) || functionNamed(word) !== undefined;

/** The spelling that the problem declares, of a name that LaTeX writes in its own way. */
function declaredSpelling(stem: string, subscript: string, isDeclared: IsDeclared): string {
  const stems = [stem, GREEK.get(stem) ?? stem];
  const spellings = stems.flatMap((each) => (subscript ? [`${each}_${subscript}`, each + subscript] : each));
  return spellings.find((name) => isDeclared(name) || functionNamed(name)) ?? spellings[0];
}

class Translator {
  private readonly tokens: Token[];
  private at = 0;
  private depth = 0;

  constructor(
    tokens: readonly Token[],
    private readonly isDeclared: IsDeclared,
  ) {
    this.tokens = [...tokens];
  }

  /** Up to the end, or up to the closer of the group that is open. */
  sequence(closer?: string): Token[] {
    let out: Token[] = [];
    let over: Token | undefined;
    while (this.next.type !== 'end' && this.next.text !== closer) {
      if (this.next.text === '\\over' && !over) {
        over = this.take();
        out = [symbol('(', over), ...out, ...symbols(')/(', over)];
      } else for (const token of this.item()) out.push(token);
    }
    return over ? [...out, symbol(')', out[out.length - 1])] : out;
  }

  private item(): Token[] {
    const token = this.take();
    // Wikipedia puts a sized bracket in braces of its own.
    if (token.text === '{' && /^\\[bB]igg?[lr]?[()[\]|]\}$/.test(this.ahead(3))) return [this.skip(3)[1]];
    if (token.text === '{') return this.group(token, '}');
    if (token.text === '^' && this.isAtDegrees(0)) return this.argument(token, true);
    if (token.type === 'name') return [this.named(token, token.text)];
    return token.type === 'command' ? this.nested(() => this.command(token)) : [token];
  }

  private command(token: Token): Token[] {
    const word = token.text.slice(1);
    if (/^(left|right)$/.test(word) && /^(\||\\[lr]?vert)$/.test(this.next.text)) {
      const bar = { from: token.from, to: this.take().to };
      return word === 'left' ? [{ type: 'name', text: 'abs', ...bar }, symbol('(', bar)] : [symbol(')', bar)];
    }
    if (LAYOUT.test(word)) return [];
    if (LETTERING.test(word)) {
      const letters = this.argument(token, true);
      const isCall = letters.length === 1 && isFunction(letters[0].text) && !this.isDeclared(letters[0].text);
      return isCall ? this.call(letters[0], letters[0].text) : letters;
    }
    if (/^[dtc]?frac$/.test(word)) {
      const parts = [...this.argument(token), symbol('/', token), ...this.argument(token)];
      return [symbol('(', token), ...parts, symbol(')', parts[parts.length - 1])];
    }
    if (word === 'sqrt') return this.root(token);
    const sign = SYMBOLS.get(word);
    if (sign) return [{ ...token, type: /^[a-z]/.test(sign) ? 'name' : 'symbol', text: sign }];
    const stem = word.replace(/^var/, '');
    if (GREEK.has(stem)) return [this.named(token, stem)];
    if (isFunction(word)) return this.call(token, word);
    throw new FormulaSyntaxError(
      `"${token.text}" is LaTeX that is not read. Fractions, roots, powers and the usual functions are.`,
      token,
    );
  }

  /** A function with its power and its argument. `\tan^{-1}` is the inverse, as in print. */
  private call(token: Token, word: string): Token[] {
    const reciprocal = RECIPROCALS.get(word);
    let name = reciprocal ? ({ ...token, type: 'name', text: reciprocal } as const) : this.named(token, word);
    if (!reciprocal && functionNamed(`a${word}`) && /^\^\{[-−]1\}$/.test(this.ahead(5)))
      name = { ...name, text: `a${word}`, to: this.skip(5)[4].to };
    const call = [name, ...this.power(), ...(this.bareArgument() ?? (reciprocal ? this.bracketed() : []))];
    if (!reciprocal) return call;
    const one = { ...token, type: 'number', text: '1' } as const;
    return [symbol('(', token), one, symbol('/', token), ...call, symbol(')', call[call.length - 1])];
  }

  private power(): Token[] {
    return this.next.text === '^' ? [this.next, ...this.argument(this.take())] : [];
  }

  /**
   * In print, `\sin 2x^2 \cos y` takes all factors up to the next function, sign or space. Where a bracket or a
   * slash follows, readers differ, so the factors are left bare for the parser to refuse.
   */
  private bareArgument(): Token[] | null {
    const isFactor = ({ type, text }: Token): boolean =>
      type === 'command'
        ? GREEK.has(text.replace(/^\\(var)?/, '')) || /^\\([dtc]?frac|sqrt)$/.test(text)
        : type === 'number' || (type === 'name' && !isFunction(text) && !/^(and|or)$/.test(text));
    const factors: Token[] = [];
    while (isFactor(this.next) && !(factors.length && this.ahead(2) === 'e^')) {
      factors.push(...this.item());
      if (this.next.text === '^') factors.push(...(this.isAtDegrees(1) ? this.item() : this.power()));
    }
    if (!factors.length) return null;
    if (/^([/([]|\\left)$/.test(this.next.text)) return factors;
    return [symbol('(', factors[0]), ...factors, symbol(')', factors[factors.length - 1])];
  }

  private bracketed(): Token[] {
    const tokens: Token[] = [];
    for (let depth = 0; this.next.type !== 'end' && (depth > 0 || !tokens.length);) {
      for (const token of this.item()) {
        depth += Number(token.text === '(') - Number(token.text === ')');
        tokens.push(token);
      }
    }
    return tokens;
  }

  private isAtDegrees(offset: number): boolean {
    return /^\{?\\circ/.test(this.ahead(2 + offset).slice(offset));
  }

  private root(token: Token): Token[] {
    if (this.next.text !== '[') return [{ ...token, type: 'name', text: 'sqrt' }, ...this.argument(token)];
    const degree = this.group(this.take(), ']');
    const radicand = this.argument(token);
    const last = radicand[radicand.length - 1];
    const exponent = [symbol(',', last), { ...last, type: 'number', text: '1' } as const, symbol('/', last)];
    const opening = [{ ...token, type: 'name', text: 'pow' } as const, symbol('(', token)];
    return [...opening, ...radicand, ...exponent, ...degree, symbol(')', last)];
  }

  /** A name with its subscript. The tokeniser has left `_` and what touches it on the name. */
  private named(token: Token, typed: string): Token {
    let [name, { to }] = [typed, token];
    const isJoined = (): boolean => this.next.from === to;
    if (token.type === 'command' && isJoined() && this.next.text.startsWith('_')) {
      name += this.next.text;
      ({ to } = this.take());
    }
    if (name.endsWith('_') && isJoined() && this.next.text === '{') {
      const group = this.group(this.take(), '}');
      name += group.slice(1, -1).reduce((subscript, { text }) => subscript + text, '');
      ({ to } = group[group.length - 1]);
    } else if (token.type === 'name') return token;
    const [stem, subscript = ''] = name.split(/_(.*)/);
    return { type: 'name', text: declaredSpelling(stem, subscript, this.isDeclared), from: token.from, to };
  }

  /** A group, or else one character as in `\frac12`. It comes in brackets, unless it is wanted `bare`. */
  private argument(command: Token, bare = false): Token[] {
    const { type, text, from, to } = this.next;
    if (type === 'end' || text === '}')
      throw new FormulaSyntaxError(`"${command.text}" lacks an argument in braces.`, command);
    if (text === '{') return bare ? this.item().slice(1, -1) : this.item();
    const isRun = (type === 'number' || type === 'name') && /^[\da-z]{2,}$/i.test(text);
    if (isRun) this.tokens[this.at] = { type, text: text.slice(1), from: from + 1, to };
    const inner = isRun ? [{ type, text: text[0], from, to: from + 1 }] : this.item();
    return bare ? inner : [symbol('(', { from, to }), ...inner, symbol(')', inner.at(-1) ?? command)];
  }

  private group(opener: Token, closer: string): Token[] {
    const inner = this.nested(() => this.sequence(closer));
    if (this.next.type === 'end')
      throw new FormulaSyntaxError(`this "${opener.text}" is never closed. Add "${closer}".`, opener);
    return [opener, ...withoutPunctuation(inner), this.take()];
  }

  private nested(read: () => Token[]): Token[] {
    if (++this.depth > 2 * LIMITS.formulaDepth) {
      const reason = `the formula nests deeper than the limit of ${LIMITS.formulaDepth} levels.`;
      throw new FormulaSyntaxError(reason, this.next);
    }
    const tokens = read();
    this.depth--;
    return tokens;
  }

  private ahead(count: number): string {
    return this.tokens.slice(this.at, this.at + count).reduce((all, { text }) => all + text, '');
  }

  private get next(): Token {
    return this.tokens[this.at];
  }

  private skip(count: number): Token[] {
    return this.tokens.slice(this.at, (this.at += count));
  }

  private take(): Token {
    return this.tokens[this.at++];
  }
}

function symbol(text: string, { from, to }: Pick<Token, 'from' | 'to'>): Token {
  return { type: 'symbol', text, from, to };
}

function symbols(texts: string, at: Token): Token[] {
  return [...texts].map((text) => symbol(text, at));
}

/** A displayed formula ends with its sentence's full stop or comma. */
function withoutPunctuation(tokens: Token[]): Token[] {
  return /^[.,;]$/.test(tokens.at(-1)?.text ?? '') ? tokens.slice(0, -1) : tokens;
}

/** Takes and gives tokens whose last is of type `end`. */
export function fromLatex(tokens: readonly Token[], isDeclared: IsDeclared): Token[] {
  return [...withoutPunctuation(new Translator(tokens, isDeclared).sequence()), tokens[tokens.length - 1]];
}
