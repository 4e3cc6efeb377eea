import type { PlannerDefinition } from '../planner.ts';

export const OPTIMAL_PLANNERS: readonly PlannerDefinition[] = [];
