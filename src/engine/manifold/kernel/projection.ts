import type { Code } from '../../wasm/encoding.ts';
import { addressOf, type Field } from '../../wasm/layout.ts';
import { assign, forever, give, repeat, unless, when } from '../../wasm/statements.ts';
import { all, dot, real, sum, type Int, type IntLike, type Real, type RealSlot } from '../../wasm/values.ts';
import { ActiveSet } from './active-set.ts';
import type { SparseJacobian } from './jacobian.ts';
import type { Workspace } from './workspace.ts';

const MOST_ITERATIONS = 24;
const CHORD_ITERATIONS = 2;

/** What `projectAlong` gives when an inequality turned the point aside. */
export const DEFLECTED = 2;

/** Newton's method onto the manifold. */
export class Projection {
  /** J⁺F: what Newton's next iteration subtracts from the point. */
  readonly shift: Field<RealSlot[]>;
  readonly bands: ActiveSet;
  /** Projection ends when the correction is shorter than this. */
  readonly precision: RealSlot;
  /** How far off a projected point may be, and one that was only polished. */
  readonly accepted: RealSlot;
  readonly polished: RealSlot;
  /**
   * Equations that disagree by their rounding have no common zero, only a valley of least squares. So a point that
   * is close enough is also kept when its squared correction is over `stalling` times the last, or over `wandering`.
   */
  readonly stalling: RealSlot;
  readonly wandering: RealSlot;
  readonly leastDamping: RealSlot;
  /**
   * Redundant equations disagree off the manifold, so damping grows with the squared residual by this factor
   * (Levenberg–Marquardt), and convergence stays quadratic.
   */
  readonly dampingGrowth: RealSlot;

  /** Fills the frame at its point: F, J, the factor and the shift. Of the bands, only the thin ones count. */
  readonly linearise: (frame: IntLike) => Code;
  /** Whether each residual over its gradient's norm is within the tolerance. */
  readonly isWithin: (frame: IntLike, tolerance: Real) => Int;
  /** Moves the frame's point to the manifold by the shortest corrections, and leaves the frame filled. */
  readonly project: (frame: IntLike) => Int;
  /**
   * Chord iterations with the factor of a nearby frame. They cost a fraction of Newton's, fill in nothing but the
   * point, and give up unless the guess was good.
   */
  readonly polish: (frame: IntLike, guide: IntLike) => Int;
  /** Removes the part of a vector that is normal to the manifold. */
  readonly toTangent: (frame: IntLike, vector: IntLike) => Code;

  /** `(frame)`: the residuals of the equations as the right-hand side. */
  private readonly takeResiduals: (frame: IntLike) => Code;
  /** The factor and the shift of an evaluated frame, with the bands that are engaged. */
  private readonly complete: (frame: IntLike) => Code;

  constructor(
    private readonly workspace: Workspace,
    private readonly jacobian: SparseJacobian,
  ) {
    const { module, vectors } = workspace;
    const { multipliers, residuals, squaredNorms } = jacobian;
    const shift = (this.shift = workspace.frame.reals(vectors.variables.length));
    const bands = (this.bands = new ActiveSet(workspace, jacobian));
    [this.precision, this.accepted, this.stalling, this.wandering] = [1, 2, 3, 4].map(() => workspace.real());
    [this.leastDamping, this.dampingGrowth, this.polished] = [1, 2, 3].map(() => workspace.real());

    const squaredError = (frame: IntLike, gradientsAt: IntLike): Real => {
      const norms = squaredNorms(gradientsAt);
      return sum(residuals(frame).map((value, i) => value.square().div(norms[i].add(Number.MIN_VALUE))));
    };
    this.takeResiduals = module.macro(1, (frame) => {
      const values = residuals(frame);
      return assign(multipliers, (i) => (jacobian.bands[i] ? real(0) : values[i]));
    });
    this.complete = module.macro(1, (frame) => {
      const growth = this.dampingGrowth.mul(squaredError(frame, frame));
      return [
        jacobian.damping.set(this.leastDamping),
        jacobian.coupled ? when(this.dampingGrowth.above(0), jacobian.damping.increase(growth)) : [],
        jacobian.factor(frame),
        this.takeResiduals(frame),
        bands.aim(frame, frame),
        jacobian.solve(frame, addressOf(shift, frame)),
      ];
    });
    this.linearise = (frame) => [jacobian.evaluate(frame), bands.disengage(), this.complete(frame)];
    module.define({ name: 'linearise', takes: ['int'] }, (_, frame) => this.linearise(frame));
    const correct = module.define({ name: 'correct', takes: ['int'] }, (_, frame) => [
      jacobian.evaluate(frame),
      bands.update(frame),
      this.complete(frame),
      bands.keepForces(),
    ]);

    const residualTest = { takes: ['int', 'int', 'real'], gives: 'int' } as const;
    const areSmall = module.define(residualTest, (_, frame, gradientsAt, tolerance) => {
      const norms = squaredNorms(gradientsAt);
      // An exact zero counts even where the gradient is undefined, as at the apex of a cone.
      const small = (value: Real, i: number): Int =>
        value.square().atMost(norms[i].mul(tolerance)).bitOr(value.equals(0));
      return [tolerance.set(tolerance.square()), give(all(residuals(frame).map(small)))];
    });
    this.isWithin = (frame, tolerance) => areSmall(frame, frame, tolerance);

    this.project = module.define({ name: 'project', takes: ['int'], gives: 'int' }, (locals, frame) => {
      const withoutWalls = bands.isEmpty
        ? []
        : when(bands.deflected, [bands.disengage(), this.complete(frame)]);
      const iteration = this.newton(frame, [locals.real(), locals.real()], correct(frame), withoutWalls);
      return [iteration.begin, repeat(locals.int(), MOST_ITERATIONS, iteration.step), give(0)];
    });
    this.defineProjectionAlong();

    this.polish = module.define({ takes: ['int', 'int'], gives: 'int' }, (locals, frame, guide) => {
      const left = locals.int();
      return [
        left.set(CHORD_ITERATIONS),
        bands.reset(),
        forever([
          jacobian.evaluateResiduals(frame),
          when(areSmall(frame, guide, this.polished).bitAnd(bands.allHold(frame)), give(1)),
          unless(left, give(0)),
          left.increase(-1),
          this.takeResiduals(frame),
          bands.update(frame),
          bands.aim(frame, guide),
          jacobian.solve(guide, addressOf(shift, frame)),
          vectors.combine(frame, frame, -1, addressOf(shift, frame)),
        ]),
      ];
    });

    module.define({ name: 'deviation', takes: ['int', 'int'], gives: 'real' }, (_, frame, chart) => [
      jacobian.evaluateResiduals(frame),
      give(squaredError(frame, chart).sqrt()),
    ]);

    const normalPart = vectors.reserve();
    this.toTangent = module.define({ name: 'toTangent', takes: ['int', 'int'] }, (_, frame, vector) => {
      const components = vectors.at(vector);
      const products = assign(multipliers, (i) => jacobian.rowTimes(i, frame, components));
      return [
        module.inPieces([frame, vector], products),
        jacobian.solve(frame, normalPart),
        vectors.combine(vector, vector, -1, normalPart),
      ];
    });
  }

  /** Newton's iteration, which runs `finish` and returns when it has converged or failed. */
  private newton(
    frame: Int,
    [size, before]: readonly RealSlot[],
    correction: Code,
    finish: Code,
  ): { begin: Code; step: Code } {
    const { vectors } = this.workspace;
    const { bands } = this;
    const shift = addressOf(this.shift, frame);
    const isClose = this.isWithin(frame, this.accepted);
    const isStuck = size.above(before.mul(this.stalling).min(this.wandering)).and(isClose);
    return {
      begin: [before.set(Infinity), bands.reset()],
      step: [
        correction,
        bands.isEmpty ? [] : when(bands.changed, [before.set(Infinity), bands.changed.set(0)]),
        size.set(vectors.dot(shift, shift)),
        when(size.atMost(this.precision.square()).or(isStuck), [finish, give(isClose)]),
        unless(size.below(before), give(0)),
        before.set(size),
        vectors.combine(frame, frame, -1, shift),
      ],
    };
  }

  /**
   * Defines `projectAlong(frame, chart)`, which projects along the normals of a chart's frame: ψ of Zahradník's
   * Eq. 4.3. The chart's factor serves every iteration. Each row is rescaled by how its gradient has changed, which
   * for one equation is exactly Newton's method.
   */
  private defineProjectionAlong(): void {
    const { jacobian, bands } = this;
    const { module } = this.workspace;
    const { multipliers, rows, held } = jacobian;
    const rescale = module.macro(2, (frame, chart) => {
      const [norms, plain] = [jacobian.squaredNorms(chart), jacobian.plainNorms(chart)];
      const overlap = (i: number): Real =>
        dot(rows[i](frame), rows[i](chart)).add(norms[i].sub(plain[i])).add(Number.MIN_VALUE);
      return assign(multipliers, (i) => (held[i] ? real(0) : multipliers[i].mul(norms[i]).div(overlap(i))));
    });
    module.define({ name: 'projectAlong', takes: ['int', 'int'], gives: 'int' }, (locals, frame, chart) => {
      const correction = [
        jacobian.evaluate(frame),
        this.takeResiduals(frame),
        bands.update(frame),
        bands.aim(frame, frame),
        rescale(frame, chart),
        jacobian.solve(chart, addressOf(this.shift, frame)),
      ];
      const deflect = when(
        bands.deflected.and(bands.allHold(frame).not()),
        give(this.project(frame).mul(DEFLECTED)),
      );
      const finish = [bands.isEmpty ? [] : deflect, bands.disengage(), this.complete(frame)];
      const iteration = this.newton(frame, [locals.real(), locals.real()], correction, finish);
      return [iteration.begin, repeat(locals.int(), 2 * MOST_ITERATIONS, iteration.step), give(0)];
    });
  }
}
