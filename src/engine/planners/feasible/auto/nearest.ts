import type { Code } from '../../../wasm/encoding.ts';
import type { Locals } from '../../../wasm/module.ts';
import { give, loopWhile, when } from '../../../wasm/statements.ts';
import type { Int, IntLike, IntSlot } from '../../../wasm/values.ts';
import type { Arena } from './arena.ts';
import type { Grid } from './grid.ts';

/** How many nodes a search reads, whatever the size of the trees. This keeps the cost of a node flat. */
const READ_IN_TREE = 96;
const READ_IN_CELL = 24;

export interface Nearest {
  /** Among nodes spread evenly over a tree's history. */
  readonly inTree: (point: IntLike, tree: IntLike) => Int;
  /** Among a node and the next older ones of its cell. None gives none. */
  readonly inCell: (point: IntLike, newest: IntLike) => Int;
}

/** Defines approximate searches for the node nearest to a point. */
export function defineNearest(
  { module, vectors, first, end, tree: treeOf, node: record, random }: Arena,
  grid: Grid,
): Nearest {
  const search = (
    scan: (locals: Locals, where: IntSlot, consider: (node: Int) => Code) => Code,
  ): Nearest['inTree'] =>
    module.define({ takes: ['int', 'int'], gives: 'int' }, (locals, point, where) => {
      const [best, squared, least] = [locals.int(), locals.real(), locals.real()];
      const consider = (node: Int): Code => [
        squared.set(vectors.squaredDistance(node, point)),
        when(squared.below(least).or(best.not()), [least.set(squared), best.set(node)]),
      ];
      return [scan(locals, where, consider), give(best)];
    });
  return {
    inTree: search((locals, tree, consider) => {
      const [node, skip] = [locals.int(), locals.int()];
      return [
        consider(first.add(tree.mul(record.size))),
        skip.set(
          end
            .sub(first)
            .div(record.size * READ_IN_TREE)
            .add(1),
        ),
        node.set(first.add(random().mul(skip.toReal()).toInt().mul(record.size))),
        loopWhile(node.below(end), [
          when(treeOf(node).equals(tree), consider(node)),
          node.increase(skip.mul(record.size)),
        ]),
      ];
    }),
    inCell: search((locals, node, consider) => {
      const read = locals.int();
      return loopWhile(node.and(read.below(READ_IN_CELL)), [
        consider(node),
        node.set(grid.older(node)),
        read.increase(),
      ]);
    }),
  };
}
