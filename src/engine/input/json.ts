import { parseTree, printParseErrorCode, visit, type Node } from 'jsonc-parser';
import { FormulaError, InputError, type FieldPath, type TextPosition } from './error.ts';
import { LIMITS } from './limits.ts';
import { quoted } from './suggest.ts';
import { positionIn } from './text.ts';

export type JsonObject = Record<string, unknown>;

const OPTIONS = { allowTrailingComma: true };

const REASONS: Partial<Record<string, string>> = {
  CommaExpected: 'a comma is missing before this.',
  ColonExpected: 'a colon is missing before this.',
  ValueExpected: 'a value is missing here.',
  PropertyNameExpected: 'a key in double quotes is missing here.',
  CloseBraceExpected: 'a closing } is missing.',
  CloseBracketExpected: 'a closing ] is missing.',
  EndOfFileExpected: 'there is more text after the end of the JSON. Check the brackets before this.',
  UnexpectedEndOfComment: 'this comment is never closed with */.',
  UnexpectedEndOfString: 'this text lacks its closing double quote, which must be on the same line.',
  UnexpectedEndOfNumber: 'this number is unfinished. Put a digit after the point or the e.',
  InvalidEscapeCharacter: 'JSON needs each backslash twice, also in LaTeX: \\\\sqrt{x}.',
  InvalidUnicode: 'a \\u needs four hexadecimal digits.',
};

export function isObject(value: unknown): value is JsonObject {
  return typeof value === 'object' && value !== null && !Array.isArray(value);
}

/** `String` would call an object's `toString`, which a file may have replaced with a key of that name. */
export function scalarText(value: unknown): string {
  return typeof value === 'object' && value !== null ? '…' : String(value);
}

/** Keys match whatever their case, and with or without separators. */
export function plainKey(key: string): string {
  return key.toLowerCase().replace(/(?<=.)[-_\s]|\s/g, '');
}

/** The value under a key in any of its spellings. */
export function valueAt(object: JsonObject, key: string): unknown {
  return Object.entries(object).find(([typed]) => plainKey(typed) === key)?.[1];
}

function decimalComma(text: string, offset: number): InputError | undefined {
  const whole = /-?\d+,$/.exec(text.slice(Math.max(0, offset - 24), offset))?.[0];
  const fraction = /^\d+/.exec(text.slice(offset, offset + 24))?.[0];
  if (!whole || !fraction) return undefined;
  const typed = whole + fraction;
  const reason = `${typed} has a decimal comma. Did you mean ${typed.replace(',', '.')}?`;
  return new InputError([], reason, positionIn(text, offset - whole.length, typed.length));
}

function reasonFor(code: string, typed: string): string {
  if (code !== 'InvalidSymbol') return REASONS[code] ?? 'this is not valid JSON.';
  if (/^[“”„‘’']/.test(typed)) return `JSON needs straight double quotes ("), not ${typed[0]}.`;
  if (/^[-+]?(inf|infinity|nan)$/i.test(typed)) return `JSON has no ${typed}. An open side of a box is null.`;
  if (typed.startsWith('#')) return 'a comment starts with //, not #.';
  if (/^(True|False|None)$/i.test(typed)) return `JSON writes true, false and null, not ${typed}.`;
  if (/^[+−]?\.?\d/.test(typed)) return `JSON writes numbers like 0.5 and -2, not ${quoted(typed)}.`;
  return `${quoted(typed)} is not JSON. Keys, names and formulas go in double quotes.`;
}

/** Blanks what pasting adds between values: unusual spaces and Markdown fences. Offsets stay the same. */
function withPlainSpaces(text: string): string {
  let inString = false;
  return text.replace(/\\.|"|[^\S\t ]|\u200b|^```\w*/gm, (match) => {
    if (/^["\r\n]/.test(match)) inString = match === '"' && !inString;
    return inString || /^["\r\n\\]/.test(match) ? match : ' '.repeat(match.length);
  });
}

/** JSON with comments and trailing commas. A key that stands twice is refused, since one would be lost. */
export function parseJson(text: string): unknown {
  const top: unknown[] = [];
  const open: (unknown[] | JsonObject)[] = [top];
  let key = '';
  const add = (value: unknown): void => {
    const parent = open[open.length - 1];
    if (Array.isArray(parent)) parent.push(value);
    // Assignment would take `__proto__` for the prototype.
    else Object.defineProperty(parent, key, { value, enumerable: true, writable: true, configurable: true });
  };
  const begin = (container: unknown[] | JsonObject, offset: number): void => {
    add(container);
    if (open.push(container) - 1 <= LIMITS.fileDepth) return;
    const reason = `the file nests deeper than the limit of ${LIMITS.fileDepth} levels.`;
    throw new InputError([], reason, positionIn(text, offset, 1));
  };
  if (!text.trim()) throw new InputError([], 'The file is empty.');
  visit(
    withPlainSpaces(text),
    {
      onObjectBegin: (offset) => begin({}, offset),
      onArrayBegin: (offset) => begin([], offset),
      onObjectEnd: () => open.pop(),
      onArrayEnd: () => open.pop(),
      onLiteralValue: add,
      onObjectProperty: (name, offset, length, _line, _column, path) => {
        key = name;
        if (!Object.hasOwn(open[open.length - 1], name)) return;
        const reason = `${quoted(name)} stands twice. Keep one of them.`;
        throw new InputError([...path(), name], reason, positionIn(text, offset, length));
      },
      onError: (error, offset, length) => {
        const code = printParseErrorCode(error);
        // A tab inside a string is harmless.
        if (code === 'InvalidCharacter') return;
        // In a list, `0,05` fails only at its second digit after the comma.
        const comma =
          decimalComma(text, offset) ??
          (text[offset - 1] === '0' ? decimalComma(text, offset - 1) : undefined);
        const reason = reasonFor(code, text.slice(offset, offset + length));
        throw comma ?? new InputError([], reason, positionIn(text, offset, length));
      },
    },
    OPTIONS,
  );
  return top[0];
}

/** An error about a key itself rather than about its value. */
export class KeyError extends InputError {}

function childOf(node: Node, part: string | number): Node | undefined {
  // A lone value may stand for a list of one.
  if (typeof part === 'number') return node.type === 'array' ? node.children?.[part] : node;
  const properties = node.type === 'object' ? (node.children ?? []) : [];
  const keyOf = (property: Node): string => String(property.children?.[0].value);
  const found =
    properties.find((property) => keyOf(property) === part) ??
    properties.find((property) => plainKey(keyOf(property)) === plainKey(part));
  return found?.children?.[1];
}

/** Where a character of a string's value stands in the file, which may spell it as an escape. */
function offsetWithin(text: string, string: Node, index: number): number {
  let at = string.offset + 1;
  for (let i = 0; i < index; i++) at += text[at] !== '\\' ? 1 : text[at + 1] === 'u' ? 6 : 2;
  return at;
}

function positionOf(error: InputError, text: string, root: FieldPath): TextPosition | undefined {
  let node = parseTree(withPlainSpaces(text), [], OPTIONS);
  if (!node) return undefined;
  for (const part of [...root, ...error.field]) {
    const child = childOf(node, part);
    // A missing field is shown at the object that lacks it, unless that is the whole file.
    if (!child && node.type !== 'string') return node.parent && positionIn(text, node.offset, 1);
    node = child ?? node;
  }
  if (error instanceof KeyError) node = node.parent?.children?.[0] ?? node;
  if (!(error instanceof FormulaError) || node.type !== 'string')
    return positionIn(text, node.offset, node.length);
  const from = offsetWithin(text, node, error.span.from);
  return positionIn(text, from, offsetWithin(text, node, error.span.to) - from);
}

/** Gives an `InputError` the line and column of its field, which lies under `root`. Other errors pass. */
export function locate(error: unknown, text: string, root: FieldPath = []): unknown {
  if (!(error instanceof InputError) || error.position || !error.field.length) return error;
  return new InputError(error.field, error.reason, positionOf(error, text, root));
}
