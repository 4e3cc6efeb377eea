import type { PlannerDefinition } from '../planner.ts';
import { atlasRrt } from './atlas-rrt.ts';
import { cbirrt } from './cbirrt.ts';
import { tbRrt } from './tb-rrt.ts';

export const FEASIBLE_PLANNERS: readonly PlannerDefinition[] = [atlasRrt, cbirrt, tbRrt];
