import { InputError } from '../../input/error.ts';
import { BODIES } from '../../manifold/kernel/validity-checker.ts';
import type { Manifold } from '../../manifold/manifold.ts';
import { leastBy } from '../../math/arrays.ts';
import { Random } from '../../math/random.ts';
import type { GoalRegion, Outcome } from './goal-region.ts';
import type { PlaceSolver } from './place-solver.ts';

/** Seeds beyond one for each place, before the nearest state so far is taken. */
const USUAL_TRIES = 12;
/** Before giving up. A place that is reached but blocked gets more, since a narrow gap may be all that it has. */
const MOST_TRIES = { missed: 1500, blocked: 6000 };
/** A problem of more variables than this gets fewer tries in proportion. */
const USUAL_SIZE = 16;
/** One of several places that fails this often is worth a note. */
const TRIES_FOR_NOTE = 60;
/** Resting contact is dear to look for, and a state without it is better. */
const RESTING_TRIES = { after: USUAL_TRIES, most: 100 };
const MOST_NOTES = 3;
const MOST_NAMED_BLOCKS = 24;

/** Why the tries at one place have failed. */
class Failures {
  tries = 0;
  hasSucceeded = false;
  private closest: { readonly state: Float64Array; readonly miss: number } | undefined;
  private readonly blocked: Float64Array[] = [];

  constructor(
    readonly solver: PlaceSolver,
    private readonly manifold: Manifold,
  ) {}

  get wasBlocked(): boolean {
    return this.blocked.length > 0;
  }

  record(outcome: Outcome, state: Float64Array): void {
    const { solver, blocked } = this;
    const isCloser = (): boolean => solver.miss(state) < (this.closest?.miss ?? Infinity);
    this.tries++;
    this.hasSucceeded ||= outcome === 'free';
    if (outcome === 'blocked' && blocked.length < MOST_NAMED_BLOCKS) blocked.push(state.slice());
    if (outcome !== 'missed' || this.hasSucceeded || this.wasBlocked) return;
    if (isCloser() && solver.retreat(state) && isCloser())
      this.closest = { state: state.slice(), miss: solver.miss(state) };
  }

  /** A sentence, less its subject. */
  describe(): string {
    const tries = `${this.tries} ${this.tries === 1 ? 'try' : 'tries'}`;
    if (this.wasBlocked)
      return `was reached, but no state there was free in ${tries}: ${this.commonestBlock()}.`;
    if (!this.closest)
      return `was not reached in ${tries}: no state near it keeps the problem's constraints.`;
    const { state } = this.closest;
    const stops = this.manifold.kernel.system.variables
      .filter(({ min, max, angle }, i) => !angle && min < max && (state[i] <= min || state[i] >= max))
      .map(({ name }) => name);
    const limits = stops.length ? `, with ${stops.slice(0, 3).join(', ')} at a limit` : '';
    return `was not reached in ${tries}. The closest state misses ${this.solver.describeMiss(state)}${limits}.`;
  }

  private commonestBlock(): string {
    const { manifold } = this;
    const counts = new Map<string, number>();
    for (const state of this.blocked) {
      const blocker = manifold.functions.admit(manifold.write(manifold.kernel.scratchVector, state));
      const where = `${blocker === BODIES ? 'in' : 'inside'} ${manifold.describeBlocker(blocker, state)}`;
      counts.set(where, (counts.get(where) ?? 0) + 1);
    }
    const [[where]] = [...counts].sort((a, b) => b[1] - a[1]);
    return `${counts.size === 1 ? 'it is' : 'it is most often'} ${where}`;
  }
}

/** A free state of the region near the anchor, which shows that there is one. Without one, this says how close it came. */
export function findWitness(
  region: GoalRegion,
  anchor: Float64Array,
): { state: Float64Array; notes: string[] } {
  const { manifold, solvers } = region;
  const failures = solvers.map((solver) => new Failures(solver, manifold));
  const random = new Random(1);
  const state = new Float64Array(anchor.length);
  const distance = (to: Float64Array): number => manifold.metric.distance(anchor, to);
  const found: Float64Array[] = [];
  const isPinned = solvers.every(({ place }) => place.pins.size === anchor.length);
  let rests = 0;
  const attempt = (turn: number): void => {
    let outcome = region.attempt(turn, anchor, random, state);
    // A place that has only been blocked may be one where a part is set down.
    const mayRest =
      outcome === 'blocked' &&
      !found.length &&
      (isPinned || turn >= solvers.length - 1 + RESTING_TRIES.after) &&
      rests++ < RESTING_TRIES.most;
    if (mayRest && manifold.letRest(state) && manifold.admit(state)) outcome = 'free';
    failures[turn % solvers.length].record(outcome, state);
    if (outcome === 'free') found.push(region.unwound(state, anchor));
  };
  const tries = (): number => {
    if (isPinned) return 0;
    if (found.length) return USUAL_TRIES;
    const most = MOST_TRIES[failures.some(({ wasBlocked }) => wasBlocked) ? 'blocked' : 'missed'];
    return most * Math.min(1, USUAL_SIZE / anchor.length);
  };
  let turn = 0;
  while (turn < solvers.length || turn < solvers.length - 1 + tries()) attempt(turn++);

  const failed = (): Failures[] => failures.filter(({ hasSucceeded }) => !hasSucceeded).slice(0, MOST_NOTES);
  const report = (failure: Failures): string => `${failure.solver.place.label} ${failure.describe()}`;
  if (!found.length) {
    const { field } = solvers[0].place;
    if (solvers.length === 1) throw new InputError(field, `this place ${failures[0].describe()}`);
    throw new InputError(field.slice(0, 1), `none can be used. ${failed().map(report).join(' ')}`);
  }
  const doubted = failed();
  for (const failure of doubted) {
    while (!failure.hasSucceeded && failure.tries < TRIES_FOR_NOTE)
      attempt(failure.tries * solvers.length + failures.indexOf(failure));
  }
  const nearest = leastBy(found, distance);
  return {
    state: region.improved(nearest, () => anchor, distance),
    notes: doubted.filter(({ hasSucceeded }) => !hasSucceeded).map(report),
  };
}
