import { expect, test } from 'vitest';
import { editFields, formatJson } from '../../store/problemText.ts';
import { addVariable, removeVariable, renameVariable } from './formModel.ts';

const FILE = {
  variables: [{ name: 'x' }, { name: 'y' }],
  define: { z: 1 },
  obstacles: [{ box: { x: [0, 1], y: [2, 3] } }, { where: 'y > 5' }],
  start: [1, 2],
  goal: { y: 4, x: 3 },
};

const after = (edits) => JSON.parse(editFields(formatJson(FILE), edits));

test('a new variable gets an unused name and a value at both ends', () => {
  expect(after(addVariable(FILE))).toMatchObject({
    variables: [{}, {}, { name: 'w' }],
    start: [1, 2, 0],
    goal: { x: 3, y: 4, w: 0 },
  });
});

test('a renamed variable keeps its sides of boxes and its named values', () => {
  const { obstacles, goal } = after(renameVariable(FILE, 0, 'u'));
  expect([obstacles[0].box, goal]).toEqual([
    { u: [0, 1], y: [2, 3] },
    { u: 3, y: 4 },
  ]);
});

test('a removed variable leaves the boxes and both ends', () => {
  const { variables, obstacles, start, goal } = after(removeVariable(FILE, 0));
  expect([variables, obstacles[0].box, start, goal]).toEqual([[{ name: 'y' }], { y: [2, 3] }, [2], { y: 4 }]);
});
