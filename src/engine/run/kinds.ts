import { EQUATIONS } from '../kinds/equations/kind.ts';
import { MECHANISM } from '../kinds/mechanism/kind.ts';
import { RIGID_BODY } from '../kinds/rigid-body/kind.ts';
import { kinoAtlasRrt } from '../planners/kinodynamic/kino-atlas-rrt.ts';
import { kinoRrt } from '../planners/kinodynamic/kino-rrt.ts';
import { addPlanners } from '../planners/registry.ts';
import { constrainedPrm, prm } from '../planners/roadmap/prm.ts';
import type { ProblemKind } from '../problem/kind.ts';

/** The first is the default, for a file without `kind`. */
export const KINDS: readonly ProblemKind[] = [EQUATIONS, MECHANISM, RIGID_BODY];

addPlanners(kinoAtlasRrt, kinoRrt, constrainedPrm, prm);
