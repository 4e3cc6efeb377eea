import { afterEach, beforeEach, expect, test, vi } from 'vitest';
import { dragFields, NOTHING, openDocument, redo, setText, tune, undo, useDocument } from './document.ts';
import { freshSetup } from './setup.ts';

const TEXT = '{ "goal": [0], "planner": { "k": 1.1 } }';
const setup = () => useDocument.getState().present.setup;

beforeEach(() => {
  vi.useFakeTimers();
  useDocument.setState({ past: [], present: NOTHING, future: [] });
  openDocument(freshSetup(TEXT), { galleryId: 'example' });
});
afterEach(() => vi.useRealTimers());

test('typing without a pause is one undo step, and a pause begins another', () => {
  setText('a', 'json');
  setText('ab', 'json');
  vi.advanceTimersByTime(5000);
  setText('abc', 'json');
  undo();
  expect(setup().text).toBe('ab');
  undo();
  undo();
  expect(setup().text).toBe(TEXT);
  redo();
  redo();
  expect(setup().text).toBe('abc');
});

test('a drag is one undo step however slow, and the next drag is another', () => {
  for (const goal of [1, 2]) {
    dragFields([{ path: ['goal'], value: [goal] }], false);
    vi.advanceTimersByTime(5000);
  }
  dragFields([], true);
  dragFields([{ path: ['goal'], value: [3] }], true);
  undo();
  expect(setup().text).toContain('[2]');
  undo();
  expect(setup().text).toBe(TEXT);
});

test('a change after an undo drops what was undone', () => {
  tune({ seed: 2 });
  undo();
  tune({ seed: 3 });
  redo();
  expect(setup().seed).toBe(3);
});

test('opening another problem can be undone', () => {
  setText('mine');
  openDocument(freshSetup('other'));
  undo();
  expect(useDocument.getState().present).toMatchObject({ setup: { text: 'mine' }, edited: true });
});

test('tuning leaves a gallery entry one, and editing does not', () => {
  tune({ seed: 2 });
  expect(useDocument.getState().present.galleryId).toBe('example');
  setText('{}');
  expect(useDocument.getState().present.galleryId).toBeUndefined();
});

test('a setting typed into the text replaces its slider, and other typing does not', () => {
  tune({ settings: { k: 1.4, alpha: 0.2 } });
  setText(`${TEXT}"`);
  setText(TEXT);
  expect(setup().settings).toEqual({ k: 1.4, alpha: 0.2 });
  setText(TEXT.replace('1.1', '1.2'));
  expect(setup().settings).toEqual({ alpha: 0.2 });
});
