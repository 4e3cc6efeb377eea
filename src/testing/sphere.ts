/** A small problem to vary in tests: from pole to pole of the unit sphere, past a box. */
export const SPHERE = {
  version: 1,
  name: 'Sphère',
  variables: ['x', 'y', 'z'].map((name) => ({ name, min: -2, max: 2 })),
  define: { R: 1 },
  constraints: ['x^2 + y^2 + z^2 = R^2'],
  obstacles: [{ box: { x: [0, 2], z: [-0.1, 0.1] } }, { where: 'y > 0.9' }],
  start: [0, 0, -1],
  goal: [0, 0, 1],
  planner: { delta: 0.05 },
};

/** The same with no way through. */
export const WALLED_SPHERE = { ...SPHERE, obstacles: [{ box: { z: [-0.1, 0.1] } }] };
