import type { Code } from '../../wasm/encoding.ts';
import { clearBytes, give, loopWhile, when } from '../../wasm/statements.ts';
import type { Int, IntLike, IntSlot, Real, RealLike, RealSlot } from '../../wasm/values.ts';
import { forRange, type Table, type Tables } from './tables.ts';

/** The damped least-squares step Jᵀ(J·Jᵀ + λI)⁻¹·e, over some of the rows and some of the variables. */
export class DampedStep {
  /** J, with each row divided by its scale. */
  readonly jacobian: Table<RealSlot>;
  /** e: the change wanted of each row. */
  readonly wanted: Table<RealSlot>;
  /** Whether each row counts, and whether each variable may move. */
  readonly isActive: Table<IntSlot>;
  readonly isMovable: Table<IntSlot>;
  readonly step: Table<RealSlot>;
  /** Row i of the Cholesky factor is kept from its first neighbour on, with entry j at `offsets(i) + j`. */
  readonly offsets: Table<IntSlot>;

  /** How much a row changes over the step, to first order. */
  readonly change: (row: IntLike) => Real;
  /** Takes λ, and how many of the rows to look at. */
  readonly solve: (damping: RealLike, count: IntLike) => Code;

  constructor(tables: Tables, envelopeSize: number) {
    const { module, size, rowCount, columns, firstNeighbours } = tables;
    const jacobian = (this.jacobian = tables.reals(tables.entries.count));
    const wanted = (this.wanted = tables.reals(rowCount));
    const isActive = (this.isActive = tables.ints(rowCount));
    const isMovable = (this.isMovable = tables.ints(size));
    const step = (this.step = tables.reals(size));
    const offsets = (this.offsets = tables.ints(rowCount));
    const [envelope, multipliers] = [tables.reals(envelopeSize), tables.reals(rowCount)];
    const factor = (i: Int, j: Int): RealSlot => envelope(offsets(i).add(j));
    const clearStep = clearBytes(step.offset, 8 * size);

    const change = (this.change = module.define({ takes: ['int'], gives: 'real' }, (locals, row) => {
      const [at, total] = [locals.int(), locals.real()];
      return [tables.forEntries(at, row, total.increase(jacobian(at).mul(step(columns(at))))), give(total)];
    }));
    const addRow = module.define({ takes: ['int', 'real'] }, (locals, row, multiplier) => {
      const at = locals.int();
      const add = step(columns(at)).increase(multiplier.mul(jacobian(at)));
      return tables.forEntries(at, row, when(isMovable(columns(at)), add));
    });

    // Factors row i and substitutes forwards. `step` holds the row meanwhile, spread out.
    const eliminate = module.define({ takes: ['int', 'real'] }, (locals, i, damping) => {
      const [j, k, first] = [locals.int(), locals.int(), locals.int()];
      const [entry, diagonal, rest] = [locals.real(), locals.real(), locals.real()];
      const offDiagonal = [
        entry.set(change(j)),
        first.set(firstNeighbours(i)),
        when(first.below(firstNeighbours(j)), first.set(firstNeighbours(j))),
        forRange(k, first, j, entry.set(entry.sub(factor(i, k).mul(factor(j, k))))),
        entry.set(entry.div(factor(j, j))),
        factor(i, j).set(entry),
        diagonal.set(diagonal.sub(entry.square())),
        rest.set(rest.sub(entry.mul(multipliers(j)))),
      ];
      return [
        clearStep,
        addRow(i, 1),
        diagonal.set(change(i).add(damping)),
        rest.set(wanted(i)),
        forRange(j, firstNeighbours(i), i, when(isActive(j), offDiagonal, factor(i, j).set(0))),
        factor(i, i).set(diagonal.max(damping).sqrt()),
        multipliers(i).set(rest.div(factor(i, i))),
      ];
    });

    this.solve = module.define({ takes: ['real', 'int'] }, (locals, damping, count) => {
      const [i, j, multiplier] = [locals.int(), locals.int(), locals.real()];
      const substituteBack = [
        multiplier.set(multipliers(i).div(factor(i, i))),
        forRange(j, firstNeighbours(i), i, multipliers(j).increase(factor(i, j).mul(multiplier).neg())),
        addRow(i, multiplier),
      ];
      return [
        forRange(i, 0, count, when(isActive(i), eliminate(i, damping))),
        clearStep,
        loopWhile(i.above(0), [i.increase(-1), when(isActive(i), substituteBack)]),
      ];
    });
  }
}
