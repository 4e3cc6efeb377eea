// Paths as plain text with forward slashes, so that they mean the same on a disk, in a zip and in a page.

const ROOT = /^([a-z]:)?\//i;

export function isAbsolute(path: string): boolean {
  return ROOT.test(path.replaceAll('\\', '/'));
}

/** `path` as seen from `folder`, without `.` and with `..` only at its head. The current folder is empty. */
export function joinPath(folder: string, path: string): string {
  const whole = (isAbsolute(path) || !folder ? path : `${folder}/${path}`).replaceAll('\\', '/');
  const root = ROOT.exec(whole)?.[0] ?? '';
  const parts: string[] = [];
  for (const part of whole.slice(root.length).split('/')) {
    if (part === '..' && parts.length && parts.at(-1) !== '..') parts.pop();
    else if (part && part !== '.' && !(part === '..' && root)) parts.push(part);
  }
  return root + parts.join('/');
}

export function folderOf(path: string): string {
  return joinPath(path, '..');
}

export function nameOf(path: string): string {
  return path.slice(path.lastIndexOf('/') + 1);
}

/** In lower case, without the dot. */
export function extensionOf(path: string): string {
  return /\.([^./]+)$/.exec(path)?.[1].toLowerCase() ?? '';
}

/** The way from a folder to a path. Both are absolute, or both start in one folder and the first stays within it. */
export function relativePath(folder: string, path: string): string {
  if (ROOT.exec(folder)?.[0] !== ROOT.exec(path)?.[0]) return path;
  const [from, to] = [folder, path].map((whole) => whole.split('/').filter(Boolean));
  let shared = 0;
  while (shared < from.length && from[shared] === to[shared]) shared++;
  return [...from.slice(shared).map(() => '..'), ...to.slice(shared)].join('/');
}

/** The part of a path up to the first zip that it runs through, if any. */
export function archiveOf(path: string): string | undefined {
  return /^.*?\.zip(?=\/)/i.exec(path)?.[0];
}
