import { readFileSync } from 'node:fs';
import { afterEach, expect, test, vi } from 'vitest';
import { freshSetup } from '../document/setup.ts';
import { listDrafts, saveDraft, withdrawDraft } from './drafts.ts';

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
    removeItem: (key) => items.delete(key),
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

test('what another tab wrote to a draft is neither overwritten nor withdrawn', () => {
  const items = storeHolding([]);
  const texts = () => listDrafts().map(({ setup }) => setup.text);
  saveDraft(MINE);
  saveDraft({ ...MINE, setup: freshSetup('first') });
  expect(texts()).toEqual(['first']);
  items.set(
    'atlas-planner/draft/mine',
    JSON.stringify({ version: 1, savedAt: 1, setup: freshSetup('theirs') }),
  );
  withdrawDraft('mine');
  saveDraft({ ...MINE, setup: freshSetup('second') });
  expect(texts()).toEqual(['second', 'theirs']);
  withdrawDraft('mine');
  expect(texts()).toEqual(['theirs']);
});

test('without storage, saving says that it failed', () => {
  vi.stubGlobal('localStorage', undefined);
  expect(saveDraft(MINE)).toBe(false);
  expect(listDrafts()).toEqual([]);
});
