// Once for each surface, the opening view turns to the side that the first path takes.
import { facePath } from '../../engine/view/facing.ts';
import type { Vector3 } from '../../engine/math/vector3.ts';
import type { Stage, Surface } from '../../engine/view/stage.ts';
import { fieldOf } from '../document/text.ts';
import { useRun } from '../run/state.ts';
import { useView } from './state.ts';

/** After this long a search, the user is watching, and a jump of the camera would startle. */
const LATEST_TURN_MS = 1500;

let direction: Vector3 | null = null;
let judged: Surface | null = null;

function mayTurn({ flat, bodies }: Stage, { seeThrough, free }: Surface, file: unknown): boolean {
  const isGiven = fieldOf(fieldOf(file, 'view'), 'from') !== undefined;
  return !isGiven && !flat && !bodies && !seeThrough && free.positions.length > 0;
}

export function forgetFacing(): void {
  direction = judged = null;
}

/** Keeps the direction from run to run and from edit to edit, so that the scene holds still. */
export function faced(stage: Stage, surface: Surface | null, file: unknown): Stage {
  return direction && surface && mayTurn(stage, surface, file) ? { ...stage, from: direction } : stage;
}

export function faceFirstPath(): void {
  const { stage, surface, camera } = useView.getState();
  const { timeline, problem } = useRun.getState();
  const first = timeline.paths.at(0);
  if (!first || !stage || !surface || surface === judged) return;
  judged = surface;
  if (camera || first.ms > LATEST_TURN_MS || !mayTurn(stage, surface, problem?.file)) return;
  direction = facePath(first.segments, stage, surface);
  if (direction !== stage.from) useView.setState({ stage: { ...stage, from: direction } });
}
