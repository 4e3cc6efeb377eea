import { describe, expect, it } from 'vitest';
import { poseLinks, randomChain } from '../../../testing/mechanisms.ts';
import { randomShape, randomTriple, SHAPE_TYPES } from '../../../testing/solids.ts';
import { Vector3 } from 'three';
import { coverOf } from '../../collision/solid.ts';
import { Bezier } from '../../math/bezier.ts';
import { Random } from '../../math/random.ts';
import { compileFrames } from './frames.ts';
import { CurvedMotion } from './curved-motion.ts';
import { lowerMechanism } from './lower.ts';

const random = new Random(11);
const sample = ({ variables }) => Float64Array.from(variables, ({ min, max }) => random.between(min, max));
const mix = (from, to, t) => from.map((value, i) => value + t * (to[i] - value));
const state = (...values) => Float64Array.from(values);

function line(from, to) {
  const curve = new Bezier(from.length, 1);
  curve.points.set([...from, ...to]);
  return curve;
}

describe('the compiled kernel', () => {
  const scatter = (count, size, spread, types = SHAPE_TYPES) =>
    Array.from({ length: count }, (_, i) => ({
      ...randomShape(types[i % types.length], size, random),
      xyz: randomTriple(random, -spread),
      rpy: randomTriple(random, -3),
    }));
  const withShapes = (file, shapes) => ({
    ...file,
    links: file.links.map(({ name }) => ({ name, shapes: shapes() })),
  });
  const withBall = (file) => {
    const { name, parent, child, origin, tip } = file.joints[2];
    return { ...file, joints: file.joints.with(2, { name, parent, child, origin, tip, type: 'ball' }) };
  };

  // Curves are cleared in 64 bits by `CollisionScene`, which shares no code with the kernel.
  it.each([
    ['links of every shape', () => ({ ...randomChain(5, random), world: scatter(5, 0.5, 1.5) })],
    ['a ball joint', () => ({ ...withBall(randomChain(4, random)), world: scatter(10, 0.4, 1.5) })],
    [
      'many spheres on each link',
      () => ({
        ...withShapes(randomChain(4, random), () => scatter(21, 0.06, 0.2, ['sphere'])),
        world: scatter(10, 0.3, 1.5),
      }),
    ],
    [
      'many small shapes on links and around',
      () => ({
        ...withShapes(randomChain(3, random), () => scatter(6, 0.08, 0.2)),
        world: scatter(150, 0.08, 1.5),
      }),
    ],
  ])('agrees with the exact scene on %s', (_, makeFile) => {
    const verdicts = { true: 0, false: 0 };
    for (let trial = 0; trial < 6; trial++) {
      const { system } = lowerMechanism(makeFile());
      const { bodies } = system;
      for (let i = 0; i < 25; i++) {
        const from = sample(system);
        const to = mix(from, sample(system), 0.4);
        expect(bodies.isFree(from)).toBe(bodies.curveIsFree(line(from, from)));
        if (!bodies.isFree(from)) continue;
        const isFree = bodies.motionIsFree(from, to);
        expect(isFree).toBe(bodies.curveIsFree(line(from, to)));
        verdicts[isFree]++;
      }
    }
    expect(Math.min(verdicts.true, verdicts.false)).toBeGreaterThan(8);
  });

  it.each([
    ['chain', (file) => file],
    ['ball joint', withBall],
  ])('gives the gradient of the gap that blocked a %s, as finite differences do', (_, change) => {
    let walls = 0;
    for (let trial = 0; trial < 8; trial++) {
      const file = withShapes(change(randomChain(4, random)), () => scatter(2, 0.2, 0.3, ['sphere']));
      const { system } = lowerMechanism({ ...file, world: scatter(8, 0.7, 1.2, ['box', 'sphere']) });
      const { bodies } = system;
      for (let i = 0; i < 30; i++) {
        const [free, gradient, spare] = [1, 2, 3].map(() => sample(system));
        if (!bodies.isFree(free) || bodies.isFree(spare) || bodies.wall(free, gradient) < 0.05) continue;
        const gapAt = (k, step) => bodies.wall(free.with(k, free[k] + step), spare);
        gradient.forEach((slope, k) =>
          expect((gapAt(k, 2e-3) - gapAt(k, -2e-3)) / 4e-3).toBeCloseTo(slope, 1),
        );
        walls++;
      }
    }
    expect(walls).toBeGreaterThan(15);
  });

  it('keeps two problems apart when their queries alternate', () => {
    const [near, far] = [1, 3].map(
      (x) =>
        lowerMechanism({
          links: [{ name: 'arm', shapes: [{ type: 'sphere', radius: 0.1, xyz: [1, 0, 0] }] }],
          joints: [{ name: 'q', parent: 'world', child: 'arm', axis: [0, 0, 1] }],
          world: [{ type: 'sphere', radius: 0.1, xyz: [x, 0, 0] }],
        }).system.bodies,
    );
    expect([near, far, near].map((bodies) => bodies.isFree(state(0)))).toEqual([false, true, false]);
  });
});

describe('a motion', () => {
  it('moves no point of one link faster, or with more acceleration, than its bounds as seen from another', () => {
    for (let trial = 0; trial < 60; trial++) {
      const file = randomChain(4, random);
      const { kinematics, system, scenery } = lowerMechanism(file);
      const [a, b] = [0, 1].map(() => scenery.solids[random.below(4)]);
      const [from, to] = [sample(system), sample(system)];
      const motion = new CurvedMotion(kinematics, [[[a, b]]], compileFrames(kinematics)).along(
        line(from, to),
      );
      const at = (point, t) => {
        const { links } = poseLinks(file, mix(from, to, t));
        return new Vector3(...point).applyMatrix4(links.get(a.name)).applyMatrix4(links.get(b.name).invert());
      };
      for (const point of coverOf(a).centres) {
        const [t, h] = [random.next(), 1e-4];
        const [before, now, after] = [t - h, t, t + h].map((time) => at(point, time));
        expect(after.distanceTo(before) / (2 * h)).toBeLessThan(motion.speed[0] + 1e-5);
        expect(after.add(before).addScaledVector(now, -2).length() / h ** 2).toBeLessThan(
          motion.acceleration[0] + 1e-5,
        );
      }
    }
  });

  it('is free exactly when dense sampling finds it so', () => {
    const verdicts = { true: 0, false: 0 };
    for (let trial = 0; trial < 15; trial++) {
      const world = SHAPE_TYPES.map((type) => ({
        ...randomShape(type, 0.5, random),
        xyz: randomTriple(random, -1.5),
      }));
      const { system } = lowerMechanism({ ...randomChain(4, random), world });
      const { bodies } = system;
      for (let i = 0; i < 20; i++) {
        const [from, to] = [sample(system), sample(system)];
        if (!bodies.isFree(from) || !bodies.isFree(to)) continue;
        let isFree = true;
        for (let t = 0; t < 1 && isFree; t += 1 / 1000) isFree = bodies.isFree(mix(from, to, t));
        expect(bodies.motionIsFree(from, to)).toBe(isFree);
        verdicts[isFree]++;
      }
    }
    expect(Math.min(verdicts.true, verdicts.false)).toBeGreaterThan(30);
  });

  const swing = (shape, obstacle) =>
    lowerMechanism({
      links: [{ name: 'arm', shapes: [{ ...shape, xyz: [1, 0, 0] }] }],
      joints: [{ name: 'q', parent: 'world', child: 'arm', axis: [0, 0, 1] }],
      world: [obstacle],
    }).system.bodies;

  it('cannot pass through a wall however thin, or end in it', () => {
    const bodies = swing({ type: 'sphere', radius: 1e-7 }, { type: 'box', size: [4, 1e-7, 1] });
    expect(bodies.motionIsFree(state(-0.3), state(0.41))).toBe(false);
    expect(bodies.motionIsFree(state(-0.3), state(0))).toBe(false);
    expect(bodies.motionIsFree(state(-0.3), state(-1e-6))).toBe(true);
  });

  it('is blocked at the step of a straight path that meets the wall, whatever was certified before', () => {
    const bodies = swing({ type: 'sphere', radius: 1e-3 }, { type: 'box', size: [4, 1e-3, 1] });
    const path = (from, step) => Float64Array.from({ length: 9 }, (_, i) => from + step * i);
    expect(bodies.certify(state(-0.55), state(-0.15))).toBe(true);
    expect(bodies.firstBlockedStep(path(-0.55, 0.1), 1)).toBe(6);
    expect(bodies.firstBlockedStep(path(-0.55, 0.05), 1)).toBe(-1);
    expect(bodies.firstBlockedStep(state(-0.3, -0.2, 0.1, -0.1), 1)).toBe(2);
  });

  it('is free just above a vast floor', () => {
    const floor = { type: 'box', size: [1e7, 1e7, 1], xyz: [0, 0, -0.601] };
    expect(swing({ type: 'box', size: [0.2, 0.2, 0.2] }, floor).motionIsFree(state(0), state(1))).toBe(true);
  });

  it('is blocked by a graze of a millionth in the middle of an arc', () => {
    const past = (gap) =>
      swing({ type: 'sphere', radius: 0.5 }, { type: 'box', size: [1, 9, 9], xyz: [2 + gap, 0, 0] });
    expect(past(-1e-6).motionIsFree(state(-0.2), state(0.5))).toBe(false);
    expect(past(1e-6).motionIsFree(state(-0.2), state(0.5))).toBe(true);
  });

  it.each([
    [3e-4, true],
    [1e-7, true],
    [0, false],
  ])('that slides %f above a table is free: %s', (gap, isFree) => {
    const bodies = swing(
      { type: 'box', size: [0.2, 0.2, 0.2] },
      { type: 'box', size: [4, 4, 0.2], xyz: [0, 0, -0.2 - gap] },
    );
    expect(bodies.motionIsFree(state(0), state(1))).toBe(isFree);
  });
});

describe('the pairs that are tested', () => {
  const ball = [{ type: 'sphere', radius: 1 }];
  const contact = (changes) =>
    lowerMechanism({
      links: ['a', 'b', 'c'].map((name) => ({ name, shapes: ball })),
      joints: [
        ['world', 'a'],
        ['a', 'b'],
        ['b', 'c'],
      ].map(([parent, child]) => ({ name: child, parent, child })),
      ...changes,
    }).system.bodies?.describeContact(state(0, 0, 0)) ?? null;

  it('leave out neighbours, and those listed under skip', () => {
    expect(contact({})).toBe('link "c" touches link "a"');
    expect(contact({ collision: { skip: [['a', 'c']] } })).toBeNull();
  });

  it('include the world and the link that stands on it', () => {
    const collision = { self: false };
    expect(contact({ collision })).toBeNull();
    expect(contact({ collision, world: ball })).toBe('link "a" touches the shape world[0]');
    expect(contact({ collision, world: [{ ...ball[0], collide: false }] })).toBeNull();
  });

  it('are those under only, when it is given', () => {
    const world = [{ ...ball[0], name: 'post' }];
    expect(contact({ world, collision: { only: [['post', ['b', 'c']]] } })).toBe('link "b" touches "post"');
    expect(contact({ world, collision: { only: [['b', 'c']] } })).toBe('link "c" touches link "b"');
  });
});
