import type { Code } from '../../wasm/encoding.ts';
import { give, loopWhile, unless, when } from '../../wasm/statements.ts';
import { real, type Int, type IntSlot } from '../../wasm/values.ts';
import { THOROUGH } from './clearance.ts';
import { PROMISED, SPACING } from './tolerances.ts';
import type { Walking, WalkingParts } from './walking.ts';
import type { Workspace } from './workspace.ts';

/** Where waypoints are being written, and where the room for them ends. */
export interface WaypointBuffer {
  readonly cursor: IntSlot;
  readonly end: IntSlot;
}

/**
 * Defines `fillTo(point, checked)`, which moves the walker to a point and writes waypoints about δ apart on
 * the way. If `checked`, each step is tested and split where the manifold bends sharply or nears an obstacle.
 * It fails if the way is not sound or the buffer is full.
 */
export function defineFilling(workspace: Workspace, parts: WalkingParts, walking: Walking): WaypointBuffer {
  const { module, vectors, delta } = workspace;
  const { projection, clearance, continuity } = parts;
  const { here, next } = walking;
  const [cursor, end] = [workspace.int(), workspace.int()];
  const append = module.define({ takes: ['int'], gives: 'int' }, (_, point) => [
    unless(cursor.below(end), give(0)),
    vectors.copy(cursor, point),
    cursor.increase(vectors.bytes),
    give(1),
  ]);
  const appendChecked = continuity.bisection({
    fits: (squaredLength) => squaredLength.atMost(delta.mul(PROMISED.meanStep).square()),
    refuses: (from, to) =>
      clearance.segmentBlocker(from, to, THOROUGH).or(clearance.sweepBlocker(from, to)).or(append(to).not()),
    rejects: clearance.admit,
  });

  const [origin, chord, bulge] = [vectors.reserve(), vectors.reserve(), vectors.reserve()];
  module.define({ name: 'fillTo', takes: ['int', 'int'], gives: 'int' }, (locals, point, checked) => {
    const [length, pieces, piece, share] = [locals.real(), locals.real(), locals.real(), locals.real()];
    const stepToNext = (): Code => [
      when(
        checked,
        [
          continuity.survey(next),
          unless(clearance.admit(next).not().and(appendChecked(here, next)), give(0)),
        ],
        unless(append(next), give(0)),
      ),
      walking.swap,
    ];
    const spacing = delta.mul(SPACING);
    const isShort: Int = length.atMost(spacing);
    return [
      vectors.copy(origin, here),
      vectors.difference(chord, origin, point),
      length.set(vectors.dot(chord, chord).sqrt()),
      // A parabola through the projected midpoint starts Newton's method one iteration from the manifold.
      unless(isShort, [
        vectors.combine(bulge, origin, 0.5, chord),
        vectors.copy(next, bulge),
        unless(projection.project(next), give(0)),
        vectors.combine(bulge, next, -1, bulge),
        pieces.set(
          length
            .add(
              vectors
                .dot(bulge, bulge)
                .mul(8 / 3)
                .div(length),
            )
            .div(spacing)
            .ceil(),
        ),
      ]),
      piece.set(1),
      loopWhile(piece.below(pieces), [
        share.set(piece.div(pieces)),
        vectors.combine(next, origin, share, chord),
        vectors.combine(next, next, share.mul(real(1).sub(share)).mul(4), bulge),
        unless(projection.project(next), give(0)),
        stepToNext(),
        piece.increase(1),
      ]),
      vectors.continueAngles(next, point, origin),
      when(checked, projection.linearise(next)),
      stepToNext(),
      give(1),
    ];
  });
  return { cursor, end };
}
