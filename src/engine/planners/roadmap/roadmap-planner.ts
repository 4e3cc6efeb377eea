import type { RigidProblem } from '../../kinds/rigid-body/problem.ts';
import { Random } from '../../math/random.ts';
import type { Counts, Planner, PlannerContext, Stop } from '../base/planner.ts';
import { Query, type QueryEnd } from './query.ts';
import { Reporter } from './reporter.ts';
import { keepRoadmap, takeRoadmap } from './roadmap-cache.ts';
import { Roadmap, type RoadmapOptions } from './roadmap.ts';

export interface RoadmapTask extends RoadmapOptions {
  readonly ends: readonly QueryEnd[];
  readonly delta: number;
  readonly shorten: boolean;
  /** Set if it is known before any sample is drawn that there is no path. */
  readonly hopeless: Stop | null;
  /** What to change when the roadmap holds no path. */
  readonly advice: string;
}

/** A kept roadmap is shown in slices, as a new one is. */
const NODES_PER_REPLAY = 64;

/** Builds a roadmap a sample at a time, or takes the kept one, and then answers the query. */
export class RoadmapPlanner implements Planner {
  private readonly recipe: string;
  private readonly roadmap: Roadmap;
  private readonly reused: boolean;
  private readonly reporter: Reporter | null;
  private readonly samples: number;
  private shown = 0;
  private query: Query | undefined;

  constructor(
    private readonly problem: RigidProblem,
    private readonly task: RoadmapTask,
    private readonly context: PlannerContext,
  ) {
    const { layers, sampler, neighbours, links } = task;
    const counts = layers.map(({ samples }) => samples);
    // The roadmap has random numbers of its own, so the query gets the same ones whether it is built or kept.
    const seed = context.random.below(2 ** 32) + 2 ** 32 * context.random.below(2 ** 20);
    this.recipe = JSON.stringify([seed, counts, sampler, neighbours, links]);
    const kept = takeRoadmap(problem, this.recipe);
    this.roadmap = kept ?? new Roadmap(problem.body, task, new Random(seed));
    this.reused = kept !== undefined;
    this.reporter = context.sink && new Reporter(context.sink, this.roadmap);
    this.samples = counts.reduce((total, count) => total + count);
  }

  step(): Stop | null {
    const { roadmap, task, context } = this;
    if (task.hopeless) return task.hopeless;
    if (!roadmap.complete) {
      roadmap.grow();
      if (roadmap.complete) keepRoadmap(this.problem, this.recipe, roadmap);
    } else if (this.shown >= roadmap.graph.nodeCount) {
      if (!this.query) this.query = new Query(roadmap, task.ends, context.random);
      else if (!this.query.step(context, task)) {
        const message = `The roadmap of ${this.samples} samples holds no path from the start to the goal.`;
        return { status: 'exhausted', message: `${message} ${task.advice}` };
      }
    }
    const { graph } = this.query ?? roadmap;
    this.shown = Math.min(graph.nodeCount, this.shown + NODES_PER_REPLAY);
    this.reporter?.catchUp(graph, this.shown);
    return null;
  }

  finish(): void {
    this.query?.deliver(this.context, this.task.delta);
  }

  counts(): Counts {
    const { graph } = this.roadmap;
    const nodes = (this.query?.graph ?? graph).nodeCount;
    return { nodes, edges: graph.arcCount / 2, samples: this.samples, reused: Number(this.reused) };
  }

  bytes(): number {
    return this.roadmap.bytes() + (this.query?.graph.bytes() ?? 0);
  }
}
