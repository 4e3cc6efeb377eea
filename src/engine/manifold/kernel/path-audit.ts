import { turnOf } from '../../problem/units.ts';
import type { Code } from '../../wasm/encoding.ts';
import { give, loopWhile, unless, when } from '../../wasm/statements.ts';
import { all, type Int, type IntSlot } from '../../wasm/values.ts';
import { PROMISED } from './tolerances.ts';
import { THOROUGH } from './validity-checker.ts';
import type { Walking, WalkingParts } from './walking.ts';
import type { Workspace } from './workspace.ts';

/** What the audit can find. Its result is an index into this list. */
export const FINDINGS = ['none', 'bounds', 'residual', 'inside', 'turn', 'long', 'crossing', 'hop'] as const;
export type Finding = (typeof FINDINGS)[number];

/** In units of δ: room for the rounding in a path that was written out as text. */
const ROUNDING = 1e-9;

/**
 * Defines `audit(first, end)`, the verifier's inner loop over the waypoints between two addresses, and
 * `measure(first, end)`, their length. It leaves bodies to its caller. Gives the slot that says at which address the
 * audit stopped.
 */
export function defineAudit(
  workspace: Workspace,
  parts: WalkingParts,
  walking: Walking,
  isConstrained: boolean,
): IntSlot {
  const { module, vectors, delta } = workspace;
  const { projection, validity, continuity, areJoined } = parts;
  const { here, next, blocker } = walking;
  const [at, step] = [workspace.int(), vectors.reserve()];
  const require = (holds: Int, finding: Finding): Code => unless(holds, give(FINDINGS.indexOf(finding)));
  const requireClear = (test: Int, finding: Finding): Code => [
    blocker.set(test),
    require(blocker.not(), finding),
  ];
  const ifConstrained = (...code: Code[]): Code => (isConstrained ? code : []);

  module.define({ name: 'audit', takes: ['int', 'int'], gives: 'int' }, (_, first, end) => {
    const withinHalfTurn = vectors
      .at(step)
      .flatMap((turn, i) =>
        vectors.variables[i].angle ? [turn.abs().atMost(turnOf(vectors.variables[i]) / 2)] : [],
      );
    return [
      here.set(walking.frames[0]),
      next.set(walking.frames[1]),
      at.set(first),
      loopWhile(at.below(end), [
        require(validity.isInBounds(at, delta.mul(ROUNDING)), 'bounds'),
        vectors.copy(next, at),
        ifConstrained(
          projection.linearise(next),
          require(projection.isWithin(next, workspace.tolerance), 'residual'),
          continuity.survey(next),
        ),
        requireClear(validity.regionBlocker(next), 'inside'),
        when(at.above(first), [
          vectors.combine(step, next, -1, here),
          require(all(withinHalfTurn), 'turn'),
          require(vectors
            .dot(step, step)
            .atMost(delta.mul(PROMISED.longestStep + ROUNDING).square()), 'long'),
          requireClear(validity.segmentBlocker(here, next, THOROUGH), 'crossing'),
          ifConstrained(require(areJoined(here, next), 'hop')),
        ]),
        walking.swap,
        at.increase(vectors.bytes),
      ]),
      give(0),
    ];
  });

  module.define({ name: 'joins', takes: ['int', 'int'], gives: 'int' }, (_, from, to) => [
    walking.standAt(from),
    vectors.copy(next, to),
    projection.linearise(next),
    continuity.survey(next),
    give(areJoined(here, next)),
  ]);

  module.define({ name: 'measure', takes: ['int', 'int'], gives: 'real' }, (locals, point, end) => {
    const length = locals.real();
    return [
      loopWhile(point.add(vectors.bytes).below(end), [
        vectors.difference(step, point, point.add(vectors.bytes)),
        length.increase(vectors.dot(step, step).sqrt()),
        point.increase(vectors.bytes),
      ]),
      give(length),
    ];
  });
  return at;
}
