import { gradient } from '../../formula/derivative.ts';
import { emitValues } from '../../formula/emit.ts';
import type { NodeId } from '../../formula/graph.ts';
import { InputError } from '../../input/error.ts';
import { planElimination } from '../../math/elimination.ts';
import type { Band, ConstraintSystem, Formula } from '../../problem/system.ts';
import type { Code } from '../../wasm/encoding.ts';
import type { Field } from '../../wasm/layout.ts';
import { assign, unless } from '../../wasm/statements.ts';
import { dot, real, sum, type IntLike, type Real, type RealSlot } from '../../wasm/values.ts';
import type { Workspace } from './workspace.ts';

/** The factorisation is written out in full, so this bounds the size of the generated code. */
const MOST_MULTIPLICATIONS = 600_000;

/** Keeps the pivot of a row with no gradient from being zero. */
const SMALLEST_PIVOT = 1e-290;

type Macro = (...addresses: IntLike[]) => Code;

/**
 * The residual F, the sparse Jacobian J and the factorisation J·Jᵀ = L·D·Lᵀ, as straight-line code over frames.
 * The factorisation does not care how each equation is scaled. Everything is in elimination order.
 */
export class SparseJacobian {
  /** What each row stands for: an equation or a band. */
  readonly constraints: readonly Formula[];
  readonly equations: readonly Formula[];
  /** For each row, its band, or null for an equation. */
  readonly bands: readonly (Band | null)[];
  /** For each band that is not thin, 1 while its row is in the factorisation and 0 while it is left out. */
  readonly held: readonly (RealSlot | null)[];
  /** For each row, the variables that it depends on. */
  readonly columns: readonly (readonly number[])[];
  /** Whether any two equations share a variable. */
  readonly coupled: boolean;
  /** For a band, how far its level is beyond its limits. */
  readonly residuals: Field<RealSlot[]>;
  readonly rows: readonly Field<RealSlot[]>[];
  /** The value of each row's formula. */
  readonly levels: (frame: IntLike) => RealSlot[];
  /** The squared norm of each row, and the same but no less than `leastSquaredNorms`: what residuals are measured by. */
  readonly plainNorms: Field<RealSlot[]>;
  readonly squaredNorms: Field<RealSlot[]>;
  readonly leastSquaredNorms: RealSlot[];
  readonly inversePivots: Field<RealSlot[]>;
  /** The right-hand side of `solve`, which overwrites it. */
  readonly multipliers: RealSlot[];
  /** Each diagonal entry of J·Jᵀ is raised by this share, which makes redundant equations harmless. */
  readonly damping: RealSlot;

  /** `(frame)`: F alone. */
  readonly evaluateResiduals: Macro;
  /** `(frame)`: F, J and the squared norms of its rows. */
  readonly evaluate: Macro;
  /** `(frame)` */
  readonly factor: Macro;
  /** `(frame, out)`: out = J⁺·multipliers, the shortest vector that J takes to them. */
  readonly solve: Macro;

  private readonly earlier: number[][];
  private readonly lower: readonly Field<RealSlot[]>[];

  constructor(
    private readonly workspace: Workspace,
    { graph, gradients: known, bands = [] }: ConstraintSystem,
    given: readonly Formula[],
  ) {
    const equations = [...given, ...bands];
    const { module, frame } = workspace;
    const gradients = equations.map(({ node }) => known?.get(node) ?? gradient(graph, node));
    const elimination = planElimination(
      gradients.map(({ inputs }) => inputs),
      MOST_MULTIPLICATIONS,
    );
    if (!elimination) {
      const reason = `too many equations share the same variables: one projection would take over ${MOST_MULTIPLICATIONS} multiplications`;
      throw new InputError(['constraints'], reason);
    }
    this.earlier = elimination.earlier;
    this.constraints = elimination.order.map((row) => equations[row]);
    this.bands = elimination.order.map((row) => bands[row - given.length] ?? null);
    this.equations = this.constraints.filter((_, i) => !this.bands[i]);
    this.held = this.bands.map((band) => (band && !band.thin ? workspace.real() : null));
    this.columns = elimination.order.map((row) => gradients[row].inputs);
    this.coupled = this.earlier.some((positions) => positions.length > 0);
    this.residuals = frame.reals(equations.length);
    this.rows = this.columns.map((columns) => frame.reals(columns.length));
    const bandLevels = this.bands.map((band) => band && frame.real());
    this.levels = (at) => this.residuals(at).map((residual, i) => bandLevels[i]?.(at) ?? residual);
    this.plainNorms = frame.reals(equations.length);
    this.squaredNorms = frame.reals(equations.length);
    this.leastSquaredNorms = module.statics.reals(equations.length)(0);
    this.inversePivots = frame.reals(equations.length);
    this.lower = this.earlier.map((positions) => frame.reals(positions.length));
    this.multipliers = module.statics.reals(equations.length)(0);
    this.damping = workspace.real();

    const compile = (
      targets: (at: IntLike) => RealSlot[],
      roots: NodeId[],
      after: (at: IntLike) => Code[],
    ): Macro =>
      module.define({ takes: ['int'] }, (locals, at) => [
        emitValues(
          graph,
          { module, locals, parameters: [at], inputs: workspace.state(at) },
          targets(at),
          roots,
        ),
        module.inPieces([at], after(at)),
      ]) as Macro;
    this.evaluateResiduals = compile(
      this.levels,
      this.constraints.map(({ node }) => node),
      (at) => this.excessStatements(at),
    );
    this.evaluate = compile(
      (at) => this.levels(at).flatMap((level, i) => [level, ...this.rows[i](at)]),
      elimination.order.flatMap((row) => [equations[row].node, ...gradients[row].entries]),
      (at) => [...this.excessStatements(at), ...this.normStatements(at)],
    );
    this.factor = module.macro(1, (at) => this.factorStatements(at));
    this.solve = module.macro(2, (at, out) => this.solveStatements(at, out));
  }

  /** Row i of J times a vector. */
  rowTimes(i: number, at: IntLike, vector: readonly Real[]): Real {
    return dot(
      this.rows[i](at),
      this.columns[i].map((column) => vector[column]),
    );
  }

  private excessStatements(at: IntLike): Code[] {
    const [residuals, levels] = [this.residuals(at), this.levels(at)];
    return this.bands.flatMap((band, i) =>
      band ? [residuals[i].set(levels[i].sub(levels[i].max(band.low).min(band.high)))] : [],
    );
  }

  private normStatements(at: IntLike): Code[] {
    const [plain, norms] = [this.plainNorms(at), this.squaredNorms(at)];
    return this.rows.map((field, i) => {
      const row = field(at);
      // Well inside a band, as on the axis of a cone, there may be no gradient. None is needed there.
      const clear = (): Code =>
        unless(
          plain[i].below(Infinity),
          [plain[i], ...row].map((slot) => slot.set(0)),
        );
      return [
        plain[i].set(dot(row, row)),
        this.bands[i] ? clear() : [],
        norms[i].set(plain[i].max(this.leastSquaredNorms[i])),
      ];
    });
  }

  private factorStatements(at: IntLike): Code[] {
    const { earlier, columns } = this;
    const rows = this.rows.map((row) => row(at));
    const lower = this.lower.map((row) => row(at));
    const [norms, inversePivots] = [this.squaredNorms(at), this.inversePivots(at)];
    const plain = this.plainNorms(at);
    // The entries of L·D in the row being worked on; the multipliers are free meanwhile.
    const unscaled = this.multipliers;
    return earlier.flatMap((positions, i) => {
      const entryAt = new Map(columns[i].map((column, k) => [column, rows[i][k]]));
      const inRow = new Set(positions);
      const offDiagonal = positions.map((j, k) => {
        const product = columns[j].flatMap((column, c) => entryAt.get(column)?.mul(rows[j][c]) ?? []);
        const known = earlier[j].flatMap((p, c) => (inRow.has(p) ? unscaled[p].mul(lower[j][c]) : []));
        return [
          unscaled[j].set(less(sum(product), known)),
          lower[i][k].set(unscaled[j].mul(inversePivots[j])),
        ];
      });
      const diagonal = plain[i].add(norms[i].mul(this.damping)).add(SMALLEST_PIVOT);
      const known = positions.map((j, k) => unscaled[j].mul(lower[i][k]));
      return [...offDiagonal, inversePivots[i].set((this.held[i] ?? real(1)).div(less(diagonal, known)))];
    });
  }

  private solveStatements(at: IntLike, out: IntLike): Code[] {
    const { earlier, multipliers: y } = this;
    const lower = this.lower.map((row) => row(at));
    const inversePivots = this.inversePivots(at);
    const later = earlier.map((): Real[] => []);
    const result = this.workspace.vectors.at(out);
    const contributions = result.map((): Real[] => []);
    const forward = earlier.flatMap((positions, i) => {
      // The most recently computed term is subtracted last, so that the others need not wait for it.
      positions.forEach((j, k) => later[j].unshift(lower[i][k].mul(y[i])));
      this.rows[i](at).forEach((entry, k) => contributions[this.columns[i][k]].push(entry.mul(y[i])));
      const known = positions.map((j, k) => lower[i][k].mul(y[j]));
      return known.length ? [y[i].set(less(y[i], known))] : [];
    });
    const backward = assign(y, (i) => less(y[i].mul(inversePivots[i]), later[i])).reverse();
    return [...forward, ...backward, ...assign(result, (column) => sum(contributions[column]))];
  }
}

function less(value: Real, terms: readonly Real[]): Real {
  if (!terms.length) return value;
  return (terms.length > 1 ? value.sub(sum(terms.slice(0, -1))) : value).sub(terms[terms.length - 1]);
}
