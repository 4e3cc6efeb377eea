import type { GeometricProblem } from '../../../geometric/problem.ts';
import { FIRST_REGION } from '../../../manifold/kernel/validity-checker.ts';
import { pow } from '../../../math/elementary.ts';
import type { Random } from '../../../math/random.ts';
import type { Memory } from '../../../wasm/memory.ts';
import { MOST_BUCKETS } from './grid.ts';
import type { Search } from './search.ts';

/** How the first epoch searches. */
interface Strategy {
  /** A cell, and the longest stride, is this many δ, or more if the query would span too many cells. */
  readonly stepsPerCell: number;
  /** In cells: how far nearby targets lie. */
  readonly spread: number;
  /** As a share of the problem's size: how far outside the box around the ends far targets lie. */
  readonly margin: number;
}

const AMONG_REGIONS: Strategy = { stepsPerCell: 6, spread: 6, margin: Infinity };
/** An arm that slides or roams far flips its wrist or elbow on the way, and shortening cannot undo that. */
const AMONG_BODIES: Strategy = { stepsPerCell: 12, spread: 3, margin: 0.35 };
/** Each epoch widens the margin by this factor, and lets walks slide one stride further along bodies. */
const WIDENING = 1.6;
const MOST_CELLS_ACROSS = 8;
/** Scales that differ by less than this factor count as one. */
const SECOND_SCALE = 4;
const SHORTEST_EPOCH = 100;
/** The first epochs keep the problem's own scale. Later ones try scales between these powers of two. */
const STEADY_EPOCHS = 4;
const SCALE_EXPONENTS = [-1.5, 0.7] as const;
/** The share of targets from the whole bounds, in the first epoch and after. */
const FAR_SHARES = [0.5, 0.4];
/** What a projection counts for before any obstacle has spoken for it. */
const PRIOR_BLOCKS = 0.3;

const strategyFor = ({ system }: GeometricProblem): Strategy =>
  system.bodies ? AMONG_BODIES : AMONG_REGIONS;

/** The problem's own scale, and a coarser one if some variable travels much further, as millimetres among angles do. */
export function cellSizes(problem: GeometricProblem, delta: number): number[] {
  const { size, distance, start, goal, variables } = problem;
  const travel = variables.reduce(
    (most, { angle }, i) => (angle ? most : Math.max(most, Math.abs(goal[i] - start[i]))),
    0,
  );
  const usual = Math.max(
    strategyFor(problem).stepsPerCell * delta,
    Math.min(size, distance) / MOST_CELLS_ACROSS,
  );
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
    private readonly problem: GeometricProblem,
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
    const { walking } = search.arena.kernel;
    const { spread, margin } = strategyFor(this.problem);
    const widening = pow(WIDENING, this.count);
    const reach = this.cells[this.count % this.cells.length];
    reals[walking.longestReach.index] = reals[walking.approach.index] = reach;
    ints[search.walks.slidesOnBodies.index] = this.count;
    this.frameFarTargets(margin * this.problem.size * widening);
    const cell = reach * (this.count < STEADY_EPOCHS ? 1 : pow(2, random.between(...SCALE_EXPONENTS)));
    this.stridesLeft = Math.max(SHORTEST_EPOCH, nodes);
    ints[grid.projection.index] = this.chooseProjection();
    ints[grid.mask.index] = Math.min(MOST_BUCKETS, 2 << (32 - Math.clz32(this.stridesLeft))) - 1;
    reals[grid.cellsPerUnit.index] = 1 / cell;
    for (const offset of grid.offsets) reals[offset.index] = random.next();
    reals[search.spread.index] = spread * cell;
    reals[search.farShare.index] = FAR_SHARES[this.count ? 1 : 0];
    this.count++;
  }

  /** The box around the two ends, grown by a margin and cut to the bounds. */
  private frameFarTargets(margin: number): void {
    const { variables, start, goal, manifold } = this.problem;
    const { reals } = this.memory;
    const way = new Float64Array(start.length);
    manifold.metric.difference(start, goal, way);
    variables.forEach(({ min, max, angle }, i) => {
      let low = start[i] + Math.min(0, way[i]) - margin;
      let high = start[i] + Math.max(0, way[i]) + margin;
      if (!angle) [low, high] = [Math.max(min, low), Math.min(max, high)];
      else if (high - low > max - min) [low, high] = [min, max];
      reals[this.search.lows / 8 + i] = low;
      reals[this.search.widths / 8 + i] = high - low;
    });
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
