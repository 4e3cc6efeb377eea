import { expect, it } from 'vitest';
import { loadMachine, pendulum } from '../../../../testing/machines.ts';

const withInertia = (inertia, mass = 1) =>
  loadMachine({ ...pendulum(), links: [{ name: 'bob', mass, centreOfMass: [0, 0, -1], inertia }] });

it.each([
  ['a rod', [1, 1, 0]],
  ['a plate typed to three digits', [0.0833, 0.0833, 0.167]],
  ['a turned box', [2, 3, 4, 0.1, -0.2, 0.3]],
])('has nothing to say of %s', (_, inertia) => {
  expect(withInertia(inertia).notes).toEqual([]);
});

it.each([
  ['along its axes', [1, 1, 3]],
  ['only along its principal axes', [2, 2, 1, 1.5, 0, 0]],
])('notes a moment over the sum of the others %s, also after the ends move', (_, inertia) => {
  const problem = withInertia(inertia);
  expect(problem.notes).toEqual([expect.stringMatching(/link "bob".*sum of the other two/)]);
  expect(problem.withEnds([1], [2]).notes).toEqual(problem.notes);
});

it('notes an inertia without a mass', () => {
  expect(withInertia([1, 1, 1], 0).notes).toEqual([expect.stringMatching(/"bob".*no mass/)]);
});

it("recognises URDF's order of entries and puts them right", () => {
  expect(() => withInertia([2, 0.1, 0, 3, 0, 4])).toThrow(/inertia.*URDF.*write \[2, 3, 4, 0\.1, 0, 0\]/);
  expect(() => withInertia([1, 1, 1, 2, 0, 0])).toThrow(/negative principal moment, which no body has\.$/);
});
