import { expect, test } from 'vitest';
import { editFields, formatJson } from '../../store/document/text.ts';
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

test('a renamed variable is renamed in formulas and in the view, and nothing like it is', () => {
  const file = {
    ...FILE,
    constraints: ['2x + exp(x²) = max(x, x1)', 'x ± 1'],
    define: { z: 'sin x' },
    obstacles: ['x > 1', { name: 'x', where: 'x<y' }],
    view: { axes: ['y', 'x'], joints: [[0, 'x']] },
  };
  const edited = (edits) => JSON.parse(editFields(formatJson(file), edits));
  expect(edited(renameVariable(file, 0, 'e1'))).toMatchObject({
    constraints: ['2 e1 + exp(e1²) = max(e1, x1)', 'x ± 1'],
    define: { z: 'sin e1' },
    obstacles: ['e1 > 1', { name: 'x', where: 'e1<y' }],
    view: { axes: ['y', 'e1'], joints: [[0, 'e1']] },
  });
  expect(edited(removeVariable(file, 0)).view.axes).toBeUndefined();
});

test('a removed variable leaves the boxes and both ends', () => {
  const { variables, obstacles, start, goal } = after(removeVariable(FILE, 0));
  expect([variables, obstacles[0].box, start, goal]).toEqual([[{ name: 'y' }], { y: [2, 3] }, [2], { y: 4 }]);
});
