import type { Graph, NodeId } from '../../formula/graph.ts';
import { boxBounds } from '../../formula/interval.ts';
import { allOf, anyOf, substitute, trueOrUndefined } from '../../formula/rewrite.ts';
import { InputError } from '../../input/error.ts';
import { TURN } from '../../math/metric.ts';
import type { ConstraintSystem, Formula } from '../../problem/system.ts';

type System = Pick<ConstraintSystem, 'graph' | 'variables'>;

/** The turns in which a band is looked for. A clause that may hold beyond them counts as open-ended. */
const TURNS = [0, 1, -1, 2, -2, 3, -3];
const BEYOND_TURNS = (TURNS.length / 2) * TURN;
const FAR = 1e6;
const MOST_COPIES = 256;

/** The angles that a condition reads as plain numbers, each with the numbers that it is compared with. */
export function bareAngles({ graph, variables }: System, condition: NodeId): Map<number, number[]> {
  const compared = new Map<number, number[]>();
  const bare = new Set([condition]);
  for (const id of bare) {
    const { operation, operands } = graph.nodes[id];
    if (operation === 'sin' || operation === 'cos' || operation === 'tan') continue;
    operands.forEach((operand, i) => {
      bare.add(operand);
      const { operation: kind, value: variable } = graph.nodes[operand];
      if (kind !== 'input' || !variables[variable].angle) return;
      const limit = operation.startsWith('less') ? graph.constantValue(operands[1 - i]) : undefined;
      compared.set(variable, [...(compared.get(variable) ?? []), limit ?? NaN].filter(Number.isFinite));
    });
  }
  return compared;
}

function clausesOf(graph: Graph, condition: NodeId): NodeId[] {
  const parts = new Set([condition]);
  const isEither = (id: NodeId): boolean => graph.nodes[id].operation === 'or';
  for (const id of parts) if (isEither(id)) graph.nodes[id].operands.forEach((part) => parts.add(part));
  return [...parts].filter((id) => !isEither(id));
}

function turned(graph: Graph, condition: NodeId, angle: number, turns: number): NodeId {
  const shift = (i: number): NodeId => graph.constant(i === angle ? turns * TURN : 0);
  return substitute(graph, [condition], (i) => graph.add(graph.input(i), shift(i)))[0];
}

/** The turns of an angle in which a clause may hold, or null if it is open-ended, as `t > 1` is. */
function turnsOfBand({ graph, variables }: System, clause: NodeId, angle: number): number[] | null {
  const { high: mayHold } = boxBounds(graph, variables.length, clause);
  const corners = [
    ...variables.map((variable) => (variable.angle ? -FAR : variable.min)),
    ...variables.map((variable) => (variable.angle ? FAR : variable.max)),
  ];
  const mayHoldIn = (low: number, high: number): boolean =>
    graph.evaluate([mayHold], corners.with(angle, low).with(variables.length + angle, high))[0] !== 0;
  if (mayHoldIn(BEYOND_TURNS, FAR) || mayHoldIn(-FAR, -BEYOND_TURNS)) return null;
  return TURNS.filter((turns) => mayHoldIn((turns - 0.5) * TURN, (turns + 0.5) * TURN));
}

/** Where the one turn begins in which an open-ended condition is read, given the numbers in it. */
function windowStart(limits: readonly number[]): number {
  const [least, most] = [Math.min(...limits), Math.max(...limits)];
  const usual = [-Math.PI, 0, -TURN].find((start) => least >= start && most <= start + TURN);
  return usual ?? (least + most) / 2 - Math.PI;
}

function inWindow(graph: Graph, condition: NodeId, angle: number, start: number): NodeId {
  const turns = Math.floor((start + Math.PI) / TURN);
  const seam = start - turns * TURN;
  if (seam === -Math.PI) return turned(graph, condition, angle, turns);
  const [value, limit] = [graph.input(angle), graph.constant(seam)];
  // The seam itself belongs to the end of the window that is nearer to zero.
  const [above, below] =
    start < -Math.PI ? (['less', 'lessOrEqual'] as const) : (['lessOrEqual', 'less'] as const);
  return anyOf(graph, [
    allOf(graph, [graph.apply(above, limit, value), turned(graph, condition, angle, turns)]),
    allOf(graph, [graph.apply(below, value, limit), turned(graph, condition, angle, turns + 1)]),
  ]);
}

/**
 * The same obstacle for angles between −π and π. A band such as `3 < t < 4` repeats every turn, as a box does.
 * What is open-ended would then cover everything, so it is read in one turn.
 */
export function withinOneTurn(system: System, { node: condition, field }: Formula): NodeId {
  const { graph } = system;
  const angles = [...bareAngles(system, condition).keys()];
  if (!angles.length) return condition;
  let result = trueOrUndefined(graph, condition);
  const mostClauses = MOST_COPIES * clausesOf(graph, result).length;
  for (const angle of angles) {
    const [bands, open]: NodeId[][] = [[], []];
    for (const clause of clausesOf(graph, result)) {
      const isBare = bareAngles(system, clause).has(angle);
      const turns = isBare ? turnsOfBand(system, clause, angle) : [0];
      if (turns) bands.push(...turns.map((count) => turned(graph, clause, angle, count)));
      else open.push(clause);
    }
    if (bands.length > mostClauses) {
      throw new InputError(
        field,
        'it spans ±π in too many angles at once. Write it with sin and cos of the angles.',
      );
    }
    const rest = anyOf(graph, open);
    const start = windowStart(bareAngles(system, rest).get(angle) ?? []);
    result = anyOf(graph, open.length ? [...bands, inWindow(graph, rest, angle, start)] : bands);
  }
  return result;
}
