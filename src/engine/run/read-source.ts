// From a source to a problem, for the kinds that the caller knows. The page starts with equations alone.
import * as z from 'zod';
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
import { timingOf } from '../problem/timing.ts';
import { fileFields } from './file-fields.ts';
import { checkSettings, tidySettings } from './planner-field.ts';
import type { ProblemSource } from './problem-source.ts';
import { RESULT_VERSION } from './result.ts';

/** The first is the default, for a file without `kind`. */
type Kinds = readonly ProblemKind[];

export function checkVersion(file: JsonObject, newest: number): void {
  const version = Number(scalarText(valueAt(file, 'version')));
  if (!(version > newest)) return;
  const reason = `this file has version ${version}, and this Atlas Planner reads up to version ${newest}.`;
  throw new InputError(['version'], `${reason} Update Atlas Planner to open it.`);
}

/** A file without `kind` that has another kind's fields should hear of that, not of an unknown field. */
function checkKindIsNamed(file: JsonObject, kinds: Kinds): void {
  const strangers = ({ schema }: ProblemKind): number => {
    const keys = new Set(Object.keys(schema instanceof z.ZodObject ? schema.shape : {}).map(plainKey));
    return Object.keys(file).filter((key) => !keys.has(plainKey(key))).length;
  };
  const [best] = kinds.toSorted((a, b) => strangers(a) - strangers(b));
  if (best === kinds[0] || valueAt(file, 'variables')) return;
  throw new InputError(['kind'], `is missing. These fields suit "kind": "${best.name}".`);
}

export function kindAmong(kinds: Kinds, file: JsonObject): ProblemKind {
  if (!valueAt(file, 'kind')) checkKindIsNamed(file, kinds);
  const name = scalarText(valueAt(file, 'kind') ?? kinds[0].name);
  const kind = kinds.find((candidate) => plainKey(candidate.name) === plainKey(name));
  if (kind) return kind;
  const names = kinds.map((candidate) => candidate.name);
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

function read(typed: JsonObject, kinds: Kinds): Reading {
  checkVersion(typed, PROBLEM_VERSION);
  const kind = kindAmong(kinds, typed);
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
export class Document {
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

  read(kinds: Kinds): Reading {
    if (this.embeds) checkVersion(this.json, RESULT_VERSION);
    return read(this.embeds ? (valueAt(this.json, 'problem') as JsonObject) : this.json, kinds);
  }

  located(error: unknown): unknown {
    const root: FieldPath = this.embeds ? ['problem'] : [];
    return this.text === undefined ? error : locate(error, this.text, root);
  }
}

export function withReading<T>(kinds: Kinds, source: ProblemSource, use: (reading: Reading) => T): T {
  const document = new Document(source);
  try {
    return use(document.read(kinds));
  } catch (error) {
    throw document.located(error);
  }
}

export function finished(problem: Problem, began: number): Problem {
  checkSettings(problem);
  timingOf(problem);
  problem.setupMs = performance.now() - began;
  return problem;
}

export function loadAmong(kinds: Kinds, source: ProblemSource): Problem {
  const began = performance.now();
  return withReading(kinds, source, ({ file, build }) => {
    const [other] = fileFields(file);
    if (!other) return finished(build(), began);
    const cure = 'Open the problem together with its files: in a program, with loadWithFiles or loadFile.';
    throw new InputError(other.field, `names the file ${quoted(other.reference)}. ${cure}`);
  });
}
