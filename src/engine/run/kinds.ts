import { EQUATIONS } from '../kinds/equations/kind.ts';
import { MECHANISM } from '../kinds/mechanism/kind.ts';
import { RIGID_BODY } from '../kinds/rigid-body/kind.ts';
import type { ProblemKind } from '../problem/kind.ts';

/** The first is the default, for a file without `kind`. */
export const KINDS: readonly ProblemKind[] = [EQUATIONS, MECHANISM, RIGID_BODY];
