import { findNodeAtLocation, getNodeValue, parseTree, type Node, type ParseError } from 'jsonc-parser';
import type { FieldPath } from '../../engine/input/error.ts';
import type { Edit } from '../../worker/protocol.ts';
import { isRecord } from '../saved/storage.ts';

const LINE_WIDTH = 72;
const INDENT = '  ';
const LENIENT = { allowTrailingComma: true };

/** The fields of a problem's text, or null if it is no JSON object. */
export function readFields(text: string): Record<string, unknown> | null {
  const errors: ParseError[] = [];
  try {
    // Unlike `parse`, this keeps a key called `__proto__`.
    const root = parseTree(text, errors, LENIENT);
    const fields: unknown = root && getNodeValue(root);
    return errors.length === 0 && isRecord(fields) ? fields : null;
  } catch {
    return null; // Nested deeper than the stack allows.
  }
}

/** Files may spell their keys in any case. */
export function fieldOf(record: unknown, key: string): unknown {
  return isRecord(record)
    ? Object.entries(record).find(([name]) => name.toLowerCase() === key)?.[1]
    : undefined;
}

function onOneLine(value: unknown): string {
  if (Array.isArray(value)) return `[${value.map(onOneLine).join(', ')}]`;
  if (!isRecord(value)) return JSON.stringify(value);
  const members = Object.entries(value).map(([key, item]) => `${JSON.stringify(key)}: ${onOneLine(item)}`);
  return members.length ? `{ ${members.join(', ')} }` : '{}';
}

/** JSON as a person would lay it out: short things and rows of numbers stay on one line. */
export function formatJson(value: unknown, indent = ''): string {
  const line = onOneLine(value);
  if (typeof value !== 'object' || value === null || (indent && line.length <= LINE_WIDTH)) return line;
  const inner = indent + INDENT;
  if (Array.isArray(value)) {
    if (value.every((item) => typeof item === 'number')) return line;
    return `[\n${value.map((item) => inner + formatJson(item, inner)).join(',\n')}\n${indent}]`;
  }
  const members = Object.entries(value).map(
    ([key, item]) => `${inner}${JSON.stringify(key)}: ${formatJson(item, inner)}`,
  );
  return `{\n${members.join(',\n')}\n${indent}}`;
}

/** The path in the text's own spelling of its keys. */
function asSpelled(root: Node, path: FieldPath): (string | number)[] {
  const spelled: (string | number)[] = [];
  for (const part of path) {
    const parent = findNodeAtLocation(root, spelled);
    const properties = parent?.type === 'object' ? (parent.children ?? []) : [];
    const keys = properties.map(({ children }) => String(children?.[0].value));
    // Below these, keys are the user's own names, and R is not r.
    const exact = keys.includes(String(part)) || /^(box|define|start|goal)$/i.test(String(spelled.at(-1)));
    spelled.push(
      exact ? part : (keys.find((key) => key.toLowerCase() === String(part).toLowerCase()) ?? part),
    );
  }
  return spelled;
}

function indentAt(text: string, offset: number): string {
  return /^[ \t]*/.exec(text.slice(text.lastIndexOf('\n', offset) + 1, offset))?.[0] ?? '';
}

function replace(text: string, node: Node, value: unknown): string {
  const written = formatJson(value, indentAt(text, node.offset) || INDENT);
  return text.slice(0, node.offset) + written + text.slice(node.offset + node.length);
}

/** Adds a member after the last one, on a line of its own if the others have theirs. */
function append(text: string, parent: Node, last: Node, key: string | number, value: unknown): string {
  const indent = indentAt(text, last.offset);
  const gap = text.slice(parent.offset, last.offset).includes('\n') ? `\n${indent}` : ' ';
  const label = typeof key === 'string' ? `${JSON.stringify(key)}: ` : '';
  const end = last.offset + last.length;
  return `${text.slice(0, end)},${gap}${label}${formatJson(value, indent || INDENT)}${text.slice(end)}`;
}

/** Removes a member with the comma that parts it from its neighbour. */
function remove(text: string, node: Node): string {
  const member = node.parent?.type === 'property' ? node.parent : node;
  const { parent = member } = member;
  const siblings = parent.children ?? [];
  const [before, after] = [-1, 1].map((side): Node | undefined => siblings[siblings.indexOf(member) + side]);
  if (after) return text.slice(0, member.offset) + text.slice(after.offset);
  if (before) return text.slice(0, before.offset + before.length) + text.slice(member.offset + member.length);
  return replace(text, parent, parent.type === 'array' ? [] : {});
}

/** A lone value may stand for a list of one. It needs its brackets before it is edited as a list. */
function loneValueOn(root: Node, path: (string | number)[]): Node | undefined {
  return path
    .map((part, i) => (typeof part === 'number' ? findNodeAtLocation(root, path.slice(0, i)) : undefined))
    .find((node) => node && node.type !== 'array' && node.type !== 'null');
}

function applyEdit(text: string, { path, value }: Edit): string {
  const root = parseTree(text, [], LENIENT);
  if (!root) return text;
  const spelled = asSpelled(root, path);
  const lone = loneValueOn(root, spelled);
  if (lone) return applyEdit(replace(text, lone, [getNodeValue(lone)]), { path, value });
  const node = findNodeAtLocation(root, spelled);
  if (value === undefined) return node ? remove(text, node) : text;
  if (node) return replace(text, node, value);

  const [parentPath, key] = [spelled.slice(0, -1), spelled[spelled.length - 1]];
  const parent = findNodeAtLocation(root, parentPath);
  const last = parent?.type === (typeof key === 'number' ? 'array' : 'object') && parent.children?.at(-1);
  if (parent && last) return append(text, parent, last, key, value);

  return applyEdit(text, { path: parentPath, value: typeof key === 'number' ? [value] : { [key]: value } });
}

/** Changes only the edited values, so that the user's comments and layout stay. An index outside a list appends. */
export function editFields(text: string, edits: readonly Edit[]): string {
  return edits.reduce(applyEdit, text);
}
