import type { Graph, NodeId } from '../formula/graph.ts';
import { Random } from '../math/random.ts';
import type { ConstraintSystem, Formula } from '../problem/system.ts';

/** What is zero exactly where this is: through signs, powers and constant factors. */
function factorsOf(graph: Graph, root: NodeId): NodeId[] {
  const factors: NodeId[] = [];
  const pending = new Set([root]);
  for (const id of pending) {
    const { operation, operands, value } = graph.nodes[id];
    const [a, b] = operands;
    const byConstant = (operation === 'div' || operation === 'pow') && (graph.constantValue(b) ?? 0) > 0;
    if (operation === 'constant' && value !== 0 && id !== root) continue;
    if (operation === 'neg' || operation === 'square' || operation === 'abs' || byConstant) pending.add(a);
    else if (operation === 'sub' && operands.includes(graph.zero)) pending.add(a === graph.zero ? b : a);
    else if (operation === 'mul') pending.add(a).add(b);
    else factors.push(id);
  }
  return factors;
}

/** The terms of a sum that cannot be negative term by term, or null. */
function squaresOf(graph: Graph, id: NodeId): NodeId[] | null {
  const terms: NodeId[] = [];
  const pending = new Set([id]);
  for (const term of pending) {
    const { operation, operands } = graph.nodes[term];
    const weight =
      operation === 'mul' ? operands.findIndex((operand) => (graph.constantValue(operand) ?? 0) > 0) : -1;
    const isRamp = operation === 'max' && operands.includes(graph.zero) && term !== id;
    if (operation === 'add' || operation === 'sqrt') operands.forEach((operand) => pending.add(operand));
    else if (weight >= 0) pending.add(operands[1 - weight]);
    else if (operation === 'square' || operation === 'abs' || isRamp) terms.push(term);
    else return null;
  }
  return terms;
}

/**
 * Equations with the same solutions whose gradients do not vanish on them:
 * `z² = 0` becomes `z = 0`, and `x² + y² = 0` becomes `x = 0` and `y = 0`.
 */
export function simplestEquations(graph: Graph, id: NodeId): NodeId[] {
  const factors = factorsOf(graph, id);
  if (factors.length > 1) return [factors.reduce((a, b) => graph.apply('mul', a, b))];
  return squaresOf(graph, factors[0])?.flatMap((term) => simplestEquations(graph, term)) ?? factors;
}

/** The node, and then the terms that it adds up. */
export function termsOf(graph: Graph, id: NodeId): NodeId[] {
  const terms = new Set([id]);
  for (const term of terms) {
    const { operation, operands } = graph.nodes[term];
    if (operation === 'add' || operation === 'sub' || operation === 'neg')
      operands.forEach((operand) => terms.add(operand));
  }
  return [...terms];
}

/** An identity such as `sin(t)² + cos(t)² = 1` has only rounding for a gradient, which would pass for a constraint. */
function holdsEverywhere({ graph }: ConstraintSystem, ids: NodeId[], samples: number[][]): boolean[] {
  const terms = ids.map((id) => termsOf(graph, id));
  const roots = terms.flat();
  const holds = ids.map(() => true);
  for (const sample of samples) {
    if (!holds.includes(true)) break;
    const values = graph.evaluate(roots, sample);
    let at = 0;
    terms.forEach(({ length }, i) => {
      const sizes = values.slice(at, (at += length)).map(Math.abs);
      holds[i] &&= sizes[0] <= 1e-14 * sizes.reduce((a, b) => Math.max(a, b)) && Number.isFinite(sizes[0]);
    });
  }
  // A function such as max(x − 1.9, 0) can be zero at every sample without being so everywhere.
  const piecewise = (id: NodeId): boolean =>
    graph
      .reachable([id])
      .some((node) => ['min', 'max', 'abs', 'select', 'sqrt'].includes(graph.nodes[node].operation));
  return holds.map((everywhere, i) => everywhere && !piecewise(ids[i]));
}

/** The system's equations in the form that projection works best with. */
export function workingEquations(system: ConstraintSystem): Formula[] {
  const { graph, variables } = system;
  const fixed = variables.flatMap(({ name, min, max }, i): Formula[] => {
    if (min !== max) return [];
    return [
      {
        field: ['variables', i],
        label: `the bounds of ${name}`,
        node: graph.sub(graph.input(i), graph.constant(min)),
      },
    ];
  });
  const reduced = new Map<NodeId, Formula>();
  for (const equation of [...system.equations, ...fixed]) {
    // A constant factor matters in an equation that has units.
    for (const node of equation.usualSlope ? [equation.node] : simplestEquations(graph, equation.node))
      if (!reduced.has(node)) reduced.set(node, { ...equation, node });
  }
  const random = new Random(1);
  const samples = [1, 2, 3].map(() =>
    variables.map(({ min, max }) => (min === max ? min + random.next() : random.between(min, max))),
  );
  const trivial = holdsEverywhere(system, [...reduced.keys()], samples);
  return [...reduced.values()].filter((_, i) => !trivial[i]);
}
