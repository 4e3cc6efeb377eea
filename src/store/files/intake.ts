// What becomes of the files that are opened or dropped.
import { folderOf, nameOf } from '../../engine/files/paths.ts';
import { decodeText } from '../../engine/input/text.ts';
import { refuseForeign } from '../../engine/robots/formats.ts';
import { NO_PARCEL, type Batch, type FileSet } from '../../worker/files/batches.ts';
import { setFiles, useDocument } from '../document/document.ts';
import { fromText, type Opened } from '../document/opened.ts';
import { freshSetup } from '../document/setup.ts';
import { fieldOf, formatJson, readFields } from '../document/text.ts';
import { confirmAction } from '../notices.ts';
import { editsFor } from '../robot/posing.ts';
import { setMoving, useRun } from '../run/actions.ts';
import { selectObstacle } from '../view/actions.ts';
import { MESH_FILE, readOffered, type Offered } from './dropped.ts';
import { keepBatch } from './keep.ts';
import { placeLateFiles } from './late.ts';
import { useFiles } from './state.ts';

const HEAD_BYTES = 1 << 16;
/** A problem, or a result, has at least one of these. */
const PROBLEM_KEYS = [
  'kind',
  'variables',
  'constraints',
  'links',
  'robot',
  'body',
  'start',
  'goal',
  'problem',
];
const KINDS_TAKEN =
  'The page takes problem files, results, robots (URDF, xacro, MJCF), meshes, and folders or zips of them.';

function headOf(bytes: Uint8Array): string {
  // The zeros are those of UTF-16.
  return new TextDecoder().decode(bytes.subarray(0, HEAD_BYTES)).replaceAll('\0', '');
}

function isRobot([path, bytes]: readonly [string, Uint8Array]): boolean {
  return (
    !MESH_FILE.test(path) &&
    !/\.srdf$/i.test(path) &&
    /^[^{]{0,4}\s*<(.*<)?(robot|mujoco)[\s>]/s.test(headOf(bytes))
  );
}

/** Among other files it must be sound JSON. Alone, it may also be a problem that needs mending. */
function isProblem([path, bytes]: readonly [string, Uint8Array], isAlone: boolean): boolean {
  if (MESH_FILE.test(path) || !(isAlone || /\.jsonc?$/i.test(path))) return false;
  const head = headOf(bytes);
  if (!/^[^<]{0,3}\s*(\{|\/[/*])/.test(head)) return false;
  const fields = readFields(decodeText(bytes));
  if (fields) return PROBLEM_KEYS.some((key) => fieldOf(fields, key) !== undefined);
  return isAlone && (/\.jsonc?$/i.test(path) || PROBLEM_KEYS.some((key) => head.includes(key)));
}

function currentFiles(): FileSet {
  return useDocument.getState().present.setup.files ?? NO_PARCEL;
}

async function withBatch(files: FileSet, batch: Batch): Promise<FileSet> {
  return { ...files, batches: [...files.batches, await keepBatch(batch)] };
}

/** A problem that names files and comes without them, as an exported result does, tries those that are open. */
async function openProblem(path: string, batch: Batch): Promise<Opened> {
  const opened = fromText(decodeText(batch.get(path) ?? new Uint8Array()));
  if (!/"(robot|file)"\s*:/i.test(opened.setup.text)) return opened;
  const files = batch.size > 1 ? await withBatch({ batches: [], path }, batch) : currentFiles();
  return { ...opened, setup: { ...opened.setup, files } };
}

/** The text names the robot and no more. The worker writes the rest once it has all that it needs. */
async function openRobot(robots: readonly string[], batch: Batch): Promise<Opened> {
  const text = `${formatJson({ kind: 'mechanism', robot: { file: batch.size > 1 ? '.' : robots[0] } })}\n`;
  return { setup: { ...freshSetup(text), files: await withBatch(NO_PARCEL, batch) } };
}

async function addObstacles(meshes: readonly string[], batch: Batch): Promise<void> {
  const { text } = useDocument.getState().present.setup;
  const fields = readFields(text);
  if (fieldOf(fields, 'kind') !== 'mechanism')
    throw new Error('A mesh becomes an obstacle for a robot. Open a robot or another mechanism first.');
  const before = currentFiles();
  // A mesh of a name that is taken must not change the obstacle that has it.
  const isTaken = meshes.some((path) => text.includes(JSON.stringify(path)));
  const folder = isTaken ? `added-${before.batches.length}/` : '';
  const home = folderOf(before.path);
  const moved = new Map([...batch].map(([path, bytes]) => [(home && `${home}/`) + folder + path, bytes]));
  const files = await withBatch(before, moved);
  const edits = await editsFor({ type: 'add meshes', files: meshes.map((path) => folder + path) }, files);
  if (!edits) return;
  setFiles(files, edits);
  selectObstacle(['world', [fieldOf(fields, 'world') ?? []].flat().length]);
}

/** The files that the open problem lacks, unless those offered are another robot's. */
function lateFiles(batch: Batch, robots: readonly string[]): Batch {
  const { missing, robot } = useFiles.getState();
  const isOther = robots.length > 0 && !robots.some((path) => nameOf(path) === nameOf(robot ?? ''));
  return placeLateFiles(batch, isOther ? [] : missing.map(({ path }) => path));
}

async function sort(batch: Batch): Promise<Opened | null> {
  const depth = (path: string): number => path.split('/').length;
  const entries = [...batch].sort(([a], [b]) => depth(a) - depth(b));
  const problem = entries.find((entry) => isProblem(entry, batch.size === 1));
  if (problem) return openProblem(problem[0], batch);
  const robots = entries.filter(isRobot).map(([path]) => path);
  const meshes = entries.map(([path]) => path).filter((path) => MESH_FILE.test(path));
  const late = lateFiles(batch, robots);
  if (late.size) {
    setFiles(await withBatch(currentFiles(), late));
    confirmAction('The files are added to the problem.');
  } else if (robots.length) return openRobot(robots, batch);
  else {
    for (const [path] of entries) if (/\.(sdf|usd.?)$/i.test(path) || !meshes.length) refuseForeign(path);
    if (!meshes.length) throw new Error(KINDS_TAKEN);
    await addObstacles(meshes, batch);
  }
  return null;
}

/** The document that the files make, or null if they have gone into the one that is open. */
export async function takeIn(offered: readonly Offered[]): Promise<Opened | null> {
  // Without a GPU, drawing the old motion would take most of the time that reading needs.
  const { moving } = useRun.getState();
  setMoving(false);
  try {
    return await sort(await readOffered(offered));
  } catch (error) {
    setMoving(moving);
    throw error;
  } finally {
    useFiles.setState({ loading: null });
  }
}
