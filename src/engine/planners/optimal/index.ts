import type { PlannerDefinition } from '../planner.ts';
import { atlasBiRrtStar } from './atlas-birrt-star.ts';
import { atlasRrtStar } from './atlas-rrt-star.ts';
import { withSmoothing } from './smoothing.ts';

export const OPTIMAL_PLANNERS: readonly PlannerDefinition[] = [atlasBiRrtStar, atlasRrtStar].map(
  withSmoothing,
);
