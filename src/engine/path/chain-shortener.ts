import { SPACING } from '../manifold/kernel/tolerances.ts';
import type { Manifold } from '../manifold/manifold.ts';
import { Rows } from '../math/buffers.ts';
import type { Random } from '../math/random.ts';
import type { BodyChecker } from '../problem/bodies.ts';
import type { Fault, Trajectory } from '../problem/problem.ts';
import { ChainStep } from './chain-step.ts';
import { DELIVERED, RouteInterpolator } from './interpolator.ts';
import { chainLength, KnotSpacer } from './knots.ts';
import { Shortcuts } from './shortcuts.ts';

/** Steps at one scale. Lengths are in units of the coarsest spacing. */
interface Level {
  /** Never less than that of waypoints. */
  readonly spacing: number;
  /** The farthest that a knot moves in a step. */
  readonly trust: number;
  /** How many shortcuts may fail before the first step, and before each later one. */
  readonly shortcuts: readonly [number, number];
  /** The level ends when a step saves less than this share of the length. */
  readonly leastGain: number;
}

export const QUICK_LEVELS: readonly Level[] = [{ spacing: 1, trust: 3, shortcuts: [8, 2], leastGain: 0.02 }];
export const THOROUGH_LEVELS: readonly Level[] = [
  { spacing: 1, trust: 3, shortcuts: [24, 4], leastGain: 0.01 },
  { spacing: 0.4, trust: 0.6, shortcuts: [0, 0], leastGain: 0.002 },
  { spacing: 0, trust: 0.15, shortcuts: [0, 0], leastGain: 0.0006 },
];

/** The coarsest spacing is this share of the problem's size, or this many δ if that is more. */
const COARSEST = { ofSize: 0.15, ofDelta: 6 };
/** In units of the spacing. */
const LONGEST_EDGE = 2.5;
const SHORTCUT_STRIDE = 1.5;
/** As a share of the trust: the shorter the steps, the closer to walls the chain may come. */
const CLEARANCE = 0.015;
/** The damping, times the trust and the coarsest spacing. */
const DAMPING = 0.04;
/** A step that fails is tried again with a third of the trust, this many times in a level. */
const RETRIES = 2;
const MOST_STEPS = 40;

/**
 * Shortens a path on a manifold among bodies. It takes shortcuts across a coarse chain of the waypoints, moves all
 * knots of the chain at once, and fills the waypoints in afterwards. The path can be taken at any time.
 */
export class ChainShortener {
  private readonly coarsest: number;
  private readonly spacer: KnotSpacer;
  private readonly shortcuts: Shortcuts;
  private readonly step: ChainStep;
  private readonly work: Generator<void>;
  /** Each is shorter than the one before. */
  private readonly chains: Rows[] = [];
  private knots: Rows;

  constructor(
    private readonly manifold: Manifold,
    bodies: BodyChecker,
    private readonly points: Float64Array,
    { size, levels, random }: { size: number; levels: readonly Level[]; random: Random },
  ) {
    this.coarsest = Math.max(COARSEST.ofSize * size, COARSEST.ofDelta * manifold.delta);
    this.spacer = new KnotSpacer(manifold, bodies);
    this.shortcuts = new Shortcuts(manifold, random, SHORTCUT_STRIDE * this.coarsest);
    this.step = new ChainStep(manifold, bodies);
    this.knots = Rows.of(points, manifold.size);
    this.work = this.descend(levels);
  }

  /** Does a little of the work, and gives whether it is all done. */
  advance(): boolean {
    return Boolean(this.work.next().done);
  }

  /** The shortest path that `check` passes. Edges were tested along their chords, and an arc may not be as free. */
  path(check: (trajectory: Trajectory) => Fault | null): Float64Array {
    let path = this.points;
    const offer = (trajectory: Trajectory): Fault | null => {
      const fault = check(trajectory);
      if (!fault) path = trajectory.points;
      return fault;
    };
    const filler = new RouteInterpolator(this.manifold, LONGEST_EDGE * this.coarsest);
    for (let back = 1; back <= this.chains.length; back = Math.ceil(1.5 * back)) {
      if (filler.deliver(this.chains[this.chains.length - back].filled(), offer) === DELIVERED) break;
    }
    return path;
  }

  private *descend(levels: readonly Level[]): Generator<void> {
    const { step } = this;
    for (const level of levels) {
      const spacing = Math.max(level.spacing * this.coarsest, SPACING * this.manifold.delta);
      let trust = level.trust * this.coarsest;
      this.knots = this.spacer.respace(this.knots, spacing);
      for (let steps = 0, retries = RETRIES; steps < MOST_STEPS; steps++) {
        yield* this.takeShortcuts(level.shortcuts[steps ? 1 : 0]);
        this.knots = this.spacer.respace(this.knots, spacing);
        if (this.knots.count < 3) break;
        step.begin(this.knots, {
          trust,
          damping: DAMPING / (trust * this.coarsest),
          longestEdge: LONGEST_EDGE * spacing,
          clearance: CLEARANCE * trust,
        });
        do yield;
        while (!step.tryDraft());
        const gain = 1 - chainLength(step.draft) / chainLength(this.knots);
        if (gain > 0) this.keep(Rows.of(step.draft.filled().slice(), this.knots.width));
        if (gain > level.leastGain) continue;
        if ((gain > 0 && !step.wasHeldBack()) || !retries--) break;
        trust /= 3;
      }
    }
  }

  private *takeShortcuts(failures: number): Generator<void> {
    const before = this.knots;
    for (; failures; yield) {
      const chain = this.shortcuts.attempt(this.knots);
      if (chain) this.knots = chain;
      else failures--;
    }
    if (this.knots !== before) this.keep(this.knots);
  }

  private keep(chain: Rows): void {
    this.chains.push((this.knots = chain));
  }
}
