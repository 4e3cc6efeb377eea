import type { Stage } from '../../geometric/places/places.ts';
import type { Random } from '../../math/random.ts';

/** If so many draws give nothing, the state that was found on loading is taken. */
const DRAWS_BEFORE_WITNESS = 48;

/** The distinct free states that one run has drawn from a region. */
export class StatePool {
  readonly states: Float64Array[] = [];
  draws = 0;

  private readonly drawn: Float64Array;

  constructor(
    readonly stage: Stage,
    private readonly random: Random,
  ) {
    this.drawn = new Float64Array(stage.witness.length);
  }

  /** One attempt. With `turn` below the number of places, it begins at the anchor itself. */
  draw(anchor: Float64Array, turn = this.draws): void {
    const { region, witness } = this.stage;
    const { drawn } = this;
    if (++this.draws >= DRAWS_BEFORE_WITNESS && !this.states.length)
      this.add(region.unwound(witness, anchor));
    if (region.attempt(turn, anchor, this.random, drawn) !== 'free') return;
    // The far way round counts only once the near way is known, since that may be blocked.
    if (!this.add(region.unwound(drawn, anchor))) this.add(drawn.slice());
  }

  private add(state: Float64Array): boolean {
    const { metric, delta } = this.stage.region.manifold;
    if (this.states.some((known) => metric.distance(known, state) < delta)) return false;
    this.states.push(state);
    return true;
  }
}
