import type { Code } from '../../wasm/encoding.ts';
import { give, loopWhile, repeat, unless, when } from '../../wasm/statements.ts';
import { real, type IntSlot } from '../../wasm/values.ts';
import { PROMISED, SPACING } from './tolerances.ts';
import { THOROUGH } from './validity-checker.ts';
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
  const { projection, validity, continuity, retract } = parts;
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
      validity.segmentBlocker(from, to, THOROUGH).or(validity.sweepBlocker(from, to)).or(append(to).not()),
    rejects: validity.admit,
  });

  // An edge was tested along its chord, and the arc may just dip into an obstacle.
  const pushOut = module.define({ takes: ['int'], gives: 'int' }, (locals, frame) => {
    const blocker = locals.int();
    return [
      projection.linearise(frame),
      repeat(locals.int(), 3, [
        blocker.set(validity.admit(frame)),
        unless(blocker, give(1)),
        unless(retract.apply(frame, here, blocker, delta), give(0)),
      ]),
      give(0),
    ];
  });

  const [origin, chord, bulge, curve] = [1, 2, 3, 4].map(() => vectors.reserve());
  /** How far the last waypoint was from the curve, and how that changed from the one before. */
  const [offset, drift] = [vectors.reserve(), vectors.reserve()];
  const guide = workspace.reserveFrames();
  const projectGuide = (): Code => [
    vectors.copy(guide, next),
    unless(projection.project(guide), give(0)),
    vectors.copy(next, guide),
  ];

  module.define({ name: 'fillTo', takes: ['int', 'int'], gives: 'int' }, (locals, point, checked) => {
    const [length, pieces, piece, share] = [locals.real(), locals.real(), locals.real(), locals.real()];
    const stepToNext = (): Code => [
      when(
        checked,
        [continuity.survey(next), unless(appendChecked(here, next), give(0))],
        unless(append(next), give(0)),
      ),
      walking.swap,
    ];
    const spacing = delta.mul(SPACING);
    return [
      vectors.copy(origin, here),
      vectors.difference(chord, origin, point),
      length.set(vectors.dot(chord, chord).sqrt()),
      // The guesses follow a parabola through the projected midpoint.
      when(length.above(spacing), [
        vectors.combine(bulge, origin, 0.5, chord),
        vectors.copy(next, bulge),
        projectGuide(),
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
        vectors.clear(offset),
        vectors.clear(drift),
      ]),
      piece.set(1),
      loopWhile(piece.below(pieces), [
        share.set(piece.div(pieces)),
        vectors.combine(curve, origin, share, chord),
        vectors.combine(curve, curve, share.mul(real(1).sub(share)).mul(4), bulge),
        vectors.combine(next, curve, 1, offset),
        vectors.combine(next, next, 1, drift),
        when(
          checked,
          unless(projection.project(next), give(0)),
          unless(projection.polish(next, guide), projectGuide()),
        ),
        vectors.combine(curve, next, -1, curve),
        vectors.combine(drift, curve, -1, offset),
        vectors.copy(offset, curve),
        when(validity.admit(next), unless(pushOut(next), give(0))),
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
