import { addScaled, copy, norm } from '../../../math/vectors.ts';
import type { StateSpace } from './state-space.ts';

/** A Butcher tableau. */
export interface Method {
  readonly stages: readonly (readonly number[])[];
  readonly weights: readonly number[];
  /** The weights of a second solution of lower order, from which the error is estimated. */
  readonly embedded?: readonly number[];
}

export const EULER: Method = { stages: [[]], weights: [1] };

export const HEUN: Method = { stages: [[], [1]], weights: [1 / 2, 1 / 2] };

export const CLASSICAL: Method = {
  stages: [[], [1 / 2], [0, 1 / 2], [0, 0, 1]],
  weights: [1 / 6, 1 / 3, 1 / 3, 1 / 6],
};

export const CASH_KARP: Method = {
  stages: [
    [],
    [1 / 5],
    [3 / 40, 9 / 40],
    [3 / 10, -9 / 10, 6 / 5],
    [-11 / 54, 5 / 2, -70 / 27, 35 / 27],
    [1631 / 55296, 175 / 512, 575 / 13824, 44275 / 110592, 253 / 4096],
  ],
  weights: [37 / 378, 0, 250 / 621, 125 / 594, 0, 512 / 1771],
  embedded: [2825 / 27648, 0, 18575 / 48384, 13525 / 55296, 277 / 14336, 1 / 4],
};

/** Integrates ẋ = g(x, u) as an ordinary differential equation, which knows nothing of the manifold. */
export class RungeKutta {
  private readonly slopes: Float64Array[];
  private readonly point: Float64Array;

  constructor(
    private readonly space: StateSpace,
    private readonly method: Method,
  ) {
    this.slopes = method.stages.map(() => space.vector());
    this.point = space.vector();
  }

  /** Moves `state` on by `duration` in equal steps. */
  advance(state: Float64Array, action: Float64Array, duration: number, steps = 1): void {
    const { space, slopes, point } = this;
    const { stages, weights } = this.method;
    const h = duration / steps;
    for (let step = 0; step < steps; step++) {
      for (let stage = 0; stage < stages.length; stage++) {
        const row = stages[stage];
        copy(point, state);
        for (let j = 0; j < stage; j++) if (row[j]) addScaled(point, h * row[j], slopes[j]);
        space.evaluate(point, action);
        copy(slopes[stage], space.rate);
      }
      for (let j = 0; j < weights.length; j++) addScaled(state, h * weights[j], slopes[j]);
    }
  }

  /** The estimated error of the last step, per second of it. */
  errorRate(): number {
    const { slopes, point } = this;
    const { weights, embedded = weights } = this.method;
    point.fill(0);
    for (let j = 0; j < weights.length; j++) addScaled(point, weights[j] - embedded[j], slopes[j]);
    return norm(point);
  }
}
