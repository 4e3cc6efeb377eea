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
    '( { lbrace',
    ') } rbrace',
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
const LETTERING = /^(operatorname|math(rm|it|bf|sf)|text(rm|it)?|mbox)$/;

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
    if (token.text === '{') return this.group(token, '}');
    if (token.text === '^' && /^\{?\\circ\}?/.test(this.ahead(3))) return this.argument(token, true);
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
    if (LETTERING.test(word)) return this.argument(token, true);
    if (/^[dtc]?frac$/.test(word)) {
      const parts = [...this.argument(token), symbol('/', token), ...this.argument(token)];
      return [symbol('(', token), ...parts, symbol(')', parts[parts.length - 1])];
    }
    if (word === 'sqrt') return this.root(token);
    const sign = SYMBOLS.get(word);
    if (sign) return [{ ...token, type: /^[a-z]/.test(sign) ? 'name' : 'symbol', text: sign }];
    const stem = word.replace(/^var/, '');
    if (GREEK.has(stem) || functionNamed(word)) return [this.named(token, stem)];
    throw new FormulaSyntaxError(
      `"${token.text}" is LaTeX that is not read. Fractions, roots, powers and the usual functions are.`,
      token,
    );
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
