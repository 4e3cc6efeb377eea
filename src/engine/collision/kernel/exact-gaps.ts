import { Collider } from '../collider.ts';
import { skinOf } from '../hierarchy.ts';
import { MeshAdvancement, type Approach } from '../mesh-advancement.ts';
import { FINE, Proximity } from '../proximity.ts';
import type { Solid } from '../shape.ts';

/** Clearing a motion needs distances only to within this share. */
const COARSE = 0.05;

/** The poses of the solids' own frames in 64 bits: write a state into `input`, and `run` fills `output`. */
export interface ExactFrames {
  readonly input: Float64Array;
  readonly output: Float64Array;
  readonly run: () => void;
}

/** Distances in 64 bits, for the pairs that the kernel leaves in doubt: those that all but touch, and meshes. */
export class ExactGaps {
  /** The question for `clearSpan`. */
  readonly approach: Approach = {
    twist: new Float64Array(6),
    speed: NaN,
    acceleration: NaN,
    rateError: NaN,
    span: NaN,
  };

  private readonly proximity = new Proximity();
  private readonly advancement = new MeshAdvancement(this.proximity, this.approach);
  /** From the second solid to the first after a positive gap, of any length. */
  readonly normal = this.proximity.normal;
  private readonly colliders = new Map<Solid, Collider>();
  private stamp = 0;

  constructor(private readonly frames: ExactFrames) {}

  /** The state stands in `values` from an index on. */
  place(values: Float64Array, at: number): void {
    const { input, run } = this.frames;
    for (let i = 0; i < input.length; i++) input[i] = values[at + i];
    run();
    this.stamp++;
  }

  /** What the distance has to spare over the margin, or any bound on that above `enough`. */
  measure(first: Solid, second: Solid, margin: number, enough: number): number {
    const { proximity } = this;
    const a = this.placed(first);
    const b = this.placed(second);
    const least = margin + skinOf(a, b);
    proximity.enough = enough + least;
    proximity.tolerance = COARSE;
    proximity.measure(a, b);
    // A share of the distance may be all that there is to spare.
    if (proximity.gap > 0 && proximity.gap < 2 * least && proximity.gap <= proximity.enough) {
      proximity.tolerance = FINE;
      proximity.measure(a, b);
    }
    return proximity.gap - least;
  }

  /** For how long the first, which moves, keeps its margin from the second. One of them is a mesh. */
  clearSpan(first: Solid, second: Solid, margin: number): number {
    const a = this.placed(first);
    const b = this.placed(second);
    return this.advancement.clearSpan(a, b, margin + skinOf(a, b));
  }

  private placed(solid: Solid): Collider {
    let collider = this.colliders.get(solid);
    if (!collider) this.colliders.set(solid, (collider = new Collider(solid)));
    collider.place(this.frames.output, this.stamp);
    return collider;
  }
}
