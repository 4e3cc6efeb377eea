import { compileFunction, type CompiledFunction } from '../../../formula/compile.ts';
import { directionalDerivatives } from '../../../formula/derivative.ts';
import type { NodeId } from '../../../formula/graph.ts';
import { InputError } from '../../../input/error.ts';
import { hypot } from '../../../math/elementary.ts';
import { ratesOf, slopesOf, type OpenEquations } from './equations.ts';
import type { Machine } from './machine.ts';
import { SaddlePoint } from './saddle-point.ts';

/** A pivot of the mass matrix this far below the typical inertia is rounding noise. */
const LEAST_PIVOT = 1e-13;
/** Keeps an equation whose gradient vanishes at the start from being scaled up without bound. */
const LEAST_GRADIENT = 1e-3;

/** Φ(q) and its Jacobian, each row scaled so that it measures distance in the variables' units. */
export interface Loops {
  readonly residuals: NodeId[];
  readonly jacobian: NodeId[][];
}

export function scaledLoops({ system }: Machine, start: Float64Array, units: Float64Array): Loops {
  const { graph, variables } = system;
  const nodes = system.equations.map(({ node }) => node);
  const columns = variables.map((_, i) => slopesOf(graph, nodes, i));
  const rows = nodes
    .map((node, k) => ({ node, slopes: columns.map((column) => column[k]) }))
    .filter(({ slopes }) => slopes.some((slope) => slope !== graph.zero));
  const sizes = rows.map(({ slopes }) =>
    hypot(...graph.evaluate(slopes, start).map((slope, i) => slope * units[i])),
  );
  const least = LEAST_GRADIENT * Math.max(...sizes) || 1;
  const scaled = (node: NodeId, k: number): NodeId => graph.scale(1 / Math.max(sizes[k], least), node);
  return {
    residuals: rows.map(({ node }, k) => scaled(node, k)),
    jacobian: rows.map(({ slopes }, k) => slopes.map((slope) => scaled(slope, k))),
  };
}

export interface FieldRecipe {
  readonly machine: Machine;
  readonly open: OpenEquations;
  readonly loops: Loops;
  /** The rank of the loops' Jacobian. */
  readonly rank: number;
  readonly motorCount: number;
  readonly start: Float64Array;
  readonly units: Float64Array;
}

/**
 * Cutting a loop can leave a joint that carries nothing. M + ρ·JᵀJ gives the same motion as M, since the
 * multipliers absorb the difference, and is positive definite whenever the closed mechanism has inertia.
 */
function factorise({ machine, open, loops, rank, start, units }: FieldRecipe): SaddlePoint {
  const { graph, variables } = machine.system;
  const diagonal = open.mass.map((row, i) => row[i]);
  const typical = graph.evaluate(diagonal, start).reduce((sum, m, i) => sum + m * units[i] ** 2, 0);
  const columns = variables.map((_, i) => loops.jacobian.map((row) => row[i]));
  const mass = open.mass.map((row, i) =>
    row.map((entry, j) => graph.add(entry, graph.scale(typical, graph.dot(columns[i], columns[j])))),
  );
  const system = new SaddlePoint(graph, mass, loops.jacobian, rank);
  const weightless = graph
    .evaluate(system.pivots(), start)
    .findIndex((pivot, i) => !(pivot * units[i] ** 2 > LEAST_PIVOT * typical));
  if (weightless < 0) return system;
  const { name } = variables[weightless];
  throw new InputError(
    machine.joints.find((joint) => joint.name === name)?.field ?? ['links'],
    `at the start, "${name}" can move without moving any mass, so nothing limits its acceleration. ` +
      'Give the links it moves a "mass" with a "centreOfMass", or an "inertia".',
  );
}

/**
 * From (q, q̇, u) to q̈, by the Euler–Lagrange equations with multipliers (Bordalba, Ros and Porta, Eq. 6), and
 * then Newton's step towards the state manifold in q and in q̇, which the same factors give almost for free.
 */
export function compileField(recipe: FieldRecipe): CompiledFunction {
  const { machine, open, loops, motorCount } = recipe;
  const { graph, variables } = machine.system;
  const size = variables.length;
  const system = factorise(recipe);
  const velocities = variables.map((_, i) => graph.input(size + i));
  const noForce = variables.map(() => graph.zero);

  const slips = loops.jacobian.map((row) => graph.dot(row, velocities));
  const curvature = ratesOf(graph, size, ratesOf(graph, size, loops.residuals)).map((node) =>
    graph.neg(node),
  );
  const positionStep = system.solve(noForce, loops.residuals);
  const slipChanges = directionalDerivatives(
    graph,
    ratesOf(graph, size, loops.residuals),
    (i) => positionStep[i] ?? graph.zero,
  );
  const slipsLeft = slips.map((slip, k) => graph.sub(slip, slipChanges[k]));
  return compileFunction(graph, 2 * size + motorCount, [
    ...system.solve(open.forces, curvature),
    ...positionStep,
    ...system.solve(noForce, slipsLeft),
  ]);
}
