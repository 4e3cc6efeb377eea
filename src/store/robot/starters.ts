// The mechanisms that "New" offers.
const [SHELL, DARK, ACCENT, WOOD] = ['#e4e7eb', '#3f464f', '#4a7fb5', '#c9a878'];
const [Y, Z] = [
  [0, 1, 0],
  [0, 0, 1],
];

const tube = (radius: number, from: number, to: number): object => ({
  type: 'cylinder',
  radius,
  from: [0, 0, from],
  to: [0, 0, to],
});
const hub = (radius: number): object => ({
  type: 'cylinder',
  radius,
  from: [0, -1.1 * radius, 0],
  to: [0, 1.1 * radius, 0],
  color: ACCENT,
});
const finger = (y: number): object => ({
  type: 'box',
  size: [0.022, 0.01, 0.07],
  xyz: [0, y, 0.07],
  color: '#9aa3ad',
});

function hinge(
  name: string,
  parent: string,
  child: string,
  axis: number[],
  rise: number,
  limit: number,
): object {
  return { name, parent, child, origin: { xyz: [0, 0, rise] }, axis, min: `-${limit}°`, max: `${limit}°` };
}

export const ARM = {
  version: 1,
  kind: 'mechanism',
  name: 'My arm',
  links: [
    { name: 'base', color: DARK, shapes: [tube(0.09, 0, 0.1)] },
    { name: 'turret', color: SHELL, shapes: [tube(0.07, 0, 0.12)] },
    { name: 'upper arm', color: SHELL, shapes: [hub(0.07), tube(0.05, 0, 0.38)] },
    { name: 'elbow', color: SHELL, shapes: [hub(0.058), tube(0.046, 0, 0.14)] },
    { name: 'forearm', color: SHELL, shapes: [tube(0.038, 0, 0.21)] },
    { name: 'wrist', color: SHELL, shapes: [hub(0.044), tube(0.032, 0, 0.08)] },
    {
      name: 'hand',
      color: DARK,
      shapes: [{ type: 'box', size: [0.04, 0.09, 0.035], xyz: [0, 0, 0.018] }, finger(0.036), finger(-0.036)],
    },
  ],
  joints: [
    { name: 'mount', type: 'fixed', parent: 'world', child: 'base' },
    hinge('waist', 'base', 'turret', Z, 0.1, 175),
    hinge('shoulder', 'turret', 'upper arm', Y, 0.15, 110),
    hinge('elbow', 'upper arm', 'elbow', Y, 0.38, 140),
    hinge('twist', 'elbow', 'forearm', Z, 0.14, 185),
    hinge('bend', 'forearm', 'wrist', Y, 0.21, 115),
    hinge('spin', 'wrist', 'hand', Z, 0.08, 185),
  ],
  world: [
    { name: 'table', type: 'box', size: [1.1, 1.2, 0.03], xyz: [0.3, 0, -0.015] },
    { name: 'wall', type: 'box', size: [0.36, 0.08, 0.3], xyz: [0.55, 0, 0.15], color: WOOD },
  ],
  trace: { link: 'hand', xyz: [0, 0, 0.09] },
  start: [-0.7, 0.6, 1.4, 0, 1.14159, 0],
  goal: [0.7, 0.6, 1.4, 0, 1.14159, 0],
  view: { from: [1, -0.75, 0.55] },
};

function bar(name: string, length: number, color: string): object {
  const shapes = [
    { type: 'capsule', radius: 0.025, from: [0, 0, 0], to: [length, 0, 0] },
    { type: 'cylinder', radius: 0.04, length: 0.07, color: DARK },
  ];
  return { name, color, shapes };
}

function pin(name: string, parent: string, child: string, x: number): object {
  return { name, parent, child, origin: { xyz: [x, 0, 0] }, axis: Z };
}

/** A five-bar: two cranks whose rods meet at a tip, which has two ways to move. */
export const LINKAGE = {
  version: 1,
  kind: 'mechanism',
  name: 'My linkage',
  links: [
    bar('left crank', 0.5, ACCENT),
    bar('left rod', 0.7, SHELL),
    bar('right crank', 0.5, ACCENT),
    bar('right rod', 0.7, SHELL),
  ],
  joints: [
    pin('left_motor', 'world', 'left crank', -0.2),
    pin('left_knee', 'left crank', 'left rod', 0.5),
    pin('right_motor', 'world', 'right crank', 0.2),
    pin('right_knee', 'right crank', 'right rod', 0.5),
  ],
  loops: [
    {
      from: { link: 'left rod', origin: { xyz: [0.7, 0, 0] } },
      to: { link: 'right rod', origin: { xyz: [0.7, 0, 0] } },
      free: ['yaw'],
    },
  ],
  world: [{ name: 'post', type: 'cylinder', radius: 0.08, length: 0.1, xyz: [0, 0.98, 0], color: WOOD }],
  trace: { link: 'left rod', xyz: [0.7, 0, 0] },
  start: [2.650545, -1.400836, 1.665133, 0.864339],
  goal: [1.47646, -0.864339, 0.491048, 1.400836],
};
