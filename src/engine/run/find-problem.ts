import type { FileStore } from '../files/file-store.ts';
import { folderOf, nameOf } from '../files/paths.ts';
import { filesUnder } from '../files/walk.ts';
import { InputError } from '../input/error.ts';
import { listed } from '../input/suggest.ts';

/** The problem files in a folder or zip: those of the shallowest folder that has any, or else its results. */
async function findProblems(store: FileStore, folder: string): Promise<string[]> {
  const [problems, results]: string[][] = [[], []];
  for (const path of await filesUnder(store, folder)) {
    if (!/\.jsonc?$/i.test(path)) continue;
    const text = new TextDecoder().decode(await store.read(path));
    if (/"start"\s*:/i.test(text)) (/"status"\s*:/.test(text) ? results : problems).push(path);
  }
  const found = problems.length ? problems : results;
  return found.filter((path) => folderOf(path) === folderOf(found[0]));
}

/** The path of the one problem that a zip holds. */
export async function problemInZip(store: FileStore, zip: string): Promise<string> {
  const found = await findProblems(store, zip);
  const chosen = found.length === 1 ? found[0] : found.find((path) => nameOf(path) === 'problem.json');
  if (chosen) return chosen;
  const reason = found.length
    ? `holds several problems (${listed(found.map(nameOf))}). Keep one, or call one problem.json.`
    : 'holds no problem file. If it holds a robot, "atlas-planner import" writes a problem for it.';
  throw new InputError([], `${zip} ${reason}`);
}
