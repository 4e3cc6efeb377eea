import * as z from 'zod';
import { isZip } from '../files/file-store.ts';
import { Graph } from '../formula/graph.ts';
import { Scope } from '../formula/scope.ts';
import { InputError, type FieldPath } from '../input/error.ts';
import {
  isObject,
  locate,
  parseJson,
  plainKey,
  scalarText,
  valueAt,
  type JsonObject,
} from '../input/json.ts';
import { LIMITS } from '../input/limits.ts';
import { quoted, suggestion } from '../input/suggest.ts';
import { checkSize, decodeText } from '../input/text.ts';
import { Tidier, type Evaluate } from '../input/tidier.ts';
import { validate } from '../input/validate.ts';
import type { Assets } from '../problem/assets.ts';
import { commonFields, PROBLEM_VERSION } from '../problem/fields.ts';
import type { ProblemKind } from '../problem/kind.ts';
import type { Problem, ProblemFile, Settings } from '../problem/problem.ts';
import { fileFields } from './file-fields.ts';
import { KINDS } from './kinds.ts';
import { checkSettings, tidySettings } from './planner-field.ts';
import type { FileAccess } from './read-assets.ts';
import { RESULT_VERSION } from './result.ts';

/** A problem file, or a result that embeds one: its text, its bytes, or the parsed object. */
export type ProblemSource = string | Uint8Array | ArrayBuffer | object;

export function checkVersion(file: JsonObject, newest: number): void {
  const version = Number(scalarText(valueAt(file, 'version')));
  if (!(version > newest)) return;
  const reason = `this file has version ${version}, and this Atlas Planner reads up to version ${newest}.`;
  throw new InputError(['version'], `${reason} Update Atlas Planner to open it.`);
}

/** A file without `kind` that has another kind's fields should hear of that, not of an unknown field. */
function checkKindIsNamed(file: JsonObject): void {
  const strangers = ({ schema }: ProblemKind): number => {
    const keys = new Set(Object.keys(schema instanceof z.ZodObject ? schema.shape : {}).map(plainKey));
    return Object.keys(file).filter((key) => !keys.has(plainKey(key))).length;
  };
  const [best] = KINDS.toSorted((a, b) => strangers(a) - strangers(b));
  if (best === KINDS[0] || valueAt(file, 'variables')) return;
  throw new InputError(['kind'], `is missing. These fields suit "kind": "${best.name}".`);
}

export function kindOf(file: JsonObject): ProblemKind {
  if (!valueAt(file, 'kind')) checkKindIsNamed(file);
  const name = scalarText(valueAt(file, 'kind') ?? KINDS[0].name);
  const kind = KINDS.find((candidate) => plainKey(candidate.name) === plainKey(name));
  if (kind) return kind;
  const names = KINDS.map((candidate) => candidate.name);
  throw new InputError(['kind'], `there is no kind ${quoted(name)}. ${suggestion(name, names)}`);
}

/** Numbers may be written as formulas of the file's own definitions. */
export function evaluatorFor(file: JsonObject): Evaluate {
  let scope: Scope | undefined;
  return (formula, field) => {
    const define = (): unknown => valueAt(file, 'define') ?? undefined;
    scope ??= new Scope(new Graph(), [], validate(commonFields.define, define(), ['define']));
    return scope.constant(formula, field);
  };
}

interface Reading {
  readonly file: ProblemFile;
  /** `folder` is written into the problem's file. */
  build(assets?: Assets, folder?: string): Problem;
}

function read(typed: JsonObject): Reading {
  checkVersion(typed, PROBLEM_VERSION);
  const kind = kindOf(typed);
  const evaluate = evaluatorFor(typed);
  const tidied = new Tidier(evaluate).tidy(kind.schema, typed) as JsonObject;
  if (tidied.kind !== undefined) tidied.kind = kind.name;
  const data = validate(kind.schema, tidied);
  if (tidied.planner) tidied.planner = tidySettings(tidied.planner as Settings, evaluate);
  const file: ProblemFile = { version: PROBLEM_VERSION, ...tidied };
  const header = { name: String(file.name ?? ''), file, settings: file.planner ?? {} };
  const build: Reading['build'] = (assets, folder) =>
    kind.build(data, folder === undefined ? header : { ...header, file: { ...file, folder } }, assets);
  return { file, build };
}

function textOf(source: ProblemSource): string | undefined {
  const isBytes = source instanceof Uint8Array || source instanceof ArrayBuffer;
  if (!isBytes && typeof source !== 'string') return undefined;
  checkSize(isBytes ? source.byteLength : source.length, LIMITS.resultBytes);
  const text = decodeText(source);
  if (!/"status"\s*:/.test(text)) checkSize(text.length, LIMITS.fileBytes);
  return text;
}

/** A source as JSON, and the way to give its faults their place in the text. */
class Document {
  readonly json: JsonObject;
  /** Whether it is a result, which embeds its problem. */
  readonly embeds: boolean;
  private readonly text: string | undefined;

  constructor(source: ProblemSource) {
    this.text = textOf(source);
    if (/^\s*<(\?xml|!--|robot|mujoco|sdf)/.test(this.text ?? '')) {
      const cure = 'Name it in a problem as "robot": {"file": …}, or have "atlas-planner import" write one.';
      throw new InputError([], `This is XML, as in a robot's file, and not a problem. ${cure}`);
    }
    const json = this.text === undefined ? source : parseJson(this.text);
    if (!isObject(json)) throw new InputError([], 'A problem is a JSON object: { "variables": […], … }.');
    this.json = json;
    this.embeds = isObject(valueAt(json, 'problem'));
  }

  read(): Reading {
    if (this.embeds) checkVersion(this.json, RESULT_VERSION);
    return read(this.embeds ? (valueAt(this.json, 'problem') as JsonObject) : this.json);
  }

  located(error: unknown): unknown {
    const root: FieldPath = this.embeds ? ['problem'] : [];
    return this.text === undefined ? error : locate(error, this.text, root);
  }
}

function withReading<T>(source: ProblemSource, use: (reading: Reading) => T): T {
  const document = new Document(source);
  try {
    return use(document.read());
  } catch (error) {
    throw document.located(error);
  }
}

function finished(problem: Problem, began: number): Problem {
  checkSettings(problem);
  problem.setupMs = performance.now() - began;
  return problem;
}

/** The clean JSON of a file whose fields have the right form. Its formulas and ends are not yet checked. */
export function readProblemFile(source: ProblemSource): ProblemFile {
  return withReading(source, ({ file }) => file);
}

/** Reads, checks and compiles a problem. Bad input throws an `InputError`, with line and column for text. */
export function loadProblem(source: ProblemSource): Problem {
  const began = performance.now();
  return withReading(source, ({ file, build }) => {
    const [other] = fileFields(file);
    if (!other) return finished(build(), began);
    const cure = 'Open the problem together with its files: in a program, with loadWithFiles or loadFile.';
    throw new InputError(other.field, `names the file ${quoted(other.reference)}. ${cure}`);
  });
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
    const { file, build } = document.read();
    if (!fileFields(file).length) return finished(build(), began);
    const { readAssets } = await import('./read-assets.ts');
    const assets = await readAssets(file, { ...access, path });
    return finished(build(assets, access.recordFolder?.(assets.folder)), began);
  } catch (error) {
    throw document.located(error);
  }
}
