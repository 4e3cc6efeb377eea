import type { GeometricProblem } from '../../geometric/problem.ts';
import { costOf } from '../../path/cost.ts';
import type { Fault, Settings, Trajectory } from '../../problem/problem.ts';
import type { SwitchParameter } from '../base/parameters.ts';
import type { Counts, Planner, PlannerContext, PlannerDefinition, Stop } from '../base/planner.ts';
import { tightenerFor, type Tightener } from './tighteners.ts';

type Definition = PlannerDefinition<GeometricProblem>;

/** An anytime planner may use up the whole time limit, and its path should be smoothed all the same. */
const GRACE_MS = 10;

const SHORTEN: SwitchParameter = {
  key: 'shorten',
  label: 'Shorten',
  help: 'A quick pass that takes the detours out of the path once it is found.',
  type: 'switch',
  fallback: false,
  forMechanisms: true,
};

const SMOOTH: SwitchParameter = {
  key: 'smooth',
  label: 'Smooth',
  help: 'A thorough pass that pulls the path taut on the manifold, clear of all obstacles.',
  type: 'switch',
  fallback: false,
};

/** Runs a planner and then shortens its path. A planner's only path is held back until that is done. */
class Smoothed implements Planner {
  private readonly planner: Planner;
  private readonly isAnytime: boolean;
  private isSearchOver = false;
  private found: Trajectory | null = null;
  private tightener: Tightener | null = null;

  constructor(
    definition: Definition,
    private readonly problem: GeometricProblem,
    private readonly settings: Settings,
    private readonly context: PlannerContext,
  ) {
    this.isAnytime = definition.anytimeIterations !== undefined;
    const offer = (trajectory: Trajectory, cost?: number): Fault | null => {
      const fault = this.isAnytime ? context.offer(trajectory, cost) : problem.verify(trajectory, settings);
      if (!fault) this.found = trajectory;
      return fault;
    };
    this.planner = definition.create(problem, settings, { ...context, offer });
  }

  step(): Stop | null {
    if (this.isAnytime) return this.planner.step();
    if (!this.found) {
      const stop = this.planner.step();
      return this.found ? null : stop;
    }
    if (this.advance(this.found)) this.deliver(this.found);
    return null;
  }

  windDown(): boolean {
    this.finishSearch();
    return this.found !== null && !this.advance(this.found);
  }

  finish(): void {
    this.finishSearch();
    if (!this.found) return;
    const graceEnds = performance.now() + (this.isAnytime ? GRACE_MS : 0);
    while (performance.now() < graceEnds) if (this.advance(this.found)) break;
    this.deliver(this.found);
  }

  release(): void {
    this.planner.release?.();
    this.tightener?.release?.();
  }

  counts(): Counts {
    const counts = this.planner.counts();
    return this.found ? { ...counts, unsmoothedLength: this.problem.length(this.found) } : counts;
  }

  bytes(): number {
    return this.planner.bytes();
  }

  private finishSearch(): void {
    if (!this.isSearchOver && (this.isAnytime || !this.found)) this.planner.finish?.();
    this.isSearchOver = true;
  }

  /** Does a slice of the work, and gives whether it is all done. */
  private advance(found: Trajectory): boolean {
    this.tightener ??= tightenerFor(this.problem, found.points, this.settings, this.context.random);
    return this.tightener.advance();
  }

  private deliver(found: Trajectory): void {
    const { problem } = this;
    const costAlong = (points: Float64Array): number =>
      problem.system.cost ? costOf(problem.system).along(points) : problem.length({ points });
    const points = this.tightener?.path() ?? found.points;
    const before = costAlong(found.points);
    const after = costAlong(points);
    if (after < before && !this.context.offer({ points }, after)) return;
    if (!this.isAnytime) this.context.offer(found, before);
  }
}

/** The same planner with the switches `shorten` and `smooth`. While both are off, the planner runs as it is. */
export function withSmoothing(definition: Definition): Definition {
  return {
    ...definition,
    parameters: [...definition.parameters, SHORTEN, SMOOTH],
    compile: (problem) => {
      definition.compile?.(problem);
      costOf(problem.system);
    },
    create: (problem, settings, context) =>
      settings.smooth || settings.shorten
        ? new Smoothed(definition, problem, settings, context)
        : definition.create(problem, settings, context),
  };
}
