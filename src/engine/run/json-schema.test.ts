import { readdirSync, readFileSync } from 'node:fs';
import Ajv from 'ajv';
import { expect, it } from 'vitest';
import { galleryFile, galleryIds } from '../../testing/gallery.ts';
import { SPHERE } from '../../testing/sphere.ts';
import { loadProblem } from './load.ts';
import { parseJson } from '../input/json.ts';
import { problemJsonSchema } from './json-schema.ts';

const RELEASED = 'src/testing/released';
const accepts = new Ajv({ strict: false }).compile(JSON.parse(JSON.stringify(problemJsonSchema())));

it('accepts every gallery file', () => {
  expect(galleryIds().filter((id) => !accepts(galleryFile(id)))).toEqual([]);
});

it.each(readdirSync(RELEASED).filter((name) => name.endsWith('.json')))(
  'accepts the problem of %s',
  (name) => {
    const file = parseJson(readFileSync(`${RELEASED}/${name}`, 'utf8'));
    accepts(file.problem ?? file);
    expect(accepts.errors).toBeNull();
  },
);

it('takes a robot as a file name or as fields, and flags a misspelt one', () => {
  const robots = ['a.urdf', { file: 'a.xacro', args: { hand: true } }, { file: 'a.urdf', sdrf: 'a.srdf' }];
  expect(robots.map((robot) => accepts({ kind: 'mechanism', robot, start: 'home', goal: {} }))).toEqual([
    true,
    true,
    false,
  ]);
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

it.each([
  { obstacles: ['abs(z) < 0.1 and x < 0.8'] },
  { obstacles: 'abs(z) < 0.1 and x < 0.8' },
  { obstacles: { box: { z: ['0.2', 0.3], x: [null, 0] } } },
  { constraints: 'x^2 + y^2 + z^2 = 1' },
  { planner: 'cbirrt' },
  { planner: { name: 'cbirrt', delta: null } },
  { kind: null, obstacles: null, cost: null, goals: null, view: null },
  { author: 'someone', tags: ['a'], _seen: 1, comment: '' },
  { goal: null, goals: { constraints: 'z >= 0.9' } },
])('accepts the short form %j, as the loader does', (changes) => {
  expect(() => loadProblem({ ...SPHERE, ...changes })).not.toThrow();
  expect(accepts({ ...SPHERE, ...changes })).toBe(true);
});

it('accepts short forms in the other kinds', () => {
  const body = { type: 'sphere', radius: 1, note: 'a ball' };
  const bounds = { x: [0, 9], y: [0, 9], z: [0, 9] };
  const rigid = { kind: 'rigid-body', bounds, body, sets: null, start: [1, 1, 1], goal: [2, 2, 2] };
  expect(accepts(rigid)).toBe(true);
  expect(accepts({ ...rigid, body: { ...body, radios: 1 } })).toBe(false);
  expect(accepts({ kind: 'mechanism', robot: 'arm.urdf', start: 0, goal: 1 })).toBe(true);
});
