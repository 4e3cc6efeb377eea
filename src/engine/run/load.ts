import { isZip } from '../files/file-store.ts';
import type { JsonObject } from '../input/json.ts';
import type { ProblemKind } from '../problem/kind.ts';
import type { Problem, ProblemFile } from '../problem/problem.ts';
import { fileFields } from './file-fields.ts';
import { KINDS } from './kinds.ts';
import type { ProblemSource } from './problem-source.ts';
import type { FileAccess } from './read-assets.ts';
import { Document, finished, kindAmong, loadAmong, withReading } from './read-source.ts';

export { checkVersion, evaluatorFor } from './read-source.ts';
export type { ProblemSource };

export function kindOf(file: JsonObject): ProblemKind {
  return kindAmong(KINDS, file);
}

/** The clean JSON of a file whose fields have the right form. Its formulas and ends are not yet checked. */
export function readProblemFile(source: ProblemSource): ProblemFile {
  return withReading(KINDS, source, ({ file }) => file);
}

/** Reads, checks and compiles a problem. Bad input throws an `InputError`, with line and column for text. */
export function loadProblem(source: ProblemSource): Problem {
  return loadAmong(KINDS, source);
}

/** The problem in a zip, and its path. The zip is a file of the store from then on. */
async function unzipped(
  zip: Uint8Array,
  { store, path = 'problem' }: FileAccess,
): Promise<[Uint8Array, string]> {
  const name = /\.zip$/i.test(path) ? path : `${path}.zip`;
  store.provide(name, zip);
  const inner = await (await import('./find-problem.ts')).problemInZip(store, name);
  return [(await store.read(inner)) as Uint8Array, inner];
}

/** As `loadProblem`, for a problem that may name a robot and meshes, or a zip of them all. Readers load on demand. */
export async function loadProblemWithFiles(given: ProblemSource, access: FileAccess): Promise<Problem> {
  const began = performance.now();
  const bytes = given instanceof ArrayBuffer ? new Uint8Array(given) : given;
  const [source, path] =
    bytes instanceof Uint8Array && isZip(bytes) ? await unzipped(bytes, access) : [given, access.path];
  const document = new Document(source);
  try {
    const { file, build } = document.read(KINDS);
    if (!fileFields(file).length) return finished(build(), began);
    const { readAssets } = await import('./read-assets.ts');
    const assets = await readAssets(file, { ...access, path });
    return finished(build(assets, access.recordFolder?.(assets.folder)), began);
  } catch (error) {
    throw document.located(error);
  }
}
