import type { Aim, Edit, Recipe } from '../../worker/robot/protocol.ts';
import { setFields, useDocument } from '../document/document.ts';
import { editFromScene } from '../document/sceneEdits.ts';
import { parcelOf } from '../files/state.ts';
import { confirmAction, reportFailure } from '../notices.ts';
import { client, setDragging, useRun } from '../run/actions.ts';
import { runReaches } from '../run/reaches.ts';
import { selectObstacle } from '../view/actions.ts';
import { selectedStop, useRobot } from './state.ts';

/** Keys have no release that ends a gesture, so a pause this long does. */
const PAUSE_MS = 600;

let waiting: Aim | null = null;
let queue = Promise.resolve();
let isWriting = false;
let pausing: ReturnType<typeof setTimeout> | undefined;

const currentText = (): string => useDocument.getState().present.setup.text;

export function dropTrial(): void {
  useRobot.setState({ trial: null });
}

function dropAim(): void {
  waiting = null;
  useRobot.setState({ trial: null, aim: null });
}

useDocument.subscribe(({ present }, before) => {
  if (!isWriting && present.setup.text !== before.present.setup.text) dropAim();
});

export function selectStop(selected: string): void {
  // A gesture of keys may still be going on, and its aim is for the stop that is left.
  if (selected !== selectedStop(useRobot.getState())?.name) dropAim();
  useRobot.setState({ selected, posing: true });
  // The scene has one gizmo at a time.
  selectObstacle(null);
}

async function follow(): Promise<void> {
  // The first step starts from the stop as the latest text has it.
  if (!useRobot.getState().trial) await runReaches(({ pending }) => !pending);
  const [aim, robot, text] = [waiting, useRobot.getState(), currentText()];
  const stop = selectedStop(robot);
  waiting = null;
  if (!aim || !stop) return;
  const trial = await client.ask({ topic: 'pose', stop: stop.name, from: (robot.trial ?? stop).state, aim });
  if (!trial || text !== currentText() || stop.name !== selectedStop(useRobot.getState())?.name) return;
  isWriting = true;
  editFromScene(trial.edits, false);
  isWriting = false;
  useRobot.setState({ trial });
}

/** Pulls the selected stop. The worker is asked one thing at a time, and only the latest aim counts. */
export function pull(aim: Aim): void {
  clearTimeout(pausing);
  waiting = aim;
  useRobot.setState({ aim, posing: true });
  setDragging(true);
  queue = queue.then(follow);
}

/** Ends the gesture, which is one undo step. */
export function release(): void {
  clearTimeout(pausing);
  const last = (queue = queue.then(() => {
    if (queue !== last) return;
    editFromScene([], true);
    useRobot.setState({ aim: null });
    setDragging(false);
  }));
}

/** Pulls, and lets go unless more follows soon. */
export function nudge(aim: Aim): void {
  pull(aim);
  pausing = setTimeout(release, PAUSE_MS);
}

/** The edits of a recipe. Null if the text has changed meanwhile. Rejects with a message that is fit to show. */
export async function editsFor(
  recipe: Recipe,
  files = useDocument.getState().present.setup.files,
): Promise<Edit[] | null> {
  await queue;
  await runReaches(({ pending }) => !pending);
  const text = currentText();
  if (useRun.getState().error && recipe.type !== 'refit')
    throw new Error('Mend the fault in the problem first, or take the edit back.');
  const answer = await client.ask({ topic: 'make', text, files: parcelOf(files), recipe });
  if (answer && 'failure' in answer) throw new Error(answer.failure);
  return answer && text === currentText() ? answer.edits : null;
}

function tellOfMoves(edits: readonly Edit[]): void {
  const { stops = [] } = useRobot.getState().rig ?? {};
  const moved = stops.filter(({ field }) =>
    edits.some(({ path }) => field.every((key, i) => key === path[i])),
  );
  if (moved.length) confirmAction(`Moved to fit: ${moved.map(({ name }) => name).join(', ')}.`);
}

/** Makes a change as one undo step. False if it could not be made, which is reported. */
export async function make(recipe: Recipe): Promise<boolean> {
  const edits = await editsFor(recipe).catch(reportFailure);
  if (edits) setFields(edits);
  if (edits && (recipe.type === 'constrain' || recipe.type === 'hold')) tellOfMoves(edits);
  return Boolean(edits);
}
