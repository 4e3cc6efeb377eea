import type { PlannerDefinition } from '../planner.ts';

export const KINODYNAMIC_PLANNERS: readonly PlannerDefinition[] = [];
