import Ajv from 'ajv';
import { expect, it } from 'vitest';
import { galleryFile, galleryIds } from '../../testing/gallery.ts';
import { SPHERE } from '../../testing/sphere.ts';
import { problemJsonSchema } from './json-schema.ts';

const accepts = new Ajv({ strict: false }).compile(JSON.parse(JSON.stringify(problemJsonSchema())));

it('accepts every gallery file', () => {
  expect(galleryIds().filter((id) => !accepts(galleryFile(id)))).toEqual([]);
});

it('accepts a formula for a number and flags a misspelt, missing or mistyped field', () => {
  expect(accepts({ ...SPHERE, start: ['pi/2', 0, 0], $schema: 'problem.schema.json' })).toBe(true);
  for (const changes of [
    { obstacels: [] },
    { goal: undefined },
    { variables: [{ name: true }] },
    { kind: 'x' },
  ]) {
    expect(accepts({ ...SPHERE, ...changes })).toBe(false);
  }
});
