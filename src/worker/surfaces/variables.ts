// The variables that a typed surface needs: bounds that hold it, and the parameters of a parametrisation.
import { surfaceParts, type Part } from '../../engine/formula/surfaces.ts';
import { unknownNames } from '../../engine/formula/unknowns.ts';
import { lowerEquations } from '../../engine/kinds/equations/lower.ts';
import type { EquationsFile } from '../../engine/kinds/equations/schema.ts';
import { TURN } from '../../engine/math/metric.ts';
import { Random } from '../../engine/math/random.ts';
import type { ConstraintSystem } from '../../engine/problem/system.ts';
import { Sheet } from '../../engine/view/sheet.ts';

type Variables = EquationsFile['variables'];

const AXES = 3;
const USUAL_PARAMETER = /^([uvtsθφϕρ]|theta|phi|rho)$/;
/** Bounds are these, unless the surface is larger or far smaller. */
const USUAL = { bound: 2, leastReach: 0.6 };
const ROUND_DIGITS = [1, 1.5, 2, 3, 4, 5, 6, 8, 10];
/** Seeds lie up to this far out. A surface that draws them all within a third of it counts as closed. */
const FAR = 60;
const SEEDS = 300;

/** The usual names of parameters that a parametrisation uses, whether or not they are variables yet. */
export function parametersOf({ variables, constraints = [], define = {} }: EquationsFile): string[] {
  const axes = variables.slice(0, AXES).map(({ name }) => name);
  const declared = [...axes, ...Object.keys(define)];
  const names = constraints.flatMap((text) => {
    const parts = surfaceParts(String(text), axes, (name) => declared.includes(name));
    const setsAxis = ({ text: part, variable }: Part): boolean =>
      axes.includes(variable ?? /^(?:\s|\\[a-z]+|\\.)*(\p{L}\w*)\s*=/u.exec(part)?.[1] ?? '');
    return parts.filter(setsAxis).length > 1
      ? parts.flatMap((part) => unknownNames(part.text, declared))
      : [];
  });
  return [...new Set(names.filter((name) => USUAL_PARAMETER.test(name)))];
}

/** As an inequality says; else an angle if a full turn changes nothing, one turn if it stands in a sine, and else −1 to 1. */
function rangeOf(
  { graph, equations, bands = [], variables }: ConstraintSystem,
  index: number,
): Variables[number] {
  const { name } = variables[index];
  const own = bands.filter(({ node }) => node === graph.input(index));
  const [min, max] = [Math.max(...own.map(({ low }) => low)), Math.min(...own.map(({ high }) => high))];
  if (max > min && Number.isFinite(max - min)) return { name, min, max };
  const nodes = equations.map(({ node }) => node);
  const state = variables.map((_, i) => 0.3 + 0.11 * i);
  const [here, round] = [0, TURN].map((turn) =>
    graph.evaluate(nodes, state.with(index, state[index] + turn)),
  );
  if (here.every((value, i) => Math.abs(value - round[i]) < 1e-9)) return { name, angle: true };
  const waves = graph.reachable(nodes).filter((id) => /^(sin|cos)$/.test(graph.nodes[id].operation));
  const bound = graph.inputsOf(waves).includes(index) ? 3.1416 : 1;
  return { name, min: -bound, max: bound };
}

/** The half width of a cube that holds a closed surface whole, and the middle of an open one. */
function boundFor({ graph, equations, variables }: ConstraintSystem): number {
  const random = new Random(1);
  const nodes = equations.map(({ node }) => node);
  const sheet = new Sheet(graph, variables.length, nodes);
  const reaches = Array.from({ length: SEEDS }).flatMap((_, seed) => {
    const spread = 0.5 * (2 * FAR) ** (seed / SEEDS);
    const point = variables.map(({ min, max }, i) =>
      i < AXES ? random.between(-spread, spread) : random.between(min, max),
    );
    const dimension = variables.length - nodes.length;
    const lands =
      [1, 2, 3].some(() => sheet.project(point, dimension, 1e-7)) && sheet.goesOnFrom(point, dimension, 1e-4);
    const inRange = variables.every(
      ({ min, max, angle }, i) => i < AXES || angle || (point[i] >= min && point[i] <= max),
    );
    return lands && inRange ? [Math.max(...point.slice(0, AXES).map(Math.abs))] : [];
  });
  const [nearest, furthest] = [Math.min(...reaches), Math.max(...reaches)];
  const wanted = furthest < FAR / 3 ? 1.15 * furthest : 2 * nearest;
  const isTiny = furthest > 0 && furthest < USUAL.leastReach;
  if (!(wanted > USUAL.bound || isTiny)) return USUAL.bound;
  const exponent = Math.floor(Math.log10(wanted));
  return (
    ROUND_DIGITS.map((digit) => Number(`${digit}e${exponent}`)).find((round) => round >= wanted) ?? wanted
  );
}

export function variablesFor(file: EquationsFile): Variables {
  const axes = file.variables.slice(0, AXES);
  const systemWith = (parameters: Variables): ConstraintSystem =>
    lowerEquations({ ...file, variables: [...axes, ...parameters] }).system;
  const rough = parametersOf(file).map((name) => ({ name, min: -1, max: 1 }));
  const system = systemWith(rough);
  const parameters = rough.map((_, i) => rangeOf(system, axes.length + i));
  const bound = boundFor(rough.length ? systemWith(parameters) : system);
  return [...axes.map(({ name }) => ({ name, min: -bound, max: bound })), ...parameters];
}
