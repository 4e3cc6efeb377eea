import { gradient } from '../../formula/derivative.ts';
import { emitValues } from '../../formula/emit.ts';
import type { Graph } from '../../formula/graph.ts';
import { depthInside } from '../../formula/rewrite.ts';
import type { Code } from '../../wasm/encoding.ts';
import { give, unless, when } from '../../wasm/statements.ts';
import { real, type Int, type IntLike, type Real } from '../../wasm/values.ts';
import type { InvalidRegion } from './invalid-regions.ts';
import type { Projection } from './projection.ts';
import { BODIES, BOUNDS, FIRST_REGION } from './validity-checker.ts';
import type { Workspace } from './workspace.ts';

/** How far outside an obstacle a point is put, as a share of the step. Chords sag, and need the room. */
const MARGIN = 0.2;

export interface Retraction {
  /** The address of the last wall's unit normal, which is tangent to the manifold and points into the wall. */
  readonly inward: number;
  /** `from` is a free point nearby. A body's wall is measured there, since solids that overlap have no gap. */
  readonly apply: (frame: IntLike, from: IntLike, blocker: IntLike, stepLength: Real) => Int;
  /** The same for a guess that is past the bounds, in the tangent space of the frame `from` and with no projection. */
  readonly intoBounds: (guess: IntLike, from: IntLike, stepLength: Real) => Int;
}

/**
 * Defines a move of a blocked, linearised frame out through the nearest side of what blocks it, along the
 * manifold. Steps then slide along walls, and fall into the openings that they pass.
 */
export function defineRetraction(
  workspace: Workspace,
  graph: Graph,
  regions: readonly InvalidRegion[],
  projection: Projection,
): Retraction {
  const { module, vectors } = workspace;
  const [inward, depth] = [vectors.reserve(), workspace.real()];
  const components = vectors.at(inward);

  const ofBounds = module.macro(1, (point) => {
    const x = vectors.at(point);
    const excess = vectors.variables.flatMap(({ angle, min, max }, i) =>
      angle ? [] : [components[i].set(x[i].sub(x[i].max(min).min(max)))],
    );
    return [...excess, depth.set(vectors.dot(inward, inward))];
  });
  const depthInBox = module.import({ name: 'depthInBox', takes: ['int', 'int'], gives: 'real' });
  const depthInBodies = module.import({ name: 'depthInBodies', takes: ['int', 'int', 'int'], gives: 'real' });
  const ofRegions = regions.map((region) =>
    module.define({ takes: ['int'] }, (locals, point) => {
      if (region.indexed) return depth.set(depthInBox(point, inward));
      const inside = depthInside(graph, region.holds);
      const { inputs, entries } = gradient(graph, inside);
      const site = { module, locals, parameters: [point], inputs: vectors.at(point) };
      return emitValues(graph, site, [depth, ...inputs.map((i) => components[i])], [inside, ...entries]);
    }),
  );

  /** Moves the point against `inward`, within the tangent space of a frame, until it is out by the margin. */
  const push = module.define(
    { takes: ['int', 'int', 'real'], gives: 'int' },
    (locals, point, frame, stepLength) => {
      const [slope, way] = [locals.real(), locals.real()];
      return [
        projection.toTangent(frame, inward),
        slope.set(vectors.dot(inward, inward).sqrt()),
        way.set(depth.div(slope).add(stepLength.mul(MARGIN))),
        unless(way.below(stepLength.mul(1.2)), give(0)),
        vectors.combine(inward, inward, real(1).div(slope).sub(1), inward),
        vectors.combine(point, point, way.neg(), inward),
        give(1),
      ];
    },
  );

  const inRegion = (point: Int, blocker: Int, from: number, to: number): Code => {
    const middle = (from + to) >> 1;
    if (to - from <= 1) return ofRegions[from]?.(point) ?? [];
    return when(
      blocker.below(FIRST_REGION + middle),
      inRegion(point, blocker, from, middle),
      inRegion(point, blocker, middle, to),
    );
  };
  const apply = module.define(
    { takes: ['int', 'int', 'int', 'real'], gives: 'int' },
    (_, frame, from, blocker, stepLength) => [
      vectors.clear(inward),
      when(
        blocker.equals(BODIES),
        depth.set(depthInBodies(frame, from, inward)),
        when(blocker.equals(BOUNDS), ofBounds(frame), inRegion(frame, blocker, 0, regions.length)),
      ),
      give(push(frame, frame, stepLength).and(projection.project(frame))),
    ],
  );

  const intoBounds = module.define(
    { takes: ['int', 'int', 'real'], gives: 'int' },
    (_, guess, from, stepLength) => [
      vectors.clear(inward),
      ofBounds(guess),
      give(push(guess, from, stepLength)),
    ],
  );
  return { inward, apply, intoBounds };
}
