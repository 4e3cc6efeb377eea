import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { sketch } from '../../testing/equations.ts';
import { firstPath, GEOMETRIC } from '../../testing/first-path.ts';
import { brokenPromise } from '../../testing/promises.ts';
import { Random } from '../math/random.ts';

const { sin, cos, sqrt, PI } = Math;
const R2 = 'x^2 + y^2 + z^2';
const sphere = { constraints: [`${R2} = 1`], start: [0, 0, -1], goal: [0.6, 0, 0.8] };
const range = (name, min, max) => ({ name, min, max });
const angle = (name) => ({ name, angle: true });
const ball = (x) => `((x - ${x})^2 + y^2 + z^2 - 1)`;
const wave = {
  variables: [angle('t'), range('x', -2, 2)],
  constraints: ['x = sin(t)'],
  start: [1, sin(1)],
  goal: [-1, sin(-1)],
};
const scaled = (unit) => ({
  bound: 2 * unit,
  constraints: [`${R2} = ${unit * unit}`],
  obstacles: [{ z: [-0.1 * unit, 0.1 * unit], x: [-0.8 * unit, 2 * unit] }],
  start: [0, 0, unit],
  goal: [0, 0, -unit],
  delta: null,
});

const SOLVABLE = {
  'a start typed with three decimals': { ...sphere, start: [0.577, 0.577, 0.577] },
  'a start that is the goal': { ...sphere, goal: sphere.start },
  'the same equation twice': { ...sphere, constraints: [`${R2} = 1`, '2*hypot(x, y, z) = 2'] },
  'more equations than variables': {
    constraints: ['x^2 + y^2 = 1', 'hypot(x, y) = 1', 'exp(x^2 + y^2) = exp(1)'],
    start: [1, 0],
    goal: [-1, 0],
  },
  'an equation that is the sum of two others': {
    constraints: [`${R2} = 1`, 'z = 0.3*x', `${R2} + z - 0.3*x = 1`],
    start: [0, 1, 0],
    goal: [0, -1, 0],
  },
  'equations of very different size': {
    constraints: [`1e9*(${R2} - 1)`, '1e-9*(w - x*z)'],
    start: [0, 0, -1, 0],
    goal: [0.6, 0, 0.8, 0.48],
  },
  'unused variables': { constraints: ['x^2 + y^2 = 1'], start: [1, 0, 0, 0], goal: [-1, 0, 1, 2] },
  'no equations': { obstacles: [{ x: [-1, 1], y: [-1, 1] }], start: [-2, -2], goal: [2, 2] },
  'a variable fixed by its bounds': {
    ...sphere,
    variables: [range('x', -2, 2), range('y', -2, 2), range('z', 0.8, 0.8)],
    start: [-0.6, 0, 0.8],
  },
  nanometres: scaled(1e-9),
  kilometres: scaled(1e6),
  'a far origin': {
    variables: [range('x', 1e6 - 2, 1e6 + 2), range('y', -2, 2)],
    constraints: ['(x - 1e6)^2 + y^2 = 1'],
    start: [1e6, 1],
    goal: [1e6, -1],
  },
  'ends on a bound': {
    ...sphere,
    variables: [range('x', -1, 1), range('y', -1, 1), range('z', 0, 1)],
    obstacles: ['z > 0.3'],
    start: [1, 0, 0],
    goal: [-1, 0, 0],
  },
  'a box on an angle': { ...wave, obstacles: [{ t: [-0.5, 0.5] }] },
  'a condition on an angle': { ...wave, obstacles: ['abs(t) < 0.5'] },
  'angles many turns apart': { ...wave, start: [100, sin(100)], goal: [-50, sin(-50)] },
  'a thin wall with a gate': { ...sphere, obstacles: ['abs(z) < 0.002 and x > -0.8'] },
  'a formula undefined in part of the bounds': {
    constraints: ['z = sqrt(1 - x^2 - y^2)'],
    obstacles: ['z > 0.65'],
    start: [0.8, 0, 0.6],
    goal: [-0.8, 0, 0.6],
  },
  'a way across the jump of atan2': {
    obstacles: ['abs(atan2(y, x)) < 0.5'],
    start: [-1, 1],
    goal: [-1, -1],
  },
  'a sharp bend': { constraints: ['y = 2000*x^2'], start: [0.03, 1.8], goal: [-0.03, 1.8] },
  'a crease': {
    constraints: ['max(abs(x), abs(y), abs(z)) = 1'],
    start: [1, 0.2, 0.1],
    goal: [-1, 0.1, 0.3],
  },
  'two spheres that cut each other': {
    constraints: [`${ball(-0.7)}*${ball(0.7)}`],
    start: [-1.7, 0, 0],
    goal: [1.7, 0, 0],
  },
  'a curve that crosses itself': { constraints: ['(x^2 + y^2)^2 = x^2 - y^2'], start: [1, 0], goal: [-1, 0] },
  'a change of branch': { constraints: ['x*y = 0'], start: [1, 0], goal: [0, 1] },
  "the Möbius cubic's singular line": {
    constraints: ['x^2*y + y^3 + y*z^2 - 4*y - 4*x*z - 2*x^2*z - 2*y^2*z'],
    obstacles: ['(hypot(x, y) - 2)^2 + z^2 > 0.36', { x: [1, 3], y: [-0.2, 0.2] }],
    start: [2 * cos(2), -2 * sin(2), 0],
    goal: [2 * cos(2), 2 * sin(2), 0],
  },
  "a start on a cone's apex": { constraints: ['x^2 + y^2 = z^2'], start: [0, 0, 0], goal: [0, 1, -1] },
  'a squared equation': { constraints: ['z^2 = 0'], start: [1, 0, 0], goal: [-1, 1, 0] },
  'a stretched arm': {
    variables: [range('x', -2, 2), range('y', -2, 2), angle('a'), angle('b')],
    constraints: ['x = cos(a) + cos(a + b)', 'y = sin(a) + sin(a + b)'],
    start: [2, 0, 0, 0],
    goal: [-1, 1, PI / 2, PI / 2],
  },
};

const UNSOLVABLE = {
  'sheets that never meet': { constraints: ['z^2 = 1 + x^2 + y^2'], start: [0, 0, 1], goal: [0, 0, -1] },
  'spheres a twenty-fifth of a step apart': {
    constraints: [`(${R2} - 1)*(${R2} - 1.002^2)`],
    start: [0, 0, 1],
    goal: [0, 0, -1.002],
  },
  'every other layer of an onion': {
    constraints: ['sin(300*hypot(x, y, z))'],
    start: [0, 0, (96 * PI) / 300],
    goal: [0, 0, (-98 * PI) / 300],
  },
  'branches that nearly cross': { constraints: ['x*y = 1e-6'], start: [1, 1e-6], goal: [-1, -1e-6] },
  'flat sheets that lie end to end': {
    constraints: ['y^2 = 0.04*(x^2 - 0.0001)'],
    start: [1, 0.2 * sqrt(0.9999)],
    goal: [-1, 0.2 * sqrt(0.9999)],
  },
  'a thin box': { ...sphere, obstacles: [{ z: [-0.002, 0.002] }] },
  'a curved hair of a wall': { obstacles: ['abs(x^2 + y^2 - 1) < 1e-9'], start: [0, 0], goal: [2, 2] },
  'a thin strip where the equation is undefined': {
    constraints: ['z = 0*sqrt(x^2 - 1e-6)'],
    start: [1, 0, 0],
    goal: [-1, 0, 0],
  },
  'an angle walled off on both sides': { ...wave, obstacles: ['abs(t) < 0.5', { t: [3.2, 3.2001] }] },
  'an angle walled off in two different turns': {
    variables: [angle('t')],
    obstacles: ['5.5 < t < 6 or -1.6 < t < -1.5'],
    start: [-2],
    goal: [-1],
  },
  'a wall along the jump of atan2': {
    obstacles: ['abs(atan2(y, x)) > 3.14159', 'abs(y) < 0.1 and x > -0.1'],
    start: [-1, 1],
    goal: [-1, -1],
  },
  'isolated points': { constraints: ['x^2 = 1', 'y = 0'], start: [1, 0], goal: [-1, 0] },
};

describe('every geometric planner', () => {
  it.each(Object.entries(SOLVABLE))('solves %s', (_, fields) => {
    const problem = sketch(fields);
    for (const { name } of GEOMETRIC) {
      const path = firstPath(problem, name, 20_000);
      expect(path && brokenPromise(problem, path), name).toBeNull();
    }
  });

  it.each(Object.entries(UNSOLVABLE))('finds no path given %s', (_, fields) => {
    const problem = sketch(fields);
    // An iteration of auto is hundreds of steps.
    for (const { name } of GEOMETRIC)
      expect(firstPath(problem, name, name === 'auto' ? 20 : 150), name).toBeUndefined();
  });

  it('keeps every promise on random quadrics with random obstacles', () => {
    let solved = 0;
    fc.assert(
      fc.property(fc.integer(), fc.constantFrom(...GEOMETRIC), (seed, { name }) => {
        const random = new Random(seed);
        const [a, b, c, d] = [1, 2, 3, 4].map(() => random.between(-1, 1));
        const onSurface = () => {
          const [x, y] = [random.between(-1, 1), random.between(-1, 1)];
          return [x, y, sqrt(2 + (a * x * x + b * y * y + c * x * y + d * x) / 2)];
        };
        const [start, goal] = [onSurface(), onSurface()];
        const between = (i) => start[i] + random.between(0.3, 0.7) * (goal[i] - start[i]);
        const [wall, gate] = [between(0), random.between(-1, 1)];
        const obstacles = [
          `abs(x - ${wall}) < ${random.next() * Math.abs(goal[0] - start[0]) * 0.1} and abs(y - ${gate}) > 0.2`,
          `hypot(x - ${between(0)}, y - ${between(1)}) < ${0.25 * Math.hypot(goal[0] - start[0], goal[1] - start[1])}`,
        ];
        const problem = sketch({
          constraints: [`2*z^2 = 4 + ${a}*x^2 + ${b}*y^2 + ${c}*x*y + ${d}*x`],
          obstacles,
          start,
          goal,
        });
        const path = firstPath(problem, name, name === 'auto' ? 20 : 500, seed);
        if (!path) return;
        solved++;
        expect(brokenPromise(problem, path)).toBeNull();
      }),
      { seed: 1, numRuns: 40 },
    );
    expect(solved).toBeGreaterThan(25);
  });
});

it('atlas-rrt turns the square edges of a cube', () => {
  const problem = sketch({
    constraints: ['max(abs(x), abs(y), abs(z)) = 1'],
    start: [0, 0, 1],
    goal: [0, 0, -1],
  });
  const path = firstPath(problem, 'atlas-rrt', 5000);
  expect(path && brokenPromise(problem, path)).toBeNull();
});

describe('auto', () => {
  it.each(
    Object.entries({
      'spheres that only touch': {
        constraints: [`${ball(-1)}*${ball(1)}`],
        start: [-2, 0, 0],
        goal: [1, 1, 0],
      },
      'a sphere between two others': {
        constraints: [`${ball(-1.5)}*${ball(0)}*${ball(1.5)}`],
        start: [-2.5, 0, 0],
        goal: [2.5, 0, 0],
      },
      'one of two very close spheres': {
        constraints: [`(${R2} - 1)*(${R2} - 1.002^2)`],
        start: [0, 0, 1],
        goal: [0, 0, -1],
      },
      'millimetres beside an angle': {
        variables: [range('x', -900, 900), range('y', -900, 900), angle('a'), angle('b'), angle('c')],
        obstacles: ['abs(x) < 50 and not (abs(y - 400) < 80 and cos(a) < -0.5)'],
        start: [-300, 0, 0, 0, 0],
        goal: [300, 0, 0, 0, 0],
        delta: 0.4,
      },
      'a cusp': { constraints: ['y^2 = x^3'], start: [1, 1], goal: [1, -1] },
      'an obstacle closer to the surface than a chord sags': { ...sphere, obstacles: [`${R2} < 0.9999`] },
      'bounds a million times too wide': { ...sphere, bound: 1e6, obstacles: ['abs(z) < 0.1 and x > -0.95'] },
    }),
  )('solves %s', (_, fields) => {
    const problem = sketch(fields);
    const path = firstPath(problem, 'auto', 2000);
    expect(path && brokenPromise(problem, path)).toBeNull();
  });
});
