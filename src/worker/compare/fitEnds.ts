import { separation } from '../../engine/geometric/scale.ts';
import { InputError } from '../../engine/input/error.ts';
import { isObject, parseJson, plainKey, valueAt, type JsonObject } from '../../engine/input/json.ts';
import { Random } from '../../engine/math/random.ts';
import type { Problem } from '../../engine/problem/problem.ts';
import { loadProblem } from '../../engine/run/load.ts';
import type { Edit, End } from '../protocol.ts';
import { followSurface } from '../surfaces/follow.ts';

const ENDS = ['start', 'goal'] as const;
const ATTEMPTS = 60;
const PATIENCE_MS = 10_000;

/** In units of δ: well under the move that the loader would report. */
const GRAIN = 1e-4;
/** In units of δ: ends any closer leave nothing to plan. */
const LEAST_GAP = 15;

/** An end as the file has it, a list or an object by name, with the span of each value. */
interface Guess {
  readonly values: readonly number[];
  readonly spans: readonly (readonly [number, number])[];
  readonly names: readonly string[] | null;
}

function withFields(file: JsonObject, fields: JsonObject): JsonObject {
  const kept = Object.entries(file).filter(([key]) => !Object.hasOwn(fields, plainKey(key)));
  return { ...Object.fromEntries(kept), ...fields };
}

function guessOf(file: JsonObject, end: End): Guess {
  const given = valueAt(file, end);
  const variables = [valueAt(file, 'variables') ?? []].flat().filter(isObject);
  const names = isObject(given) ? Object.keys(given) : null;
  const values = Object.values(given ?? {}).map((value) => Number(value) || 0);
  const spans = values.map((value, i): [number, number] => {
    const variable = names ? variables.find((each) => valueAt(each, 'name') === names[i]) : variables.at(i);
    const [min, max] = ['min', 'max'].map((key) => Number(variable && valueAt(variable, key)));
    return min <= max ? [min, max] : [value - Math.PI, value + Math.PI];
  });
  return { values, spans, names };
}

/** The loader snaps an end by up to two steps, so a step as long as the bounds are wide snaps any. */
function snap(file: JsonObject, { spans, names }: Guess, values: number[]): Problem {
  const state = names ? Object.fromEntries(names.map((name, i) => [name, values[i]])) : values;
  const delta = Math.hypot(...spans.map(([min, max]) => max - min));
  const coarse = Array.from(
    loadProblem(withFields(file, { start: state, goal: state, planner: { delta } })).start,
  );
  return loadProblem(withFields(file, { start: coarse, goal: coarse }));
}

/** Tries the end itself, and then points ever further from it. A place on top of the other end is a last resort. */
function fit(file: JsonObject, end: End, other: Float64Array | undefined): Problem {
  const guess = guessOf(file, end);
  const random = new Random(ENDS.indexOf(end));
  const until = performance.now() + PATIENCE_MS;
  let crowded: Problem | undefined;
  for (let attempt = 0; attempt < ATTEMPTS && performance.now() < until; attempt++) {
    const values = guess.spans.map(([min, max], i) => {
      const stray = (max - min) * (attempt / ATTEMPTS) * random.between(-1, 1);
      return Math.min(max, Math.max(min, guess.values[i] + stray));
    });
    try {
      const fitted = snap(file, guess, values);
      const gap = other ? separation(fitted.variables, fitted.start, other) : Infinity;
      if (gap >= LEAST_GAP * fitted.delta) return fitted;
      crowded ??= fitted;
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
    }
  }
  if (crowded) return crowded;
  throw new Error(
    `No free point of the manifold was found for the ${end}. Check the equations, bounds and obstacles.`,
  );
}

/** Where the end is, unless it is refused. */
function acceptedPlace(file: JsonObject, end: End): Float64Array | undefined {
  try {
    const state = valueAt(file, end);
    return loadProblem(withFields(file, { start: state, goal: state })).start;
  } catch {
    return undefined;
  }
}

/** The edits that move each refused end to a free point of the manifold, near it if that is a good place. */
export function fitEnds(text: string): Edit[] {
  const file = parseJson(text);
  if (!isObject(file)) return [];
  const places = { start: acceptedPlace(file, 'start'), goal: acceptedPlace(file, 'goal') };
  const refused = ENDS.filter((end) => valueAt(file, end) !== undefined && !places[end]);
  const surveyed = refused.length ? followSurface(text, refused) : null;
  if (surveyed?.length) return surveyed;
  // Mechanisms, and equations that are singular all over, are left to the loader's own snapping.
  return refused.map((end) => {
    const { start, delta } = fit(file, end, places.start ?? places.goal);
    places[end] = start;
    const grain = 10 ** Math.floor(Math.log10(GRAIN * delta));
    return {
      path: [end],
      value: Array.from(start, (value) => Number((Math.round(value / grain) * grain).toPrecision(15))),
    };
  });
}
