import * as z from 'zod';
import { InputError, type FieldPath } from './error.ts';
import { isObject, KeyError, plainKey, scalarText, valueAt, type JsonObject } from './json.ts';
import { suggestion } from './suggest.ts';
import { describe, TYPE_WORDS, validate } from './validate.ts';

type Schema = z.core.$ZodType;
type Definition = z.core.$ZodTypes['_zod']['def'];

/** Gives the value of text, such as `"pi/2"`, that stands where a number is due. */
export type Evaluate = (formula: string, field: FieldPath) => number;

/** Keys that people add for themselves. They are skipped wherever they mean nothing else. */
export const REMARK =
  /^([_$#/].*|(comment|note|remark|author|tag|unit)s?|description|title|label|source|licen[cs]e|date|created|meta(data)?)$/i;
const PLAIN_NUMBER = /^\s*[-+]?(\d+(\.\d*)?|\.\d+)(e[-+]?\d+)?\s*$/i;

function definitionOf(schema: Schema): Definition {
  return schema._zod.def as Definition;
}

/** Such a field is there only to explain what to write instead. */
function isForbidden(schema: Schema): boolean {
  const definition = definitionOf(schema);
  return 'innerType' in definition ? isForbidden(definition.innerType) : definition.type === 'never';
}

/** How well a value's outer form suits a schema: it picks the option of a union to try, and to blame. */
function fitness(schema: Schema, value: unknown): number {
  const definition = definitionOf(schema);
  if ('innerType' in definition) return fitness(definition.innerType, value);
  switch (definition.type) {
    case 'union':
      return Math.max(...definition.options.map((option) => fitness(option, value)));
    case 'pipe':
      if (definitionOf(definition.in).type !== 'transform') return fitness(definition.in, value);
      return fitness(definition.out, z.parse(definition.in, value));
    case 'lazy':
      return fitness(definition.getter(), value);
    case 'object': {
      if (!isObject(value)) return 0;
      const fields = Object.entries(definition.shape).map(
        ([key, field]) => [field, valueAt(value, plainKey(key))] as const,
      );
      return fields.reduce(
        (sum, [field, given]) => sum + (given === undefined ? 0 : 1 + fitness(field, given)),
        2,
      );
    }
    case 'record':
      return isObject(value) ? 2 : 0;
    case 'array':
    case 'tuple':
      return Array.isArray(value)
        ? 2 + fitness('element' in definition ? definition.element : definition.items[0], value[0])
        : 0;
    case 'number':
      if (typeof value === 'string') return PLAIN_NUMBER.test(value) ? 3 : 1;
      return typeof value === 'number' ? 3 : 0;
    case 'enum':
    case 'literal':
      return choiceFor(schema, value) === undefined ? Number(typeof value === 'string') : 4;
    default:
      return definition.type === typeof value ? 2 : 0;
  }
}

function choiceFor(schema: Schema, value: unknown): unknown {
  const choices = [...(schema._zod.values ?? [])];
  if (typeof value === 'object' || choices.includes(value as string))
    return choices.find((choice) => choice === value);
  const typed = plainKey(String(value));
  return choices.find((choice) => plainKey(String(choice)) === typed || (typed && choice === Number(value)));
}

function taggedOption(union: z.core.$ZodDiscriminatedUnionDef, value: JsonObject, field: FieldPath): Schema {
  const { discriminator, options } = union;
  const given = valueAt(value, plainKey(discriminator)) ?? undefined;
  const tagsOf = (option: Schema): unknown[] => [...(option._zod.propValues?.[discriminator] ?? [])];
  const matches = (tag: unknown): boolean => plainKey(String(tag)) === plainKey(scalarText(given));
  const option = options.find((candidate) => tagsOf(candidate).some(matches));
  if (option) return option;
  const tags = options.flatMap(tagsOf).flatMap((tag) => (tag === undefined ? [] : String(tag)));
  const fault = given === undefined ? 'is missing' : `cannot be ${describe(given)}`;
  throw new InputError([...field, discriminator], `${fault}. ${suggestion(scalarText(given ?? ''), tags)}`);
}

/**
 * Rewrites a value as people type it into the form that a plain zod schema expects: keys and choices in any
 * case, numbers in quotes or as formulas, null for what is absent, a lone entry for a list of one.
 */
export class Tidier {
  private readonly evaluate: Evaluate;

  constructor(evaluate: Evaluate) {
    this.evaluate = evaluate;
  }

  tidy(schema: Schema, value: unknown, field: FieldPath = []): unknown {
    const definition = definitionOf(schema);
    if (value === undefined || (value === null && definition.type !== 'union')) return value;
    if ('innerType' in definition) return this.tidy(definition.innerType, value, field);
    switch (definition.type) {
      case 'number':
        if (typeof value !== 'string') return value;
        return PLAIN_NUMBER.test(value) ? Number(value) : this.evaluate(value, field);
      case 'string':
        return typeof value === 'number' ? String(value) : value;
      case 'boolean':
        if (typeof value === 'object') return value;
        return (
          /^\s*(true|yes|1)\s*$/i.test(String(value)) ||
          (/^\s*(false|no|0)\s*$/i.test(String(value)) ? false : value)
        );
      case 'enum':
      case 'literal':
        return choiceFor(schema, value) ?? value;
      case 'array':
        return this.list(definition.element, value, field);
      case 'tuple':
        return this.tuple(definition, value, field);
      case 'record': {
        if (!isObject(value)) return value;
        const entries = Object.entries(value);
        return Object.fromEntries(
          entries.map(([key, entry]) => [key, this.tidy(definition.valueType, entry, [...field, key])]),
        );
      }
      case 'object':
        return isObject(value) ? this.object(definition, value, field) : value;
      case 'union':
        if ('discriminator' in definition && isObject(value)) {
          return this.tidy(
            taggedOption(definition as z.core.$ZodDiscriminatedUnionDef, value, field),
            value,
            field,
          );
        }
        return this.union(definition, value, field);
      case 'lazy':
        return this.tidy(definition.getter(), value, field);
      case 'pipe':
        if (definitionOf(definition.in).type !== 'transform') return this.tidy(definition.in, value, field);
        return this.tidy(definition.out, z.parse(definition.in, value), field);
      default:
        return value;
    }
  }

  private list(element: Schema, value: unknown, field: FieldPath): unknown {
    if (Array.isArray(value)) return value.map((entry, i) => this.tidy(element, entry, [...field, i]));
    if (ArrayBuffer.isView(value)) return Array.from(value as Float64Array);
    return fitness(element, value) > 1 ? [this.tidy(element, value, [...field, 0])] : value;
  }

  private tuple({ items, rest }: z.core.$ZodTupleDef, value: unknown, field: FieldPath): unknown {
    if (!Array.isArray(value)) return value;
    return value.map((entry, i) => {
      const item = items[i] ?? rest;
      return item ? this.tidy(item, entry, [...field, i]) : entry;
    });
  }

  private object({ shape, catchall }: z.core.$ZodObjectDef, value: JsonObject, field: FieldPath): JsonObject {
    const keys = Object.keys(shape);
    const rest = catchall && definitionOf(catchall).type !== 'never' ? catchall : undefined;
    const tidied = new Map<string, unknown>();
    for (const [typed, entry] of Object.entries(value)) {
      const known = keys.includes(typed) ? typed : keys.find((key) => plainKey(key) === plainKey(typed));
      const schema = known === undefined ? rest : shape[known];
      const key = known ?? typed;
      if (known === undefined && /^units?$/i.test(typed) && /deg|°/i.test(JSON.stringify(entry))) {
        throw new KeyError([...field, typed], 'angles are always in radians. Write degrees as "30°".');
      }
      if (known === undefined && REMARK.test(typed)) continue;
      if (!schema) {
        const usable = keys.filter((other) => !isForbidden(shape[other]));
        throw new KeyError([...field, typed], `unknown field. ${suggestion(typed, usable)}`);
      }
      if (tidied.has(key)) throw new KeyError([...field, typed], `"${key}" stands twice. Keep one of them.`);
      const isAbsent = entry === undefined || (entry === null && !z.safeParse(schema, null).success);
      if (!isAbsent) tidied.set(key, this.tidy(schema, entry, [...field, key]));
    }
    return Object.fromEntries(tidied);
  }

  private union({ options }: z.core.$ZodUnionDef, value: unknown, field: FieldPath): unknown {
    const ranked = options
      .map((option) => ({ option, fit: fitness(option, value) }))
      .filter(({ fit }) => fit > 0)
      .sort((a, b) => b.fit - a.fit);
    const faults: unknown[] = [];
    for (const { option } of ranked) {
      try {
        const tidied = this.tidy(option, value, field);
        validate(option, tidied, field);
        return tidied;
      } catch (fault) {
        faults.push(fault);
      }
    }
    if (faults.length) throw faults[0];
    if (options.some((option) => z.safeParse(option, value).success)) return value;
    const forms = new Set(options.flatMap((option) => TYPE_WORDS[definitionOf(option).type] ?? []));
    throw new InputError(
      field,
      `must be ${[...forms].join(' or ') || 'of another form'}, got ${describe(value)}.`,
    );
  }
}
