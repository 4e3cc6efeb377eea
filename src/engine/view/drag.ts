import { addScaled, dot, normalise } from '../math/arrays.ts';
import { TURN, wrapped } from '../math/metric.ts';
import { cross, triple, type Vector3 } from '../math/vector3.ts';
import type { Problem, Variable } from '../problem/problem.ts';
import { dragManifoldOf, NUDGE, type DragManifold } from './drag-manifold.ts';
import type { Projector } from './projector.ts';

interface Ray {
  readonly origin: Vector3;
  readonly direction: Vector3;
}

/** An end, pulled towards a ray of the scene. */
export interface Pull extends Ray {
  readonly end: 'start' | 'goal';
  /** Where it has got to, if the problem does not know yet. */
  readonly state?: readonly number[];
}

const MOST_MOVES = 120;

/** In steps δ: the longest and the shortest move. */
const [LONGEST, SHORTEST] = [2, 0.002];
const DAMPING = 1e-3;

/** Slides a state over the manifold so that its point in the scene follows a ray. */
class Slider {
  private readonly across: Vector3[];

  constructor(
    private readonly manifold: DragManifold,
    private readonly variables: readonly Variable[],
    private readonly place: Projector['place'],
    private readonly ray: Ray,
  ) {
    const side = [...cross(ray.direction, Math.abs(ray.direction[2]) < 0.9 ? [0, 0, 1] : [1, 0, 0])];
    normalise(side);
    this.across = [triple((i) => side[i]), cross(ray.direction, side)];
  }

  /** A state nearer to the ray, or null. */
  improve(state: Float64Array): Float64Array | null {
    const { manifold, variables } = this;
    const { delta } = manifold;
    const miss = this.miss(state);
    const way = this.leastMove(state, miss);
    const length = Math.hypot(...way);
    for (let move = Math.min(length, LONGEST * delta); move > SHORTEST * delta; move /= 2) {
      const next = state.map((value, i) => {
        const { min, max, angle } = variables[i];
        const moved = value + (way[i] * move) / length;
        return angle ? wrapped(moved, TURN) : Math.min(max, Math.max(min, moved));
      });
      if (manifold.project(next) && Math.hypot(...this.miss(next)) < Math.hypot(...miss)) return next;
    }
    return null;
  }

  /** From the state's point to the ray, in two directions across it. */
  private miss(state: Float64Array): number[] {
    const point = this.place(state);
    return this.across.map((way) => dot(way, this.ray.origin) - dot(way, point));
  }

  /** Damped least squares within the tangent space. */
  private leastMove(state: Float64Array, miss: number[]): Float64Array {
    const nudge = NUDGE * this.manifold.delta;
    const nudged = Array.from(state, (value, i) => this.miss(state.with(i, value + nudge)));
    const [u, v] = miss.map((value, row) => state.map((_, i) => (value - nudged[i][row]) / nudge));
    for (const row of [u, v]) this.manifold.toTangent(state, row);
    const damping = DAMPING * (dot(u, u) + dot(v, v));
    const [uu, uv, vv] = [dot(u, u) + damping, dot(u, v), dot(v, v) + damping];
    const move = new Float64Array(state.length);
    addScaled(move, (vv * miss[0] - uv * miss[1]) / (uu * vv - uv * uv), u);
    addScaled(move, (uu * miss[1] - uv * miss[0]) / (uu * vv - uv * uv), v);
    return move;
  }
}

/** The last free state on the way to the ray, which may lead through obstacles. Null if there is none. */
export function dragState(
  problem: Problem,
  projector: Projector,
  pull: Pull,
  budgetMs: number,
): number[] | null {
  const manifold = dragManifoldOf(problem, pull.end);
  const whole = problem[pull.end].slice();
  const from = pull.state ?? whole.slice(0, manifold?.size);
  if (manifold?.size !== from.length) return null;
  // With dynamics the positions move, and the rates after them stay.
  const place = (state: Float64Array): Vector3 => {
    whole.set(state);
    return projector.place(whole);
  };
  const slider = new Slider(manifold, problem.variables, place, pull);
  const until = performance.now() + budgetMs;
  // Enough decimals to stay on the manifold, and few enough to read in the file.
  const decimals = Math.min(100, Math.max(0, Math.ceil(9 - Math.log10(manifold.delta))));
  let free: Float64Array | null = null;
  let state = slider.improve(Float64Array.from(from));
  for (let move = 0; state && move < MOST_MOVES; move++) {
    const rounded = state.map((value) => Number(value.toFixed(decimals)));
    if (manifold.isFree(rounded)) free = rounded;
    state = performance.now() < until ? slider.improve(state) : null;
  }
  return free && Array.from(free);
}
