import type { Graph, NodeId } from '../formula/graph.ts';
import type { Operation } from '../formula/operations.ts';

type Template = (a: string, b: string, c: string) => string;

const OPERATORS: Partial<Record<Operation, Template>> = {
  asin: (a) => `std::asin(sine(${a}))`,
  acos: (a) => `std::acos(sine(${a}))`,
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
};

/** Any other operation has a function of its own name in <cmath>. */
const FUNCTIONS: Partial<Record<Operation, string>> = { min: 'smaller', max: 'larger' };

const LONGEST_IN_PLACE = 64;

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
  return `// ${text.replace(/[\p{C}\p{Z}\\]+|\?\?+\//gu, ' ')}`.trimEnd();
}

/** The body of one C++ function of `x`. What is shared or long gets a name; the rest is written in place. */
export class CppBody {
  private readonly graph: Graph;
  private readonly lines: string[] = [];
  private readonly uses = new Map<NodeId, number>();
  private readonly codes = new Map<NodeId, string>();

  /** `roots` are the nodes whose values will be asked for. */
  constructor(graph: Graph, roots: readonly NodeId[]) {
    this.graph = graph;
    const operands = graph.reachable(roots).flatMap((id) => {
      const { operation, operands } = graph.nodes[id];
      return operation === 'square' ? [operands[0], operands[0]] : operands;
    });
    for (const id of [...roots, ...operands]) this.uses.set(id, (this.uses.get(id) ?? 0) + 1);
  }

  /** Adds the statements that a node needs, and gives an expression that is safe as an operand. */
  value(root: NodeId): string {
    for (const id of this.codes.has(root) ? [] : this.graph.reachable([root])) {
      if (!this.codes.has(id)) this.codes.set(id, this.write(id));
    }
    return this.codes.get(root) ?? '';
  }

  add(line: string): void {
    this.lines.push(line);
  }

  toString(): string {
    return this.lines.map((line) => `    ${line}\n`).join('');
  }

  private write(id: NodeId): string {
    const { operation, operands, value } = this.graph.nodes[id];
    if (operation === 'input') return `x[${value}]`;
    if (operation === 'constant') return value < 0 ? `(${cppNumber(value)})` : cppNumber(value);
    const [a, b, c] = operands.map((operand) => this.value(operand));
    const infix = OPERATORS[operation]?.(a, b, c);
    const code = infix ?? `${FUNCTIONS[operation] ?? `std::${operation}`}(${b ? `${a}, ${b}` : a})`;
    if (this.uses.get(id) === 1 && code.length <= LONGEST_IN_PLACE) return infix ? `(${code})` : code;
    const name = `t${this.lines.length}`;
    this.add(`const auto ${name} = ${code};`);
    return name;
  }
}
