// Closed chains as people type them, with rounded numbers.

const Z = [0, 0, 1];

/** A parallelogram that stands upright by a quarter turn, and whose last frame turns back by `back`. */
export function parallelogram(turn: number, back: number, start = 0.5, unit = 1): Record<string, unknown> {
  const pose = (angle: number): number[] => [angle, -angle, angle - Math.PI, Math.PI - angle];
  const along = (x: number): object => ({ xyz: [x * unit, 0, 0] });
  return {
    kind: 'mechanism',
    links: [{ name: 'crank' }, { name: 'coupler' }, { name: 'rocker' }],
    joints: [
      { name: 'a', parent: 'world', child: 'crank', axis: Z, origin: { rpy: [turn, 0, 0] } },
      { name: 'b', parent: 'crank', child: 'coupler', axis: Z, origin: along(0.4) },
      { name: 'c', parent: 'coupler', child: 'rocker', axis: Z, origin: along(1) },
      {
        name: 'd',
        parent: 'rocker',
        child: 'world',
        axis: Z,
        origin: along(0.4),
        tip: [along(-1), { rpy: [-back, 0, 0] }],
      },
    ],
    start: pose(start),
    goal: pose(1.5),
  };
}

/** Bennett's linkage, which moves only if `root` is √2. */
export function bennett(root: number, digits = 6): Record<string, unknown> {
  const [alpha, beta] = [Math.PI / 6, Math.PI / 4];
  const ratio = Math.sin((beta + alpha) / 2) / Math.sin((beta - alpha) / 2);
  const pose = (first: number): number[] => {
    const second = Number((2 * Math.atan(ratio / Math.tan(first / 2))).toFixed(digits));
    return [first, second, -first, -second];
  };
  const links = ['world', 'l1', 'l2', 'l3', 'world'];
  return {
    kind: 'mechanism',
    links: links.slice(1, 4).map((name) => ({ name })),
    joints: [0, 1, 2, 3].map((i) => ({
      name: `q${i + 1}`,
      parent: links[i],
      child: links[i + 1],
      dh: i % 2 ? { a: root, alpha: beta } : { a: 1, alpha },
    })),
    start: pose(0.5),
    goal: pose(2.5),
  };
}

/**
 * Bricard's threefold-symmetric linkage with right twists: six equations in six joints, of which one follows from
 * the others. Neighbouring joints keep cos θ + cos φ + cos θ cos φ = 0.
 */
export function bricard(digits: number): Record<string, unknown> {
  const typed = (value: number): number => Number(value.toFixed(digits));
  const pose = (first: number): number[] =>
    [0, 1, 2].flatMap(() => [first, typed(Math.acos(-Math.cos(first) / (1 + Math.cos(first))))]);
  const links = ['world', 'l1', 'l2', 'l3', 'l4', 'l5', 'world'];
  return {
    kind: 'mechanism',
    links: links.slice(1, -1).map((name) => ({ name })),
    joints: links.slice(1).map((child, i) => ({
      name: `q${i + 1}`,
      parent: links[i],
      child,
      dh: { a: 1, alpha: typed(((i % 2 ? 3 : 1) * Math.PI) / 2) },
    })),
    start: pose(0.3),
    goal: pose(1.3),
  };
}

/** An arm whose second joint hangs upside down by `halfTurn`, and whose tool must point straight down. */
export function scara(halfTurn: number): Record<string, unknown> {
  return {
    kind: 'mechanism',
    links: [{ name: 'a' }, { name: 'b' }, { name: 'c' }],
    joints: [
      { name: 'q1', parent: 'world', child: 'a', axis: Z },
      { name: 'q2', parent: 'a', child: 'b', axis: Z, origin: { xyz: [0.4, 0, 0], rpy: [halfTurn, 0, 0] } },
      { name: 'q3', parent: 'b', child: 'c', axis: Z, origin: { xyz: [0.3, 0, 0] } },
    ],
    tasks: [{ link: 'c', target: { rpy: ['pi', 0, 0] }, free: ['x', 'y', 'yaw'] }],
    start: [0, 0.5, 0],
    goal: [1.5, 1, 1],
  };
}
