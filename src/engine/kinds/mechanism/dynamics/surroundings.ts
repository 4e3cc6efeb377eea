import { compileFunction, type CompiledFunction } from '../../../formula/compile.ts';
import { boxBounds } from '../../../formula/interval.ts';
import { anyOf } from '../../../formula/rewrite.ts';
import { invalidRegions } from '../../../manifold/kernel/invalid-regions.ts';
import type { Manifold } from '../../../manifold/manifold.ts';
import { Subdivision, type Bezier } from '../../../math/bezier.ts';
import { TURN } from '../../../math/metric.ts';
import { copy } from '../../../math/vectors.ts';
import type { Variable } from '../../../problem/problem.ts';
import type { Box, ConstraintSystem } from '../../../problem/system.ts';
import { RESOLUTION } from './curve-limits.ts';

/** From the corners of a box of positions to 1 if a condition or an inequality may forbid any of it, or else 0. */
function compileDoubt(system: ConstraintSystem): CompiledFunction | null {
  const { graph, variables } = system;
  const conditions = invalidRegions({ ...system, boxes: [] }, system.equations).map(({ holds }) => holds);
  if (!conditions.length) return null;
  const { high } = boxBounds(graph, variables.length, anyOf(graph, conditions));
  return compileFunction(graph, 2 * variables.length, [graph.select(high, graph.one, graph.zero)]);
}

/** Limits and obstacles, which depend on positions alone. */
export class Surroundings {
  /** The joint limits, which are infinite for an angle, and for a locked joint, since a constraint holds that. */
  readonly lowest: Float64Array;
  readonly highest: Float64Array;

  private readonly system: ConstraintSystem;
  private readonly doubt: CompiledFunction | null;
  private readonly subdivision: Subdivision;
  private readonly from: Float64Array;
  private readonly to: Float64Array;

  constructor(
    private readonly manifold: Manifold,
    private readonly units: Float64Array,
  ) {
    this.system = manifold.kernel.system;
    const { variables } = this.system;
    this.lowest = Float64Array.from(variables, ({ angle, min, max }) =>
      angle || min === max ? -Infinity : min,
    );
    this.highest = Float64Array.from(variables, ({ angle, min, max }) =>
      angle || min === max ? Infinity : max,
    );
    this.doubt = compileDoubt(this.system);
    this.subdivision = new Subdivision(variables.length);
    this.from = new Float64Array(variables.length);
    this.to = new Float64Array(variables.length);
  }

  isFree(positions: Float64Array): boolean {
    return !this.outside(positions) && !this.blocker(positions);
  }

  /** Whether the straight motion misses every obstacle and body. */
  motionIsFree(from: Float64Array, to: Float64Array): boolean {
    return this.manifold.motionIsFree(from, to);
  }

  /** The same for a curve. A part that intervals cannot clear is halved until it is as good as straight. */
  curveIsFree(curve: Bezier): boolean {
    const { from, to, units } = this;
    const clearsRegions = this.subdivision.isClear(curve, (part) => {
      if (!this.isInDoubt()) return true;
      if (units.some((unit, i) => part.derivativeBound(2, i) / 8 > RESOLUTION * unit)) return null;
      copy(from, part.points);
      copy(to, part.points, part.degree * part.width);
      return !this.blocker(from) && this.motionIsFree(from, to);
    });
    return clearsRegions && (this.system.bodies?.curveIsFree(curve) ?? true);
  }

  /** Takes the rounding out of locked joints, in states that are laid end to end. */
  settleLocks(states: Float64Array): Float64Array {
    this.system.variables.forEach(({ min, max }, i, { length }) => {
      for (let at = i; min === max && at < states.length; at += 2 * length)
        [states[at], states[at + length]] = [min, 0];
    });
    return states;
  }

  /** Why the positions are not free. */
  describe(positions: Float64Array): string {
    const variable = this.outside(positions);
    if (variable) return `is outside the limits of "${variable.name}"`;
    return `is inside ${this.manifold.describeBlocker(this.blocker(positions), positions)}`;
  }

  private outside(positions: Float64Array): Variable | undefined {
    const { lowest, highest } = this;
    for (let i = 0; i < lowest.length; i++) {
      if (!(positions[i] >= lowest[i] && positions[i] <= highest[i])) return this.system.variables[i];
    }
    return undefined;
  }

  private blocker(positions: Float64Array): number {
    const { manifold } = this;
    return manifold.functions.pointBlocker(manifold.write(manifold.kernel.scratchVector, positions));
  }

  private isInDoubt(): boolean {
    const { doubt } = this;
    const { low, high } = this.subdivision;
    if (this.system.boxes.some((box) => this.overlaps(box))) return true;
    if (!doubt) return false;
    doubt.input.set(low);
    doubt.input.set(high, low.length);
    doubt.run();
    return doubt.output[0] !== 0;
  }

  private overlaps({ sides }: Box): boolean {
    const { low, high } = this.subdivision;
    return sides.every((side) => {
      const i = side.variable;
      if (!this.system.variables[i].angle) return side.low < high[i] && low[i] < side.high;
      // The side repeats every turn. This is the first copy that ends past the box's beginning.
      return !(side.low + TURN * Math.ceil((low[i] - side.high) / TURN) > high[i]);
    });
  }
}
