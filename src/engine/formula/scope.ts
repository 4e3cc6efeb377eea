import { FormulaError, InputError, type FieldPath, type Span } from '../input/error.ts';
import { LIMITS } from '../input/limits.ts';
import { listed, nearest, quoted } from '../input/suggest.ts';
import type { Graph, NodeId } from './graph.ts';
import { Lowering, type Value } from './lower.ts';
import { formulaName } from './maker-names.ts';
import { parseFormula } from './parser.ts';
import { relationsOf, type Relation } from './relations.ts';
import { surfaceParts } from './surfaces.ts';
import { ARITY, children, constantNamed, FormulaSyntaxError, type Syntax } from './syntax.ts';
import { isIdentifier } from './tokens.ts';

/** A formula as a file holds it. */
export type FormulaText = string | number;

export function checkName(name: string, field: FieldPath): void {
  if (isIdentifier(name)) return;
  if (/\(.*\)$/.test(name))
    throw new InputError(field, 'a name takes no arguments. Leave out the parentheses.');
  const mended = name.replace(/[^\p{L}\p{Nd}_]+/gu, '_').replace(/^(?=\d|$)/, 'x');
  const rule = 'A name starts with a letter and has up to 100 letters, digits and _';
  throw new InputError(
    field,
    `${quoted(name)} cannot be a name. ${rule}, such as ${quoted(mended.slice(0, 20))}.`,
  );
}

function namesIn(tree: Syntax): string[] {
  return tree.type === 'name' ? [tree.name] : children(tree).flatMap(namesIn);
}

/** The names that formulas may use, and the way from a formula's text to a node of the graph. */
export class Scope {
  readonly graph: Graph;
  private readonly variables: readonly string[];
  private readonly values = new Map<string, Value>();
  private readonly definitions: ReadonlyMap<string, FormulaText>;
  /** Declared names by their compatibility form, so that `θ₁` finds `θ1`. */
  private readonly spellings = new Map<string, string>();

  /** A list of names stands for the graph's inputs in order; a map gives any node for each name. */
  constructor(
    graph: Graph,
    names: readonly string[] | ReadonlyMap<string, NodeId>,
    define: Readonly<Record<string, FormulaText>> = {},
  ) {
    this.graph = graph;
    this.definitions = new Map(Object.entries(define));
    const nodes = 'get' in names ? names : names.map((name, i) => [name, graph.input(i)] as const);
    for (const [name, node] of nodes) this.values.set(name, { node, isCondition: false });
    this.variables = [...this.values.keys()];
    for (const name of this.definitions.keys()) {
      checkName(name, ['define', name]);
      if (this.values.has(name)) throw new InputError(['define', name], `"${name}" is already a variable.`);
    }
    for (const name of this.declared()) this.spellings.set(formulaName(name), name);
    for (const name of this.declared()) this.spellings.set(name.normalize('NFKC'), name);
  }

  /** Definitions are lowered when first used. This reports the faults of the unused ones too. */
  checkDefinitions(): void {
    for (const name of this.definitions.keys()) this.define(name);
  }

  number(formula: FormulaText, field: FieldPath): NodeId {
    return this.lower(formula, field, (lowering, tree) => lowering.number(tree));
  }

  /** A node that is 1 where the condition holds. */
  condition(formula: FormulaText, field: FieldPath): NodeId {
    return this.lower(formula, field, (lowering, tree) => lowering.condition(tree));
  }

  /** The equations and inequalities of a constraint. */
  relations(formula: FormulaText, field: FieldPath): Relation[] {
    return surfaceParts(String(formula), this.variables, this.isDeclared).flatMap(({ text, variable }) =>
      this.lower(text, field, (lowering, tree) => {
        if (variable === undefined) return relationsOf(this.graph, lowering, tree);
        const node = this.graph.apply('sub', this.define(variable).node, lowering.number(tree));
        return [{ node, low: 0, high: 0 }];
      }),
    );
  }

  /** The value of a formula that depends on no variable. */
  constant(formula: FormulaText, field: FieldPath): number {
    const value = this.graph.constantValue(this.number(formula, field));
    if (value !== undefined && Number.isFinite(value)) return value;
    const cause = value === undefined ? 'depends on a variable' : 'has no finite value';
    throw new InputError(field, `must be a number, but ${quoted(String(formula))} ${cause}.`);
  }

  private declared(): string[] {
    return [...new Set([...this.values.keys(), ...this.definitions.keys()])];
  }

  private find(typed: string): string | undefined {
    if (this.values.has(typed) || this.definitions.has(typed)) return typed;
    return this.spellings.get(typed.normalize('NFKC'));
  }

  private readonly isDeclared = (name: string): boolean => this.find(name) !== undefined;

  private parse(formula: FormulaText, field: FieldPath): Syntax {
    return this.within(field, () => parseFormula(String(formula), this.isDeclared));
  }

  private lower<T>(formula: FormulaText, field: FieldPath, read: (lowering: Lowering, tree: Syntax) => T): T {
    const lowering = new Lowering(this.graph, (name) => this.resolve(name, String(formula)));
    const lowered = this.within(field, () => read(lowering, this.parse(formula, field)));
    if (this.graph.nodes.length <= LIMITS.operations) return lowered;
    throw new InputError(field, `the formulas exceed the limit of ${LIMITS.operations} operations in all.`);
  }

  private within<T>(field: FieldPath, work: () => T): T {
    try {
      return work();
    } catch (error) {
      throw error instanceof FormulaSyntaxError ? new FormulaError(field, error.message, error.span) : error;
    }
  }

  private resolve(syntax: Span & { readonly name: string }, text: string): Value {
    const name = this.find(syntax.name);
    if (name !== undefined) return this.define(name);
    const constant = constantNamed(syntax.name);
    if (constant !== undefined) return { node: this.graph.constant(constant), isCondition: false };
    const isCalled = text[syntax.to] === '(';
    const reason = `unknown ${isCalled ? 'function' : 'name'} ${quoted(syntax.name)}.`;
    throw new FormulaSyntaxError(`${reason} ${this.advice(syntax.name, isCalled)}`, syntax);
  }

  private advice(typed: string, isCalled: boolean): string {
    const known = isCalled ? Object.keys(ARITY) : this.declared();
    const guesses = [nearest(typed, known), this.asTwoParts(typed)].filter((guess) => guess !== undefined);
    if (guesses.length) return `Did you mean ${guesses.map((guess) => `"${guess}"`).join(' or ')}?`;
    if (isCalled) return `The functions are ${known.join(', ')}.`;
    return known.length ? `The names here are ${listed(known)}.` : 'Give it a value under "define".';
  }

  /** `xx` for `x*x`, `sinx` for `sin(x)`, and `x2` for a pasted `x²`. */
  private asTwoParts(typed: string): string | undefined {
    for (let cut = Math.min(typed.length - 1, 32); cut > 0; cut--) {
      const [head, tail] = [typed.slice(0, cut), typed.slice(cut)];
      if (this.find(head) && /^\d$/.test(tail)) return `${head}^${tail}`;
      if (this.find(head) && (this.find(tail) || Object.hasOwn(ARITY, tail))) return `${head}*${tail}`;
      if (this.find(tail) && Object.hasOwn(ARITY, head)) return `${head}(${tail})`;
    }
    return undefined;
  }

  /** Lowers what a name needs before the name itself, on an explicit stack: chains may be very long. */
  private define(wanted: string): Value {
    const open = new Map<string, string[]>();
    const stack = [wanted];
    for (;;) {
      const done = this.values.get(wanted);
      if (done) return done;
      const name = stack[stack.length - 1];
      const [formula, field] = [this.definitions.get(name) ?? '', ['define', name]];
      const needs =
        open.get(name) ?? namesIn(this.parse(formula, field)).flatMap((used) => this.find(used) ?? []);
      open.set(name, needs);
      const need = needs.pop();
      if (need === undefined) {
        this.values.set(
          name,
          this.lower(formula, field, (lowering, tree) => lowering.value(tree)),
        );
        stack.pop();
      } else if (!this.values.has(need)) {
        if (open.has(need)) {
          const cycle = listed([...stack.slice(stack.indexOf(need)), need]).replaceAll(',', ' →');
          throw new InputError(['define', need], `"${need}" is defined in terms of itself: ${cycle}.`);
        }
        stack.push(need);
      }
    }
  }
}
