// The connectivity graph G_con (Rodríguez, Pérez, Rosell and Basañez, §III-B).
import { pow } from '../../math/elementary.ts';
import type { Body } from './body.ts';
import { solveSet, solveWithin, type ConstraintSet, type SolvingContext } from './constraint-sets.ts';
import type { Submanifold } from './submanifold.ts';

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
  /** Pairs of sets that have no closed form together, and in which projection found no pose. */
  readonly undecided: readonly (readonly number[])[];
}

/** As a share of the problem's size. Where loci touch, they agree only to the square root of the tolerance. */
const SAME_BRANCH = 1e-3;
const SAME_BRANCH_TOLERANCES = 4;

function verticesOf(
  name: string,
  branches: readonly Pick<Vertex, 'submanifold' | 'parents'>[],
  sets: number[],
): Vertex[] {
  return branches.map((branch, i) => ({
    ...branch,
    label: branches.length > 1 ? `${name}.${i + 1}` : name,
    sets,
  }));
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

/** The branch of each of its sets that a state lies in, unless that branch is outside the bounds. */
function parentsOf(
  state: Float64Array,
  sets: number[],
  branches: readonly Vertex[],
  context: SolvingContext,
): number[] {
  return sets.flatMap((set) => {
    const { index, distance } = nearestBranch(state, branches, set);
    return distance <= SAME_BRANCH * context.body.size + SAME_BRANCH_TOLERANCES * context.tolerance
      ? [index]
      : [];
  });
}

/** The indices of the vertices that a state lies on. */
export function holdersOf(state: Float64Array, vertices: readonly Vertex[], body: Body): number[] {
  return vertices.flatMap(({ submanifold }, i) => (submanifold.locate(state) <= body.tolerance ? [i] : []));
}

/** Solves each set and each pair of sets. A set without a solution is bad input. */
export function connect(sets: readonly ConstraintSet[], context: SolvingContext): Connectivity {
  const branches = sets.flatMap((set, i) => {
    const found = solveSet(set, context).map((submanifold) => ({ submanifold, parents: [] }));
    return verticesOf(set.name, found, [i]);
  });
  const vertices = [...branches];
  const undecided: number[][] = [];
  const joint = sets.every(({ name }) => name.length === 1) ? '' : ' ∩ ';
  for (let i = 0; i < sets.length; i++) {
    for (let j = i + 1; j < sets.length; j++) {
      const parentsAt = (state: Float64Array): number[] => parentsOf(state, [i, j], branches, context);
      const constraints = [...sets[i].constraints, ...sets[j].constraints];
      const { pieces, isProven } = solveWithin(constraints, context, (state) => parentsAt(state).join());
      if (!pieces.length && !isProven) undecided.push([i, j]);
      const found = pieces.map(({ submanifold, state }) => ({ submanifold, parents: parentsAt(state) }));
      const named = verticesOf(sets[i].name + joint + sets[j].name, found, [i, j]);
      vertices.push(...named.filter(({ parents }) => parents.length === 2));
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
