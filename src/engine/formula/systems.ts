// Several relations pasted as one text. Each comes back with its characters where they were typed, and blanks before.

/** Longer texts are machine-made, and hold one relation. */
const LONGEST = 4000;
const COMPARISON = /[=<>≤≥]|\\(?:[lg]eq?(?:slant)?|[lg]t)(?![a-z])/;
const ENVIRONMENT = /\\begin\{((?:align|gather|array|eqnarray|split|[dr]?cases|matrix|equation)\w*\*?)\}/;
/** What may stand round an environment: braces, sizes and the sentence's punctuation. */
const WRAPPING = /^(?:[\s{}$.,;]|\\(?:displaystyle|left|right|[{}[\],;! ]))*$/;
/** Desmos's `{0 < z < 1}` after a formula. */
const RESTRICTION = /\\left\\\{|\\\{|\{/g;
/** After one of these, braces are plain parentheses. */
const CONNECTIVE = /(?:\b(?:l?and|l?or|l?not|wedge|vee|neg)|[&∧∨¬!~]|\|\|)$/i;

const blank = (text: string): string => ' '.repeat(text.length);
const only = (text: string, from: number, to: number): string => ' '.repeat(from) + text.slice(from, to);
const depthChange = (character: string): number =>
  Number('([{'.includes(character)) - Number(')]}'.includes(character));

/** The index after the bracket that closes the first one from `from` on, or −1. */
function endOfGroup(text: string, from: number): number {
  for (let at = from, depth = 0; at < text.length; at++) {
    const change = depthChange(text[at]);
    depth += change;
    if (change < 0 && depth === 0) return at + 1;
  }
  return -1;
}

/** Copying from Wikipedia gives a formula twice: flattened, and then in `{\displaystyle …}`. */
function displayed(text: string): string {
  const from = text.indexOf('{\\displaystyle');
  if (from < 0) return text;
  const [before, to] = [text.slice(0, from), endOfGroup(text, from)];
  const isEcho = !before.includes('\\') && [before, text.slice(from)].every((part) => COMPARISON.test(part));
  const isWhole = to > 0 && !text.slice(to).trim() && (isEcho || !before.trim());
  return isWhole ? only(text, from + 1, to - 1) : text;
}

function rowsOf(text: string): string[] | null {
  const opening = ENVIRONMENT.exec(text);
  if (!opening) return null;
  const closer = `\\end{${opening[1]}}`;
  const [from, to] = [opening.index + opening[0].length, text.lastIndexOf(closer)];
  if (to < 0 || !WRAPPING.test(text.slice(0, opening.index) + text.slice(to + closer.length))) return null;
  const body = only(text, from, to)
    .replace(/^\s*\{(?:[lcr|]+|\d)\}/, blank)
    .replaceAll('&', ' ');
  return cut(body, [...body.matchAll(/\\\\(?:\[[^\]]{0,20}\])?/g)]).filter((row) => row.trim());
}

function cut(text: string, marks: readonly RegExpExecArray[]): string[] {
  const starts = [0, ...marks.map((mark) => mark.index + mark[0].length)];
  return starts.map((from, i) => only(text, from, marks.at(i)?.index ?? text.length));
}

/** Those matches that stand outside all brackets. */
function outermost(text: string, pattern: RegExp): RegExpExecArray[] {
  let [at, depth] = [0, 0];
  return [...text.matchAll(pattern)].filter(({ index }) => {
    while (at < index) depth += depthChange(text[at++]);
    return depth === 0;
  });
}

/** `x = cos u, y = sin u`. A comma between digits is more likely a decimal one. */
function listed(text: string): string[] {
  const items = cut(text, outermost(text, /(?<![\\\d])[,;]|(?<=\d)(?:;|,(?!\d))/g));
  const relations = items.filter((item) => !WRAPPING.test(item));
  return relations.length > 1 && relations.every((item) => COMPARISON.test(item)) ? relations : [text];
}

function restricted(text: string): string[] {
  const conditions: string[] = [];
  let end = text.trimEnd().length;
  for (const { index, 0: opener } of outermost(text, RESTRICTION).reverse()) {
    const to = endOfGroup(text, index);
    const inner = only(text, index + opener.length, to - 1).replace(/(?:\\right)?\\$/, '');
    const isLast = to > 0 && WRAPPING.test(text.slice(to, end));
    const before = text.slice(0, index).trimEnd();
    if (!isLast || !COMPARISON.test(inner) || WRAPPING.test(before) || CONNECTIVE.test(before)) break;
    // In Desmos a comma here means "or", which no constraint can hold, so it is left to be refused.
    conditions.unshift(inner);
    end = index;
  }
  return conditions.length ? [text.slice(0, end), ...conditions] : [text];
}

/** The rows of an `aligned` or `cases` block, the items of a list, and Desmos's restrictions. Else the text itself. */
export function splitSystem(text: string): string[] {
  if (text.length > LONGEST || !/[{,;]/.test(text)) return [text];
  const inner = displayed(text);
  const rows = rowsOf(inner);
  const relations = (rows?.length ? rows : [inner]).flatMap(listed).flatMap(restricted);
  return relations.length > 1
    ? relations.map((each) => each.replace(/(?<!\\|\\right)[.,;]\s*$/, ''))
    : relations;
}
