import { readFileSync } from 'node:fs';
import { deflateSync } from 'node:zlib';
import { expect, test } from 'vitest';
import { decodeLink, encodeLink } from './link.ts';

const FIXTURE = readFileSync('e2e/fixtures/link-v1.txt', 'utf8').trim();

const linkTo = (content) => `#link=1.${deflateSync(JSON.stringify(content)).toString('base64url')}`;

test('a link of version 1 still opens', async () => {
  expect(await decodeLink(FIXTURE)).toEqual({
    setup: {
      text: expect.stringContaining('x² + y² + θ² = 1'),
      planner: 'atlas-rrt',
      settings: { k: 1.25 },
      seed: 7,
      timeLimit: 20,
      iterations: 5000,
    },
    view: {
      choice: { mode: 'state', axes: ['y', 'x', 'θ'] },
      camera: { position: [3, -4, 2], target: [0, 0, 0.25] },
    },
  });
});

test('a link gives back what went into it, in characters that need no escaping', async () => {
  const shared = await decodeLink(FIXTURE);
  const link = await encodeLink(shared);
  expect(link).toMatch(/^#link=1\.[\w-]+$/);
  expect(await decodeLink(link)).toEqual(shared);
});

test('a link that is cut short or has a wrong character is called damaged', async () => {
  for (let at = '#link='.length; at < FIXTURE.length - 1; at += 7) {
    await expect(decodeLink(FIXTURE.slice(0, at))).rejects.toThrow('damaged');
    const changed = FIXTURE.slice(0, at) + (FIXTURE[at] === 'A' ? 'z' : 'A') + FIXTURE.slice(at + 1);
    await expect(decodeLink(changed)).rejects.toThrow('damaged');
  }
});

test('a link with fields of the wrong type is called damaged', async () => {
  for (const setup of [null, { text: 1 }, { text: '', seed: '1' }, { text: '', settings: { k: [] } }]) {
    await expect(decodeLink(linkTo({ setup }))).rejects.toThrow('damaged');
  }
});

test('an unusable view is left out', async () => {
  const view = { choice: { mode: 'x', axes: 3 }, camera: { position: [1, 2], target: [0, 0, null] } };
  expect((await decodeLink(linkTo({ setup: { text: '' }, view }))).view).toEqual({
    choice: {},
    camera: null,
  });
});

test('a newer version is refused by its number', async () => {
  await expect(decodeLink('#link=2.abc')).rejects.toThrow('version 2');
});

test('a link that is too long, or unpacks to too much, is neither opened nor made', async () => {
  const setup = { text: ' '.repeat(9_000_000), settings: {}, seed: 1, timeLimit: 1 };
  await expect(decodeLink(`#link=1.${'A'.repeat(600_000)}`)).rejects.toThrow('more than the page accepts');
  await expect(decodeLink(linkTo({ setup }))).rejects.toThrow('more than the page accepts');
  await expect(encodeLink({ setup, view: { choice: {}, camera: null } })).rejects.toThrow('too large');
});
