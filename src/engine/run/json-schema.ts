import * as z from 'zod';
import type { ProblemKind } from '../problem/kind.ts';
import { KINDS } from './kinds.ts';

type JsonSchema = z.core.JSONSchema.BaseSchema;

/** Tells an editor what the loader does beyond zod: it takes formulas for numbers and refuses unknown keys. */
function likeTheLoader({ jsonSchema }: { jsonSchema: JsonSchema }): void {
  if (jsonSchema.type === 'number') Object.assign(jsonSchema, { type: ['number', 'string'] });
  if (!jsonSchema.properties) return;
  jsonSchema.additionalProperties ??= false;
  if (jsonSchema.properties.goals) jsonSchema.oneOf = [{ required: ['goal'] }, { required: ['goals'] }];
  jsonSchema.patternProperties = { '^(_|comment$)': {} };
}

function schemaOf({ name, schema }: ProblemKind): JsonSchema {
  const options = {
    target: 'draft-7',
    io: 'input',
    unrepresentable: 'any',
    override: likeTheLoader,
  } as const;
  return { ...z.toJSONSchema(schema, options), $schema: undefined, $id: `${name}.json` };
}

/** The JSON Schema of a problem file of any kind, for editors. */
export function problemJsonSchema(): object {
  return {
    $schema: 'http://json-schema.org/draft-07/schema#',
    title: 'Atlas Planner problem',
    type: 'object',
    properties: { kind: { enum: KINDS.map(({ name }) => name), default: KINDS[0].name } },
    allOf: KINDS.map((kind, i) => ({
      if: { properties: { kind: { const: kind.name } }, required: i ? ['kind'] : [] },
      then: schemaOf(kind),
    })),
  };
}
