import { PlannerClient } from '../../worker/client.ts';
import type { Opened, Progress, RunRequest, Staged } from '../../worker/protocol.ts';
import { MeshReceiver } from '../../worker/robot/mesh-post.ts';
import { completeEdit } from '../document/document.ts';
import { useFiles } from '../files/state.ts';
import { useRobot } from '../robot/state.ts';
import { faced, faceFirstPath } from '../view/facing.ts';
import { useView } from '../view/state.ts';
import { useTheme } from '../view/theme.ts';
import { Clock } from './clock.ts';
import { emptyRun, useRun, type Pace } from './state.ts';
import { Timeline } from './timeline.ts';

export { PACES, useRun, type Pace, type Phase, type RunState } from './state.ts';

const clock = new Clock();
const meshes = new MeshReceiver();
let latest: { readonly run: number; readonly request: RunRequest } | null = null;
/** The run on show, and the last one that a drag asked for. */
let [shown, dragged] = [0, 0];
/** The run's news, held back until its stage arrives so that both change in one frame. */
let opening: Opened | null = null;
let stepping = false;
let lastGood: RunRequest | null = null;

export const client = new PlannerClient((news) => {
  if (news.type === 'crashed') clock.show({ crash: news.message, pending: false });
  else if (news.type === 'opened') opening = news;
  else if (news.type === 'stage') showStage(news);
  else if (news.type === 'loading') useFiles.setState({ loading: news.loading });
  else if (news.type === 'files') useFiles.setState({ ...news.files, loading: null });
  else if (news.type === 'completed') {
    if (news.run === latest?.run) completeEdit(news.text);
  } else if (news.type === 'refused') {
    if (news.run === latest?.run) useRun.setState({ error: news.fault, pending: false });
  } else if (news.run !== shown) return;
  else if (news.type === 'progress') showProgress(news);
  else {
    clock.complete = true;
    if (news.rig) useRobot.setState({ rig: news.rig });
    clock.show({ result: news.result, motion: news.motion });
  }
});

function showStage({ run, stage: sent, surface, rig }: Staged): void {
  const stage = meshes.unpack(sent);
  useRobot.setState({ rig });
  const timeline = new Timeline();
  const file = (opening?.problem ?? useRun.getState().problem)?.file;
  useView.setState((view) => ({
    stage: faced(stage, surface ?? view.surface, file),
    ...(surface && { surface }),
    ...(opening && { chart: null }),
  }));
  if (!opening && useRun.getState().phase === 'ended') clock.cursor = Infinity;
  clock.complete = false;
  if (!opening) return clock.show({ timeline, motion: null });

  const { problem, text, planner, settings, seed, replayed } = opening;
  if (run === latest?.run) lastGood = latest.request;
  const answered = run === latest?.run && { pending: false, error: null };
  const { reducedMotion } = useTheme.getState();
  Object.assign(clock, { cursor: 0, paused: false, hurried: replayed || reducedMotion || run <= dragged });
  [shown, opening, stepping] = [run, null, false];
  const facts = { text, planner, settings, seed, replayed, ...(problem && { problem }), ...answered };
  clock.show({ ...emptyRun(), ...facts, timeline, moving: !reducedMotion });
}

function showProgress(progress: Progress): void {
  const { timeline, costs } = useRun.getState();
  timeline.append(progress);
  faceFirstPath();
  if (stepping && timeline.position < timeline.length) {
    clock.cursor = Math.min(timeline.nextStep(), timeline.length);
    stepping = false;
  }
  const known = timeline.paths.length <= costs.length;
  clock.show({
    stats: progress.stats,
    limits: progress.limits,
    truncated: progress.truncated,
    costs: known ? costs : timeline.paths.map(({ ms, cost, tick }) => ({ ms, cost, tick })),
  });
}

/** Starts a run in place of the current one. A bad request sets `error` and leaves the current one be. */
export function requestRun(request: RunRequest): void {
  latest = { run: (latest?.run ?? 0) + 1, request };
  const { dragging, choice } = useView.getState();
  if (dragging) dragged = latest.run;
  useRun.setState({ pending: true, crash: null });
  client.send({ type: 'run', ...latest, view: choice, dragging });
}

/** A request is on its way, so the verdict on any earlier one is no longer the latest word. */
export function awaitRun(): void {
  if (latest) latest = { ...latest, run: latest.run + 1 };
  useRun.setState({ pending: true });
}

/** The request behind the run on show. During a drag it may be a few behind. */
export function shownRequest(): RunRequest | null {
  return lastGood;
}

/** Lets the timeline run on to the end of a second run. */
export function extendTimeline(length: number): void {
  clock.leastLength = length;
  clock.show();
}

/** Repeats the latest request, in a new worker if the last one crashed. */
export function restart(): void {
  if (latest) requestRun(latest.request);
}

/** Goes on, or shows the run again if it has ended. */
export function play(): void {
  if (useRun.getState().phase === 'ended') clock.cursor = 0;
  stepping = false;
  Object.assign(clock, { paused: false, hurried: false });
  client.send({ type: 'resume' });
  clock.show({ playback: 0 });
}

export function pause(): void {
  seek(useRun.getState().position);
}

/** Pauses at a position of the timeline, from 0 to `length`. */
export function seek(position: number): void {
  Object.assign(clock, { paused: true, cursor: position });
  client.send({ type: 'pause' });
  useView.setState({ chart: null });
  clock.show();
}

/** Pauses after the next iteration of the planner that changes the picture. */
export function step(): void {
  const { timeline, result, position, length } = useRun.getState();
  // Only a second run is left, whose iterations are not known here.
  if (result && position >= timeline.length) return seek(Math.min(length, position + 1));
  stepping = !result && timeline.position === timeline.length;
  seek(Math.min(timeline.nextStep(), timeline.length));
  if (stepping) client.send({ type: 'step' });
}

/** Pauses before the first step. */
export function reset(): void {
  seek(0);
}

/** Ends the search, keeping the best path so far, and shows all of it. */
export function stop(): void {
  client.send({ type: 'stop' });
  clock.cursor = Infinity;
  clock.show();
}

export function setPace(pace: Pace): void {
  clock.show({ pace });
}

/** Holds the marker or robot at a share of its path. */
export function setPlayback(playback: number): void {
  useRun.setState({ playback, moving: false });
}

export function setMoving(moving: boolean): void {
  clock.show({ moving });
}

/** While something is dragged, each new run is shown at once. */
export function setDragging(dragging: boolean): void {
  if (dragging === useView.getState().dragging) return;
  useView.setState({ dragging });
  clock.show();
  if (dragging || dragged !== latest?.run) return;
  // The last state is planned once more, loaded as a link or a saved file would load it.
  restart();
  dragged++;
}
