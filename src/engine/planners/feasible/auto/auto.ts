import type { GeometricProblem } from '../../../manifold/geometric.ts';
import { FIRST_REGION } from '../../../manifold/kernel/clearance.ts';
import type { Kernel } from '../../../manifold/kernel/kernel.ts';
import type { Manifold } from '../../../manifold/manifold.ts';
import { DELIVERED, RouteFiller } from '../../../path/route.ts';
import { instantiate } from '../../../wasm/module.ts';
import { DELTA, trivialPlanner } from '../../geometric.ts';
import type { Counts, Planner, PlannerContext, PlannerDefinition } from '../../planner.ts';
import { GOAL_TREE, START_TREE } from '../../sink.ts';
import { NONE, SEVERED } from './arena.ts';
import { MOST_BUCKETS } from './grid.ts';
import { LONGEST_WALK, Search, type SearchFunctions } from './search.ts';
import { findViews } from './views.ts';
import { Narrator } from './narrator.ts';

const FIRST_EPOCH_STEPS = 100;
const EPOCH_GROWTH = 2;
const CELL = 1,
  SPREAD = 2,
  REACH = 1,
  APPROACH = 0.3,
  FAR = 0.1,
  FAR0 = 0.5,
  NEARBY = 3,
  BODYREACH = 4,
  POWER = 2,
  CUTS = 3,
  VARY = 1;
/** One iteration spends about this many steps times variables. */
const WORK_PER_ITERATION = 4000;

const searches = new WeakMap<Kernel, Search>();
const instances = new WeakMap<Manifold, SearchFunctions>();

function searchFor(problem: GeometricProblem): Search {
  const { kernel } = problem.manifold;
  const search = searches.get(kernel) ?? new Search(kernel, findViews(problem));
  searches.set(kernel, search);
  return search;
}

function instanceFor(search: Search, manifold: Manifold): SearchFunctions {
  const functions =
    instances.get(manifold) ??
    (instantiate(search.module, manifold.memory, manifold.functions) as SearchFunctions);
  instances.set(manifold, functions);
  return functions;
}

class Auto implements Planner {
  private readonly manifold: Manifold;
  private readonly search: Search;
  private readonly functions: SearchFunctions;
  private readonly filler: RouteFiller;
  private readonly narrator: Narrator | null;
  private readonly unit: number;
  private readonly stepsPerIteration: number;
  private readonly nodeBytes: number;
  private readonly first: number;
  private end: number;
  private epoch = 0;
  private epochSteps = 0;
  private stepsToEpoch = 0;
  private cuts = 0;

  constructor(
    private readonly problem: GeometricProblem,
    delta: number,
    private readonly context: PlannerContext,
  ) {
    const manifold = (this.manifold = problem.borrow(delta));
    const search = (this.search = searchFor(problem));
    const { arena } = search;
    const { walking } = manifold.kernel;
    this.functions = instanceFor(search, manifold);
    this.unit = Math.max(6 * delta, Math.min(problem.size, problem.distance) / 8);
    let reach = problem.system.bodies ? BODYREACH * delta : REACH * this.unit;
    if (manifold.metric.periodic.includes(1)) reach = Math.min(reach, 1);
    this.filler = new RouteFiller(manifold, 4 * reach);
    this.narrator = context.sink && new Narrator(problem, manifold, arena, context.sink);
    this.stepsPerIteration = Math.ceil(WORK_PER_ITERATION / manifold.size / (problem.system.bodies ? 4 : 1));
    this.nodeBytes = arena.node.size;
    this.first = search.firstFreeAddress;
    this.end = this.first + 2 * this.nodeBytes;

    this.makeRoom();
    const { reals, ints } = manifold.memory;
    reals[walking.longestReach.index] = reach;
    reals[walking.approach.index] = Math.max(delta, APPROACH * this.unit);
    ints[arena.first.index] = this.first;
    ints[arena.end.index] = this.end;
    ints[arena.seed.index] = context.random.next() * 2 ** 32;
    ints.fill(
      0,
      search.blockCounts / 4,
      search.blockCounts / 4 + FIRST_REGION + manifold.kernel.regions.length,
    );
    this.plant(problem.start, START_TREE);
    this.plant(problem.goal, GOAL_TREE);
  }

  step(): null {
    const { search, functions, manifold } = this;
    const direct = this.epoch === 0;
    this.makeRoom();
    if (this.stepsToEpoch <= 0 || manifold.memory.ints[search.grid.spent.index]) this.beginEpoch();
    const steps = Math.min(this.stepsPerIteration, this.stepsToEpoch);
    const met = direct ? functions.connect(this.first, this.first + this.nodeBytes) : functions.grow(steps);
    if (!direct) this.stepsToEpoch -= steps;
    this.end = manifold.memory.ints[search.arena.end.index];
    this.narrator?.catchUp();
    if (met) this.join();
    return null;
  }

  release(): void {
    this.problem.giveBack(this.manifold);
  }

  counts(): Counts {
    return { nodes: this.bytes() / this.nodeBytes, cuts: this.cuts };
  }

  bytes(): number {
    return this.end - this.first;
  }

  private makeRoom(): void {
    this.manifold.memory.reserve(this.end + (this.stepsPerIteration + 2 * LONGEST_WALK) * this.nodeBytes);
  }

  private plant(state: Float64Array, tree: number): void {
    const { arena } = this.search;
    const node = this.manifold.write(this.first + tree * this.nodeBytes, state);
    this.manifold.memory.ints[(node + arena.parent.offset) >> 2] = NONE;
    this.manifold.memory.ints[(node + arena.tree.offset) >> 2] = tree;
  }

  private beginEpoch(): void {
    const { search, context } = this;
    const { grid } = search;
    const { reals, ints } = this.manifold.memory;
    const { random } = context;
    const nodes = this.bytes() / this.nodeBytes;
    const scale = this.epoch < 4 ? 1 : 2 ** (VARY * random.between(-1.5, 0.7));
    this.stepsToEpoch = this.epochSteps = this.epoch
      ? Math.max(FIRST_EPOCH_STEPS, Math.ceil((EPOCH_GROWTH - 1) * nodes))
      : FIRST_EPOCH_STEPS;
    ints[grid.view.index] = this.chooseView();
    reals[grid.cellsPerUnit.index] = 1 / (CELL * this.unit * scale);
    for (const offset of grid.offsets) reals[offset.index] = random.next();
    ints[grid.mask.index] = Math.min(MOST_BUCKETS, 2 ** (32 - Math.clz32(nodes + this.epochSteps))) - 1;
    reals[search.spread.index] = SPREAD * this.unit * scale;
    reals[search.farShare.index] = this.epoch ? FAR : FAR0;
    ints[search.nearbySteps.index] = NEARBY;
    this.functions.regrid();
    this.epoch++;
  }

  private chooseView(): number {
    const { views, blockCounts } = this.search;
    if (views.length === 1) return 0;
    const { ints } = this.manifold.memory;
    const weights = views.map(
      ({ blockers }) =>
        blockers.reduce((total, blocker) => total + ints[blockCounts / 4 + blocker], 0.3) ** POWER,
    );
    let draw = this.context.random.next() * weights.reduce((a, b) => a + b);
    return Math.max(
      0,
      weights.findIndex((weight) => (draw -= weight) <= 0),
    );
  }

  private join(): void {
    const { arena, meeting } = this.search;
    const { ints } = this.manifold.memory;
    const lineage = (node: number): number[] => {
      const nodes: number[] = [];
      for (; node !== NONE; node = ints[(node + arena.parent.offset) >> 2]) nodes.push(node);
      return nodes;
    };
    const startSide = ints[(ints[meeting[0].index] + arena.tree.offset) >> 2];
    const outbound = lineage(ints[meeting[startSide].index]).reverse();
    const route = outbound.concat(lineage(ints[meeting[1 - startSide].index]));
    const faulty = this.filler.deliverFrom(route, this.end, this.context.offer);
    if (faulty !== DELIVERED)
      this.cut(route[faulty < outbound.length ? faulty : faulty - 1], faulty === outbound.length);
  }

  private cut(node: number, bridge: boolean): void {
    const { parent, tree } = this.search.arena;
    const { ints } = this.manifold.memory;
    if (++this.cuts >= CUTS) ints[this.manifold.kernel.walking.careful.index] = 1;
    if (bridge) return;
    ints[(node + tree.offset) >> 2] |= SEVERED;
    for (let later = node + this.nodeBytes; later < this.end; later += this.nodeBytes) {
      ints[(later + tree.offset) >> 2] |=
        ints[(ints[(later + parent.offset) >> 2] + tree.offset) >> 2] & SEVERED;
    }
    this.narrator?.cut(node);
    this.functions.regrid();
  }
}

export const auto: PlannerDefinition<GeometricProblem> = {
  name: 'auto',
  title: 'Auto',
  summary: 'The fastest: long strides, spread evenly over the coordinates in which obstacles block the way.',
  family: 'geometric',
  parameters: [DELTA],
  compile: searchFor,
  create: (problem, { delta }, context) =>
    trivialPlanner(problem, Number(delta), context) ?? new Auto(problem, Number(delta), context),
};
