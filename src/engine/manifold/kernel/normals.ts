import type { Band } from '../../problem/system.ts';
import type { Code } from '../../wasm/encoding.ts';
import { addressOf, type Field } from '../../wasm/layout.ts';
import { assign, give, unless, when } from '../../wasm/statements.ts';
import {
  all,
  dot,
  real,
  type Int,
  type IntLike,
  type IntSlot,
  type Real,
  type RealSlot,
} from '../../wasm/values.ts';
import type { SparseJacobian } from './jacobian.ts';
import { SIDESTEP } from './tolerances.ts';
import type { Workspace } from './workspace.ts';

/** In radians, nearly: how far the manifold may turn along one chord. */
const LARGEST_BEND = 0.7;
/** The least cosine between the normals at the two ends of a chord. */
const LEAST_AGREEMENT = 0.5;
const GOLDEN_RATIO = (1 + Math.sqrt(5)) / 2;

/** Where the ends of a chord put a band's level at its middle, and by how much that may be wrong. */
interface Forecast {
  readonly level: RealSlot;
  readonly leeway: RealSlot;
}

/** Compares the normals at the two ends of a chord. */
export class Normals {
  /** Adds the normals to a linearised frame. The tests need it done. */
  readonly survey: (frame: IntLike) => Code;
  /** Whether the normals agree, and the chord is nearly tangent at both ends. It sets `chord` and `twist`. */
  readonly isGentle: (from: IntLike, to: IntLike) => Int;
  readonly inverseNorms: Field<RealSlot[]>;
  /** The address of the last chord, and its squared length. */
  readonly chord: number;
  readonly squaredLength: RealSlot;
  /** On one sheet the slopes at the two ends cancel to third order. A hop leaves twice its height, squared here. */
  readonly twist: RealSlot;
  /** Set where equations are redundant only up to rounding, which leaves weak directions that mean nothing. */
  readonly filtering: IntSlot;

  private readonly forecasts = new Map<number, Forecast>();

  constructor(
    private readonly workspace: Workspace,
    private readonly jacobian: SparseJacobian,
  ) {
    const { module, vectors, frame } = workspace;
    const { rows, multipliers, squaredNorms } = jacobian;
    const inverseNorms = (this.inverseNorms = frame.reals(rows.length));
    const probe = frame.reals(jacobian.coupled ? vectors.variables.length : 0);
    this.chord = vectors.reserve();
    [this.squaredLength, this.twist, this.filtering] = [workspace.real(), workspace.real(), workspace.int()];

    // Branches of a coupled system can be close although every single gradient agrees. J⁺ of a fixed irregular
    // vector is dominated by the weakest direction, which reverses from one such branch to the other.
    const filter = module.macro(1, (at) => {
      if (!jacobian.coupled) return [];
      const components = probe(at);
      const products = assign(multipliers, (i) => jacobian.rowTimes(i, at, components));
      return [...products, jacobian.solve(at, addressOf(probe, at))];
    });
    this.survey = module.macro(1, (at) => {
      const [norms, inverses] = [squaredNorms(at), inverseNorms(at)];
      const normalised = assign(inverses, (i) => real(1).div(norms[i].add(Number.MIN_VALUE).sqrt()));
      if (!jacobian.coupled) return normalised;
      const irregular = assign(multipliers, (i) =>
        norms[i].mul(inverses[i]).mul((((i + 1) ** 2 * GOLDEN_RATIO) % 2) - 1),
      );
      return [
        ...normalised,
        ...irregular,
        jacobian.solve(at, addressOf(probe, at)),
        when(this.filtering, filter(at)),
      ];
    });

    const [bendLimit, agree] = [workspace.real(), workspace.int()];
    const compareRows = this.defineComparison(bendLimit, agree);
    this.isGentle = module.define({ takes: ['int', 'int'], gives: 'int' }, (locals, from, to) => {
      const [a, b, overlap] = [addressOf(probe, from), addressOf(probe, to), locals.real()];
      const probesAgree = (): Code => {
        const least = vectors
          .dot(a, a)
          .mul(vectors.dot(b, b))
          .mul(LEAST_AGREEMENT ** 2);
        return [overlap.set(vectors.dot(a, b)), unless(overlap.mul(overlap.abs()).atLeast(least), give(0))];
      };
      return [
        this.measure(from, to),
        bendLimit.set(this.squaredLength.mul(LARGEST_BEND ** 2)),
        this.twist.set(0),
        agree.set(1),
        compareRows(from, to),
        jacobian.coupled ? when(this.filtering.and(this.isFlat(a, b)).not(), probesAgree()) : [],
        give(agree.bitAnd(this.twist.atMost(bendLimit.mul(0.25)))),
      ];
    });
  }

  measure(from: Int, to: Int): Code {
    const { vectors } = this.workspace;
    return [
      vectors.combine(this.chord, to, -1, from),
      this.squaredLength.set(vectors.dot(this.chord, this.chord)),
    ];
  }

  /** After `isGentle`: whether the bands' levels at the evaluated middle of the chord are what its ends foretold. */
  areBandsAsForecast(middle: IntLike): Int {
    const levels = this.jacobian.levels(middle);
    return all(
      [...this.forecasts].map(([row, { level, leeway }]) => levels[row].sub(level).abs().atMost(leeway)),
    );
  }

  /** A probe is noise where every row is. */
  private isFlat(a: IntLike, b: IntLike): Int {
    const { vectors } = this.workspace;
    return vectors.dot(a, a).min(vectors.dot(b, b)).below(1e-3);
  }

  private defineComparison(bendLimit: RealSlot, agree: IntSlot): (...frames: IntLike[]) => Code {
    const { workspace, jacobian, inverseNorms, twist } = this;
    const { module, vectors, delta } = workspace;
    const [slopeFrom, slopeTo, rise, margin] = [1, 2, 3, 4].map(() => workspace.real());
    jacobian.bands.forEach((band, row) => {
      if (band && !band.thin && !band.guided)
        this.forecasts.set(row, { level: workspace.real(), leeway: workspace.real() });
    });
    return module.macro(2, (from, to) => {
      const ends = [from, to];
      const [inverses, levels] = [ends.map(inverseNorms), ends.map(jacobian.levels)];
      const plain = ends.map(jacobian.plainNorms);
      const along = vectors.at(this.chord);
      const asEquation = (i: number): Code => {
        const cosine = dot(jacobian.rows[i](from), jacobian.rows[i](to))
          .mul(inverses[0][i])
          .mul(inverses[1][i]);
        // A row below its least slope has no direction to speak of.
        const flatness = real(2).sub(
          dot([plain[0][i], plain[1][i]], [inverses[0][i].square(), inverses[1][i].square()]),
        );
        return [
          slopeFrom.set(slopeFrom.sub(rise).mul(inverses[0][i])),
          slopeTo.set(slopeTo.sub(rise).mul(inverses[1][i])),
          twist.increase(slopeFrom.add(slopeTo).square()),
          unless(slopeFrom.sub(slopeTo).square().atMost(bendLimit), agree.set(0)),
          unless(cosine.above(LEAST_AGREEMENT).or(cosine.add(flatness).above(LEAST_AGREEMENT)), agree.set(0)),
        ];
      };
      // A chord that could reach a limit must run along it as along an equation, or it might cross a thin gap.
      const asBand = (i: number, { low, high }: Band, { level, leeway }: Forecast): Code => {
        const [a, b] = [levels[0][i], levels[1][i]];
        const swing: Real = slopeFrom
          .sub(slopeTo)
          .abs()
          .mul(0.25)
          .add(slopeFrom.add(slopeTo).sub(rise.mul(2)).abs());
        return [
          margin.set(
            a
              .min(b)
              .sub(low)
              .min(real(high).sub(a.max(b))),
          ),
          level.set(
            a
              .add(b)
              .mul(0.5)
              .add(slopeFrom.sub(slopeTo).mul(1 / 8)),
          ),
          leeway.set(margin.mul(0.25).max(delta.mul(SIDESTEP).div(inverses[0][i]))),
          unless(swing.atMost(margin), asEquation(i)),
        ];
      };
      return jacobian.bands.map((band, i) => {
        if (band?.guided) return [];
        const forecast = this.forecasts.get(i);
        return [
          slopeFrom.set(jacobian.rowTimes(i, from, along)),
          slopeTo.set(jacobian.rowTimes(i, to, along)),
          rise.set(levels[1][i].sub(levels[0][i])),
          band && forecast ? asBand(i, band, forecast) : asEquation(i),
        ];
      });
    });
  }
}
