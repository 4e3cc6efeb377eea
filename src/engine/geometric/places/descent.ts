import type { Code } from '../../wasm/encoding.ts';
import { copyBytes, give, loopWhile, repeat, unless, when } from '../../wasm/statements.ts';
import {
  choose,
  type Int,
  type IntLike,
  type IntSlot,
  type Real,
  type RealLike,
  type RealSlot,
} from '../../wasm/values.ts';
import type { DampedStep } from './damped-step.ts';
import { forRange, type Table, type Tables } from './tables.ts';

const MOST_ITERATIONS = 60;
const DAMPING = { first: 0.03, slight: 1e-9, least: 1e-12, most: 1e3, fall: 0.15, rise: 8 };
/** An iteration that leaves more than this share of the squared error is idle, and a few of those end the descent. */
const IDLE = { share: 0.95, most: 4 };
/** How often a step is solved again with the limits that it would cross. */
const MOST_PASSES = 4;
/** A gradient this much smaller than the largest may be rounding alone, and is not scaled up to match it. */
const FAINT = 1e-6;
/** The same for the share of its usual slope, where a row has one. */
const WEAK = 0.1;

/**
 * Levenberg–Marquardt onto the states where each row lies between its limits, within the bounds of the variables.
 * It is generated code because a run draws its goal states long before JavaScript would be optimised.
 *
 * `descend(count, precision, inset)` moves `state` towards the first `count` rows until it is within `precision` of
 * them or gets no closer, and gives how far off it then is. It aims `inset` inside the limits of an inequality.
 */
export class Descent {
  readonly state: Table<RealSlot>;
  readonly isPinned: Table<IntSlot>;
  /** The bounds of the variables, and the limits of the rows. */
  readonly mins: Table<RealSlot>;
  readonly maxes: Table<RealSlot>;
  readonly lows: Table<RealSlot>;
  readonly highs: Table<RealSlot>;
  readonly usualSlopes: Table<RealSlot>;
  /** For each row, the first of those that share its scale. */
  readonly leaders: Table<IntSlot>;

  /** At `state`: the rows' values, what they are divided by, and how far inside its limits each is aimed. */
  private readonly current: Table<RealSlot>;
  private readonly scales: Table<RealSlot>;
  private readonly margins: Table<RealSlot>;

  constructor(
    private readonly tables: Tables,
    private readonly solver: DampedStep,
    evaluate: Code,
  ) {
    const { module, size, rowCount, inputs } = tables;
    [this.state, this.mins, this.maxes] = [1, 2, 3].map(() => tables.reals(size));
    [this.lows, this.highs, this.current, this.scales, this.margins] = [1, 2, 3, 4, 5].map(() =>
      tables.reals(rowCount),
    );
    this.usualSlopes = tables.reals(rowCount);
    [this.isPinned, this.leaders] = [tables.ints(size), tables.ints(rowCount)];
    const squaredError = this.defineError();
    const linearise = this.defineLinearisation();
    const propose = this.defineProposal();

    const signature = { name: 'descend', takes: ['int', 'real', 'real'], gives: 'real' } as const;
    module.define(signature, (locals, count, precision, inset) => {
      const [error, next, damping] = [locals.real(), locals.real(), locals.real()];
      const [iterations, idle, hasOvershot] = [locals.int(), locals.int(), locals.int()];
      const accept = [linearise(count, inset), error.set(squaredError(count))];
      const goesOn = error.above(precision.square()).and(damping.atMost(DAMPING.most));
      // Until a step has overshot, slow progress only shows that the damping is still too high.
      const isIdle = next
        .below(error.mul(IDLE.share))
        .not()
        .and(hasOvershot.or(damping.below(DAMPING.slight)));
      const iteration = [
        unless(goesOn.and(idle.above(IDLE.most).not()), give(error.sqrt())),
        propose(count, damping),
        evaluate,
        next.set(squaredError(count)),
        idle.increase(isIdle),
        when(
          next.below(error),
          [
            copyBytes(this.state.offset, inputs.offset, 8 * size),
            accept,
            damping.set(damping.mul(DAMPING.fall).max(DAMPING.least)),
          ],
          [hasOvershot.set(1), damping.set(damping.mul(DAMPING.rise))],
        ),
      ];
      return [
        copyBytes(inputs.offset, this.state.offset, 8 * size),
        evaluate,
        accept,
        damping.set(DAMPING.first),
        repeat(iterations, MOST_ITERATIONS, iteration),
        give(error.sqrt()),
      ];
    });
  }

  private confined(row: Int, value: Real): Real {
    return value.max(this.lows(row).add(this.margins(row))).min(this.highs(row).sub(this.margins(row)));
  }

  /** Of the last evaluation, by the scales of the last linearisation. */
  private defineError(): (count: IntLike) => Real {
    const { module, values } = this.tables;
    return module.define({ takes: ['int'], gives: 'real' }, (locals, count) => {
      const [row, excess, total] = [locals.int(), locals.real(), locals.real()];
      return [
        forRange(row, 0, count, [
          excess.set(
            values(row)
              .sub(this.confined(row, values(row)))
              .div(this.scales(row)),
          ),
          total.increase(excess.square()),
        ]),
        give(total),
      ];
    });
  }

  /** Takes over the last evaluation, and divides each row by the norm of its gradient. */
  private defineLinearisation(): (count: IntLike, inset: RealLike) => Code {
    const { tables, scales, leaders } = this;
    const { jacobian } = this.solver;
    const { module, entries, values } = tables;
    return module.define({ takes: ['int', 'real'] }, (locals, count, inset) => {
      const [row, at, scale, largest] = [locals.int(), locals.int(), locals.real(), locals.real()];
      const measure = [
        scale.set(0),
        tables.forEntries(at, row, [
          // A gradient is undefined at such points as the apex of a cone.
          jacobian(at).set(choose(entries(at).abs().below(Infinity), entries(at), 0)),
          scale.increase(jacobian(at).square()),
        ]),
        scales(row).set(scale.sqrt().max(this.usualSlopes(row).mul(WEAK))),
        scales(leaders(row)).set(scales(leaders(row)).max(scales(row))),
        largest.set(largest.max(scales(row))),
      ];
      const divide = [
        scale.set(choose(largest.above(0), scales(leaders(row)).max(largest.mul(FAINT)), 1)),
        scales(row).set(scale),
        this.current(row).set(values(row)),
        this.margins(row).set(inset.mul(scale).min(this.highs(row).sub(this.lows(row)).div(2))),
        tables.forEntries(at, row, jacobian(at).set(jacobian(at).div(scale))),
      ];
      return [forRange(row, 0, count, measure), forRange(row, 0, count, divide)];
    });
  }

  /** Writes the next point into the inputs. */
  private defineProposal(): (count: IntLike, damping: RealLike) => Code {
    const { solver, state, current, scales } = this;
    const { module, size, inputs } = this.tables;
    const { isActive, isMovable } = solver;
    const holdIfOutside = module.define({ takes: ['int', 'real'], gives: 'int' }, (locals, row, value) => {
      const limit = locals.real();
      return [
        limit.set(this.confined(row, value)),
        solver.wanted(row).set(limit.sub(current(row)).div(scales(row))),
        give(
          limit
            .equals(value)
            .not()
            .bitOr(this.lows(row).equals(this.highs(row))),
        ),
      ];
    });
    return module.define({ takes: ['int', 'real'] }, (locals, count, damping) => {
      const [i, passes, changes, wanted] = [locals.int(), locals.int(), locals.int(), locals.real()];
      const move = [
        wanted.set(state(i).add(solver.step(i))),
        inputs(i).set(wanted.max(this.mins(i)).min(this.maxes(i))),
        when(
          inputs(i)
            .equals(state(i))
            .and(wanted.equals(state(i)).not()),
          [isMovable(i).set(0), changes.increase()],
        ),
      ];
      const holdIfCrossed = unless(isActive(i), [
        isActive(i).set(holdIfOutside(i, current(i).add(scales(i).mul(solver.change(i))))),
        changes.increase(isActive(i)),
      ]);
      return [
        forRange(i, 0, count, isActive(i).set(holdIfOutside(i, current(i)))),
        forRange(i, 0, size, isMovable(i).set(this.isPinned(i).not())),
        changes.set(1),
        loopWhile(changes.and(passes.below(MOST_PASSES)), [
          solver.solve(damping, count),
          changes.set(0),
          forRange(i, 0, size, move),
          forRange(i, 0, count, holdIfCrossed),
          passes.increase(),
        ]),
      ];
    });
  }
}
