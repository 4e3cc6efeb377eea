import type { SolidPair } from '../hierarchy.ts';
import { WORLD, type Solid } from '../shape.ts';
import { ExactGaps, type ExactFrames } from './exact-gaps.ts';
import type { Image } from './image.ts';
import { CollisionKernel, type Tenant } from './kernel.ts';
import type { LinkageImage } from './linkage-image.ts';
import type { Check, Obstacle } from './model.ts';
import { STACK_BYTES_PER_CHECK } from './queries.ts';
import { CHECK, SCRATCH, SOLID } from './records.ts';
import { RATE_ROUNDING } from './span.ts';
import { writeWorld } from './world-image.ts';

/** A row of checks in the kernel's memory. */
export interface CheckList {
  readonly first: number;
  readonly end: number;
}

/** How to read a state: for each of its coordinates, the linkage's variable and the size of its unit. */
export interface Coordinates {
  readonly variables: Int32Array;
  readonly units: Float64Array;
}

/** Contacts with the world are the commonest, and the outermost parts have the most. */
export function likeliestFirst(checks: readonly Check[]): Check[] {
  return checks.toReversed().sort((a, b) => Number(a.other !== WORLD) - Number(b.other !== WORLD));
}

/** A mechanism among obstacles, as the collision kernel tests it. States stand in arrays from an index on. */
export class CompiledScene implements Tenant {
  /** The linkage's checks, less those of parts that no obstacle is tested against. */
  readonly checks: readonly Check[];
  readonly everything: CheckList;

  private readonly kernel = CollisionKernel.shared();
  private readonly image: Image;
  private readonly solids: Solid[];
  private exact: ExactGaps | undefined;
  private exactStamp = NaN;

  constructor(
    readonly mechanism: LinkageImage,
    readonly obstacles: readonly Obstacle[],
    private readonly frames: ExactFrames,
  ) {
    this.image = mechanism.image.copy();
    this.solids = [...mechanism.solids];
    writeWorld(this.image, this.solids, obstacles);
    this.checks = mechanism.linkage.checks.filter(
      ({ part, other }) => other !== WORLD || obstacles.some(({ tested }) => tested[part]),
    );
    this.everything = this.listOf(likeliestFirst(this.checks));
  }

  /** Stores some of the checks, for queries that need no others. */
  listOf(checks: readonly Check[]): CheckList {
    const { image, mechanism, kernel } = this;
    const first = image.allocate(checks.length * CHECK.bytes);
    checks.forEach(({ part, other, lever }, i) => {
      const address = first + i * CHECK.bytes;
      image.int(address, CHECK.part, mechanism.partAddress(part));
      image.int(address, CHECK.other, mechanism.partAddress(other));
      image.int(address, CHECK.lever, mechanism.leverAddress(lever));
    });
    if (kernel.tenant === this) kernel.tenant = null;
    return { first, end: image.end };
  }

  touches(checks: CheckList, coordinates: Coordinates, state: Float64Array, at: number): boolean {
    return this.write(coordinates, state, at).queries.touches(checks.first, checks.end) !== 0;
  }

  /** Sets the straight motion that `touchesAtAny` and `collides` are asked about, before any other query. */
  aim(
    { variables, units }: Coordinates,
    from: Float64Array,
    fromAt: number,
    to: Float64Array,
    toAt: number,
  ): void {
    const { reals } = this.enter().memory;
    const start = this.mechanism.from >> 3;
    const step = this.mechanism.step >> 3;
    for (let i = 0; i < variables.length; i++) {
      reals[start + variables[i]] = units[i] * from[fromAt + i];
      reals[step + variables[i]] = units[i] * (to[toAt + i] - from[fromAt + i]);
    }
  }

  /** Tests this many times, spread evenly up to 1. */
  touchesAtAny(checks: CheckList, samples: number): boolean {
    return this.kernel.queries.touchesAtAny(checks.first, checks.end, samples) !== 0;
  }

  /** False only if nothing touches at any time from 0 to 1. */
  collides(checks: CheckList): boolean {
    return this.kernel.queries.collides(checks.first, checks.end) !== 0;
  }

  /** The gap in a state between the solids that the last query found touching, or zero. It writes the gradient too. */
  wall(
    coordinates: Coordinates,
    state: Float64Array,
    at: number,
    gradient: Float64Array,
    gradientAt: number,
  ): number {
    const { variables, units } = coordinates;
    const { queries, memory } = this.write(coordinates, state, at);
    const gap = queries.wall();
    const slopes = this.mechanism.step >> 3;
    for (let i = 0; i < variables.length; i++)
      gradient[gradientAt + i] = units[i] * memory.reals[slopes + variables[i]];
    return gap;
  }

  /** When in the motion the last query stopped. */
  contactTime(): number {
    return this.kernel.memory.reals[SCRATCH.time.offset >> 3];
  }

  /** The solids that the last query found touching. */
  contact(): SolidPair {
    const { ints } = this.kernel.memory;
    const solidAt = (field: number): Solid => this.solids[ints[(ints[field >> 2] + SOLID.id.offset) >> 2]];
    return [solidAt(SCRATCH.first.offset), solidAt(SCRATCH.second.offset)];
  }

  exactGap(first: number, second: number, enough: number): number {
    const { floats } = this.kernel;
    const exact = this.placedExactly();
    const gap = exact.measure(this.solids[first], this.solids[second], this.marginOf(second), enough);
    const { normal } = exact;
    const length = Math.sqrt(normal[0] ** 2 + normal[1] ** 2 + normal[2] ** 2);
    for (let i = 0; i < 3; i++) floats[(SCRATCH.normal.offset >> 2) + i] = normal[i] / (length || 1);
    return gap;
  }

  meshSpan(first: number, second: number): number {
    const { floats } = this.kernel;
    const exact = this.placedExactly();
    const { approach } = exact;
    const twist = SCRATCH.twist.offset >> 2;
    for (let i = 0; i < 3; i++) {
      approach.twist[i] = floats[twist + i];
      approach.twist[3 + i] = floats[twist + 4 + i];
    }
    approach.speed = floats[SCRATCH.speed.offset >> 2];
    approach.acceleration = floats[SCRATCH.acceleration.offset >> 2];
    approach.rateError = RATE_ROUNDING * approach.speed;
    approach.span = floats[SCRATCH.span.offset >> 2];
    return exact.clearSpan(this.solids[first], this.solids[second], this.marginOf(second));
  }

  private placedExactly(): ExactGaps {
    const { memory } = this.kernel;
    const exact = (this.exact ??= new ExactGaps(this.frames));
    const stamp = memory.ints[SCRATCH.stamp.offset >> 2];
    if (stamp !== this.exactStamp) exact.place(memory.reals, this.mechanism.state >> 3);
    this.exactStamp = stamp;
    return exact;
  }

  private marginOf(solid: number): number {
    return this.obstacles[solid - this.mechanism.solids.length]?.margin ?? 0;
  }

  private write({ variables, units }: Coordinates, state: Float64Array, at: number): CollisionKernel {
    const { reals } = this.enter().memory;
    const out = this.mechanism.state >> 3;
    for (let i = 0; i < variables.length; i++) reals[out + variables[i]] = units[i] * state[at + i];
    return this.kernel;
  }

  private enter(): CollisionKernel {
    const { kernel } = this;
    if (kernel.tenant !== this) kernel.load(this, this.image, this.checks.length * STACK_BYTES_PER_CHECK);
    return kernel;
  }
}
