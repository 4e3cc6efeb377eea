import type { PlannerDefinition } from '../planner.ts';

export const FEASIBLE_PLANNERS: readonly PlannerDefinition[] = [];
