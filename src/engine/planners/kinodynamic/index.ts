import type { PlannerDefinition } from '../planner.ts';
import { KINO_ATLAS_RRT } from './kino-atlas-rrt.ts';
import { KINO_RRT } from './kino-rrt.ts';

export const KINODYNAMIC_PLANNERS: readonly PlannerDefinition[] = [KINO_ATLAS_RRT, KINO_RRT];
