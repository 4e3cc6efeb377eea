import type { Band } from '../../problem/system.ts';
import type { Code } from '../../wasm/encoding.ts';
import { when } from '../../wasm/statements.ts';
import { all, choose, real, type Int, type IntLike, type IntSlot, type RealSlot } from '../../wasm/values.ts';
import type { SparseJacobian } from './jacobian.ts';
import type { Workspace } from './workspace.ts';

/** The share of its width, either side of the middle, in which a thin guide is left alone. */
const CORE = 1 / 8;

interface Entry {
  readonly row: number;
  readonly band: Band;
  /** The limits beyond which the band is engaged. */
  readonly low: number;
  readonly high: number;
  /** +1 or −1 while the band is engaged at its high or low limit, or else 0. */
  readonly side: RealSlot;
  /** The Lagrange multiplier of the last correction. */
  readonly force: RealSlot;
}

/**
 * Which inequalities a projection treats as equations. A band that a point leaves is engaged, and aimed at just inside
 * that limit until it pulls outwards. A thin band keeps its row of the Jacobian even while it holds.
 */
export class ActiveSet {
  /** As a distance: how far inside a limit a point is put at least. */
  readonly leastInset: RealSlot;
  /** The same as a share of the width, for thin bands and guides. */
  readonly insetShare: RealSlot;
  /** Set when a band is engaged or released. */
  readonly changed: IntSlot;
  /** Whether a band that is not thin was engaged since the last `reset`. */
  readonly deflected: IntSlot;

  readonly reset: () => Code;
  /** Leaves only the thin bands in the factorisation. */
  readonly disengage: () => Code;
  /** `(frame)`: engages and releases bands by the frame's levels. */
  readonly update: (...frames: IntLike[]) => Code;
  /** `(frame, gradientsAt)`: writes the bands' part of the right-hand side. */
  readonly aim: (...frames: IntLike[]) => Code;
  /** After a solve. */
  readonly keepForces: () => Code;

  private readonly entries: Entry[];

  constructor(
    workspace: Workspace,
    private readonly jacobian: SparseJacobian,
  ) {
    const { module } = workspace;
    const { multipliers, held } = jacobian;
    [this.leastInset, this.insetShare] = [workspace.real(), workspace.real()];
    [this.changed, this.deflected] = [workspace.int(), workspace.int()];
    const entries = (this.entries = jacobian.bands.flatMap((band, row) => {
      if (!band || band.guided) return [];
      const margin = band.guide && band.thin ? (0.5 - CORE) * (band.high - band.low) : 0;
      const [side, force] = [workspace.real(), workspace.real()];
      return [{ row, band, low: band.low + margin, high: band.high - margin, side, force }];
    }));
    const wanted = workspace.real();

    this.disengage = module.macro(0, () =>
      entries.map(({ row, side }) => [side.set(0), held[row]?.set(0) ?? []]),
    );
    this.reset = () => (entries.length ? [this.disengage(), this.deflected.set(0)] : []);
    this.update = module.macro(1, (frame) => {
      const levels = jacobian.levels(frame);
      return entries.map(({ row, band, low, high, side, force }) => [
        wanted.set(band.thin ? side : choose(side.mul(force).below(0), 0, side)),
        when(levels[row].above(high), wanted.set(1)),
        when(levels[row].below(low), wanted.set(-1)),
        when(wanted.abs().equals(side.abs()).not(), [
          this.changed.set(1),
          band.thin ? [] : this.deflected.set(1),
        ]),
        side.set(wanted),
        held[row]?.set(wanted.abs()) ?? [],
      ]);
    });
    this.aim = module.macro(2, (frame, gradientsAt) => {
      const [levels, norms] = [jacobian.levels(frame), jacobian.squaredNorms(gradientsAt)];
      return entries.map(({ row, band: { low, high, thin, guide }, side }) => {
        const width = high - low;
        const generous = thin && guide ? real(width) : thin || guide ? this.insetShare.mul(width) : 0;
        const inset = norms[row]
          .sqrt()
          .mul(this.leastInset)
          .max(generous)
          .min(width / 2);
        const beyond = levels[row].sub(choose(side.above(0), high, low)).add(side.mul(inset));
        return multipliers[row].set(choose(side.equals(0), 0, beyond));
      });
    });
    this.keepForces = module.macro(0, () =>
      entries.flatMap(({ row, band, force }) => (band.thin ? [] : [force.set(multipliers[row])])),
    );
  }

  get isEmpty(): boolean {
    return !this.entries.length;
  }

  /** Whether no band would be engaged at the frame. */
  allHold(frame: IntLike): Int {
    const levels = this.jacobian.levels(frame);
    return all(
      this.entries.map(({ row, low, high }) => levels[row].atLeast(low).bitAnd(levels[row].atMost(high))),
    );
  }
}
