import type { Code } from '../../wasm/encoding.ts';
import { addressOf } from '../../wasm/layout.ts';
import { assign, give, unless, when } from '../../wasm/statements.ts';
import {
  all,
  dot,
  real,
  sum,
  type Int,
  type IntLike,
  type IntSlot,
  type Real,
  type RealSlot,
} from '../../wasm/values.ts';
import type { SparseJacobian } from './jacobian.ts';
import type { Projection } from './projection.ts';
import { MEETING_GAP, PROJECTED, SIDESTEP } from './tolerances.ts';
import type { Workspace } from './workspace.ts';

/** In radians, nearly: how far the manifold may turn along one chord. */
const LARGEST_BEND = 0.7;
/** The least cosine between the normals at the two ends of a chord. */
const LEAST_AGREEMENT = 0.5;
/** What one Newton iteration from a chord's midpoint must reduce the residual to. */
const CONTRACTION = 0.15;
/** Each half of a bisected chord must be shorter than this share of it. */
const SHRINKAGE = 0.9;
const DEEPEST_BISECTION = 40;
const MOST_BISECTIONS = 300;
const GOLDEN_RATIO = (1 + Math.sqrt(5)) / 2;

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

  private readonly isOneSheet: (from: IntLike, to: IntLike) => Int;
  private readonly chord: number;
  private readonly squaredLength: RealSlot;
  private readonly midpoints: number;
  private readonly splitsLeft: IntSlot;

  constructor(
    private readonly workspace: Workspace,
    jacobian: SparseJacobian,
    private readonly projection: Projection,
  ) {
    const { module, vectors, frame, delta } = workspace;
    const { rows, multipliers, squaredNorms, residuals } = jacobian;
    const inverseNorms = frame.reals(rows.length);
    const probe = frame.reals(jacobian.coupled ? vectors.variables.length : 0);
    const chord = (this.chord = vectors.reserve());
    const squaredLength = (this.squaredLength = workspace.real());
    this.midpoints = workspace.reserveFrames(DEEPEST_BISECTION);
    this.splitsLeft = workspace.int();

    // Branches of a coupled system can be close although every single gradient agrees. J⁺ of a fixed irregular
    // vector is dominated by the weakest direction, which reverses from one such branch to the other.
    this.survey = module.macro(1, (at) => {
      const [norms, inverses] = [squaredNorms(at), inverseNorms(at)];
      const normalised = assign(inverses, (i) => real(1).div(norms[i].add(Number.MIN_VALUE).sqrt()));
      if (!jacobian.coupled) return normalised;
      const irregular = assign(multipliers, (i) =>
        norms[i].mul(inverses[i]).mul((((i + 1) ** 2 * GOLDEN_RATIO) % 2) - 1),
      );
      return [...normalised, ...irregular, jacobian.solve(at, addressOf(probe, at))];
    });

    const [slopeFrom, slopeTo, bendLimit, twist] = [1, 2, 3, 4].map(() => workspace.real());
    const agree = workspace.int();
    const compareRows = module.macro(2, (from, to) => {
      const [inverseFrom, inverseTo, along] = [inverseNorms(from), inverseNorms(to), vectors.at(chord)];
      return rows.map((row, i) => {
        const cosine = dot(row(from), row(to)).mul(inverseFrom[i]).mul(inverseTo[i]);
        return [
          slopeFrom.set(jacobian.rowTimes(i, from, along).mul(inverseFrom[i])),
          slopeTo.set(jacobian.rowTimes(i, to, along).mul(inverseTo[i])),
          // On one sheet the two slopes cancel to third order. A hop leaves twice its height.
          twist.increase(slopeFrom.add(slopeTo).square()),
          agree.set(
            all([agree, slopeFrom.sub(slopeTo).square().atMost(bendLimit), cosine.above(LEAST_AGREEMENT)]),
          ),
        ];
      });
    });
    this.isGentle = module.define({ takes: ['int', 'int'], gives: 'int' }, (locals, from, to) => {
      const [a, b, overlap] = [addressOf(probe, from), addressOf(probe, to), locals.real()];
      const probesAgree = (): Code => [
        overlap.set(vectors.dot(a, b)),
        unless(
          overlap.mul(overlap.abs()).above(
            vectors
              .dot(a, a)
              .mul(vectors.dot(b, b))
              .mul(LEAST_AGREEMENT ** 2),
          ),
          give(0),
        ),
      ];
      return [
        this.measure(from, to),
        bendLimit.set(squaredLength.mul(LARGEST_BEND ** 2)),
        twist.set(0),
        agree.set(1),
        compareRows(from, to),
        jacobian.coupled ? probesAgree() : [],
        give(agree.bitAnd(twist.atMost(bendLimit.mul(0.25)))),
      ];
    });

    const middle = workspace.reserveFrames();
    const correction = addressOf(projection.shift, middle);
    const errorAtMiddle = module.define({ takes: ['int'], gives: 'real' }, (_, from) => {
      const inverses = inverseNorms(from);
      return [
        jacobian.evaluateResiduals(middle),
        residuals(middle).map((value, i) => multipliers[i].set(value)),
        give(sum(multipliers.map((value, i) => value.mul(inverses[i]).square()))),
      ];
    });
    this.isOneSheet = module.define({ takes: ['int', 'int'], gives: 'int' }, (locals, from, to) => {
      const [error, negligible] = [locals.real(), delta.mul(4 * PROJECTED).square()];
      return [
        unless(this.isGentle(from, to).and(twist.atMost(delta.mul(SIDESTEP).square())), give(0)),
        // Two flat sheets can lie end to end, so the manifold must also be there in the middle.
        vectors.combine(middle, from, 0.5, chord),
        error.set(errorAtMiddle(from)),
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
    const { module, vectors, frame, delta } = this.workspace;
    const { squaredLength, splitsLeft, midpoints } = this;
    const [split, implement] = module.declare({ takes: ['int', 'int', 'int'], gives: 'int' });
    implement((locals, from, to, midpoint) => {
      const [whole, meeting] = [locals.real(), locals.int()];
      const shrinks = (a: Int, b: Int): Code => [
        this.measure(a, b),
        unless(squaredLength.below(whole.mul(SHRINKAGE ** 2)), give(0)),
      ];
      const sound = meeting.or(
        handler ? handler.fits(whole).and(this.isOneSheet(from, to)) : this.isOneSheet(from, to),
      );
      return [
        this.measure(from, to),
        whole.set(squaredLength),
        meeting.set(whole.atMost(delta.mul(MEETING_GAP).square())),
        when(handler ? sound.and(handler.refuses(from, to).not()) : sound, give(1)),
        splitsLeft.increase(-1),
        when(
          meeting.or(splitsLeft.below(0)).or(midpoint.equals(midpoints + DEEPEST_BISECTION * frame.size)),
          give(0),
        ),
        vectors.combine(midpoint, from, 0.5, this.chord),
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

  private measure(from: Int, to: Int): Code {
    const { vectors } = this.workspace;
    return [
      vectors.combine(this.chord, to, -1, from),
      this.squaredLength.set(vectors.dot(this.chord, this.chord)),
    ];
  }
}
