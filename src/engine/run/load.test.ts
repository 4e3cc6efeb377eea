import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { galleryFile, galleryIds } from '../../testing/gallery.ts';
import { SPHERE } from '../../testing/sphere.ts';
import { InputError } from '../input/error.ts';
import { LIMITS } from '../input/limits.ts';
import { loadProblem, readProblemFile } from './load.ts';

const TEXT = JSON.stringify(SPHERE, null, 2);
const changed = (changes) => JSON.stringify({ ...SPHERE, ...changes }, null, 2);
const withX = (x) => changed({ variables: [{ name: 'x', ...x }, ...SPHERE.variables.slice(1)] });

function refusal(source): InputError {
  try {
    loadProblem(source);
  } catch (error) {
    expect(error).toBeInstanceOf(InputError);
    return error;
  }
  throw new Error('The file was accepted.');
}

function utf32(text) {
  return new Uint8Array(Uint32Array.from(text, (character: string) => character.codePointAt(0)).buffer);
}

describe('a file as people save it', () => {
  it.each([
    ['a byte-order mark', Buffer.from(`\ufeff${TEXT}`)],
    ['UTF-16', Buffer.from(`\ufeff${TEXT}`, 'utf16le')],
    ['big-endian UTF-16', Buffer.from(`\ufeff${TEXT}`, 'utf16le').swap16()],
    ['UTF-16 without a mark', Buffer.from(TEXT, 'utf16le')],
    ['UTF-32', utf32(`\ufeff${TEXT}`)],
    ['CRLF', TEXT.replaceAll('\n', '\r\n')],
    ['comments', `// a "quote\n${TEXT.replace('"start"', '/* here */ "start"')}`],
    ['trailing commas', TEXT.replace(/\n\s*[\]}]/g, ',$&')],
    ['non-breaking spaces', TEXT.replace(/^ +/gm, '\u00a0')],
    ['a Markdown fence', `\`\`\`json\n${TEXT}\n\`\`\`\n`],
    ['numbers in quotes', TEXT.replace(/-?[\d.]+(?=,?$)/gm, '"$&"')],
    ['keys in another case', TEXT.replace(/"(?![xyzR]")\w+":/g, (key) => key.toUpperCase())],
    ['remarks and nulls', changed({ comment: 'mine', _todo: [1], cost: null })],
    ['a lone constraint', changed({ constraints: SPHERE.constraints[0] })],
    ['formulas for numbers', withX({ min: '−2R', max: '4 sin(pi/2)/2' })],
    ['a result around it', JSON.stringify({ version: 1, status: 'timeout', problem: SPHERE })],
  ])('reads the same with %s', (_, source) => {
    expect(loadProblem(source).file).toEqual(SPHERE);
  });

  it('takes the ends by name, and needs no version, obstacles or constraints', () => {
    const problem = loadProblem({
      variables: SPHERE.variables,
      start: { z: 1, X: 0.5, y: 0 },
      goal: [0, 0, 0],
    });
    expect([...problem.start]).toEqual([0.5, 0, 1]);
    expect(problem.dimension).toBe(3);
  });

  it('leaves a side of a box open for null', () => {
    const obstacles = [{ box: { z: [0.5, null] } }];
    expect(refusal(changed({ obstacles })).message).toMatch(/goal.*obstacle/);
    expect(loadProblem(changed({ obstacles, goal: [1, 0, 0] })).dimension).toBe(2);
  });

  it('takes a formula for a setting, and a name alone for the planner', () => {
    expect(loadProblem(changed({ planner: { Alpha: 'pi/8', ε: 0.1 } })).settings).toEqual({
      alpha: Math.PI / 8,
      epsilon: 0.1,
    });
    expect(loadProblem(changed({ planner: 'atlas-rrt' })).settings).toEqual({ name: 'atlas-rrt' });
  });

  it('treats __proto__ and constructor as ordinary names', () => {
    const byName = JSON.stringify({ ...SPHERE, start: { x: 0, y: 0, z: -1 } });
    const text = byName.replace(/\bz\b/g, '__proto__').replace(/\bR\b/g, 'constructor');
    const problem = loadProblem(text);
    expect([...problem.start]).toEqual([0, 0, -1]);
    expect(JSON.stringify(problem.file)).toBe(text);
  });

  it('is unchanged by reading it twice, throughout the gallery', () => {
    for (const id of galleryIds()) {
      const file = readProblemFile(galleryFile(id));
      expect(readProblemFile(JSON.stringify(file))).toEqual(file);
    }
  });
});

describe('a refusal', () => {
  it.each([
    [TEXT.replace('z^2', 'zz^2'), 'zz', 'Did you mean "z"'],
    [TEXT.replace('x^2 + y^2', '\\u03c0\\t+ qq'), 'qq', 'unknown name'],
    [TEXT.replace('"obstacles"', '"obstacels"'), '"obstacels"', 'Did you mean "obstacles"?'],
    [TEXT.replace('"min"', '"mim"'), '"mim"', 'Did you mean "min"?'],
    [TEXT.replace('0.05', '0,05'), '0,05', 'Did you mean 0.05?'],
    [TEXT.replace('-0.1', '-0,01'), '-0,01', 'Did you mean -0.01?'],
    [TEXT.replace('0.05', '"0,05"'), '0,05', 'Did you mean "0.05"?'],
    [TEXT.replace('0.05', '-1'), '-1', 'must be above 0'],
    [TEXT.replace('"delta"', '"detla"'), '0.05', 'Did you mean "delta"?'],
    [TEXT.replace('"name"', '“name”'), '“name”', 'straight double quotes'],
    [TEXT.replace('"goal"', '"start"'), '"start"', 'stands twice'],
    [TEXT.replace('"goal"', '"Start"'), '"Start"', 'stands twice'],
    [TEXT.replace('"y"', '"x"'), '"x"', 'declared twice'],
    [TEXT.replace('"z": [', '"w": ['), '"w"', 'no variable "w"'],
    [TEXT.replace('= R^2', '< 1 or x > 0'), 'x^2 + y^2 + z^2 < 1 or x > 0', 'min(A, B) < 0'],
    [TEXT.replace('y > 0.9', 'y = 0.9'), 'y = 0.9', 'thin wall'],
    [TEXT.replace('y > 0.9', 'y - 0.9'), 'y - 0.9', 'a condition is needed'],
    [changed({ version: 2, novelty: true }), '2', 'has version 2'],
    [changed({ kind: 'equation' }), '"equation"', 'Did you mean "equations"?'],
    [changed({ planner: { name: 'atlas-rtt' } }), '"atlas-rtt"', 'atlas-rrt'],
    [changed({ define: { R: 1, x: 7 } }), '7', 'already a variable'],
    [changed({ define: { R: 1, unused: 'qq' } }), 'qq', 'unknown name'],
    [changed({ cost: 'z' }), '"z"', 'must be positive'],
    [withX({ name: 'joint 1', angle: true }), '"joint 1"', '"joint_1"'],
    [JSON.stringify({ status: 'solved', problem: { ...SPHERE, goal: [0, 1, 0] } }), '[0,1,0]', 'obstacle'],
  ])('points at the fault and says what to do (%#)', (text, marked, advice) => {
    const { message, position } = refusal(text);
    expect(message).toContain(advice);
    expect(text.slice(position.offset, position.offset + position.length)).toBe(marked);
    const line = text.split('\n')[position.line - 1];
    expect(line.startsWith(marked, position.column - 1)).toBe(true);
  });

  it.each([
    ['', 'empty'],
    ['[1, 2]', 'JSON object'],
    [TEXT.slice(0, -1), 'closing }'],
    [Buffer.from(TEXT, 'latin1'), /line 3.*UTF-8/],
    [changed({ goal: undefined }), 'goal: is missing'],
    [changed({ start: [0, 1] }), /start.*needs 3 numbers \(x, y, z\), got 2/],
    [changed({ start: { x: 0, y: 0 } }), 'no value for "z"'],
    [changed({ start: [0, null, 1] }), /start\[1\].*must be a number/],
    [changed({ obstacles: [{ box: { x: [1, 0] } }] }), 'Did you mean [0, 1]?'],
    [changed({ obstacles: [{ box: {} }] }), 'whole space'],
    [changed({ obstacles: [{}] }), 'needs "box" or "where"'],
    [withX({ min: 2, max: -2 }), 'Swap them'],
    [withX({ angle: true, unit: 'degrees' }), 'always in radians'],
    [changed({ define: { R: null } }), 'must be a number or text'],
    [{ ...galleryFile('wam-maze'), kind: undefined }, '"kind": "mechanism"'],
    [withX({ min: 0 }), 'needs both'],
    [withX({ min: 0, max: 1, angle: true }), 'periodic and bounded'],
    [withX({ min: 0, max: '1/0' }), 'no finite value'],
  ])('names the cause (%#)', (source, cause) => {
    expect(refusal(source).message).toMatch(cause);
  });

  it('names the limit that a file exceeds', () => {
    const variables = Array.from({ length: LIMITS.variables + 1 }, (_, i) => ({
      name: `x${i}`,
      angle: true,
    }));
    expect(refusal({ ...SPHERE, variables }).message).toContain(`at most ${LIMITS.variables}`);
    expect(refusal(TEXT.padEnd(LIMITS.fileBytes + 1)).message).toContain('limit of 16 MB');
    expect(refusal('['.repeat(100_000)).message).toContain('limit of 64 levels');
    expect(refusal(changed({ constraints: ['x+'.repeat(LIMITS.formulaLength)] })).message).toContain(
      'characters',
    );
  });

  it('is the only way to fail, whatever stands in any field', () => {
    const fields = [...Object.keys(SPHERE), 'kind', 'view', 'cost'];
    const places = fields.map((field) => (value) => ({ [field]: value }));
    places.push(
      (value) => ({ obstacles: [value] }),
      (value) => ({ obstacles: [{ box: { x: value } }] }),
    );
    const values = fc.oneof(fc.jsonValue({ maxDepth: 2 }), fc.constant({ toString: 1, valueOf: 1 }));
    const property = fc.property(fc.constantFrom(...places), values, (place, value) => {
      try {
        loadProblem(changed(place(value)));
      } catch (error) {
        if (!(error instanceof InputError)) throw error;
      }
    });
    fc.assert(property, { seed: 1, numRuns: 400 });
  });
});
