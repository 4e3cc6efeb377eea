import fc from 'fast-check';
import { expect, test } from 'vitest';
import { editFields, formatJson, readFields } from './text.ts';

const TEXT = `{
  // The ends.
  "Start": [0, 1], /* kept */
  "define": { "R": 2, "r": 1 },
  "obstacles": [
    { "where": "x < 0" },
  ],
}`;

const edited = (path, value, text = TEXT) => editFields(text, [{ path, value }]);

test('an edit changes its own value and nothing else, whatever the case of the key', () => {
  expect(edited(['start'], [5, 6])).toBe(TEXT.replace('[0, 1]', '[5, 6]'));
  expect(edited(['start', 1], 7)).toBe(TEXT.replace('[0, 1]', '[0, 7]'));
});

test('the names that a user defines are told apart by case', () => {
  const text = edited(['define', 'r'], 3, '{ "define": { "R": 2 } }');
  expect(readFields(text)).toEqual({ define: { R: 2, r: 3 } });
});

test('an entry is appended on a line of its own, also to a list that is absent or empty', () => {
  expect(edited(['obstacles', 1], { where: 'y < 0' })).toContain('"x < 0" },\n    { "where": "y < 0" },\n');
  for (const text of ['{}', '{ "a": [] }', '{ "a": null }']) {
    expect(readFields(edited(['a', -1], 1, text))).toEqual({ a: [1] });
  }
});

test('a lone value that stands for a list is kept when another is added', () => {
  const text = edited(['constraints', -1], 'y = 0', '{ "constraints": "x = 0" }');
  expect(readFields(text)).toEqual({ constraints: ['x = 0', 'y = 0'] });
});

test('removing any entry of a list leaves the others', () => {
  fc.assert(
    fc.property(fc.array(fc.jsonValue(), { minLength: 1, maxLength: 5 }), fc.nat(), (values, pick) => {
      const list = JSON.parse(JSON.stringify(values));
      const index = pick % list.length;
      const text = edited(['list', index], undefined, formatJson({ list }));
      expect(JSON.parse(text).list).toEqual(list.toSpliced(index, 1));
    }),
    { seed: 1 },
  );
});

test('__proto__ is an ordinary name', () => {
  const text = edited(['define', '__proto__'], 4, '{}');
  expect(Object.entries(readFields(text)!.define!)).toEqual([['__proto__', 4]]);
});

test('text that is no JSON object has no fields', () => {
  for (const text of ['', '[1]', '{ "a": }', '['.repeat(100_000)]) expect(readFields(text)).toBeNull();
});
