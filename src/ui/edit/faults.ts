import type { FieldPath } from '../../engine/input/error.ts';
import { useRun } from '../../store/run/actions.ts';
import type { InputFault } from '../../worker/protocol.ts';

/** The engine's objection, if it is to this field or to something within it. */
export function useFaultUnder(path: FieldPath): InputFault | null {
  return useRun(({ error }) => (error && path.every((part, i) => part === error.field[i]) ? error : null));
}
