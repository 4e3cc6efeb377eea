import type { GeometricProblem } from '../../../geometric/problem.ts';
import type { Kernel } from '../../../manifold/kernel/kernel.ts';
import type { Manifold } from '../../../manifold/manifold.ts';
import { DELIVERED, RouteInterpolator } from '../../../path/interpolator.ts';
import { JointSpace } from '../../../path/joint-space.ts';
import { instantiate } from '../../../wasm/module.ts';
import { DELTA } from '../../base/manifold-parameters.ts';
import type { Counts, Planner, PlannerContext, PlannerDefinition } from '../../base/planner.ts';
import { GOAL_TREE } from '../../base/sink.ts';
import { trivialPlanner } from '../../base/trivial-planner.ts';
import { ArmPlanner } from '../arms/arm-planner.ts';
import { NONE } from './arena.ts';
import { cellSizes, Epochs } from './epochs.ts';
import { findGridProjections } from './grid-projections.ts';
import { Reporter } from './reporter.ts';
import { Search, type SearchFunctions } from './search.ts';
import { ENTRY_BYTES } from './shortcuts.ts';
import { Trees } from './trees.ts';
import { LONGEST_WALK } from './walks.ts';

const RETRACTIONS = 2;
/** After this many routes have failed, putting checks off costs more than it saves. */
const CUTS_BEFORE_CAREFUL = 2;
/** One iteration spends about this many strides times variables. Bodies make each stride far dearer. */
const WORK_PER_ITERATION = { plain: 2000, withBodies: 400 };
/** The strides that a shortcut may take. A longer search leaves wider detours, and can afford to mend them. */
const SHORTCUT = { least: 10, most: 40, perNode: 0.05 };
/** What straightening may spend for each node of the route. */
const STRAIGHTENING_STRIDES = 8;

const searches = new WeakMap<Kernel, Search>();
const instances = new WeakMap<Manifold, SearchFunctions>();

function searchFor(problem: GeometricProblem): Search {
  const { kernel } = problem.manifold;
  if (!searches.has(kernel)) searches.set(kernel, new Search(kernel, findGridProjections(problem)));
  return searches.get(kernel) as Search;
}

function instanceFor({ module }: Search, manifold: Manifold): SearchFunctions {
  if (!instances.has(manifold))
    instances.set(manifold, instantiate(module, manifold.memory, manifold.functions) as SearchFunctions);
  return instances.get(manifold) as SearchFunctions;
}

/** Steers the compiled search: it sets the scale, changes strategy between epochs, and delivers routes. */
class Auto implements Planner {
  private readonly manifold: Manifold;
  private readonly search: Search;
  private readonly functions: SearchFunctions;
  private readonly trees: Trees;
  private readonly epochs: Epochs;
  private readonly filler: RouteInterpolator;
  private readonly reporter: Reporter | null;
  /** Whether every node is in the grid. */
  private filed = false;
  private triedDirectly = false;
  private nodes = 0;
  private cuts = 0;

  constructor(
    private readonly problem: GeometricProblem,
    delta: number,
    private readonly context: PlannerContext,
  ) {
    const manifold = (this.manifold = problem.borrow(delta));
    const search = (this.search = searchFor(problem));
    const cells = cellSizes(problem, delta);
    this.functions = instanceFor(search, manifold);
    this.trees = new Trees(manifold, search.arena, search.firstFreeAddress, [problem.start, problem.goal]);
    this.epochs = new Epochs(search, manifold.memory, context.random, cells, problem);
    this.filler = new RouteInterpolator(manifold, 4 * Math.max(...cells), context.expired);
    this.reporter = context.sink && new Reporter(problem.manifold, manifold, this.trees, context.sink);

    const { walking } = manifold.kernel;
    const { ints } = manifold.memory;
    ints[walking.sweeping.index] = 1;
    ints[walking.retractions.index] = RETRACTIONS;
    ints[search.arena.seed.index] = context.random.next() * 2 ** 32;
    this.forgetNearMiss();
  }

  step(): null {
    const { functions, trees, epochs, manifold } = this;
    if (epochs.isOver()) {
      epochs.begin(this.nodes);
      this.regrid();
    }
    this.filed ||= functions.refile() === 1;
    if (!this.filed) return null;
    const work = WORK_PER_ITERATION[this.problem.system.bodies ? 'withBodies' : 'plain'];
    const strides = Math.min(epochs.stridesLeft, Math.ceil(work / manifold.size));
    manifold.memory.reserve(trees.end + (strides + 2 * LONGEST_WALK) * trees.nodeBytes);
    const root = this.triedDirectly ? this.addGoal() : trees.first + trees.nodeBytes;
    const met = root === NONE ? functions.grow(strides) : functions.connect(trees.first, root);
    if (root === NONE) epochs.stridesLeft -= strides;
    this.triedDirectly = true;
    if (met) this.join();
    this.nodes = trees.numberOf(trees.end);
    this.reporter?.catchUp();
    return null;
  }

  release(): void {
    this.problem.giveBack(this.manifold);
  }

  counts(): Counts {
    return { nodes: this.nodes, cuts: this.cuts };
  }

  bytes(): number {
    return this.nodes * this.trees.nodeBytes;
  }

  /** Adds another root to the goal tree if one is due. */
  private addGoal(): number {
    const goal = this.context.goals?.next(this.nodes);
    if (!goal) return NONE;
    const root = this.trees.addRoot(goal, GOAL_TREE);
    this.functions.file(root);
    return root;
  }

  private join(): void {
    const { trees, filler, context } = this;
    const { ints } = this.manifold.memory;
    const { meeting } = this.search;
    const startSide = trees.treeOf(ints[meeting[0].index]);
    const outbound = trees.lineage(ints[meeting[startSide].index]).reverse();
    const route = outbound.concat(trees.lineage(ints[meeting[1 - startSide].index]));
    const straight = this.straighten(route);
    this.reporter?.catchUp();
    if (filler.deliverFrom(straight, trees.end, context.offer) === DELIVERED) return;
    if (context.expired()) return;
    // The fault may lie in a shortcut, or else in an edge that the trees would offer again.
    const faulty = filler.deliverFrom(route, trees.end, context.offer);
    if (faulty === DELIVERED) return;
    if (++this.cuts >= CUTS_BEFORE_CAREFUL)
      this.manifold.memory.ints[this.manifold.kernel.walking.careful.index] = 1;
    this.forgetNearMiss();
    // An edge belongs to the end that is further from its root; the one between the trees belongs to neither.
    if (faulty !== outbound.length) this.cut(route[faulty < outbound.length ? faulty : faulty - 1]);
  }

  private straighten(route: number[]): Int32Array {
    const { memory } = this.manifold;
    const { end, nodeBytes } = this.trees;
    const longest = Math.round(
      Math.min(SHORTCUT.most, Math.max(SHORTCUT.least, SHORTCUT.perNode * this.nodes)),
    );
    const budget = STRAIGHTENING_STRIDES * route.length;
    const entries = end + (budget + longest) * nodeBytes;
    const out = entries + route.length * ENTRY_BYTES;
    memory.reserve(out + 4 * (route.length + budget + longest));
    for (let i = 0; i < route.length; i++) memory.ints[(entries + i * ENTRY_BYTES) >> 2] = route[i];
    return memory.ints.slice(out >> 2, this.functions.straighten(entries, out, longest, budget) >> 2);
  }

  private cut(node: number): void {
    this.trees.sever(node);
    this.reporter?.cut(node);
    this.regrid();
  }

  private regrid(): void {
    this.functions.clearGrid();
    this.filed = false;
  }

  private forgetNearMiss(): void {
    const { nearMiss } = this.search;
    const { ints, reals } = this.manifold.memory;
    ints[nearMiss.node.index] = NONE;
    reals[nearMiss.squaredGap.index] = this.manifold.delta ** 2;
  }
}

export const auto: PlannerDefinition<GeometricProblem> = {
  name: 'auto',
  title: 'Auto',
  summary:
    'The fastest: long strides that follow walls, spread over the coordinates in which obstacles block the way.',
  family: 'geometric',
  parameters: [DELTA],
  compile: (problem) => JointSpace.of(problem.system) ?? searchFor(problem),
  create(problem, settings, context) {
    const delta = Number(settings.delta);
    const space = JointSpace.of(problem.system);
    return (
      trivialPlanner(problem, delta, context) ??
      (space ? new ArmPlanner(problem, space, delta, context) : new Auto(problem, delta, context))
    );
  },
};
