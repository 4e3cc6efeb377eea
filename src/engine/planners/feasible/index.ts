import { withSmoothing } from '../optimal/smoothing.ts';
import type { PlannerDefinition } from '../planner.ts';
import { atlasRrt } from './atlas-rrt.ts';
import { auto } from './auto/auto.ts';
import { cbirrt } from './cbirrt.ts';
import { tbRrt } from './tb-rrt.ts';

export const FEASIBLE_PLANNERS: readonly PlannerDefinition[] = [auto, atlasRrt, cbirrt, tbRrt].map(
  withSmoothing,
);
