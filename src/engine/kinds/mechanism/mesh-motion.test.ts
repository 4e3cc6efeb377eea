import { CylinderGeometry } from 'three';
import { expect, it } from 'vitest';
import { randomChain } from '../../../testing/mechanisms.ts';
import { binMesh, boxMesh, meshOf, torusMesh } from '../../../testing/meshes.ts';
import { randomShape, randomTriple, SHAPE_TYPES } from '../../../testing/solids.ts';
import { merged } from '../../collision/mesh/triangle-mesh.ts';
import { Random } from '../../math/random.ts';
import { lowerMechanism } from './lower.ts';

const tube = (radius) => meshOf(new CylinderGeometry(radius, radius, 0.2, 48, 1, true).rotateX(Math.PI / 2));
const MESHES = {
  ring: torusMesh(10, 5),
  bin: binMesh(),
  shaft: merged([tube(0.1), boxMesh([0.0012, 0.0002, 0.01], [0.1, 0, 0])]),
  sleeve: merged([tube(0.101), boxMesh([0.0012, 0.0002, 0.01], [-0.101, 0, 0])]),
};
const parts = Object.fromEntries(Object.entries(MESHES).map(([name, mesh]) => [name, [{ mesh }]]));
const systemOf = (file) => lowerMechanism(file, { meshes: (name) => parts[name], notes: [] }).system;
const mix = (from, to, t) => from.map((value, i) => value + t * (to[i] - value));

it.each([
  ['meshes among meshes', true, true, 0],
  ['meshes among convex shapes', true, false, 0],
  ['convex shapes among meshes, with a margin', false, true, 0.03],
])('clears a motion of %s exactly when dense sampling does', (_, onLinks, inWorld, margin) => {
  const random = new Random(7);
  const shape = (isMesh, size, spread) => ({
    ...(isMesh
      ? { type: 'mesh', file: ['ring', 'bin'][random.below(2)], scale: size }
      : randomShape(SHAPE_TYPES[random.below(SHAPE_TYPES.length)], size, random)),
    xyz: randomTriple(random, -spread),
    rpy: randomTriple(random, -3),
  });
  const verdicts = { true: 0, false: 0 };
  for (let trial = 0; trial < 16; trial++) {
    const chain = randomChain(3, random);
    const { bodies, variables } = systemOf({
      ...chain,
      links: chain.links.map(({ name }) => ({ name, shapes: [shape(onLinks, 0.15, 0.2)] })),
      world: Array.from({ length: 6 }, () => shape(inWorld, inWorld ? 0.9 : 0.5, 1.2)),
      collision: { margin },
    });
    const sample = () => Float64Array.from(variables, ({ min, max }) => random.between(min, max));
    for (let i = 0; i < 25; i++) {
      const from = sample();
      const to = mix(from, sample(), 0.4);
      if (!bodies.isFree(from) || !bodies.isFree(to)) continue;
      let isFree = true;
      for (let t = 0; t < 1 && isFree; t += 1 / 500) isFree = bodies.isFree(mix(from, to, t));
      expect(bodies.motionIsFree(from, to)).toBe(isFree);
      verdicts[isFree]++;
    }
  }
  expect(Math.min(verdicts.true, verdicts.false)).toBeGreaterThan(8);
});

it('lets a shaft turn in a close sleeve until their thin ribs meet', () => {
  const { bodies } = systemOf({
    links: [{ name: 'shaft', shapes: [{ type: 'mesh', file: 'shaft' }] }],
    joints: [{ name: 'turn', parent: 'world', child: 'shaft', axis: [0, 0, 1], min: -7, max: 7 }],
    world: [{ type: 'mesh', file: 'sleeve' }],
  });
  const clears = (from, to) => bodies.motionIsFree(Float64Array.of(from), Float64Array.of(to));
  // The ribs are 0.002 rad thick, and meet at half a turn.
  expect([clears(-3.138, 3.138), clears(3.145, 7)]).toEqual([true, true]);
  for (let from = 0; from < 3.1; from += 0.23) expect(clears(from, 3.2 + from / 7)).toBe(false);
});
