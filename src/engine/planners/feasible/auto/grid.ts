import { emitValues } from '../../../formula/emit.ts';
import type { Code } from '../../../wasm/encoding.ts';
import type { Field } from '../../../wasm/layout.ts';
import { clearBytes, give, loopWhile, repeat, unless, when } from '../../../wasm/statements.ts';
import { int, intAt, type Int, type IntLike, type IntSlot, type RealSlot } from '../../../wasm/values.ts';
import { NONE, SEVERED, type Arena } from './arena.ts';
import { MOST_COORDINATES, type GridProjection } from './grid-projections.ts';

/** How often a cell can be picked before the grid must be laid anew. */
const LEVELS = 256;
const NODES_PER_BATCH = 20_000;
export const MOST_BUCKETS = 1 << 18;

/** Odd multipliers that spread neighbouring cells over the hash table. */
const MIXERS = [0x9e3779b1, 0x85ebca77, 0xc2b2ae3d, 0x27d4eb2f];

/**
 * Each tree's nodes, sorted into the cells of one projection. The least-picked cell is always next, so a newly reached
 * cell, such as the mouth of a passage, gets all the attention until it has caught up (the idea of KPIECE).
 * A cell's record is that of its first node.
 */
export class Grid {
  readonly projection: IntSlot;
  readonly cellsPerUnit: RealSlot;
  /** In cells. */
  readonly offsets: RealSlot[];
  /** The hash table's size less one. */
  readonly mask: IntSlot;
  /** Set when a tree's cells have all been picked as often as they can be. */
  readonly spent: IntSlot;
  /** Links a cell's nodes, newest first. */
  readonly older: Field<IntSlot>;

  readonly insert: (node: IntLike) => Code;
  /** A node of the tree's least-picked cell. The cell's nodes take turns. */
  readonly pick: (tree: IntLike) => Int;
  /** The newest node that the other tree has in a node's cell. */
  readonly rival: (node: IntLike) => Int;

  constructor(arena: Arena, projections: readonly GridProjection[]) {
    const { module, node: record, tree: treeOf } = arena;
    const [key, older, nextInBucket, nextInLevel, newest, turn] = Array.from({ length: 6 }, () =>
      record.int(),
    );
    this.older = older;
    [this.projection, this.mask, this.spent] = [arena.int(), arena.int(), arena.int()];
    this.cellsPerUnit = arena.real();
    this.offsets = module.statics.reals(MOST_COORDINATES)(0);

    // For each tree: its lowest level in use, and a stack of the cells that have been picked that many times.
    const queueBytes = 4 * (LEVELS + 2);
    const queues = module.statics.reserve(2 * queueBytes);
    const lowest = (tree: Int): IntSlot => intAt(tree.mul(queueBytes), queues);
    const top = (tree: Int, level: IntLike): IntSlot =>
      intAt(tree.mul(queueBytes).add(int(level).mul(4)), queues + 4);
    const push = (cell: Int, tree: Int, level: IntLike): Code => [
      nextInLevel(cell).set(top(tree, level)),
      top(tree, level).set(cell),
    ];

    const table = module.statics.reserve(4 * MOST_BUCKETS);
    const bucket = (hash: Int): IntSlot => intAt(hash.shiftRight(13).bitAnd(this.mask).mul(4), table);
    const find = module.define({ takes: ['int'], gives: 'int' }, (locals, hash) => {
      const cell = locals.int();
      return [
        cell.set(bucket(hash)),
        loopWhile(cell.and(key(cell).differs(hash)), cell.set(nextInBucket(cell))),
        give(cell),
      ];
    });

    const hashOf = this.defineHash(arena, projections);
    this.insert = module.define({ name: 'file', takes: ['int'] }, (locals, node) => {
      const [cell, tree] = [locals.int(), locals.int()];
      return [
        tree.set(treeOf(node)),
        key(node).set(hashOf(node).shiftLeft(1).bitOr(tree)),
        cell.set(find(key(node))),
        unless(cell, [
          cell.set(node),
          newest(cell).set(NONE),
          nextInBucket(cell).set(bucket(key(cell))),
          bucket(key(cell)).set(cell),
          push(cell, tree, 0),
          lowest(tree).set(0),
        ]),
        older(node).set(newest(cell)),
        newest(cell).set(node),
        turn(cell).set(node),
      ];
    });

    this.pick = module.define({ takes: ['int'], gives: 'int' }, (locals, tree) => {
      const [level, cell, node] = [locals.int(), locals.int(), locals.int()];
      return [
        level.set(lowest(tree)),
        loopWhile(top(tree, level).not(), level.increase()),
        lowest(tree).set(level),
        cell.set(top(tree, level)),
        when(
          level.below(LEVELS),
          [top(tree, level).set(nextInLevel(cell)), push(cell, tree, level.add(1))],
          this.spent.set(1),
        ),
        node.set(turn(cell)),
        turn(cell).set(older(node)),
        unless(turn(cell), turn(cell).set(newest(cell))),
        give(node),
      ];
    });

    this.rival = module.define({ takes: ['int'], gives: 'int' }, (locals, node) => {
      const cell = locals.int();
      return [cell.set(find(key(node).bitXor(1))), when(cell, give(newest(cell))), give(NONE)];
    });

    const unfiled = arena.int();
    module.define({ name: 'clearGrid', takes: [] }, () => [
      clearBytes(queues, 2 * queueBytes),
      clearBytes(table, this.mask.add(1).mul(4)),
      this.spent.set(0),
      unfiled.set(arena.first),
    ]);
    module.define({ name: 'refile', takes: [], gives: 'int' }, (locals) => [
      repeat(locals.int(), NODES_PER_BATCH, [
        unless(unfiled.below(arena.end), give(1)),
        when(treeOf(unfiled).below(SEVERED), this.insert(unfiled)),
        unfiled.increase(record.size),
      ]),
      give(0),
    ]);
  }

  private defineHash(
    { module, vectors, kernel }: Arena,
    projections: readonly GridProjection[],
  ): (node: Int) => Int {
    const values = module.statics.reals(MOST_COORDINATES)(0);
    const hashes = projections.map(({ coordinates }) =>
      module.define({ takes: ['int'], gives: 'int' }, (locals, node) => {
        const site = { module, locals, parameters: [node], inputs: vectors.at(node) };
        const indices = coordinates.map((_, i) =>
          values[i].mul(this.cellsPerUnit).add(this.offsets[i]).floor().toInt(),
        );
        return [
          emitValues(kernel.system.graph, site, values, coordinates),
          give(indices.reduce((hash, index, i) => hash.add(index.mul(MIXERS[i])), int(0))),
        ];
      }),
    );
    if (hashes.length === 1) return hashes[0];
    return module.define({ takes: ['int'], gives: 'int' }, (_, node) => [
      hashes.map((hash, i) => when(this.projection.equals(i), give(hash(node)))),
      give(0),
    ]);
  }
}
