import type { Atlas } from '../../manifold/atlas.ts';
import { NUDGE } from '../../mechanism/dynamics/state-space.ts';
import { addScaled, copy, dot } from '../../numeric/vectors.ts';
import { GOAL_TREE } from '../sink.ts';
import type { Work } from './gap-closer.ts';
import { Regulator, type LinearSystem } from './regulator.ts';
import type { Branch } from './simulator.ts';
import type { Steering, SteeringContext } from './steering.ts';

/** The longest plan, in holds. */
const HORIZON = 16;
/** A miss of √(this) costs as much as one hold. */
const SOFTNESS = 1e-3;
/** The share of extensions that try one random action instead, which keeps the planner complete. */
const RANDOM_SHARE = 0.05;
const MOST_ACTION = 1;
/** Regulators are large, so only this many are kept. */
const CACHE_SLOTS = 1024;

/**
 * Steers by the optimal control of the dynamics linearised at the present chart's centre, planning anew after
 * every hold. Each plan must be shorter than the one before, which is what ends a branch.
 */
export class LqrSteering implements Steering {
  private readonly regulators: Regulator[] = [];
  private readonly cached = new Int32Array(CACHE_SLOTS).fill(-1);
  private readonly system: LinearSystem;
  private readonly basis: Float64Array;
  private readonly centre: Float64Array;
  private readonly scratch: Float64Array;
  private readonly way: Float64Array;
  private readonly coasting: Float64Array;
  private readonly action: Float64Array;

  constructor(
    private readonly context: SteeringContext,
    private readonly atlas: Atlas,
  ) {
    const { space } = context;
    const { dimension, motorCount, size } = space;
    this.system = { a: new Float64Array(dimension ** 2), b: new Float64Array(dimension * motorCount) };
    this.basis = new Float64Array(dimension * size);
    this.centre = space.vector();
    this.scratch = space.vector();
    this.way = new Float64Array(dimension);
    this.coasting = new Float64Array(dimension);
    this.action = space.idle.slice();
  }

  *extend(branch: Branch): Work<void> {
    const { forest, simulator, random, hold } = this.context;
    const { action } = this;
    const wanders = random.next() < RANDOM_SHARE;
    for (let most = HORIZON; most > 0;) {
      if (wanders) for (let j = 0; j < action.length; j++) action[j] = random.between(-1, 1);
      const holds = wanders ? 1 : this.plan(branch, most);
      if (!holds || !simulator.simulate(branch, action, hold)) return forest.blame(branch.node);
      forest.grow(branch, action, simulator);
      most = holds - 1;
      yield;
    }
  }

  /** Sets `action`, and gives the length of its plan in holds, or 0. */
  private plan({ state, target, chart, group }: Branch, most: number): number {
    const { space } = this.context;
    const { basis, scratch, way, coasting, action } = this;
    // The goal tree follows the same dynamics with time reversed.
    const direction = group === GOAL_TREE ? -1 : 1;
    this.atlas.bases.read(chart, basis);
    const regulator = this.regulator(chart, direction);
    space.metric.difference(state, target, scratch);
    space.evaluate(state, space.idle);
    for (let i = 0; i < way.length; i++) {
      way[i] = dot(scratch, basis, i * space.size);
      coasting[i] = direction * dot(space.rate, basis, i * space.size);
    }
    const holds = regulator.plan(way, coasting, most, action);
    for (let j = 0; j < action.length; j++)
      action[j] = Math.max(-MOST_ACTION, Math.min(MOST_ACTION, action[j]));
    return holds;
  }

  private regulator(chart: number, direction: number): Regulator {
    const { space, hold } = this.context;
    const key = 2 * chart + (direction < 0 ? 1 : 0);
    const slot = key % CACHE_SLOTS;
    const regulator = (this.regulators[slot] ??= new Regulator({
      dimension: space.dimension,
      motorCount: space.motorCount,
      hold,
      horizon: HORIZON,
      softness: SOFTNESS / hold,
    }));
    if (this.cached[slot] === key) return regulator;
    this.cached[slot] = key;
    this.linearise(chart, direction);
    regulator.prepare(this.system);
    return regulator;
  }

  /** A and B of ẏ = Uᵀ g(ψ(y), u) at the chart's centre, by finite differences. */
  private linearise(chart: number, direction: number): void {
    const { space } = this.context;
    const { dimension, motorCount, size } = space;
    const { basis, centre, scratch, coasting, action, system } = this;
    const setColumn = (matrix: Float64Array, column: number, step: number): void => {
      for (let i = 0; i < dimension; i++) {
        const change = dot(space.rate, basis, i * size) - coasting[i];
        matrix[(i * matrix.length) / dimension + column] = (direction * change) / step;
      }
    };
    this.atlas.centres.read(chart, centre);
    space.evaluate(centre, space.idle);
    for (let i = 0; i < dimension; i++) coasting[i] = dot(space.rate, basis, i * size);
    for (let k = 0; k < dimension; k++) {
      copy(scratch, centre);
      addScaled(scratch, NUDGE, basis, k * size);
      space.evaluate(scratch, space.idle);
      setColumn(system.a, k, NUDGE);
    }
    for (let j = 0; j < motorCount; j++) {
      action.fill(0)[j] = 1;
      space.evaluate(centre, action);
      setColumn(system.b, j, 1);
    }
  }
}
