import type { Code } from '../wasm/encoding.ts';
import type { Locals, ModuleBuilder } from '../wasm/module.ts';
import { trigonometry, waveBatch } from '../wasm/trigonometry.ts';
import { choose, Int, real, type Real, type RealSlot } from '../wasm/values.ts';
import type { Graph, NodeId } from './graph.ts';
import { yieldsCondition } from './operations.ts';

/** The function that code is written for. */
export interface Site {
  readonly module: ModuleBuilder;
  readonly locals: Locals;
  /** Its leading address parameters: all that inputs and targets may refer to. */
  readonly parameters: readonly Int[];
  readonly inputs: readonly Real[];
}

/** Past this many nodes, shared values live in memory, so that the code can be split. */
const MOST_NODES_IN_LOCALS = 2500;
const DEEPEST_NESTING = 40;
const FEWEST_BATCHED_ANGLES = 3;

/** Turns graph nodes into code. A node used once is written in place; a shared one is computed once and kept. */
export class Emitter {
  private readonly shared = new Set<NodeId>();
  private readonly slots = new Map<NodeId, RealSlot>();
  /** The shared nodes whose slots are valid where code is being written, oldest first. */
  private readonly computed = new Set<NodeId>();
  private readonly large: boolean;

  constructor(
    private readonly graph: Graph,
    private readonly site: Site,
    roots: readonly NodeId[],
  ) {
    const nodes = graph.reachable(roots);
    this.large = nodes.length > MOST_NODES_IN_LOCALS;
    const used = new Set<NodeId>();
    const depths = new Map<NodeId, number>();
    const use = (id: NodeId): void => {
      if (used.has(id) && graph.nodes[id].operands.length) this.shared.add(id);
      used.add(id);
    };
    for (const id of nodes) {
      const { operation, operands } = graph.nodes[id];
      operands.forEach(use);
      if (operation === 'square') use(operands[0]);
      const depth = 1 + Math.max(0, ...operands.map((operand) => depths.get(operand) ?? 0));
      if (depth > DEEPEST_NESTING) this.shared.add(id);
      else depths.set(id, depth);
    }
    roots.forEach(use);
  }

  /** Stores each root's value in its target. No target may be an input. */
  store(targets: readonly RealSlot[], roots: readonly NodeId[]): Code {
    const statements = [
      ...this.batchWaves(roots),
      ...roots.flatMap((root, i) => [...this.prepare(root), targets[i].set(this.value(root))]),
    ];
    return this.large ? this.site.module.inPieces(this.site.parameters, statements) : statements;
  }

  /** A condition that short-circuits. The code must run in the order in which it was asked for. */
  test(id: NodeId): Int {
    const { operation, operands } = this.graph.nodes[id];
    if (operation === 'not') return this.test(operands[0]).not();
    if (operation !== 'and' && operation !== 'or') return new Int([this.prepare(id), this.truth(id).code]);
    const first = this.test(operands[0]);
    const certain = this.computed.size;
    const second = this.test(operands[1]);
    // What the second operand computes may have been skipped.
    for (const skipped of [...this.computed].slice(certain)) this.computed.delete(skipped);
    return first[operation](second);
  }

  /** Computes the innermost sines and cosines together, before all else. Calls in mid-formula spill every register. */
  private batchWaves(roots: readonly NodeId[]): Code[] {
    const { graph } = this;
    const afterWaves = new Set<NodeId>();
    const wavesByAngle = new Map<NodeId, [NodeId, 'sin' | 'cos'][]>();
    for (const id of graph.reachable(roots)) {
      const { operation, operands } = graph.nodes[id];
      if (operands.some((operand) => afterWaves.has(operand))) afterWaves.add(id);
      else if (operation === 'sin' || operation === 'cos') {
        wavesByAngle.set(operands[0], [...(wavesByAngle.get(operands[0]) ?? []), [id, operation]]);
        afterWaves.add(id);
      }
    }
    if (wavesByAngle.size < FEWEST_BATCHED_ANGLES) return [];
    const { run, slots } = waveBatch(this.site.module, wavesByAngle.size);
    const statements = [...wavesByAngle].flatMap(([angle, waves], i) => {
      const write = [...this.prepare(angle), slots[i].sin.set(this.value(angle))];
      for (const [id, operation] of waves) {
        this.slots.set(id, slots[i][operation]);
        this.computed.add(id);
      }
      return write;
    });
    return [...statements, run];
  }

  /** Computes the shared nodes that `root` still lacks. */
  private prepare(root: NodeId): Code[] {
    const missing = new Set(this.computed.has(root) ? [] : [root]);
    for (const id of missing) {
      for (const operand of this.graph.nodes[id].operands)
        if (!this.computed.has(operand)) missing.add(operand);
    }
    return [...missing]
      .filter((id) => this.shared.has(id))
      .sort((a, b) => a - b)
      .map((id) => {
        const statement = this.slot(id).set(this.value(id));
        this.computed.add(id);
        return statement;
      });
  }

  private slot(id: NodeId): RealSlot {
    const { module, locals } = this.site;
    const slot = this.slots.get(id) ?? (this.large ? module.statics.real()(0) : locals.real());
    this.slots.set(id, slot);
    return slot;
  }

  private truth(id: NodeId): Int {
    const { operation, operands } = this.graph.nodes[id];
    if (this.computed.has(id) || !yieldsCondition(operation)) return this.value(id).above(0);
    const [a, b] = operands;
    if (operation === 'less') return this.value(a).below(this.value(b));
    if (operation === 'lessOrEqual') return this.value(a).atMost(this.value(b));
    if (operation === 'not') return this.truth(a).not();
    return this.truth(a)[operation === 'and' ? 'bitAnd' : 'bitOr'](this.truth(b));
  }

  private value(id: NodeId): Real {
    if (this.computed.has(id)) return this.slot(id);
    const { operation, operands, value } = this.graph.nodes[id];
    const { module, inputs } = this.site;
    const operand = (i: number): Real => this.value(operands[i]);
    switch (operation) {
      case 'constant':
        return real(value);
      case 'input':
        return inputs[value];
      case 'neg':
      case 'square':
      case 'sqrt':
      case 'abs':
      case 'floor':
        return operand(0)[operation]();
      case 'add':
      case 'sub':
      case 'mul':
      case 'div':
      case 'min':
      case 'max':
        return operand(0)[operation](operand(1));
      case 'sin':
      case 'cos':
        return trigonometry(module)[operation](operand(0));
      case 'tan':
      case 'asin':
      case 'acos':
      case 'atan':
      case 'exp':
      case 'log':
        return module.import({ name: operation, takes: ['real'], gives: 'real' })(operand(0));
      case 'pow':
      case 'atan2':
        return module.import({ name: operation, takes: ['real', 'real'], gives: 'real' })(
          operand(0),
          operand(1),
        );
      case 'select':
        return choose(this.truth(operands[0]), operand(1), operand(2));
      default:
        return this.truth(id).toReal();
    }
  }
}

/** Code that stores each root's value in its target. */
export function emitValues(
  graph: Graph,
  site: Site,
  targets: readonly RealSlot[],
  roots: readonly NodeId[],
): Code {
  return new Emitter(graph, site, roots).store(targets, roots);
}
