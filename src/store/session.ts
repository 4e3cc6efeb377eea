import { asksToPresent, entryId, leave, returnToEntry, setAddress } from './address.ts';
import { completeEdit, NOTHING, useDocument, type OpenDocument } from './document/document.ts';
import { openGalleryEntry, openLink } from './document/open.ts';
import type { Setup } from './document/setup.ts';
import { parcelOf, useFiles } from './files/state.ts';
import { dismissFailure, reportFailure, useNotices } from './notices.ts';
import { useRobot } from './robot/state.ts';
import { awaitRun, requestRun, useRun, type RunState } from './run/actions.ts';
import { runReaches } from './run/reaches.ts';
import { restoreTab, saveDraft, saveTab, withdrawDraft } from './saved/drafts.ts';
import { encodeLink, isLink } from './saved/link.ts';
import { resetView, sharedView, useView } from './view/actions.ts';

const FIRST_PROBLEM = 'torus-passage';

/** How many times slower the machine that opens a link may be, and still reach the same path. */
const LINK_TIME_MARGIN = 5;

const UNSAVED =
  'The browser refused to store your work, perhaps because its storage is full or blocked. Export the problem to keep it.';

const NO_LINK =
  'A link cannot hold the robot and mesh files that this problem names. Share it as one zip: More…, then Problem with its files.';

function rememberTab(): void {
  const { error, text } = useRun.getState();
  const { present } = useDocument.getState();
  if (present === NOTHING) return;
  const document = { ...present, view: sharedView() };
  saveTab({ document, lastGoodText: (error && text) ?? undefined }, location.href);
}

function fitThenPlan(): void {
  awaitRun();
  import('./document/surface.ts').then(
    ({ fitLooseFields }) => fitLooseFields(),
    () => completeEdit(useDocument.getState().present.setup.text),
  );
}

function followError(error: RunState['error']): void {
  rememberTab();
  if (!error) useView.setState({ preview: null });
  else if (error.field[0] === 'start' || error.field[0] === 'goal')
    import('./document/surface.ts').then(({ previewSurface }) => previewSurface()).catch(reportFailure);
}

/** Plans, stores and addresses each new state of the document. */
function follow(present: OpenDocument, previous: OpenDocument): void {
  const isOther = present.id !== previous.id;
  const cameFromAddress = entryId() !== previous.id;
  if (isOther) leave({ ...previous, view: sharedView() });
  if (isOther) resetView(present.view);
  if (isOther) useRobot.setState({ selected: 'Goal', posing: null });
  if (present.unfitted) fitThenPlan();
  else requestRun({ ...present.setup, files: parcelOf(present.setup.files), replay: present.replay });
  dismissFailure();
  if (present.edited && !saveDraft(present)) reportFailure(UNSAVED);
  if (!present.edited && !isOther) withdrawDraft(present.id);
  // An address stays for as long as it tells the truth.
  const tail = present.galleryId ? `?problem=${present.galleryId}` : '';
  setAddress(cameFromAddress ? undefined : tail, present.id);
  rememberTab();
}

async function restore(): Promise<boolean> {
  const [navigation] = performance.getEntriesByType('navigation') as PerformanceNavigationTiming[];
  const tab = navigation?.type === 'navigate' ? null : restoreTab(location.href);
  if (!tab) return false;
  if (tab.lastGoodText) {
    requestRun({ text: tab.lastGoodText, files: parcelOf(tab.document.setup.files) });
    await runReaches(({ pending }) => !pending);
  }
  useDocument.setState({ present: tab.document });
  return true;
}

async function openAddress(): Promise<void> {
  const id = new URLSearchParams(location.search).get('problem') || FIRST_PROBLEM;
  if (await (isLink(location.hash) ? openLink(location.hash) : openGalleryEntry(id))) return;
  const { failure } = useNotices.getState();
  if (await openGalleryEntry(FIRST_PROBLEM))
    reportFailure(`${failure} The first gallery problem is shown instead.`);
}

/** Ties the document to the planner, to browser storage and to the address, and opens the first problem. */
export async function startSession(): Promise<void> {
  useDocument.subscribe(
    ({ present }, before) => present !== before.present && follow(present, before.present),
  );
  useRun.subscribe(({ error }, before) => error !== before.error && followError(error));
  addEventListener('pagehide', rememberTab);
  // This also hears of a link that is pasted into the address bar.
  addEventListener('popstate', () => {
    useView.setState({ presenting: asksToPresent() });
    if (!returnToEntry()) void openAddress();
  });
  useView.setState({ presenting: asksToPresent() });
  if (!(await restore())) await openAddress();
}

/** A run that a clock or the user ended is repeated by its count of iterations. */
function repeatable(setup: Setup): Setup {
  const { result, error, pending } = useRun.getState();
  if (error || pending || result?.status !== 'solved') return setup;
  const { iterations, planMs } = result.stats;
  const timeLimit = Math.max(setup.timeLimit, Math.ceil((LINK_TIME_MARGIN * planMs) / 1000) || 0);
  return { ...setup, timeLimit, ...(result.cost !== undefined && { iterations }) };
}

/** Makes the link to what is shown, and puts it in the address bar. */
export async function makeLink(): Promise<string> {
  const { files, ...setup } = useDocument.getState().present.setup;
  const needsFiles = files !== undefined && useFiles.getState().named;
  // The gallery's files come with the page, so a link has only to name them.
  if (needsFiles && (files.batches.length || !files.gallery)) throw new Error(NO_LINK);
  setAddress(
    await encodeLink({ setup: repeatable(needsFiles ? { ...setup, files } : setup), view: sharedView() }),
  );
  return location.href;
}
