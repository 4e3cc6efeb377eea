import { BODIES } from '../../../manifold/kernel/validity-checker.ts';
import { ADVANCED } from '../../../manifold/kernel/walking.ts';
import type { Code } from '../../../wasm/encoding.ts';
import { give, loopWhile, when } from '../../../wasm/statements.ts';
import type { Int, IntLike, IntSlot } from '../../../wasm/values.ts';
import type { Arena } from './arena.ts';
import type { Grid } from './grid.ts';

/** No walk adds more nodes than this. */
export const LONGEST_WALK = 128;
/** How many strides a walk may slide along a wall, and how many it goes on for once the wall has turned away. */
const MOST_SLIDES = 24;
const STRIDES_PAST_WALL = 4;
/** In strides: how far ahead a sliding walk aims. */
const LOOKAHEAD = 4;
/** The slope at which a sliding walk leans into the wall is drawn from this range. */
const LEAN = [0.2, 0.35];

/** Walks that add a node at each stride, and give the last node. */
export class Walks {
  /** How the last stride went. */
  readonly outcome: IntSlot;
  /** Every stride counts this down. */
  readonly stridesLeft: IntSlot;
  /** How many strides a walk may slide along a body. */
  readonly slidesOnBodies: IntSlot;
  /** Towards a node, which it may reach: the outcome is then `ARRIVED`. */
  readonly towardsNode: (from: IntLike, to: IntLike, strides: IntLike) => Int;
  /**
   * Towards a point anywhere. On meeting a wall it forgets the point and follows the wall, leaning into it,
   * so that it turns into the first opening. The point is overwritten.
   */
  readonly exploring: (from: IntLike, target: IntLike, strides: IntLike) => Int;

  constructor(arena: Arena, grid: Grid) {
    const { module, vectors, kernel, end, parent, tree, node: record, random } = arena;
    const { here, reach, longestReach, slid, inward } = kernel.walking;
    const standAt = module.import({ name: 'standAt', takes: ['int'] });
    const stride = module.import({ name: 'stride', takes: ['int', 'int'], gives: 'int' });
    [this.outcome, this.stridesLeft, this.slidesOnBodies] = [arena.int(), arena.int(), arena.int()];

    const walk = (node: IntSlot, target: Int, toNode: number, strides: IntSlot, afterStride: Code): Code => [
      standAt(node),
      reach.set(longestReach),
      loopWhile(strides.above(0), [
        this.stridesLeft.increase(-1),
        strides.increase(-1),
        this.outcome.set(stride(target, toNode)),
        when(this.outcome.differs(ADVANCED), give(node)),
        vectors.copy(end, here),
        parent(end).set(node),
        tree(end).set(tree(node)),
        node.set(end),
        end.increase(record.size),
        grid.insert(node),
        afterStride,
      ]),
      give(node),
    ];

    const signature = { takes: ['int', 'int', 'int'], gives: 'int' } as const;
    this.towardsNode = module.define(signature, (_, node, to, strides) => walk(node, to, 1, strides, []));

    const heading = vectors.reserve();
    this.exploring = module.define(signature, (locals, node, target, strides) => {
      const [slides, lean] = [locals.int(), locals.real()];
      const lookahead = longestReach.mul(LOOKAHEAD);
      const followWall = [
        slides.increase(),
        strides.set(STRIDES_PAST_WALL),
        vectors.combine(heading, node, -1, parent(node)),
        lean.set(vectors.dot(heading, inward)),
        vectors.combine(heading, heading, lean.neg(), inward),
        lean.set(lookahead.div(vectors.dot(heading, heading).sqrt())),
        vectors.combine(target, node, lean, heading),
        lean.set(
          random()
            .mul(LEAN[1] - LEAN[0])
            .add(LEAN[0])
            .mul(lookahead),
        ),
        vectors.combine(target, target, lean, inward),
      ];
      const maySlide = slides
        .below(MOST_SLIDES)
        .and(slid.differs(BODIES).or(slides.below(this.slidesOnBodies)));
      return walk(node, target, 0, strides, when(slid.and(maySlide), followWall));
    });
  }
}
