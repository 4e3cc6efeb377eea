import * as z from 'zod';
import { REMARK } from '../input/tidier.ts';
import type { ProblemKind } from '../problem/kind.ts';
import { KINDS } from './kinds.ts';

type JsonSchema = z.core.JSONSchema.BaseSchema;

const NULL: JsonSchema = { type: 'null' };

function mapValues(
  schemas: Readonly<Record<string, unknown>>,
  change: (schema: JsonSchema, key: string) => JsonSchema,
): Record<string, JsonSchema> {
  return Object.fromEntries(
    Object.entries(schemas).map(([key, schema]) => [key, change(schema as JsonSchema, key)]),
  );
}

/** The description stays outside, where an editor looks for it. */
function either({ description, ...schema }: JsonSchema, other: JsonSchema): JsonSchema {
  return { description, anyOf: [schema, other] };
}

function given(key: string): JsonSchema {
  return { required: [key], properties: { [key]: { not: NULL } } };
}

/** Adds what `Tidier` does beyond zod: it takes formulas, nulls, remarks and lone entries, and refuses unknown keys. */
function likeTheLoader(original: JsonSchema, refer: (entry: JsonSchema) => JsonSchema): JsonSchema {
  const lenient = (part: JsonSchema): JsonSchema => likeTheLoader(part, refer);
  const schema = { ...original };
  const { type, items, properties, additionalProperties, definitions, required = [] } = original;
  for (const key of ['anyOf', 'oneOf', 'allOf'] as const) schema[key] &&= schema[key].map(lenient);
  if (definitions) schema.definitions = mapValues(definitions as JsonSchema, lenient);
  const types = [type].flat();
  if (types.includes('number') || types.includes('integer'))
    Object.assign(schema, { type: [...new Set([...types, 'string'])] });
  if (typeof additionalProperties === 'object') schema.additionalProperties = lenient(additionalProperties);
  if (properties) {
    schema.properties = mapValues(properties, (field, key) =>
      required.includes(key) ? lenient(field) : either(lenient(field), NULL),
    );
    schema.additionalProperties ??= false;
    schema.patternProperties = { [REMARK.source]: {} };
    if (properties.goals) schema.oneOf = [given('goal'), given('goals')];
  }
  if (Array.isArray(items)) return { ...schema, items: (items as JsonSchema[]).map(lenient) };
  if (typeof items !== 'object') return schema;
  const entry = refer(lenient(items));
  return either({ ...schema, items: entry }, entry);
}

/** A text may stand for some objects: a condition for an obstacle, a name for `planner`, a path for `robot`. */
function allowText({ zodSchema, jsonSchema }: { zodSchema: z.core.$ZodType; jsonSchema: JsonSchema }): void {
  if (jsonSchema.type === 'object' && z.safeParse(zodSchema, 'text').success)
    Object.assign(jsonSchema, { type: ['object', 'string'] });
}

function schemaOf({ name, schema }: ProblemKind): JsonSchema {
  const options = { target: 'draft-7', io: 'input', unrepresentable: 'any', override: allowText } as const;
  // An entry of a list may also stand alone. Written out twice, it would double with each level of nesting.
  const entries: Record<string, JsonSchema> = {};
  const keys = new Map<string, string>();
  const refer = (entry: JsonSchema): JsonSchema => {
    const text = JSON.stringify(entry);
    const key = keys.get(text) ?? `entry${keys.size}`;
    keys.set(text, key);
    entries[key] = entry;
    return { $ref: `#/definitions/${key}` };
  };
  const whole = likeTheLoader(z.toJSONSchema(schema, options), refer);
  const definitions = { ...(whole.definitions as object), ...entries };
  return { ...whole, definitions, $schema: undefined, $id: `${name}.json` };
}

/** The JSON Schema of a problem file of any kind, for editors. */
export function problemJsonSchema(): object {
  const names = KINDS.map(({ name }) => name);
  return {
    $schema: 'http://json-schema.org/draft-07/schema#',
    title: 'Atlas Planner problem',
    type: 'object',
    properties: { kind: { enum: [...names, null], default: names[0] } },
    allOf: KINDS.map((kind, i) => ({
      if: {
        properties: { kind: { enum: i ? [kind.name] : [kind.name, null] } },
        required: i ? ['kind'] : [],
      },
      then: schemaOf(kind),
    })),
  };
}
