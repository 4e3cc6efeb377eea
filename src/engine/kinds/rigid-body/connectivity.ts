// The connectivity graph G_con (Rodríguez, Pérez, Rosell and Basañez, §III-B).
import { InputError, type FieldPath } from '../../input/error.ts';
import { quoted } from '../../input/suggest.ts';
import { pow } from '../../math/elementary.ts';
import type { Labelled } from '../../problem/system.ts';
import type { Body } from './body.ts';
import type { Constraint } from './solver/constraint.ts';
import { findConflict, solve, type Branch } from './solver/solve.ts';
import { Submanifold } from './submanifold.ts';

/** A constraint, and where the file states it. */
export interface Statement extends Constraint, Labelled {}

export interface ConstraintSet {
  readonly name: string;
  readonly field: FieldPath;
  readonly constraints: readonly Statement[];
}

/** A branch of one set, or of the intersection of two. */
export interface Vertex {
  readonly label: string;
  readonly submanifold: Submanifold;
  /** The index of the set, or of the two sets. */
  readonly sets: readonly number[];
  /** For an intersection, the vertices in which it lies. They are its edges. */
  readonly parents: readonly number[];
}

export interface Connectivity {
  /** The sets' branches first, then the intersections. */
  readonly vertices: readonly Vertex[];
  /** Pairs of sets that may meet, although the solver cannot say where. */
  readonly undecided: readonly (readonly number[])[];
}

/** As a share of the problem's size. Where loci touch, they agree only to the square root of the tolerance. */
const SAME_BRANCH = 1e-3;

function verticesOf(name: string, branches: readonly Branch[], sets: number[], body: Body): Vertex[] {
  const kept = branches
    .map((branch) => new Submanifold(branch, body))
    .filter(({ translation }) => translation.inBounds);
  return kept.map((submanifold, i) => {
    return { label: kept.length > 1 ? `${name}.${i + 1}` : name, submanifold, sets, parents: [] };
  });
}

function solveSet({ name, constraints, field }: ConstraintSet, index: number, body: Body): Vertex[] {
  const solution = solve(constraints, body.size);
  if (solution.status === 'incompatible') {
    const conflict = findConflict(constraints, body.size).map((i) => constraints[i]);
    const named = new Intl.ListFormat('en').format(conflict.map(({ label }) => label));
    throw new InputError(
      conflict[conflict.length - 1].field,
      `${named} are incompatible: no pose meets them together.`,
    );
  }
  if (solution.status === 'unsupported') {
    const cure = 'Drop or add a constraint, or write the problem as "equations" for the numerical planners.';
    throw new InputError(field, `these constraints are unsupported: ${solution.reason}. ${cure}`);
  }
  const vertices = verticesOf(name, solution.branches, [index], body);
  if (vertices.length) return vertices;
  throw new InputError(field, `every pose that meets the set ${quoted(name)} is outside the bounds.`);
}

/** The vertex of one set that is nearest to a state. */
export function nearestBranch(
  state: Float64Array,
  vertices: readonly Vertex[],
  set: number,
): { index: number; distance: number } {
  const distances = vertices.map(({ sets, submanifold }) =>
    sets.length === 1 && sets[0] === set ? submanifold.locate(state) : Infinity,
  );
  const distance = Math.min(...distances);
  return { index: distances.indexOf(distance), distance };
}

/** The branch of each of its sets that an intersection lies in, unless that branch is outside the bounds. */
function parentsOf({ submanifold, sets }: Vertex, branches: readonly Vertex[], body: Body): number[] {
  const state = submanifold.stateFor(submanifold.ranges.map(([low, high]) => (low + high) / 2));
  return sets.flatMap((set) => {
    const { index, distance } = nearestBranch(state, branches, set);
    return distance <= SAME_BRANCH * body.size ? [index] : [];
  });
}

/** The indices of the vertices that a state lies on. */
export function holdersOf(state: Float64Array, vertices: readonly Vertex[], body: Body): number[] {
  return vertices.flatMap(({ submanifold }, i) => (submanifold.locate(state) <= body.tolerance ? [i] : []));
}

/** Solves each set and each pair of sets. A set without a solution is bad input. */
export function connect(sets: readonly ConstraintSet[], body: Body): Connectivity {
  const branches = sets.flatMap((set, i) => solveSet(set, i, body));
  const vertices = [...branches];
  const undecided: number[][] = [];
  const joint = sets.every(({ name }) => name.length === 1) ? '' : ' ∩ ';
  for (let i = 0; i < sets.length; i++) {
    for (let j = i + 1; j < sets.length; j++) {
      const solution = solve([...sets[i].constraints, ...sets[j].constraints], body.size);
      if (solution.status === 'unsupported') undecided.push([i, j]);
      if (solution.status !== 'solved') continue;
      for (const vertex of verticesOf(sets[i].name + joint + sets[j].name, solution.branches, [i, j], body)) {
        const parents = parentsOf(vertex, branches, body);
        if (parents.length === 2) vertices.push({ ...vertex, parents });
      }
    }
  }
  return { vertices, undecided };
}

/** Whether edges lead from any of some vertices to any of others. `hopeful` lets undecided pairs count as meeting. */
export function areConnected(
  { vertices, undecided }: Connectivity,
  from: readonly number[],
  to: readonly number[],
  hopeful: boolean,
): boolean {
  const branchesOf = (pair: readonly number[]): number[] =>
    vertices.flatMap(({ sets }, i) => (sets.length === 1 && pair.includes(sets[0]) ? [i] : []));
  const meetings = [
    ...vertices.map(({ parents }, i) => [i, ...parents]),
    ...(hopeful ? undecided.map(branchesOf) : []),
  ];
  const reached = new Set(from);
  for (const vertex of reached) {
    for (const meeting of meetings)
      if (meeting.includes(vertex)) meeting.forEach((other) => reached.add(other));
  }
  return to.some((vertex) => reached.has(vertex));
}

/** N = Σ cᵐ. */
export function sampleCount({ vertices }: Connectivity, density: number): number {
  return vertices.reduce((total, { submanifold }) => total + pow(density, submanifold.dimension), 0);
}
