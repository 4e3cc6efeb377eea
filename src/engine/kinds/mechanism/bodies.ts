import type { SolidPair } from '../../collision/hierarchy.ts';
import type { CheckList, CompiledScene, Coordinates } from '../../collision/kernel/compiled-scene.ts';
import { endOfStraightRun } from '../../collision/kernel/straight-runs.ts';
import type { Bezier } from '../../math/bezier.ts';
import { Rows } from '../../math/buffers.ts';
import type { BodyChecker, Limb } from '../../problem/bodies.ts';
import { RestingBodies } from './resting-bodies.ts';
import type { MechanismScene } from './scene.ts';

const MOST_CERTIFIED_ENDS = 256;

/** Some or all of a scene's checks, for states in given units. */
export class MechanismBodies implements BodyChecker {
  private readonly compiled: CompiledScene;
  /** The two ends of each segment that `certify` has cleared. */
  private readonly certified: Rows;
  private ownLimbs: readonly Limb[] | undefined;

  constructor(
    private readonly scene: MechanismScene,
    private readonly checks: CheckList = scene.compiled.everything,
    private readonly coordinates: Coordinates = {
      variables: new Int32Array(scene.variableCount).map((_, i) => i),
      units: new Float64Array(scene.variableCount).fill(1),
    },
  ) {
    this.compiled = scene.compiled;
    this.certified = new Rows(coordinates.variables.length);
  }

  isFree(state: Float64Array, at = 0): boolean {
    return !this.compiled.touches(this.checks, this.coordinates, state, at);
  }

  motionIsFree(from: Float64Array, to: Float64Array, fromAt = 0, toAt = 0): boolean {
    this.compiled.aim(this.coordinates, from, fromAt, to, toAt);
    return !this.compiled.collides(this.checks);
  }

  seemsFree(from: Float64Array, to: Float64Array, samples: number): boolean {
    this.compiled.aim(this.coordinates, from, 0, to, 0);
    return !this.compiled.touchesAtAny(this.checks, samples);
  }

  certify(from: Float64Array, to: Float64Array): boolean {
    const { certified } = this;
    if (this.isCertified(from, 0, to, 0)) return true;
    if (!this.motionIsFree(from, to)) return false;
    if (certified.count === MOST_CERTIFIED_ENDS) certified.count = 0;
    certified.add(from);
    certified.add(to);
    return true;
  }

  firstBlockedStep(points: Float64Array, width: number): number {
    let blocked = points.length && !this.isFree(points) ? 0 : -1;
    for (let first = 0; blocked < 0 && first + width < points.length;) {
      const last = endOfStraightRun(points, width, first);
      const isRunFree =
        this.isCertified(points, first, points, last) ||
        (last > first + width && this.motionIsFree(points, points, first, last));
      for (let at = first; !isRunFree && blocked < 0 && at < last; at += width) {
        if (!this.motionIsFree(points, points, at, at + width)) blocked = at / width + 1;
      }
      first = last;
    }
    this.certified.count = 0;
    return blocked;
  }

  blockedAt(): number {
    return this.compiled.contactTime();
  }

  wall(state: Float64Array, gradient: Float64Array, at = 0, gradientAt = 0): number {
    return this.compiled.wall(this.coordinates, state, at, gradient, gradientAt);
  }

  curveIsFree(curve: Bezier): boolean {
    return this.scene.curveIsFree(curve);
  }

  contact(state: Float64Array): SolidPair | null {
    const { compiled } = this;
    return compiled.touches(this.scene.innermostFirst(), this.coordinates, state, 0)
      ? compiled.contact()
      : null;
  }

  describeContact(state: Float64Array): string | null {
    const pair = this.contact(state);
    return pair && this.scene.describeContact(pair, this.inFileUnits(state));
  }

  limbs(): readonly Limb[] {
    return (this.ownLimbs ??= this.scene.limbs().map(({ variables, checks }) => ({
      variables,
      bodies: new MechanismBodies(this.scene, checks, {
        variables: Int32Array.from(variables),
        units: Float64Array.from(variables, (variable) => this.coordinates.units[variable]),
      }),
    })));
  }

  inUnits(units: ArrayLike<number>): BodyChecker {
    return new MechanismBodies(this.scene, this.checks, {
      ...this.coordinates,
      units: Float64Array.from(units),
    });
  }

  restingAt(state: Float64Array, others: BodyChecker = this): BodyChecker | undefined {
    const { coordinates } = this;
    const rest = this.scene.easedAt(this.inFileUnits(state));
    if (!rest) return undefined;
    const eased = new MechanismBodies(rest.scene, rest.scene.compiled.everything, coordinates);
    return eased.isFree(state) ? new RestingBodies(others, eased, rest.isNear, coordinates.units) : undefined;
  }

  private inFileUnits(state: Float64Array): Float64Array {
    const { variables, units } = this.coordinates;
    const whole = new Float64Array(this.scene.variableCount);
    variables.forEach((variable, i) => (whole[variable] = units[i] * state[i]));
    return whole;
  }

  private isCertified(from: Float64Array, fromAt: number, to: Float64Array, toAt: number): boolean {
    const { data, width, count } = this.certified;
    // Either way round: the goal's tree grows against the path.
    for (let end = 0; end < count; end++) {
      const at = end * width;
      const other = (end ^ 1) * width;
      let i = 0;
      while (i < width && data[at + i] === from[fromAt + i] && data[other + i] === to[toAt + i]) i++;
      if (i === width) return true;
    }
    return false;
  }
}
