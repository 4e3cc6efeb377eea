import { GeometricProblem } from '../geometric/problem.ts';
import type { RigidProblem } from '../kinds/rigid-body/problem.ts';
import type { Submanifold } from '../kinds/rigid-body/submanifold.ts';
import type { Manifold } from '../manifold/manifold.ts';
import { addScaled, dot, orthonormalise } from '../math/arrays.ts';
import { agreement, ORIENTATION, STATE_SIZE } from '../math/se3.ts';
import type { Problem } from '../problem/problem.ts';

/** What an end slides over. Its states have `size` numbers, as the file's ends do. */
export type DragManifold = Pick<Manifold, 'size' | 'delta' | 'project' | 'toTangent' | 'isFree'>;

/** In steps δ: the spacing of finite differences. */
export const NUDGE = 1e-4;

function rigidDragManifold({ body, delta }: RigidProblem, submanifold: Submanifold): DragManifold {
  const coordinates = new Float64Array(STATE_SIZE);
  const projected = (state: Float64Array): Float64Array => {
    const length = Math.hypot(...state.subarray(ORIENTATION));
    submanifold.locate(
      state.map((value, i) => (i < ORIENTATION ? value : value / length)),
      coordinates,
    );
    const moved = submanifold.toState(coordinates, new Float64Array(STATE_SIZE));
    return moved.map((value, i) => (i >= ORIENTATION && agreement(state, moved) < 0 ? -value : value));
  };
  return {
    size: STATE_SIZE,
    delta,
    isFree: (state) => body.isFree(state),
    project(state) {
      state.set(projected(state));
      return true;
    },
    toTangent(state, vector) {
      // Small moves, once projected, span the tangent space.
      const tangents = Array.from(state, (value, i) =>
        Array.from(projected(state.with(i, value + NUDGE * delta)), (moved, j) => moved - state[j]),
      );

      const count = orthonormalise(tangents, submanifold.dimension, 0);
      const parts = tangents.map((tangent) => dot(tangent, vector));
      vector.fill(0);
      for (let i = 0; i < count; i++) addScaled(vector, parts[i], tangents[i]);
    },
  };
}

/**
 * The manifold; with dynamics, that of the positions; for a rigid body, the freest submanifold that holds the
 * end. Null if the end cannot move.
 */
export function dragManifoldOf(
  problem: Problem & { readonly geometric?: Problem },
  end: 'start' | 'goal',
): DragManifold | null {
  const positions = problem.geometric ?? problem;
  if (positions instanceof GeometricProblem) return positions.dimension ? positions.manifold : null;
  if (problem.family !== 'rigid') return null;
  const rigid = problem as RigidProblem;
  const held = rigid.holders[end].map((vertex) => rigid.connectivity.vertices[vertex].submanifold);
  const freest = held.sort((a, b) => b.dimension - a.dimension).at(0);
  return freest?.dimension ? rigidDragManifold(rigid, freest) : null;
}
