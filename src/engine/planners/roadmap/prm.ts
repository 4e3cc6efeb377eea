import { areConnected, sampleCount } from '../../kinds/rigid-body/connectivity.ts';
import { checkedDelta, type RigidProblem } from '../../kinds/rigid-body/problem.ts';
import { pow } from '../../math/elementary.ts';
import type { Sampler } from '../../math/sequences.ts';
import type { Settings } from '../../problem/problem.ts';
import type { PlannerDefinition, Stop } from '../base/planner.ts';
import { IGNORED_CONSTRAINTS, PARAMETERS } from './parameters.ts';
import { RoadmapPlanner, type RoadmapTask } from './roadmap-planner.ts';
import type { LayerPlan } from './roadmap.ts';

/** A layer for each vertex of the connectivity graph, then one for all of SE(3). */
function layersOf({ connectivity, body }: RigidProblem, density: number, freeSamples: number): LayerPlan[] {
  return [
    ...connectivity.vertices.map(({ submanifold, parents }) => {
      return { submanifold, parents, samples: density && pow(density, submanifold.dimension) };
    }),
    { submanifold: body.anywhere, parents: [], samples: freeSamples },
  ];
}

function tuningOf(
  { body }: RigidProblem,
  settings: Settings,
): Pick<RoadmapTask, 'sampler' | 'neighbours' | 'links' | 'delta' | 'shorten'> {
  return {
    sampler: settings.sampler as Sampler,
    neighbours: Number(settings.neighbours),
    links: Number(settings.links),
    shorten: Boolean(settings.shorten),
    delta: checkedDelta(Number(settings.delta), body),
  };
}

/** The early answer of the connectivity graph. An end that lies on no set may land on any. */
function separation({ connectivity, holders: { start, goal } }: RigidProblem): Stop | null {
  if (!start.length || !goal.length || areConnected(connectivity, start, goal, false)) return null;
  const [from, to] = [start, goal].map(([vertex]) => connectivity.vertices[vertex].label);
  const ends = `The start lies on ${from} and the goal on ${to}`;
  return areConnected(connectivity, start, goal, true)
    ? {
        status: 'exhausted',
        message: `${ends}. No pose was found in which the sets between them meet.`,
      }
    : {
        status: 'disconnected',
        message: `${ends}, and no chain of intersecting constraint sets joins them.`,
      };
}

export const constrainedPrm: PlannerDefinition<RigidProblem> = {
  name: 'constrained-prm',
  title: 'Constrained PRM',
  summary: 'A roadmap that is sampled on the constraint sets and their intersections alone.',
  family: 'rigid',
  parameters: PARAMETERS,
  create(problem, settings, context) {
    const task = {
      ...tuningOf(problem, settings),
      layers: layersOf(problem, Number(settings.density), 0),
      ends: (['start', 'goal'] as const).map((end) => ({
        state: problem[end],
        groups: problem.holders[end],
      })),
      hopeless: separation(problem),
      advice: 'Raise the density c, or try another seed.',
    };
    return new RoadmapPlanner(problem, task, context);
  },
};

export const prm: PlannerDefinition<RigidProblem> = {
  name: 'prm',
  title: 'PRM',
  summary: 'The baseline: a roadmap of as many samples over all of SE(3), which ignores the constraint sets.',
  family: 'rigid',
  parameters: [...PARAMETERS, IGNORED_CONSTRAINTS],
  create(problem, settings, context) {
    const layers = layersOf(problem, 0, sampleCount(problem.connectivity, Number(settings.density)));
    const task = {
      ...tuningOf(problem, settings),
      layers,
      ends: [problem.start, problem.goal].map((state) => ({ state, groups: [layers.length - 1] })),
      hopeless: null,
      advice: 'Raise the density c, or use constrained-prm.',
    };
    return new RoadmapPlanner(problem, task, context);
  },
};
