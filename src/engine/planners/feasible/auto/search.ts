import { FIRST_REGION } from '../../../manifold/kernel/clearance.ts';
import type { Kernel } from '../../../manifold/kernel/kernel.ts';
import { ADVANCED, ARRIVED, BLOCKED } from '../../../manifold/kernel/walking.ts';
import type { Code } from '../../../wasm/encoding.ts';
import { assign, give, loopWhile, repeat, when } from '../../../wasm/statements.ts';
import { intAt, type Int, type IntLike, type IntSlot, type RealSlot } from '../../../wasm/values.ts';
import { Arena, NONE } from './arena.ts';
import { Grid } from './grid.ts';
import type { View } from './views.ts';

/** No walk adds more nodes than this. */
export const LONGEST_WALK = 64;
/** How many nodes a search for the nearest one reads, whatever the size of the trees. */
const NEAREST_SAMPLE = 96;
const RIVALS_READ = 24;

export interface SearchFunctions {
  regrid(): void;
  /** Walks from a node to a node of the other tree. True if it got there. */
  connect(from: number, to: number): number;
  /** Grows the trees until they meet (true) or about this many steps are spent. */
  grow(steps: number): number;
}

/** The search loop of `auto` as a WebAssembly module that runs in a kernel's memory. */
export class Search {
  readonly arena: Arena;
  readonly grid: Grid;
  /** How far a nearby target may lie from its node, in each variable. */
  readonly spread: RealSlot;
  readonly nearbySteps: IntSlot;
  /** The share of targets that are drawn from the whole bounds. */
  readonly farShare: RealSlot;
  /** The two nodes at which the trees met. */
  readonly meeting: readonly [IntSlot, IntSlot];
  /** The address of a counter for each blocker: how often it kept the trees apart. */
  readonly blockCounts: number;
  readonly firstFreeAddress: number;
  readonly module: WebAssembly.Module;

  private readonly stepsLeft: IntSlot;
  private readonly outcome: IntSlot;

  constructor(
    kernel: Kernel,
    readonly views: readonly View[],
  ) {
    const arena = (this.arena = new Arena(kernel));
    this.blockCounts = arena.module.statics.reserve(8 * (FIRST_REGION + kernel.regions.length));
    [this.spread, this.farShare] = [arena.real(), arena.real()];
    [this.nearbySteps, this.stepsLeft, this.outcome] = [arena.int(), arena.int(), arena.int()];
    this.meeting = [arena.int(), arena.int()];
    this.grid = new Grid(arena, views);
    this.defineGrowth();
    this.firstFreeAddress = arena.module.statics.size;
    this.module = arena.module.compile();
  }

  /** Gives `walk(from, target, connecting, steps)`, which adds a node at each stride and gives the last. */
  private defineWalk(): (from: IntLike, target: IntLike, connecting: IntLike, steps: IntLike) => Int {
    const { module, vectors, kernel, end, parent, tree, node: record } = this.arena;
    const { here, reach, longestReach } = kernel.walking;
    const standAt = module.import({ name: 'standAt', takes: ['int'] });
    const stride = module.import({ name: 'stride', takes: ['int', 'int'], gives: 'int' });
    return module.define(
      { takes: ['int', 'int', 'int', 'int'], gives: 'int' },
      (locals, node, target, connecting, steps) => [
        standAt(node),
        reach.set(longestReach.mul(0.7)),
        repeat(locals.int(), steps, [
          this.stepsLeft.increase(-1),
          this.outcome.set(stride(target, connecting)),
          when(this.outcome.differs(ADVANCED), give(node)),
          vectors.copy(end, here),
          parent(end).set(node),
          tree(end).set(tree(node)),
          node.set(end),
          end.increase(record.size),
          this.grid.insert(node),
        ]),
        give(node),
      ],
    );
  }

  /** Gives two approximate searches for the node nearest to a point: in a whole tree, and in one cell. */
  private defineNearest(): Record<'inTree' | 'inCell', (point: IntLike, where: IntLike) => Int> {
    const { module, vectors, first, end, tree: treeOf, node: record, random } = this.arena;
    const consider = (node: Int, point: Int, squared: RealSlot, least: RealSlot, best: IntSlot): Code => [
      squared.set(squaredDistance(node, point)),
      when(squared.below(least), [least.set(squared), best.set(node)]),
    ];
    const signature = { takes: ['int', 'int'], gives: 'int' } as const;
    const squaredDistance = vectors.squaredDistance;
    return {
      inTree: module.define(signature, (locals, point, tree) => {
        const [node, skip, best, squared, least] = [
          locals.int(),
          locals.int(),
          locals.int(),
          locals.real(),
          locals.real(),
        ];
        return [
          least.set(Infinity),
          best.set(first.add(tree.mul(record.size))),
          skip.set(
            end
              .sub(first)
              .div(record.size * NEAREST_SAMPLE)
              .add(1),
          ),
          node.set(first.add(random().mul(skip.toReal()).toInt().mul(record.size))),
          loopWhile(node.below(end), [
            when(treeOf(node).equals(tree), consider(node, point, squared, least, best)),
            node.increase(skip.mul(record.size)),
          ]),
          give(best),
        ];
      }),
      inCell: module.define(signature, (locals, point, node) => {
        const [read, best, squared, least] = [locals.int(), locals.int(), locals.real(), locals.real()];
        return [
          least.set(Infinity),
          loopWhile(node.and(read.below(RIVALS_READ)), [
            consider(node, point, squared, least, best),
            node.set(this.grid.older(node)),
            read.increase(),
          ]),
          give(best),
        ];
      }),
    };
  }

  private defineGrowth(): void {
    const { arena, grid, outcome } = this;
    const { module, vectors, kernel, random } = arena;
    const walk = this.defineWalk();
    const nearest = this.defineNearest();
    const target = vectors.reserve();

    const connect = module.define({ name: 'connect', takes: ['int', 'int'], gives: 'int' }, (_, from, to) => [
      this.meeting[0].set(walk(from, to, 1, LONGEST_WALK)),
      this.meeting[1].set(to),
      when(outcome.equals(BLOCKED), intAt(kernel.walking.blocker.mul(4), this.blockCounts).increase()),
      give(outcome.equals(ARRIVED)),
    ]);
    const aimAnywhere = module.macro(0, () =>
      assign(vectors.at(target), (i) =>
        random()
          .mul(vectors.variables[i].max - vectors.variables[i].min)
          .add(vectors.variables[i].min),
      ),
    );
    const aimNear = module.macro(1, (node) => {
      const state = vectors.at(node);
      return assign(vectors.at(target), (i) => {
        const { angle, min, max } = vectors.variables[i];
        const nearby = random().mul(2).sub(1).mul(this.spread).add(state[i]);
        return angle ? nearby : nearby.max(min).min(max);
      });
    });

    const tree = arena.int();
    module.define({ name: 'grow', takes: ['int'], gives: 'int' }, (locals, steps) => {
      const [far, from, node, partner] = [locals.int(), locals.int(), locals.int(), locals.int()];
      return [
        this.stepsLeft.set(steps),
        tree.set(0),
        loopWhile(this.stepsLeft.above(0), [
          far.set(random().below(this.farShare)),
          when(
            far,
            [aimAnywhere(), from.set(nearest.inTree(target, tree))],
            [from.set(grid.pick(tree)), aimNear(from)],
          ),
          node.set(walk(from, target, 0, far.mul(4).add(this.nearbySteps))),
          tree.set(tree.bitXor(1)),
          when(node.differs(from), [
            partner.set(nearest.inCell(node, grid.rival(node))),
            when(partner.equals(NONE).and(far), partner.set(nearest.inTree(node, tree))),
            when(partner.and(connect(partner, node)), give(1)),
          ]),
        ]),
        give(0),
      ];
    });
  }
}
