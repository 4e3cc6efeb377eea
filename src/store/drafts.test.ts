import { readFileSync } from 'node:fs';
import { afterEach, expect, test, vi } from 'vitest';
import { listDrafts, saveDraft } from './drafts.ts';
import { freshSetup } from './setup.ts';

const FIXTURE = JSON.parse(readFileSync('e2e/fixtures/storage-v1.json', 'utf8'));
const MINE = { id: 'mine', setup: freshSetup('{ not JSON'), edited: true };

function storeHolding(entries) {
  const items = new Map<string, string>(entries);
  vi.stubGlobal('localStorage', {
    get length() {
      return items.size;
    },
    key: (i) => [...items.keys()][i],
    getItem: (key) => items.get(key) ?? null,
    setItem: (key, value) => items.set(key, value),
  });
  return items;
}

afterEach(() => vi.unstubAllGlobals());

test('drafts of version 1 still open', () => {
  storeHolding(Object.entries(FIXTURE).map(([key, item]) => [key, JSON.stringify(item)]));
  expect(listDrafts()).toMatchObject([
    { name: 'Kept since version 1', setup: { seed: 7, settings: { k: 1.25 } } },
  ]);
});

test('damaged drafts and those of a newer release are passed over and left in place', () => {
  const items = storeHolding([
    ['atlas-planner/draft/a', '{'],
    ['atlas-planner/draft/b', JSON.stringify({ version: 2, setup: freshSetup('{}') })],
  ]);
  expect(saveDraft(MINE)).toBe(true);
  expect(listDrafts()).toMatchObject([{ id: 'mine', name: 'Untitled problem', setup: MINE.setup }]);
  expect(items.size).toBe(3);
});

test('without storage, saving says that it failed', () => {
  vi.stubGlobal('localStorage', undefined);
  expect(saveDraft(MINE)).toBe(false);
  expect(listDrafts()).toEqual([]);
});
