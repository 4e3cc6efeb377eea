import { Metric, TURN } from '../math/metric.ts';
import { Random } from '../math/random.ts';
import { addScaled, copy, dot, norm, scale } from '../math/vectors.ts';
import type { BodyChecker } from '../problem/bodies.ts';
import type { ConstraintSystem } from '../problem/system.ts';
import { turnOf } from '../problem/units.ts';
import { Memory } from '../wasm/memory.ts';
import type { Placement } from '../wasm/memory-pool.ts';
import { instantiate } from '../wasm/module.ts';
import type { Kernel, KernelFunctions } from './kernel/kernel.ts';
import { BODIES, BOUNDS, FIRST_REGION, THOROUGH } from './kernel/validity-checker.ts';
import { LARGEST_TURN } from './kernel/walking.ts';
import { toleranceOf, writeTuning, type Traits } from './tuning.ts';

const NEARLY_VANISHED = 0.01;

/** One instance of a problem's kernel, behind plain arrays. It has a memory of its own unless it is given a place in one. */
export class Manifold {
  readonly size: number;
  readonly metric: Metric;
  readonly memory: Memory;
  readonly firstFreeAddress: number;
  /** Those of the kernel's system, unless the problem has been given another world. */
  bodies: BodyChecker | undefined;
  dimension = 0;
  delta = 0;
  /** How far off a constraint a waypoint may be. */
  tolerance = 0;
  traits: Traits = { dimension: 0, redundant: true, magnitude: 0 };

  /** Views made by `among` and `of` take turns as its user, whose bodies and tuning it has. */
  private readonly instance: { readonly functions: KernelFunctions; user: Manifold };
  private readonly vector: Float64Array;
  /** Fixed, so that a chart's basis depends on its centre alone. */
  private irregularVectors: Float64Array | undefined;

  constructor(
    readonly kernel: Kernel,
    placement?: Placement,
  ) {
    const { variables, bodies } = kernel.system;
    this.size = variables.length;
    this.metric = new Metric(variables.map((variable) => variable.angle && turnOf(variable)));
    this.memory = placement?.memory ?? new Memory(kernel.firstFreeAddress);
    this.firstFreeAddress = (placement ?? kernel).firstFreeAddress;
    this.vector = new Float64Array(this.size);
    this.bodies = bodies;
    const { memory } = this;
    const functions = instantiate(kernel.module, memory, {
      bodiesTouch: (point: number) =>
        instance.user.bodies?.isFree(memory.reals, point >> 3) === false ? 1 : 0,
      bodiesCollide: (a: number, b: number) =>
        instance.user.bodies?.motionIsFree(memory.reals, memory.reals, a >> 3, b >> 3) === false ? 1 : 0,
      depthInBodies: (point: number, from: number, inward: number) =>
        instance.user.depthInBodies(point >> 3, from >> 3, inward >> 3),
      boxesMeet: (a: number, b: number) => (kernel.boxes?.meets(memory.reals, a >> 3, b >> 3) ? 1 : 0),
      depthInBox: (point: number, inward: number) =>
        kernel.boxes?.depth(memory.reals, point >> 3, inward >> 3),
    }) as KernelFunctions;
    const instance: Manifold['instance'] = (this.instance = { functions, user: this });
  }

  get functions(): KernelFunctions {
    if (this.instance.user !== this) this.takeOver();
    return this.instance.functions;
  }

  /** The same instance with other bodies. */
  among(bodies: BodyChecker | undefined): Manifold {
    return Object.assign(Object.create(Manifold.prototype) as Manifold, this, { bodies });
  }

  /** The same instance for another system, which must be one that compiles to the same code. */
  of(system: ConstraintSystem): Manifold {
    return Object.assign(this.among(system.bodies), { kernel: this.kernel.of(system) });
  }

  /** Allows a state in which bodies rest on the world, and the ways to and from it. False if that is not what blocks it. */
  letRest(state: Float64Array): boolean {
    const resting = this.bodies?.isFree(state) === false ? this.bodies.restingAt(state) : undefined;
    if (resting) this.bodies = resting;
    return Boolean(resting);
  }

  /** Sets the step, and with it every tolerance. */
  tune(traits: Traits, delta: number): this {
    const { ints } = this.memory;
    const { walking } = this.kernel;
    this.dimension = traits.dimension;
    this.traits = traits;
    this.delta = delta;
    this.tolerance = toleranceOf(traits, delta);
    this.takeOver();
    ints[walking.careful.index] = ints[walking.sweeping.index] = ints[walking.retractions.index] = 0;
    return this;
  }

  /** Caps a step where there are angles, so that it cannot be mistaken for the other way round. */
  shortOfHalfTurn(length: number): number {
    return this.metric.periods.reduce(
      (most, period) => (period ? Math.min(most, LARGEST_TURN * (period / TURN)) : most),
      length,
    );
  }

  /** Moves a point to the manifold by the shortest corrections. It is left as it was on failure. */
  project(point: Float64Array): boolean {
    const frame = this.write(this.kernel.scratchFrame, point);
    if (!this.functions.project(frame)) return false;
    this.read(frame, point);
    return true;
  }

  /** Whether a point is inside the bounds and outside every obstacle. */
  isFree(point: Float64Array): boolean {
    return !this.functions.admit(this.write(this.kernel.scratchVector, point));
  }

  /** The same, and a free point that rounding left a hair outside the bounds is moved onto them. */
  admit(point: Float64Array): boolean {
    const free = this.isFree(point);
    this.read(this.kernel.scratchVector, point);
    return free;
  }

  /** Whether the straight segment misses every obstacle. The angles of `to` continue those of `from`. */
  motionIsFree(from: Float64Array, to: Float64Array): boolean {
    const { scratchFrame, scratchVector } = this.kernel;
    if (
      this.functions.segmentBlocker(this.write(scratchFrame, from), this.write(scratchVector, to), THOROUGH)
    )
      return false;
    return this.bodies?.motionIsFree(from, to) ?? true;
  }

  /** Removes the part of `vector` that is normal to the manifold at `point`. */
  toTangent(point: Float64Array, vector: Float64Array): void {
    this.linearise(point);
    this.removeNormalPart(vector);
  }

  /** Φ of Zahradník's Eq. 4.1: orthonormal tangent vectors, end to end. Fails where there is no tangent space. */
  tangentBasis(point: Float64Array, basis: Float64Array): boolean {
    const { size, dimension, vector } = this;
    if (this.irregularVectors?.length !== size * dimension) {
      const random = new Random(size);
      this.irregularVectors = Float64Array.from({ length: size * dimension }, () => random.normal());
    }
    this.linearise(point);
    for (let j = 0; j < dimension; j++) {
      copy(vector, this.irregularVectors, j * size);
      scale(vector, 1 / norm(vector));
      // A second pass removes what rounding and damping left over from the first.
      for (let pass = 0, length = 0; pass < 2; pass++) {
        this.removeNormalPart(vector);
        // Only a vector that nearly vanished has lost its right angles to the others.
        for (let i = length < NEARLY_VANISHED ? 0 : j; i < j; i++) {
          addScaled(vector, -dot(vector, basis, i * size), basis, i * size);
        }
        length = norm(vector);
        if (!(length > (pass ? 0.9 : 1e-12))) return false;
        scale(vector, 1 / length);
      }
      basis.set(vector, j * size);
    }
    return true;
  }

  /** Fills the scratch frame at a point and gives its address. */
  linearise(point: Float64Array): number {
    const frame = this.write(this.kernel.scratchFrame, point);
    this.functions.linearise(frame);
    return frame;
  }

  /** Names what the kernel found in the way. */
  describeBlocker(blocker: number, point: Float64Array): string {
    if (blocker === BOUNDS) return 'the bounds';
    const { regions, boxes } = this.kernel;
    const region = regions[blocker - FIRST_REGION];
    if (blocker !== BODIES) return (region.indexed && boxes ? boxes.last : region).label;
    return `a collision (${this.bodies?.describeContact(point) ?? 'between bodies'})`;
  }

  write(address: number, point: Float64Array, offset = 0): number {
    const { reals } = this.memory;
    for (let i = 0, at = address >> 3; i < this.size; i++) reals[at + i] = point[offset + i];
    return address;
  }

  read(address: number, out: Float64Array): Float64Array {
    copy(out, this.memory.reals, address >> 3);
    return out;
  }

  private takeOver(): void {
    this.instance.user = this;
    writeTuning(this.memory, this.kernel, this.traits, this.delta);
  }

  /** How far a point is past the wall that the last test met, by its tangent plane as seen from a free point. */
  private depthInBodies(point: number, from: number, inward: number): number {
    const { reals } = this.memory;
    let depth = -(this.bodies?.wall(reals, reals, from, inward) ?? NaN);
    for (let i = 0; i < this.size; i++) {
      reals[inward + i] *= -1;
      depth += reals[inward + i] * (reals[point + i] - reals[from + i]);
    }
    return Math.max(0, depth);
  }

  private removeNormalPart(vector: Float64Array): void {
    const address = this.write(this.kernel.scratchVector, vector);
    this.functions.toTangent(this.kernel.scratchFrame, address);
    this.read(address, vector);
  }
}
