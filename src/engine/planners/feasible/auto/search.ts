import type { Kernel } from '../../../manifold/kernel/kernel.ts';
import { FIRST_REGION } from '../../../manifold/kernel/validity-checker.ts';
import { ARRIVED, BLOCKED } from '../../../manifold/kernel/walking.ts';
import type { Code } from '../../../wasm/encoding.ts';
import { assign, give, loopWhile, when } from '../../../wasm/statements.ts';
import { intAt, type Int, type IntLike, type IntSlot, type RealSlot } from '../../../wasm/values.ts';
import { Arena, NONE } from './arena.ts';
import type { GridProjection } from './grid-projections.ts';
import { Grid } from './grid.ts';
import { defineNearest } from './nearest.ts';
import { defineStraightening } from './shortcuts.ts';
import { LONGEST_WALK, Walks } from './walks.ts';

/** The most strides towards a target near a picked node, and towards one anywhere in the bounds. */
const NEARBY_STRIDES = 6;
const FAR_STRIDES = 10;
/** Strides times variables. In a large system a longer walk would hold up a cancel. */
const WORK_PER_CONNECTION = 30_000;
/** The share of walks that work on a near miss, while there is one. */
const ZOOM_SHARE = 0.05;

export interface SearchFunctions {
  clearGrid(): void;
  /** Sorts a batch of the nodes into the cleared grid. True when all are in. */
  refile(): number;
  /** Sorts one new node into the grid. */
  file(node: number): void;
  straighten(route: number, end: number, longest: number, budget: number): number;
  /** Walks from a node to a node of the other tree. True if it got there. */
  connect(from: number, to: number): number;
  /** Grows the trees until they meet (true) or about this many strides are spent. */
  grow(strides: number): number;
}

/** The search loop of `auto`, as a WebAssembly module that runs in a kernel's memory. */
export class Search {
  readonly arena: Arena;
  readonly grid: Grid;
  /** How far a nearby target may lie from its node, in each variable. */
  readonly spread: RealSlot;
  /** The share of targets that are drawn from the whole bounds. */
  readonly farShare: RealSlot;
  /** The addresses of the corner and the sides of the box that far targets are drawn from. */
  readonly lows: number;
  readonly widths: number;
  /** The two nodes at which the trees met. */
  readonly meeting: readonly [IntSlot, IntSlot];
  /**
   * The two nodes at which the trees came closest with no obstacle between them. Sheets that only touch
   * have one point in common, which is found by searching ever closer around such a pair.
   */
  readonly nearMiss: { readonly node: IntSlot; readonly partner: IntSlot; readonly squaredGap: RealSlot };
  /** The address of a counter for each blocker: how often it kept the trees apart. */
  readonly blockCounts: number;
  readonly firstFreeAddress: number;
  readonly module: WebAssembly.Module;
  readonly walks: Walks;

  constructor(
    kernel: Kernel,
    readonly projections: readonly GridProjection[],
  ) {
    const arena = (this.arena = new Arena(kernel));
    this.blockCounts = arena.module.statics.reserve(4 * (FIRST_REGION + kernel.regions.length));
    [this.spread, this.farShare] = [arena.real(), arena.real()];
    [this.lows, this.widths] = [arena.vectors.reserve(), arena.vectors.reserve()];
    this.meeting = [arena.int(), arena.int()];
    this.nearMiss = { node: arena.int(), partner: arena.int(), squaredGap: arena.real() };
    this.grid = new Grid(arena, projections);
    this.walks = new Walks(arena, this.grid);
    this.defineGrowth(this.defineConnection());
    defineStraightening(arena, this.walks);
    this.firstFreeAddress = arena.module.statics.size;
    this.module = arena.module.compile();
  }

  private defineConnection(): (from: IntLike, to: IntLike) => Int {
    const { module, vectors, kernel } = this.arena;
    const { walks, meeting, nearMiss } = this;
    const strides = Math.min(LONGEST_WALK, Math.ceil(WORK_PER_CONNECTION / vectors.variables.length));
    return module.define({ name: 'connect', takes: ['int', 'int'], gives: 'int' }, (locals, from, to) => {
      const squaredGap = locals.real();
      return [
        meeting[0].set(walks.towardsNode(from, to, strides)),
        meeting[1].set(to),
        when(walks.outcome.equals(BLOCKED), [
          intAt(kernel.walking.blocker.mul(4), this.blockCounts).increase(),
          give(0),
        ]),
        squaredGap.set(vectors.squaredDistance(meeting[0], to)),
        when(squaredGap.below(nearMiss.squaredGap), [
          nearMiss.squaredGap.set(squaredGap),
          nearMiss.node.set(to),
          nearMiss.partner.set(meeting[0]),
        ]),
        give(walks.outcome.equals(ARRIVED)),
      ];
    });
  }

  private defineGrowth(connect: (from: IntLike, to: IntLike) => Int): void {
    const { arena, grid, walks, nearMiss } = this;
    const { module, vectors, random } = arena;
    const { variables } = vectors;
    const nearest = defineNearest(arena, grid);
    const [target, spread] = [vectors.reserve(), arena.real()];

    const [lows, widths] = [vectors.at(this.lows), vectors.at(this.widths)];
    const aimAnywhere = module.macro(0, () =>
      assign(vectors.at(target), (i) => random().mul(widths[i]).add(lows[i])),
    );
    const aimNear = module.macro(1, (node) => {
      const state = vectors.at(node);
      return assign(vectors.at(target), (i) => {
        const nearby = random().mul(2).sub(1).mul(spread).add(state[i]);
        return variables[i].angle ? nearby : nearby.max(variables[i].min).min(variables[i].max);
      });
    });

    module.define({ name: 'grow', takes: ['int'], gives: 'int' }, (locals, strides) => {
      const [tree, from, node, partner, draw] = [
        locals.int(),
        locals.int(),
        locals.int(),
        locals.int(),
        locals.real(),
      ];
      const towardsAnywhere: Code = [
        aimAnywhere(),
        node.set(walks.exploring(nearest.inTree(target, tree), target, FAR_STRIDES)),
        partner.set(nearest.inCell(node, grid.rival(node))),
        when(partner.equals(NONE), partner.set(nearest.inTree(node, tree.bitXor(1)))),
      ];
      const fromRareCell: Code = [
        from.set(grid.pick(tree)),
        spread.set(this.spread),
        aimNear(from),
        node.set(walks.exploring(from, target, NEARBY_STRIDES)),
        partner.set(NONE),
        when(node.differs(from), partner.set(nearest.inCell(node, grid.rival(node)))),
      ];
      const aroundNearMiss: Code = [
        // Between sheets that touch, the gap grows with the square of the distance from the contact.
        spread.set(nearMiss.squaredGap.sqrt().mul(this.spread).sqrt().mul(random())),
        aimNear(nearMiss.node),
        node.set(walks.exploring(nearMiss.node, target, 1)),
        partner.set(nearMiss.partner),
      ];
      return [
        walks.stridesLeft.set(strides),
        tree.set(random().below(0.5)),
        loopWhile(walks.stridesLeft.above(0), [
          draw.set(random()),
          when(
            draw.below(this.farShare),
            towardsAnywhere,
            when(nearMiss.node.and(draw.above(1 - ZOOM_SHARE)), aroundNearMiss, fromRareCell),
          ),
          when(partner.and(connect(partner, node)), give(1)),
          tree.set(tree.bitXor(1)),
        ]),
        give(0),
      ];
    });
  }
}
