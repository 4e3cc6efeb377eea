import type { Code } from '../../wasm/encoding.ts';
import { addressOf, type Field } from '../../wasm/layout.ts';
import { assign, forever, give, repeat, unless, when } from '../../wasm/statements.ts';
import { all, dot, sum, type Int, type IntLike, type Real, type RealSlot } from '../../wasm/values.ts';
import type { SparseJacobian } from './jacobian.ts';
import { PROJECTED } from './tolerances.ts';
import type { Workspace } from './workspace.ts';

const MOST_ITERATIONS = 24;
const CHORD_ITERATIONS = 2;

/** Newton's method onto the manifold. */
export class Projection {
  /** J⁺F: what Newton's next iteration subtracts from the point. */
  readonly shift: Field<RealSlot[]>;
  /** Projection ends when the correction is shorter than this. */
  readonly precision: RealSlot;
  readonly leastDamping: RealSlot;
  /**
   * Redundant equations disagree off the manifold, so damping grows with the squared residual by this factor
   * (Levenberg–Marquardt), and convergence stays quadratic.
   */
  readonly dampingGrowth: RealSlot;

  /** Fills the frame at its point: F, J, the factor and the shift. */
  readonly linearise: (frame: IntLike) => Code;
  /** Whether each residual over its gradient's norm is within the tolerance. */
  readonly isWithin: (frame: IntLike, tolerance: Real) => Int;
  /** Moves the frame's point to the manifold by the shortest corrections, and leaves the frame filled. */
  readonly project: (frame: IntLike) => Int;
  /** The same along the normals of a chart's frame: ψ of Zahradník's Eq. 4.3. */
  readonly projectAlong: (frame: IntLike, chart: IntLike) => Int;
  /**
   * Chord iterations with the factor of a nearby frame. They cost a fraction of Newton's, fill in nothing but the
   * point, and give up unless the guess was good.
   */
  readonly polish: (frame: IntLike, guide: IntLike) => Int;
  /** Removes the part of a vector that is normal to the manifold. */
  readonly toTangent: (frame: IntLike, vector: IntLike) => Code;

  constructor(workspace: Workspace, jacobian: SparseJacobian) {
    const { module, vectors, delta } = workspace;
    const { multipliers, residuals, squaredNorms, rows } = jacobian;
    const shift = (this.shift = workspace.frame.reals(vectors.variables.length));
    this.precision = workspace.real();
    this.leastDamping = workspace.real();
    this.dampingGrowth = workspace.real();

    const squaredError = (frame: IntLike, gradientsAt: IntLike): Real => {
      const norms = squaredNorms(gradientsAt);
      return sum(residuals(frame).map((value, i) => value.square().div(norms[i].add(Number.MIN_VALUE))));
    };
    const complete = module.macro(1, (frame) => {
      const values = residuals(frame);
      const growth = this.dampingGrowth.mul(squaredError(frame, frame));
      const growing = when(this.dampingGrowth.above(0), jacobian.damping.increase(growth));
      return [
        jacobian.coupled ? [jacobian.damping.set(this.leastDamping), growing] : [],
        jacobian.factor(frame),
        assign(multipliers, (i) => values[i]),
        jacobian.solve(frame, addressOf(shift, frame)),
      ];
    });
    this.linearise = (frame) => [jacobian.evaluate(frame), complete(frame)];
    module.define({ name: 'linearise', takes: ['int'] }, (_, frame) => this.linearise(frame));

    const residualTest = { takes: ['int', 'int', 'real'], gives: 'int' } as const;
    const areSmall = module.define(residualTest, (_, frame, gradientsAt, tolerance) => {
      const norms = squaredNorms(gradientsAt);
      // An exact zero counts even where the gradient is undefined, as at the apex of a cone.
      const small = (value: Real, i: number): Int =>
        value.square().atMost(norms[i].mul(tolerance)).bitOr(value.equals(0));
      return [tolerance.set(tolerance.square()), give(all(residuals(frame).map(small)))];
    });
    this.isWithin = (frame, tolerance) => areSmall(frame, frame, tolerance);

    const newton = (frame: Int, size: RealSlot, before: RealSlot, correction: Code, finish: Code): Code => [
      correction,
      size.set(vectors.dot(addressOf(shift, frame), addressOf(shift, frame))),
      when(size.atMost(this.precision.square()), [finish, give(this.isWithin(frame, delta.mul(PROJECTED)))]),
      unless(size.below(before), give(0)),
      before.set(size),
      vectors.combine(frame, frame, -1, addressOf(shift, frame)),
    ];

    this.project = module.define({ name: 'project', takes: ['int'], gives: 'int' }, (locals, frame) => {
      const [size, before] = [locals.real(), locals.real()];
      const iteration = newton(frame, size, before, this.linearise(frame), []);
      return [before.set(Infinity), repeat(locals.int(), MOST_ITERATIONS, iteration), give(0)];
    });

    // The chart's factor serves every iteration. Each row is rescaled by how its gradient has changed,
    // which for one equation is exactly Newton's method.
    const rescale = module.macro(2, (frame, chart) => {
      const [values, norms] = [residuals(frame), squaredNorms(chart)];
      const overlap = (i: number): Real => dot(rows[i](frame), rows[i](chart)).add(Number.MIN_VALUE);
      return assign(multipliers, (i) => values[i].mul(norms[i]).div(overlap(i)));
    });
    const alongChart = { name: 'projectAlong', takes: ['int', 'int'], gives: 'int' } as const;
    this.projectAlong = module.define(alongChart, (locals, frame, chart) => {
      const [size, before] = [locals.real(), locals.real()];
      const correction = [
        jacobian.evaluate(frame),
        rescale(frame, chart),
        jacobian.solve(chart, addressOf(shift, frame)),
      ];
      const iteration = newton(frame, size, before, correction, complete(frame));
      return [before.set(Infinity), repeat(locals.int(), 2 * MOST_ITERATIONS, iteration), give(0)];
    });

    const takeResiduals = module.macro(1, (frame) => {
      const values = residuals(frame);
      return assign(multipliers, (i) => values[i]);
    });
    this.polish = module.define({ takes: ['int', 'int'], gives: 'int' }, (locals, frame, guide) => {
      const left = locals.int();
      return [
        left.set(CHORD_ITERATIONS),
        forever([
          jacobian.evaluateResiduals(frame),
          when(areSmall(frame, guide, delta.mul(PROJECTED)), give(1)),
          unless(left, give(0)),
          left.increase(-1),
          takeResiduals(frame),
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
}
