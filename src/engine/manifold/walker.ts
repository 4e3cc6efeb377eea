import { addScaled, copy } from '../math/vectors.ts';
import { DEFLECTED } from './kernel/projection.ts';
import { HASTY } from './kernel/validity-checker.ts';
import { ADVANCED, ARRIVED } from './kernel/walking.ts';
import type { Manifold } from './manifold.ts';

/** Stands on the manifold and takes checked steps. Outcomes are those of `kernel/walking.ts`. */
export class Walker {
  /** Where it stands. Angles run on past ±π. */
  readonly position: Float64Array;
  /** Where the last call of `propose…` landed. */
  readonly proposal: Float64Array;

  /** Whether an inequality turned the last proposal along a chart aside. */
  deflected = false;

  private readonly offset: Float64Array;

  constructor(readonly manifold: Manifold) {
    this.position = new Float64Array(manifold.size);
    this.proposal = new Float64Array(manifold.size);
    this.offset = new Float64Array(manifold.size);
    const { reals } = manifold.memory;
    const { longestReach, approach } = manifold.kernel.walking;
    reals[longestReach.index] = reals[approach.index] = manifold.shortOfHalfTurn(manifold.delta);
  }

  /** From now on steps also get the costly checks that otherwise wait until a path is found. */
  becomeCareful(): void {
    this.manifold.memory.ints[this.manifold.kernel.walking.careful.index] = 1;
  }

  standAt(point: Float64Array, offset = 0): void {
    const { manifold } = this;
    const { reach, longestReach } = manifold.kernel.walking;
    copy(this.position, point, offset);
    manifold.functions.standAt(manifold.write(manifold.kernel.scratchVector, this.position));
    manifold.memory.reals[reach.index] = manifold.memory.reals[longestReach.index];
  }

  /** Projects a guess by the shortest corrections. */
  propose(guess: Float64Array): boolean {
    return this.keepProposal(this.manifold.functions.project(this.writeNext(guess)));
  }

  /** Makes the chart at `centre` the one that `proposeAlongChart` and `deviation` use. */
  useChart(centres: Float64Array, offset: number): void {
    const { manifold } = this;
    manifold.functions.linearise(manifold.write(manifold.kernel.chartFrame, centres, offset));
  }

  /** Projects a guess at right angles to the chart, which keeps its chart coordinates. */
  proposeAlongChart(guess: Float64Array): boolean {
    const { functions, kernel } = this.manifold;
    return this.keepProposal(functions.projectAlong(this.writeNext(guess), kernel.chartFrame));
  }

  /** Proposes a point that is on the manifold already. */
  proposeExactly(point: Float64Array): void {
    this.manifold.metric.difference(this.position, point, this.offset);
    copy(this.proposal, this.position);
    addScaled(this.proposal, 1, this.offset);
    this.manifold.functions.linearise(this.writeNext(this.proposal));
  }

  /** Steps to the proposal if that is sound: `ADVANCED`, `BLOCKED`, `GRAZED` or `IRREGULAR`. */
  take(): number {
    return this.follow(this.manifold.functions.take(0));
  }

  /** A step of at most δ that shortens at sharp bends and can change sheet where sheets meet. */
  stride(target: Float64Array, onManifold: boolean): number {
    const { manifold } = this;
    return this.follow(
      manifold.functions.stride(manifold.write(manifold.kernel.scratchVector, target), Number(onManifold)),
    );
  }

  /** About how far a point near the chart is from the manifold, from the residual alone. */
  deviation(point: Float64Array): number {
    const { manifold } = this;
    return manifold.functions.deviation(
      manifold.write(manifold.kernel.scratchFrame, point),
      manifold.kernel.chartFrame,
    );
  }

  /** Whether the straight segment misses every invalid region. Neither end need be on the manifold. */
  isClear(from: Float64Array, to: Float64Array): boolean {
    const { manifold } = this;
    const { scratchFrame, scratchVector } = manifold.kernel;
    return !manifold.functions.segmentBlocker(
      manifold.write(scratchFrame, from),
      manifold.write(scratchVector, to),
      HASTY,
    );
  }

  private nextFrame(): number {
    return this.manifold.memory.ints[this.manifold.kernel.walking.next.index];
  }

  private writeNext(point: Float64Array): number {
    return this.manifold.write(this.nextFrame(), point);
  }

  private keepProposal(landed: number): boolean {
    if (landed) this.manifold.read(this.nextFrame(), this.proposal);
    this.deflected = landed === DEFLECTED;
    return landed > 0;
  }

  private follow(outcome: number): number {
    const { manifold } = this;
    if (outcome === ADVANCED || outcome === ARRIVED) {
      manifold.read(manifold.memory.ints[manifold.kernel.walking.here.index], this.position);
    }
    return outcome;
  }
}
