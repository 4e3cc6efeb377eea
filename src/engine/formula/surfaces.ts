// Two ways of writing a surface that are no equation as they stand: a graph and a parametrisation.
import { FormulaSyntaxError, functionNamed, type Token } from './syntax.ts';
import { splitSystem } from './systems.ts';
import { tokenise } from './tokens.ts';

/** A formula that a variable equals, or else a whole constraint. Its characters stand where they were typed. */
export interface Part {
  readonly text: string;
  readonly variable?: string;
}

const GRAPH_NAME = /^\p{L}(_.*|\P{L}*)$/u;

const depthChange = ({ text }: Token): number => Number(/^[([{]$/.test(text)) - Number(/^[)\]}]$/.test(text));

/** The entries of `(a, b, c)` if that is all there is, as the tokens round each: brackets and commas. */
function separators(tokens: readonly Token[]): Token[] | null {
  let depth = 0;
  const outer = tokens.filter((token) => {
    const before = depth;
    depth += depthChange(token);
    return !before || !depth || (depth === 1 && token.text === ',');
  });
  const isList = outer.length > 1 && outer.slice(1, -1).every(({ text }) => text === ',');
  return isList && !depth && outer[0].text === '(' ? outer : null;
}

/** The names in `(x, y)`. */
function namesListed(tokens: readonly Token[]): string[] | null {
  const names = tokens.filter(({ type }) => type === 'name').map(({ text }) => text);
  const plain = tokens.map(({ text }) => text).join('');
  return names.length && plain === `(${names.join()})` ? names : null;
}

function partsOf(
  text: string,
  variables: readonly string[],
  tokens: readonly Token[],
  isOneOfSeveral: boolean,
): Part[] | null {
  const equals = tokens.findIndex((token) => token.text === '=');
  const [head, body] = [tokens.slice(0, Math.max(0, equals)), tokens.slice(equals + 1)];
  const isNamed = head[0]?.type === 'name' && !functionNamed(head[0].text);
  const listed = namesListed(head.slice(isNamed ? 1 : 0));
  if (!body.length || (head.length > 1 && !listed)) return null;
  const between = (from: number, to: number): string =>
    ' '.repeat(from) + text.slice(from, to).replace(/(?:(?<!\\)[.,;]|\$+)\s*$/, '');

  const marks = separators(body);
  if (marks && marks.length > 2) {
    const targets = listed && !isNamed ? listed : variables;
    // The comma of `(0,5)` is more likely a decimal one.
    if (marks.length - 1 > targets.length || /^\s*\(\d+,\d+\)\s*$/.test(text.slice(marks[0].from)))
      return null;
    return marks.slice(1).map((mark, i) => ({ text: between(marks[i].to, mark.from), variable: targets[i] }));
  }
  if (!isNamed || !listed) return null;
  const name = head[0].text;
  const rest = between(tokens[equals].to, text.length);
  // Alone, `x(t) = 1` may be a product.
  if (variables.includes(name))
    return listed.length > 1 || isOneOfSeveral ? [{ text: rest, variable: name }] : null;
  // A word such as `norm` is meant as a function that exists, and not as a name for the graph.
  if (!GRAPH_NAME.test(name)) return null;
  const others = variables.filter((variable) => !listed.includes(variable));
  return others.length > 1 ? null : [{ text: rest, variable: others.at(0) }];
}

/**
 * `f(x, y) = …` sets the variable that is no argument, and `(…, …, …)` sets the first variables in turn. Any other
 * relation is one part.
 */
export function surfaceParts(
  whole: string,
  variables: readonly string[],
  isDeclared: (name: string) => boolean,
): Part[] {
  return splitSystem(whole).flatMap((text, _, all) => {
    try {
      const tokens = /^[^=+]*\)\s*=|,/.test(text) && tokenise(text, isDeclared).slice(0, -1);
      return (tokens && partsOf(text, variables, tokens, all.length > 1)) || { text };
    } catch (error) {
      if (error instanceof FormulaSyntaxError) return { text };
      throw error;
    }
  });
}
