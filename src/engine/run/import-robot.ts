import type { FileStore } from '../files/file-store.ts';
import { Locator } from '../files/locator.ts';
import { extensionOf, folderOf, joinPath, nameOf, relativePath } from '../files/paths.ts';
import { InputError } from '../input/error.ts';
import { listed } from '../input/suggest.ts';
import { firstMotion } from '../kinds/mechanism/first-motion.ts';
import { PROBLEM_VERSION } from '../problem/fields.ts';
import { ArgumentError } from '../robots/argument-error.ts';
import { findRobots, findSrdf } from '../robots/find-robots.ts';
import type { Robot } from '../robots/model.ts';
import { readRobot, type RobotFiles } from '../robots/read-robot.ts';
import type { RobotField } from '../robots/robot-field.ts';
import { importedText } from './import-text.ts';
import { loadProblemWithFiles } from './load.ts';
import { readAssets, type FileAccess } from './read-assets.ts';
import { Run } from './run.ts';

const MOST_CANDIDATES = 12;
const MOST_GUESSES = 16;
const GOALS_TRIED = 4;
const TRIAL = { timeLimit: 5 };

/** Paths are the store's. */
export interface ImportOptions
  extends Pick<FileAccess, 'onProgress' | 'onMissing'>, Pick<RobotField, 'srdf' | 'args' | 'packages'> {
  /** Where the problem file will be. By default it is beside the robot's file, folder or zip. */
  readonly at?: string;
  /** How the problem file should spell a path, if not relative to itself. */
  spell?(path: string): string;
}

export interface Imported {
  /** A problem file that plans as it stands. */
  readonly text: string;
  /** Where it belongs. */
  readonly path: string;
  /** What was chosen for the user. */
  readonly notes: readonly string[];
}

interface Reading {
  readonly robot: Robot;
  readonly args: NonNullable<RobotField['args']>;
  readonly guessed: readonly string[];
}

/** A xacro argument that the user left open is given a likely value. */
async function readGuessing(
  file: string,
  locator: Locator,
  given: RobotField['args'] = {},
): Promise<Reading> {
  const args = new Map(Object.entries(given));
  const guessed = new Set<string>();
  let first: ArgumentError | undefined;
  for (let tries = 0; ; tries++) {
    try {
      const robot = await readRobot({ file, args: Object.fromEntries(args) }, locator);
      return { robot, args: Object.fromEntries(args), guessed: [...guessed] };
    } catch (error) {
      if (!(error instanceof ArgumentError)) throw first ?? error;
      const { argument, likeliest } = error;
      first ??= error;
      if (tries === MOST_GUESSES || Object.hasOwn(given, argument)) throw error;
      const plain = /prefix|namespace|^ns$/.test(argument)
        ? ''
        : /name/.test(argument)
          ? nameOf(file).replace(/\..*/, '')
          : 'false';
      if (!likeliest && guessed.has(argument)) throw first;
      args.set(argument, likeliest ?? plain);
      guessed.add(argument);
    }
  }
}

/** An SRDF that nobody asked for is not worth a refusal. */
async function usableSrdf(
  { name }: Robot,
  files: RobotFiles,
  locator: Locator,
  notes: string[],
): Promise<string | undefined> {
  const srdf = await findSrdf(locator.store, files.file, name);
  try {
    if (srdf) await readRobot({ ...files, srdf }, locator);
    return srdf;
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    notes.push(`An SRDF nearby is left out. ${error.message}`);
    return undefined;
  }
}

async function importFile(
  store: FileStore,
  file: string,
  path: string,
  options: ImportOptions,
): Promise<Imported> {
  const locator = new Locator(store, new Map(Object.entries(options.packages ?? {})));
  const { robot: bare, args, guessed } = await readGuessing(file, locator, options.args);
  const notes = guessed.map(
    (name) => `The argument ${name} was guessed to be ${JSON.stringify(args[name])}.`,
  );
  const srdf =
    options.srdf ??
    (bare.format === 'urdf' ? await usableSrdf(bare, { file, args }, locator, notes) : undefined);
  const { spell = (target) => relativePath(folderOf(path), target) || '.', onProgress, onMissing } = options;
  const packages = Object.entries(options.packages ?? {}).map(([name, folder]) => [name, spell(folder)]);
  const field: RobotField = {
    file: spell(file),
    srdf: srdf && spell(srdf),
    args: Object.keys(args).length ? args : undefined,
    packages: packages.length ? Object.fromEntries(packages) : undefined,
    // A drone or a submarine moves only as a whole.
    base: bare.joints.every(({ type }) => type === 'fixed') ? 'floating' : undefined,
  };
  const assets = await readAssets(
    { version: PROBLEM_VERSION, robot: field },
    { store, path, onProgress, onMissing },
  );
  const robot = assets.robot as Robot;
  const motion = firstMotion(field, { ...assets, robot });
  for (let seed = 1; ; seed++) {
    const text = importedText(field, robot, motion, motion.goal(seed), guessed);
    const run = new Run(await loadProblemWithFiles(text, { store, path }), TRIAL);
    while (!run.status) run.advance(1000);
    if (run.status === 'solved') return { text, path, notes };
    if (seed === GOALS_TRIED)
      return { text, path, notes: [...notes, 'No path to this goal was found in a short trial.'] };
  }
}

/** A problem for a robot's file, or for the likeliest robot in a folder or zip. */
export async function importRobot(
  store: FileStore,
  source: string,
  options: ImportOptions = {},
): Promise<Imported> {
  const isFile = extensionOf(source) !== 'zip' && (await store.read(source)) !== undefined;
  const path = options.at ?? joinPath(source && folderOf(source), 'problem.json');
  const candidates = isFile ? [source] : await findRobots(store, source);
  let first: InputError | undefined;
  for (const file of candidates.slice(0, MOST_CANDIDATES)) {
    try {
      const imported = await importFile(
        store,
        file,
        path,
        first ? { ...options, onMissing: undefined } : options,
      );
      const others = candidates.filter((other) => other !== file).map(nameOf);
      const choice = others.length ? [`The robot is ${file}. Others here: ${listed(others)}.`] : [];
      const passed = first ? [`A likelier file could not be used. ${first.message}`] : [];
      return { ...imported, notes: [...choice, ...passed, ...imported.notes] };
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      // There is no problem file yet for a field or a line to refer to.
      first ??= new InputError(
        [],
        error.field[0] === 'robot' || !error.field.length ? error.reason : `${file}: ${error.reason}`,
      );
    }
  }
  throw first ?? new InputError([], `There is no URDF, xacro or MJCF file in ${source || 'these files'}.`);
}
