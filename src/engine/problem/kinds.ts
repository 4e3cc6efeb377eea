import { MECHANISM } from '../mechanism/kind.ts';
import { RIGID_BODY } from '../rigid/kind.ts';
import { EQUATIONS } from './equations.ts';
import type { ProblemKind } from './kind.ts';

/** The first is the default, for a file without `kind`. */
export const KINDS: readonly ProblemKind[] = [EQUATIONS, MECHANISM, RIGID_BODY];
