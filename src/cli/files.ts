import { accessSync, constants, createReadStream, existsSync, fstatSync, openSync } from 'node:fs';
import { readdirSync, readFileSync, statSync, writeFileSync, type BigIntStats } from 'node:fs';
import { dirname, join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { getSystemErrorMap } from 'node:util';
import { InputError } from '../engine/input/error.ts';
import { LIMITS } from '../engine/input/limits.ts';
import { nearest } from '../engine/input/suggest.ts';
import { checkSize } from '../engine/input/text.ts';

/** The nearest folder above this code with a package.json: the code runs from src/ and from dist/. */
function findRoot(folder: URL): string {
  const isRoot = existsSync(new URL('package.json', folder)) || folder.pathname === '/';
  return isRoot ? fileURLToPath(folder) : findRoot(new URL('..', folder));
}

export const PACKAGE_ROOT = findRoot(new URL('.', import.meta.url));

const GALLERY = join(PACKAGE_ROOT, 'public', 'problems');

export function galleryIds(): string[] {
  return readdirSync(GALLERY).flatMap((name) => /^(.*)\.json$/.exec(name)?.[1] ?? []);
}

function galleryPath(id: string): string {
  return join(GALLERY, `${id}.json`);
}

/** Turns the system's refusal into bad input. */
export function fileFault(error: unknown, action: string): unknown {
  const cause = getSystemErrorMap().get((error as NodeJS.ErrnoException).errno ?? 0)?.[1];
  return cause ? new InputError([], `Cannot ${action}: ${cause}.`) : error;
}

/** The regular files that this command reads and writes, by identity: one file may have many names. */
const uses = new Map<string, 'input' | 'output'>();

function recordUse(stats: BigIntStats, use: 'input' | 'output', name: string): void {
  if (!stats.isFile()) return;
  const identity = `${stats.dev}:${stats.ino}`;
  if ((uses.get(identity) ?? use) !== use)
    throw new InputError(['--out'], `would overwrite the input "${name}". Choose another file.`);
  uses.set(identity, use);
}

/** Call this for every file that is read, so that `--out` cannot overwrite it. */
export function protectInput(name: string): void {
  if (name === '-') recordUse(fstatSync(0, { bigint: true }), 'input', name);
  else recordUse(statSync(name, { bigint: true }), 'input', name);
}

async function readStream(stream: AsyncIterable<Buffer>): Promise<Uint8Array> {
  const chunks: Buffer[] = [];
  let size = 0;
  for await (const chunk of stream) {
    checkSize((size += chunk.length), LIMITS.resultBytes);
    chunks.push(chunk);
  }
  return Buffer.concat(chunks);
}

/** A file's bytes, or standard input for `-`. */
export async function readInput(name: string): Promise<Uint8Array> {
  try {
    protectInput(name);
    if (name === '-') return await readStream(process.stdin);
    const stats = statSync(name);
    // A pipe or a device does not tell its size.
    if (!stats.isFile()) return await readStream(createReadStream(name));
    checkSize(stats.size, LIMITS.resultBytes);
    return readFileSync(name);
  } catch (error) {
    throw fileFault(error, `read "${name}"`);
  }
}

/** As `readInput`, and a gallery ID stands for its file unless a file of that name exists. */
export async function readProblemInput(name: string): Promise<Uint8Array> {
  if (name === '-' || (existsSync(name) && !statSync(name).isDirectory())) return readInput(name);
  const ids = galleryIds();
  if (ids.includes(name)) return readInput(galleryPath(name));
  if (existsSync(name) || /[/\\]/.test(name)) return readInput(name);
  const near = existsSync(`${name}.json`) ? `${name}.json` : nearest(name.replace(/\.json$/, ''), ids);
  const advice = near ? `Did you mean "${near}"?` : `The gallery has ${ids.join(', ')}.`;
  throw new InputError([], `There is no file or gallery problem "${name}". ${advice}`);
}

/** Standard output or a file. The file is opened at the first write, so bad input never empties it. */
export class Output {
  /** Set once the reader has gone, as `head` does. */
  closed = false;
  private readonly name: string | undefined;
  private descriptor: number | undefined;

  constructor(name?: string) {
    this.name = name === '-' ? undefined : name;
    // Found now rather than after a long run.
    if (!this.name) return;
    this.attempt(this.name, (file) => {
      accessSync(existsSync(file) ? file : dirname(file), constants.W_OK);
      if (existsSync(file)) recordUse(statSync(file, { bigint: true }), 'output', file);
    });
  }

  async write(text: string): Promise<void> {
    if (this.name) {
      return this.attempt(this.name, (file) =>
        writeFileSync((this.descriptor ??= openSync(file, 'w')), text),
      );
    }
    const error = await new Promise((resolve) => process.stdout.write(text, resolve));
    if ((error as NodeJS.ErrnoException | undefined)?.code === 'EPIPE') this.closed = true;
    else if (error && !this.closed) throw fileFault(error, 'write the output');
  }

  private attempt(file: string, work: (file: string) => void): void {
    try {
      work(file);
    } catch (error) {
      throw fileFault(error, `write "${file}"`);
    }
  }
}
