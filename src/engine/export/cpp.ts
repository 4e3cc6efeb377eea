import type { Graph, NodeId } from '../formula/graph.ts';
import type { Operation } from '../formula/operations.ts';

type Template = (a: string, b: string, c: string) => string;

/** Operations that are not listed have a function of the same name in <cmath>. */
const TEMPLATES: Partial<Record<Operation, Template>> = {
  neg: (a) => `-${a}`,
  square: (a) => `${a} * ${a}`,
  add: (a, b) => `${a} + ${b}`,
  sub: (a, b) => `${a} - ${b}`,
  mul: (a, b) => `${a} * ${b}`,
  div: (a, b) => `${a} / ${b}`,
  less: (a, b) => `${a} < ${b}`,
  lessOrEqual: (a, b) => `${a} <= ${b}`,
  and: (a, b) => `${a} && ${b}`,
  or: (a, b) => `${a} || ${b}`,
  not: (a) => `!${a}`,
  select: (a, b, c) => `${a} ? ${b} : ${c}`,
  min: (a, b) => `smaller(${a}, ${b})`,
  max: (a, b) => `larger(${a}, ${b})`,
};

export function cppNumber(value: number): string {
  if (Number.isNaN(value)) return 'std::nan("")';
  if (!Number.isFinite(value)) return value > 0 ? 'HUGE_VAL' : '-HUGE_VAL';
  return /[.e]/.test(String(value)) ? String(value) : `${value}.0`;
}

/** A string literal in plain ASCII. Whatever the text holds, it cannot end the literal or its line. */
export function cppString(text: string): string {
  const escaped = Array.from(new TextEncoder().encode(text), (byte) => {
    const character = String.fromCharCode(byte);
    if (/["\\?]/.test(character)) return `\\${character}`;
    return /[ -~]/.test(character) ? character : `\\${byte.toString(8).padStart(3, '0')}`;
  });
  return `"${escaped.join('')}"`;
}

/** A line comment. A backslash at its end, or its trigraph, would swallow the next line. */
export function cppComment(text: string): string {
  return `// ${text.replace(/[\p{C}\p{Z}\\]+/gu, ' ').replaceAll('??', '?')}`
    .replace(/\?+\//g, '/')
    .trimEnd();
}

/** The body of one C++ function of `x`, in which each shared subexpression is computed once. */
export class CppBody {
  private readonly graph: Graph;
  private readonly lines: string[] = [];
  private readonly names = new Map<NodeId, string>();

  constructor(graph: Graph) {
    this.graph = graph;
  }

  /** Adds the statements that a node needs, and gives its name. */
  value(root: NodeId): string {
    for (const id of this.names.has(root) ? [] : this.graph.reachable([root])) {
      if (!this.names.has(id)) this.names.set(id, this.declare(id));
    }
    return this.names.get(root) ?? '';
  }

  add(line: string): void {
    this.lines.push(line);
  }

  toString(): string {
    return this.lines.map((line) => `    ${line}\n`).join('');
  }

  private declare(id: NodeId): string {
    const { operation, operands, value } = this.graph.nodes[id];
    if (operation === 'input') return `x[${value}]`;
    if (operation === 'constant') return value < 0 ? `(${cppNumber(value)})` : cppNumber(value);
    const [a, b, c] = operands.map((operand) => this.value(operand));
    const name = `t${this.lines.length}`;
    const code = TEMPLATES[operation]?.(a, b, c) ?? `std::${operation}(${b ? `${a}, ${b}` : a})`;
    this.add(`const auto ${name} = ${code};`);
    return name;
  }
}
