import type { PlannerDefinition } from '../planner.ts';

export const ROADMAP_PLANNERS: readonly PlannerDefinition[] = [];
