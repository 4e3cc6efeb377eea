// Random XY gantries, and a check of their motions that shares nothing with the engine.
import { Random } from '../engine/math/random.ts';
import type { Result } from '../engine/run/result.ts';

const RADIUS = 0.01;
const THICKNESS = 1e-4;
const SAMPLES_PER_STEP = 400;
/** For what the samples and the straight lines between them leave out. */
const SLACK = 1e-7;

/** A unit mass on two slides with springs and damping, and a thin wall across its way. */
export interface Gantry {
  readonly axes: readonly {
    limit: number;
    rateLimit: number;
    torque: number;
    stiffness: number;
    damping: number;
  }[];
  /** The wall stands at `x`, between two values of y, and is written in one of three ways. */
  readonly wall: { x: number; low: number; high: number; form: number };
  readonly start: number[];
  readonly goal: number[];
  readonly startRates: number[];
}

export function randomGantry(seed: number): Gantry {
  const random = new Random(seed);
  const axes = [0, 1].map(() => ({
    limit: random.between(0.8, 1.2),
    rateLimit: random.between(0.5, 2),
    torque: random.between(1, 4),
    stiffness: random.between(0, 1.5),
    damping: random.between(0, 0.3),
  }));
  const low = random.between(-1.2, -0.2);
  const end = (side: number): number[] => [side * random.between(0.3, 0.79), random.between(-0.79, 0.79)];
  return {
    axes,
    wall: { x: random.between(-0.25, 0.25), low, high: low + random.between(0.5, 0.9), form: seed % 3 },
    start: end(-1),
    goal: end(1),
    startRates: seed % 2 ? [0, 0] : [random.between(0, 0.3), 0],
  };
}

export function gantryFile({ axes, wall, start, goal, startRates }: Gantry): object {
  const { x, low, high, form } = wall;
  const walls = [
    { world: [{ type: 'box', size: [THICKNESS, high - low, 1], xyz: [x, (low + high) / 2, 0] }] },
    { obstacles: [{ box: { x: [x - THICKNESS / 2, x + THICKNESS / 2], y: [low, high] } }] },
    { obstacles: [{ where: `abs(x - (${x})) < ${THICKNESS / 2} and ${low} < y < ${high}` }] },
  ];
  const names = ['world', 'bridge', 'head'];
  return {
    version: 1,
    kind: 'mechanism',
    links: [{ name: 'bridge' }, { name: 'head', mass: 1, shapes: [{ type: 'sphere', radius: RADIUS }] }],
    joints: axes.map(({ limit, ...drive }, i) => ({
      name: 'xy'[i],
      type: 'prismatic',
      parent: names[i],
      child: names[i + 1],
      axis: [1 - i, i, 0],
      min: -limit,
      max: limit,
      ...drive,
    })),
    dynamics: { startRates },
    start,
    goal,
    ...walls[form],
  };
}

function hitsWall({ x, low, high, form }: Gantry['wall'], from: number[], to: number[]): boolean {
  const outside = (value: number, least: number, most: number): number =>
    Math.max(least - value, 0, value - most);
  const distance = Math.hypot(
    outside(to[0], x - THICKNESS / 2, x + THICKNESS / 2),
    outside(to[1], low, high),
  );
  if (form === 0) return distance < RADIUS - SLACK;
  const y = from[1] + ((x - from[0]) / (to[0] - from[0])) * (to[1] - from[1]);
  return (from[0] - x) * (to[0] - x) < 0 && low + SLACK < y && y < high - SLACK;
}

/** The states along a held action, by the midpoint rule in many small steps. */
export function denseStep({ axes }: Gantry, row: number[], action: number[], seconds: number): number[][] {
  const h = seconds / SAMPLES_PER_STEP;
  const slope = (state: number[]): number[] => [
    ...state.slice(2),
    ...axes.map(({ stiffness, damping }, i) => action[i] - stiffness * state[i] - damping * state[2 + i]),
  ];
  const moved = (state: number[], by: number, along: number[]): number[] =>
    state.map((value, i) => value + by * along[i]);
  const states = [row];
  for (let k = 0; k < SAMPLES_PER_STEP; k++)
    states.push(moved(states[k], h, slope(moved(states[k], h / 2, slope(states[k])))));
  return states;
}

/** What the true motion runs into, or null. */
export function gantryFault(
  gantry: Gantry,
  { path = [], times = [], actions = [] }: Partial<Result>,
): string | null {
  for (const [row, action] of actions.entries()) {
    const states = denseStep(gantry, path[row], action, times[row + 1] - times[row]);
    for (const [k, state] of states.entries()) {
      if (gantry.axes.some(({ limit }, i) => Math.abs(state[i]) > limit + SLACK)) return 'a limit';
      if (gantry.axes.some(({ rateLimit }, i) => Math.abs(state[2 + i]) > rateLimit + SLACK))
        return 'a rate limit';
      if (k > 0 && hitsWall(gantry.wall, states[k - 1], state)) return 'the wall';
    }
  }
  return null;
}
