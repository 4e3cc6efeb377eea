import { Vector3 } from 'three';
import { expect, it } from 'vitest';
import { matrixDifference, poseLinks, randomChain } from '../../../testing/mechanisms.ts';
import { matrixOf } from '../../../testing/solids.ts';
import { Random } from '../../math/random.ts';
import { lowerMechanism } from './lower.ts';

const random = new Random(5);
const sample = ({ variables }) => Float64Array.from(variables, ({ min, max }) => random.between(min, max));

it('places every link where a product of 4×4 matrices does', () => {
  for (let trial = 0; trial < 20; trial++) {
    const file = randomChain(6, random);
    const { system, scenery } = lowerMechanism(file);
    const state = sample(system);
    const poses = new Float64Array(12 * scenery.frameCount);
    scenery.poses(state, poses);
    const { links } = poseLinks(file, state);
    file.links.forEach(({ name }, i) => {
      expect(matrixDifference(matrixOf(poses.subarray(12 * i)), links.get(name))).toBeLessThan(1e-12);
    });
  }
});

it('lets formulas use points, free variables and coupled joints', () => {
  const file = randomChain(3, random);
  file.joints.push({
    name: 'twin',
    parent: 'link2',
    child: 'last',
    mimic: { joint: 'q0', multiplier: 2, offset: 1 },
  });
  file.links.push({ name: 'last' });
  const { system } = lowerMechanism({
    ...file,
    variables: [{ name: 's', min: 0, max: 1 }],
    points: [{ name: 'tip', link: 'last', xyz: [0.1, 0.2, 0.3] }],
    define: { height: 'tip.z' },
    constraints: ['height = s + twin'],
  });
  const state = sample(system);
  const tip = new Vector3(0.1, 0.2, 0.3).applyMatrix4(poseLinks(file, state).links.get('last'));
  const [residual] = system.graph.evaluate([system.equations[0].node], state);
  expect(residual).toBeCloseTo(tip.z - state.at(-1) - (2 * state[0] + 1), 12);
});

it('narrows a joint so that the one coupled to it keeps its limits', () => {
  const { system } = lowerMechanism({
    links: [{ name: 'a' }, { name: 'b' }],
    joints: [
      { name: 'lead', parent: 'world', child: 'a', min: -1, max: 1 },
      {
        name: 'follow',
        parent: 'a',
        child: 'b',
        min: 0,
        max: 9,
        mimic: { joint: 'lead', multiplier: -2, offset: 1 },
      },
    ],
  });
  expect(system.variables).toEqual([
    { name: 'lead', min: -1, max: 0.5, angle: false, narrowedBy: ['follow'] },
  ]);
});

it.each([0, 0.7])('closes a planar loop that is tilted by %f', (tilt) => {
  const pin = (name, parent, child) => ({ name, parent, child, axis: [0, 0, 1], origin: { xyz: [1, 0, 0] } });
  const { system } = lowerMechanism({
    links: ['a', 'b', 'c'].map((name) => ({ name })),
    joints: [
      { ...pin('q1', 'world', 'a'), origin: [{ rpy: [tilt, tilt, 0] }, { xyz: [1, 0, 0] }] },
      pin('q2', 'a', 'b'),
      pin('q3', 'b', 'c'),
      { ...pin('q4', 'c', 'world'), tip: [{ rpy: [-tilt, 0, 0] }, { rpy: [0, -tilt, 0] }] },
    ],
  });
  const error = (state) =>
    Math.hypot(
      ...system.graph.evaluate(
        system.equations.map(({ node }) => node),
        state,
      ),
    );
  const rhombus = [1, Math.PI - 1, 1, Math.PI - 1];
  if (!tilt) expect(system.equations).toHaveLength(3);
  expect(error(rhombus)).toBeLessThan(1e-12);
  expect(error(rhombus.with(3, -1))).toBeGreaterThan(1);
});

it('draws a link without shapes as a rod that collides with nothing', () => {
  const { system, scenery } = lowerMechanism({
    links: [{ name: 'a' }, { name: 'b' }],
    joints: [
      { name: 'q1', parent: 'world', child: 'a', dh: { a: 2 } },
      { name: 'q2', parent: 'a', child: 'b' },
    ],
    tasks: [{ link: 'b', origin: { xyz: [0, 3, 0] }, free: ['x', 'y', 'yaw'] }],
    world: [{ type: 'sphere', radius: 9 }],
  });
  const rods = scenery.solids.slice(1).map(({ shape, pose }) => [shape.length, ...pose.slice(9)]);
  expect(rods).toEqual([
    [2, -1, 0, 0],
    [3, 0, 1.5, 0],
  ]);
  expect(system.bodies).toBeUndefined();
});
