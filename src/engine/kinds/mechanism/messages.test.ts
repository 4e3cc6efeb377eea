import { expect, it } from 'vitest';
import { loadProblem } from '../../run/load.ts';

function arm(first: object, second: object, ends: object = {}): object {
  return {
    kind: 'mechanism',
    links: [{ name: 'upper' }, { name: 'fore' }],
    joints: [
      { name: 'a', parent: 'world', child: 'upper', axis: [0, 0, 1], ...first },
      { name: 'b', parent: 'upper', child: 'fore', axis: [0, 0, 1], ...second },
    ],
    start: [0, 0],
    goal: [1, 2],
    ...ends,
  };
}

const GEARED = { mimic: { joint: 'a', multiplier: 2 } };

it.each([[[0.1, 0.2]], [{ a: 0.1, b: 0.2 }], [[0.1]]])('accepts the start %j with a mimic joint', (start) => {
  expect(Array.from(loadProblem(arm({}, GEARED, { start })).start)).toEqual([0.1]);
});

it.each([
  [arm({}, GEARED, { start: [0.1, 0.3] }), /mimics "a", which puts it at 0.2/],
  [arm({ min: -2, max: 2 }, { ...GEARED, min: -1, max: 1 }), /not within -0.5 to 0.5.* limits of "b"/],
  [arm({ limit: { lower: 0, upper: 1 } }, {}), /limit: .*Write "min" and "max"/],
  [arm({ limits: [0, 1] }, {}), /limits: .*Write "min" and "max"/],
  [arm({ lower: 0 }, {}), /lower: .*Write "min" and "max"/],
  [arm({ wobble: 0 }, {}), /unknown field(?!.*limit,)/],
])('refusal %# names the cause', (file, message) => {
  expect(() => loadProblem(file)).toThrow(message);
});

it("takes URDF's zero axis on a fixed joint", () => {
  const file = arm({}, { type: 'fixed', axis: [0, 0, 0] }, { start: [0], goal: [1] });
  expect(loadProblem(file).dimension).toBe(1);
});

it.each(['2 pi', 6.2832, -6.28, '720°'])('notes that a goal at %s is whole turns from the start', (turns) => {
  expect(loadProblem(arm({}, {}, { goal: [turns, 0] })).notes.join()).toMatch(/whole turns of "a"/);
});
