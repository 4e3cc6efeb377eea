import type { Code } from '../../wasm/encoding.ts';
import { addressOf } from '../../wasm/layout.ts';
import { assign, give, unless, when } from '../../wasm/statements.ts';
import { real, sum, type Int, type IntLike, type IntSlot, type Real } from '../../wasm/values.ts';
import type { SparseJacobian } from './jacobian.ts';
import { Normals } from './normals.ts';
import type { Projection } from './projection.ts';
import { SIDESTEP } from './tolerances.ts';
import type { Workspace } from './workspace.ts';

/** What one Newton iteration from a chord's midpoint must reduce the residual to. */
const CONTRACTION = 0.15;
/** Each half of a bisected chord must be shorter than this share of it. */
const SHRINKAGE = 0.9;
const DEEPEST_BISECTION = 40;
const MOST_BISECTIONS = 300;

/** What `bisection` does with the pieces that it finds. */
export interface PieceHandler {
  /** Whether a piece of this squared length may be kept. */
  fits(squaredLength: Real): Int;
  /** Takes a piece that lies on one sheet, or is true if it must be split further. */
  refuses(from: Int, to: Int): Int;
  /** Whether a new midpoint is unusable. */
  rejects(midpoint: Int): Int;
}

/** Tells whether two points are joined along the manifold, or lie on sheets that only come close. */
export class Continuity {
  /** Adds the normals to a linearised frame. The other tests need it done. */
  readonly survey: (frame: IntLike) => Code;
  /** A quick test: the normals agree, and the chord is nearly tangent at both ends. */
  readonly isGentle: (from: IntLike, to: IntLike) => Int;

  readonly normals: Normals;

  private readonly isOneSheet: (from: IntLike, to: IntLike) => Int;
  private readonly midpoints: number;
  private readonly splitsLeft: IntSlot;

  constructor(
    private readonly workspace: Workspace,
    jacobian: SparseJacobian,
    private readonly projection: Projection,
  ) {
    const { module, vectors, delta } = workspace;
    const { multipliers, residuals, held } = jacobian;
    const normals = (this.normals = new Normals(workspace, jacobian));
    const { inverseNorms, chord, twist } = normals;
    ({ survey: this.survey, isGentle: this.isGentle } = normals);
    this.midpoints = workspace.reserveFrames(DEEPEST_BISECTION);
    this.splitsLeft = workspace.int();

    const middle = workspace.reserveFrames();
    const correction = addressOf(projection.shift, middle);
    const errorAtMiddle = module.define({ takes: ['int'], gives: 'real' }, (_, from) => {
      const [inverses, values] = [inverseNorms(from), residuals(middle)];
      return [
        jacobian.evaluateResiduals(middle),
        assign(multipliers, (i) => (held[i] ? real(0) : values[i])),
        give(sum(multipliers.map((value, i) => value.mul(inverses[i]).square()))),
      ];
    });
    this.isOneSheet = module.define({ takes: ['int', 'int'], gives: 'int' }, (locals, from, to) => {
      const [error, negligible] = [locals.real(), workspace.meetingGap.mul(0.5).square()];
      return [
        unless(this.isGentle(from, to).and(twist.atMost(delta.mul(SIDESTEP).square())), give(0)),
        // Two flat sheets can lie end to end, so the manifold must also be there in the middle.
        vectors.combine(middle, from, 0.5, chord),
        error.set(errorAtMiddle(from)),
        unless(normals.areBandsAsForecast(middle), give(0)),
        when(error.atMost(negligible), give(1)),
        jacobian.solve(from, correction),
        vectors.combine(middle, middle, -1, correction),
        give(errorAtMiddle(from).atMost(error.mul(CONTRACTION ** 2).add(negligible))),
      ];
    });
  }

  /**
   * Defines a test that splits a chord at projected midpoints until each piece lies on one sheet or spans
   * a point where sheets meet. Between sheets that do not meet, the pieces stop shrinking and it fails.
   */
  bisection(handler?: PieceHandler): (from: IntLike, to: IntLike) => Int {
    const { module, vectors, frame, meetingGap } = this.workspace;
    const { normals, splitsLeft, midpoints } = this;
    const { squaredLength } = normals;
    const [split, implement] = module.declare({ takes: ['int', 'int', 'int'], gives: 'int' });
    implement((locals, from, to, midpoint) => {
      const [whole, meeting] = [locals.real(), locals.int()];
      const shrinks = (a: Int, b: Int): Code => [
        normals.measure(a, b),
        unless(squaredLength.below(whole.mul(SHRINKAGE ** 2)), give(0)),
      ];
      const sound = meeting.or(
        handler ? handler.fits(whole).and(this.isOneSheet(from, to)) : this.isOneSheet(from, to),
      );
      return [
        normals.measure(from, to),
        whole.set(squaredLength),
        meeting.set(whole.atMost(meetingGap.square())),
        when(handler ? sound.and(handler.refuses(from, to).not()) : sound, give(1)),
        splitsLeft.increase(-1),
        when(
          meeting.or(splitsLeft.below(0)).or(midpoint.equals(midpoints + DEEPEST_BISECTION * frame.size)),
          give(0),
        ),
        vectors.combine(midpoint, from, 0.5, normals.chord),
        unless(this.projection.project(midpoint), give(0)),
        handler ? when(handler.rejects(midpoint), give(0)) : [],
        shrinks(from, midpoint),
        shrinks(midpoint, to),
        this.survey(midpoint),
        give(
          split(from, midpoint, midpoint.add(frame.size)).and(split(midpoint, to, midpoint.add(frame.size))),
        ),
      ];
    });
    return module.define({ takes: ['int', 'int'], gives: 'int' }, (_, from, to) => [
      splitsLeft.set(MOST_BISECTIONS),
      give(split(from, to, midpoints)),
    ]);
  }
}
