import type { GeometricProblem } from '../../../geometric/problem.ts';
import { FIRST_REGION } from '../../../manifold/kernel/validity-checker.ts';
import { pow } from '../../../math/elementary.ts';
import type { Random } from '../../../math/random.ts';
import type { Memory } from '../../../wasm/memory.ts';
import { MOST_BUCKETS } from './grid.ts';
import type { Search } from './search.ts';

/** A cell, and the longest stride, is this many δ, or more if the query would span too many cells. */
const STEPS_PER_CELL = 6;
const MOST_CELLS_ACROSS = 8;
/** Scales that differ by less than this factor count as one. */
const SECOND_SCALE = 4;
const SHORTEST_EPOCH = 100;
/** The first epochs keep the problem's own scale. Later ones try scales between these powers of two. */
const STEADY_EPOCHS = 4;
const SCALE_EXPONENTS = [-1.5, 0.7] as const;
/** In cells: how far nearby targets lie. */
const SPREAD = 6;
/** The share of targets from the whole bounds, in the first epoch and after. */
const FAR_SHARES = [0.5, 0.4];
/** What a projection counts for before any obstacle has spoken for it. */
const PRIOR_BLOCKS = 0.3;

/** The problem's own scale, and a coarser one if some variable travels much further, as millimetres among angles do. */
export function cellSizes(
  { size, distance, start, goal, variables }: GeometricProblem,
  delta: number,
): number[] {
  const travel = variables.reduce(
    (most, { angle }, i) => (angle ? most : Math.max(most, Math.abs(goal[i] - start[i]))),
    0,
  );
  const usual = Math.max(STEPS_PER_CELL * delta, Math.min(size, distance) / MOST_CELLS_ACROSS);
  const coarse = travel / MOST_CELLS_ACROSS;
  return coarse > SECOND_SCALE * usual ? [coarse, usual] : [usual];
}

/**
 * Mixes strategies over time. Each epoch is about as long as all before it, and lays the grid anew over a projection
 * and at a scale of its own, so no single bad choice can stall the search.
 */
export class Epochs {
  stridesLeft = 0;
  private count = 0;

  constructor(
    private readonly search: Search,
    private readonly memory: Memory,
    private readonly random: Random,
    private readonly cells: readonly number[],
  ) {
    const counts = search.blockCounts / 4;
    memory.ints.fill(0, counts, counts + FIRST_REGION + search.arena.kernel.regions.length);
  }

  isOver(): boolean {
    return this.stridesLeft <= 0 || this.memory.ints[this.search.grid.spent.index] !== 0;
  }

  /** Writes the next epoch's choices. The grid must be rebuilt afterwards. */
  begin(nodes: number): void {
    const { search, random } = this;
    const { grid } = search;
    const { reals, ints } = this.memory;
    const { walking, system } = search.arena.kernel;
    const reach = this.cells[this.count % this.cells.length];
    reals[walking.longestReach.index] = reach;
    // Nothing can be slid along a body, so blocked strides shorten to get close to it instead.
    reals[walking.approach.index] = system.bodies ? reach / 3 : reach;
    const cell = reach * (this.count < STEADY_EPOCHS ? 1 : pow(2, random.between(...SCALE_EXPONENTS)));
    this.stridesLeft = Math.max(SHORTEST_EPOCH, nodes);
    ints[grid.projection.index] = this.chooseProjection();
    ints[grid.mask.index] = Math.min(MOST_BUCKETS, 2 << (32 - Math.clz32(this.stridesLeft))) - 1;
    reals[grid.cellsPerUnit.index] = 1 / cell;
    for (const offset of grid.offsets) reals[offset.index] = random.next();
    reals[search.spread.index] = SPREAD * cell;
    reals[search.farShare.index] = FAR_SHARES[this.count ? 1 : 0];
    this.count++;
  }

  /** At random, strongly favouring projections whose obstacles have kept the trees apart. */
  private chooseProjection(): number {
    const { projections, blockCounts } = this.search;
    if (projections.length === 1) return 0;
    const { ints } = this.memory;
    const weights = projections.map(
      ({ blockers }) =>
        blockers.reduce((total, blocker) => total + ints[blockCounts / 4 + blocker], PRIOR_BLOCKS) ** 2,
    );
    let draw = this.random.next() * weights.reduce((a, b) => a + b);
    const chosen = weights.findIndex((weight) => (draw -= weight) <= 0);
    return Math.max(0, chosen);
  }
}
