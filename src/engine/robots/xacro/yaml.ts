import { LineCounter, parseDocument, type ScalarTag } from 'yaml';
import { InputError } from '../../input/error.ts';
import { faultAt } from '../../input/xml.ts';
import type { Value } from './values.ts';

const LARGEST_BYTES = 1 << 20;

const UNITS = {
  radians: 1,
  degrees: Math.PI / 180,
  meters: 1,
  millimeters: 0.001,
  foot: 0.3048,
  inches: 0.0254,
};

/** Python's reader takes these words for truth values, but not the `y` and `n` that YAML 1.1 also lists. */
const TRUTH_WORDS: ScalarTag = {
  tag: 'tag:yaml.org,2002:bool',
  default: true,
  test: /^([Yy]es|YES|[Nn]o|NO|[Oo]n|ON|[Oo]ff|OFF)$/,
  resolve: (word) => /^(yes|on)$/i.test(word),
};

/** Anything else that a tag could make, such as a date or bytes, is no value of an expression. */
function plain(_key: unknown, value: unknown): unknown {
  const isPlain = typeof value !== 'object' || !value || Array.isArray(value) || value instanceof Map;
  return isPlain ? (value ?? null) : String(value);
}

/** A YAML file as `load_yaml` gives it. `evaluate` finds the number after a unit's tag, as in `!degrees 90`. */
export function readYaml(bytes: Uint8Array, file: string, evaluate: (text: string) => number): Value {
  if (bytes.length > LARGEST_BYTES) throw new InputError([], `${file}: a YAML file may have at most 1 MB.`);
  const units = Object.entries(UNITS).map(([unit, factor]): ScalarTag => ({
    tag: `!${unit}`,
    resolve: (text) => evaluate(text) * factor,
  }));
  const lineCounter = new LineCounter();
  const options = { intAsBigInt: true, merge: true, uniqueKeys: false, prettyErrors: false, lineCounter };
  const document = parseDocument(new TextDecoder().decode(bytes).replace(/\r\n?/g, '\n'), {
    ...options,
    customTags: [...units, TRUTH_WORDS],
  });
  const [error] = document.errors;
  if (error)
    throw faultAt(
      { file, line: lineCounter.linePos(error.pos[0]).line },
      `this is not valid YAML. ${error.message}`,
    );
  try {
    return document.toJS({ mapAsMap: true, reviver: plain }) as Value;
  } catch (cause) {
    throw new InputError([], `${file}: this YAML cannot be read. ${(cause as Error).message}`);
  }
}
