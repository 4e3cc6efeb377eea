import type { Code } from '../../wasm/encoding.ts';
import { forever, give, loopWhile, unless, when } from '../../wasm/statements.ts';
import { choose, type Int, type IntLike, type IntSlot, type RealSlot } from '../../wasm/values.ts';
import type { Continuity } from './continuity.ts';
import type { Projection } from './projection.ts';
import type { Retraction } from './retraction.ts';
import { MEETING_GAP } from './tolerances.ts';
import { BOUNDS, HASTY, type ValidityChecker } from './validity-checker.ts';
import type { Workspace } from './workspace.ts';

/** How a step went. Only the first two move the walker. */
export const ADVANCED = 0;
export const ARRIVED = 1;
/** No step brings the target closer. */
export const STALLED = 2;
/** The step ends in an obstacle. */
export const BLOCKED = 3;
/** The step ends free, but its chord cuts an obstacle. */
export const GRAZED = 4;
/** Projection failed, the manifold bends too sharply, or the step may have changed sheet. */
const IRREGULAR = 5;

/** The least share of the way to the target that must run along the manifold. */
const LEAST_HEADWAY = 0.15;
/** The least share of a step that must count towards the target, and the same for one that an inequality turned aside. */
const LEAST_PROGRESS = { usual: 0.2, deflected: 0.03 };
const GROWTH = 1.6;
/** In radians: no stride turns an angle so far that it could be mistaken for the other way round. */
export const LARGEST_TURN = 1;
/** In units of δ: chords shrink to this before an obstacle that they only graze stops the walk. */
const SHORTEST_GRAZING = 1 / 16;

export interface WalkingParts {
  readonly projection: Projection;
  readonly validity: ValidityChecker;
  readonly continuity: Continuity;
  readonly retract: Retraction;
  readonly areJoined: (from: IntLike, to: IntLike) => Int;
}

/** A walker that stands on the manifold and takes steps. */
export class Walking {
  /** The addresses of two frames, which trade places at each step. */
  readonly here: IntSlot;
  readonly next: IntSlot;
  readonly frames: readonly [number, number];
  /** The length that `stride` tries first. It adapts to the manifold, up to `longestReach`. */
  readonly reach: RealSlot;
  readonly longestReach: RealSlot;
  /** A blocked stride longer than this is halved, which brings the walker up to the obstacle. */
  readonly approach: RealSlot;
  /** When set, steps get the costly checks that otherwise wait until a path is found. */
  readonly careful: IntSlot;
  /** When set, the motion of bodies is checked along each step, and not only at its end. */
  readonly sweeping: IntSlot;
  /** How often a blocked stride may be pushed out of what blocks it. */
  readonly retractions: IntSlot;
  /** The blocker that the last stride was pushed out of, if any, and the address of that wall's inward normal. */
  readonly slid: IntSlot;
  readonly inward: number;
  /** What blocked the last step. */
  readonly blocker: IntSlot;

  readonly standAt: (point: IntLike) => Code;
  readonly swap: Code;

  constructor(workspace: Workspace, parts: WalkingParts) {
    const { module, vectors } = workspace;
    const { projection, validity, continuity, areJoined } = parts;
    const [here, next, blocker] = [workspace.int(), workspace.int(), workspace.int()];
    [this.here, this.next, this.blocker, this.careful] = [here, next, blocker, workspace.int()];
    [this.reach, this.longestReach, this.approach] = [workspace.real(), workspace.real(), workspace.real()];
    [this.sweeping, this.retractions, this.slid] = [workspace.int(), workspace.int(), workspace.int()];
    this.inward = parts.retract.inward;
    this.frames = [workspace.reserveFrames(), workspace.reserveFrames()];
    this.swap = [next.set(here), here.set(here.bitXor(this.frames[0] ^ this.frames[1]))];

    this.standAt = module.define({ name: 'standAt', takes: ['int'] }, (_, point) => [
      here.set(this.frames[0]),
      next.set(this.frames[1]),
      vectors.copy(this.frames[0], point),
      projection.linearise(this.frames[0]),
      continuity.survey(this.frames[0]),
    ]);

    /** Moves to the linearised frame `next` if the step is sound. A leap may change sheet where sheets meet. */
    const take = module.define({ name: 'take', takes: ['int'], gives: 'int' }, (_, leap) => [
      blocker.set(validity.admit(next)),
      when(blocker, give(BLOCKED)),
      continuity.survey(next),
      unless(leap.or(continuity.isGentle(here, next)), give(IRREGULAR)),
      blocker.set(validity.segmentBlocker(here, next, HASTY)),
      when(blocker.not().and(this.sweeping.or(this.careful)), blocker.set(validity.sweepBlocker(here, next))),
      when(blocker, give(GRAZED)),
      when(leap.or(this.careful).and(areJoined(here, next).not()), give(IRREGULAR)),
      this.swap,
      give(ADVANCED),
    ]);
    this.defineStride(workspace, parts, take);
  }

  /**
   * `stride(target, onManifold)`: one step towards the target, as long as the manifold allows. Steps that keep
   * failing shrink until the walker stands where sheets meet, or on a crease. From there it leaps straight
   * at the target and lands on whichever sheet lies that way.
   */
  private defineStride(
    workspace: Workspace,
    { projection, validity, retract }: WalkingParts,
    take: (leap: IntLike) => Int,
  ): void {
    const { module, vectors, delta } = workspace;
    const { here, next, reach } = this;
    const [direct, along] = [vectors.reserve(), vectors.reserve()];
    const widestUnit = vectors.variables.reduce(
      (most, { angle, unit = 1 }) => Math.max(most, angle ? unit : 0),
      0,
    );
    const limitTurn = (way: number, length: RealSlot): Code =>
      vectors
        .at(way)
        .flatMap((turn, i) => {
          const { angle, unit = 1 } = vectors.variables[i];
          return angle ? [unit === 1 ? turn : turn.mul(unit)] : [];
        })
        .map((turn) =>
          when(
            turn.abs().mul(reach).above(length.mul(LARGEST_TURN)),
            reach.set(length.mul(LARGEST_TURN).div(turn.abs())),
          ),
        );
    module.define({ name: 'stride', takes: ['int', 'int'], gives: 'int' }, (locals, target, onManifold) => {
      const [distance, headway, length] = [locals.real(), locals.real(), locals.real()];
      const [outcome, leap, landed, pushes, shortened, wall] = Array.from({ length: 6 }, () => locals.int());
      const arrive: Code = [
        length.set(distance),
        vectors.combine(next, here, 1, direct),
        projection.linearise(next),
        outcome.set(take(leap)),
        when(outcome.equals(ADVANCED), give(ARRIVED)),
      ];
      const predict = when(
        leap,
        [length.set(reach), vectors.combine(next, here, length.div(distance), direct)],
        [
          when(headway.below(distance.mul(LEAST_HEADWAY).max(delta.mul(MEETING_GAP))), give(STALLED)),
          length.set(reach),
          when(headway.below(reach), length.set(headway)),
          vectors.combine(next, here, length.div(headway), along),
        ],
      );
      // Bounds can be foreseen, which spares a projection for each one that the stride would run into.
      const keepToBounds = [
        pushes.set(this.retractions.mul(2)),
        loopWhile(
          pushes.and(validity.isInBounds(next, 0).not()).and(retract.intoBounds(next, here, length)),
          [wall.set(BOUNDS), pushes.increase(-1)],
        ),
      ];
      const { deflected } = projection.bands;
      const progress = length.mul(choose(deflected, LEAST_PROGRESS.deflected, LEAST_PROGRESS.usual));
      const advance: Code = [
        predict,
        outcome.set(IRREGULAR),
        wall.set(0),
        keepToBounds,
        pushes.set(0),
        landed.set(projection.project(next)),
        loopWhile(landed, [
          landed.set(0),
          when(deflected, [outcome.set(GRAZED), this.blocker.set(BOUNDS)]),
          when(vectors.squaredDistance(next, target).below(distance.sub(progress).square()), [
            outcome.set(take(leap)),
            when(outcome.equals(BLOCKED).and(pushes.below(this.retractions)), [
              wall.set(this.blocker),
              landed.set(retract.apply(next, here, wall, length)),
            ]),
          ]),
          pushes.increase(),
        ]),
        when(outcome.equals(ADVANCED), [
          unless(shortened, reach.set(reach.mul(GROWTH).min(this.longestReach))),
          this.slid.set(wall),
          give(ADVANCED),
        ]),
      ];
      return [
        vectors.difference(direct, here, target),
        distance.set(vectors.dot(direct, direct).sqrt()),
        vectors.copy(along, direct),
        projection.toTangent(here, along),
        headway.set(vectors.dot(along, along).sqrt()),
        widestUnit
          ? when(reach.above(LARGEST_TURN / widestUnit), [
              limitTurn(direct, distance),
              limitTurn(along, headway),
            ])
          : [],
        forever([
          when(onManifold.and(distance.atMost(reach)), arrive, advance),
          when(leap, give(outcome)),
          when(outcome.equals(BLOCKED).and(length.atMost(this.approach)), give(BLOCKED)),
          when(outcome.equals(GRAZED).and(length.atMost(delta.mul(SHORTEST_GRAZING))), give(BLOCKED)),
          reach.set(length.mul(0.5)),
          shortened.set(1),
          unless(reach.above(delta.mul(MEETING_GAP / 4)), [leap.set(1), reach.set(delta.mul(0.5))]),
        ]),
      ];
    });
  }
}
