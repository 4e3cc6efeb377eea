// Which of a package's files is the robot, and which SRDF belongs to it.
import type { FileStore } from '../files/file-store.ts';
import { extensionOf, folderOf, nameOf } from '../files/paths.ts';
import { filesUnder } from '../files/walk.ts';

const MOST_READ = 400;
/** Around a lone robot file, an SRDF is looked for in so many folders, from two levels up. */
const NEARBY_FOLDERS = 150;

async function textOf(store: FileStore, path: string): Promise<string> {
  return new TextDecoder().decode(await store.read(path)).replace(/<!--[^]*?(-->|$)/g, '');
}

const isSrdf = (text: string): boolean =>
  /<(group|disable_collisions)\s/.test(text) && !/<parent\s/.test(text);

/** Lower is likelier. Undefined for a file that is no robot, such as one that only defines macros. */
function rankOf(text: string): number | undefined {
  const root = /<([a-z][\w:]*)/i.exec(text)?.[1];
  if (root === 'mujoco') return /<body\s/.test(text) ? 1 : /<include\s/.test(text) ? 4 : undefined;
  if (root === 'sdf') return 9;
  if (root !== 'robot' || isSrdf(text)) return undefined;
  if (!text.includes('<xacro:')) return /<joint\s/.test(text) ? 0 : /<link\s/.test(text) ? 5 : undefined;
  const outside = text.replace(/<xacro:macro\s[^]*?(<\/xacro:macro\s*>|$)/g, '');
  const builds = /<link\s|<xacro:(?!include|property|arg|if|unless)/.test(outside);
  return builds ? (/<robot[^<>]*\sname\s*=/.test(text) ? 2 : 3) : undefined;
}

function biasOf(name: string): number {
  // Drake's variant with constraints is the one whose loops are closed.
  if (/constraint/i.test(name)) return -0.5;
  const isAccessory = /hand|gripper|camera|sensor|test/i.test(name) && !/arm|robot/i.test(name);
  return isAccessory ? 2.5 : 0;
}

/** The robot files in a folder or zip, the likeliest first. */
export async function findRobots(store: FileStore, folder: string): Promise<string[]> {
  const paths = (await filesUnder(store, folder)).filter(
    (path) =>
      /^(urdf|xacro|xml|mjcf|sdf)$/.test(extensionOf(path)) &&
      !/^package\.xml$|\.(srdf|launch)\./.test(nameOf(path)),
  );
  const found: { path: string; rank: number }[] = [];
  for (const path of paths.slice(0, MOST_READ)) {
    const text = await textOf(store, path);
    const rank = rankOf(text);
    if (rank !== undefined) found.push({ path, rank: rank + biasOf(nameOf(path)) });
  }
  return found
    .sort((a, b) => a.rank - b.rank || nameOf(a.path).length - nameOf(b.path).length)
    .map(({ path }) => path);
}

/** An SRDF near a robot's file that carries the robot's name, or else the file's. */
export async function findSrdf(
  store: FileStore,
  file: string,
  robotName: string,
): Promise<string | undefined> {
  const zip = await store.zipAround(file);
  const stem = (path: string): string => nameOf(path).replace(/\..*/, '');
  for (let level = 0, top = folderOf(file); level < 3; level++, top = folderOf(top)) {
    const near = (await filesUnder(store, top, NEARBY_FOLDERS)).filter((path) =>
      /\.srdf$|(^|\/)srdf\/[^/]*\.xml$/i.test(path),
    );
    for (const path of near) {
      const name = /<robot[^<>]*\sname\s*=\s*["']([^"']*)/.exec(await textOf(store, path))?.[1];
      if (name === robotName || stem(path) === stem(file)) return path;
    }
    if (top === zip) break;
  }
  return undefined;
}
