import { expect, it } from 'vitest';
import { randomChain } from '../../../testing/mechanisms.ts';
import { randomTriple } from '../../../testing/solids.ts';
import { gradient } from '../../formula/derivative.ts';
import { Random } from '../../math/random.ts';
import { lowerMechanism } from './lower.ts';

const random = new Random(9);
const frame = () => ({ xyz: randomTriple(random, -1), rpy: randomTriple(random, -3) });
const free = () => ['x', 'y', 'z', 'roll', 'pitch', 'yaw'].filter(() => random.next() < 0.3);
const site = (link) => ({ link, origin: frame() });

it('gives the gradients that differentiation gives, off the manifold too', () => {
  for (let trial = 0; trial < 20; trial++) {
    const { links, joints } = randomChain(7, random);
    const branched = joints.with(4, { name: 'branch', parent: 'link1', child: 'link4', origin: frame() });
    const { system } = lowerMechanism({
      links,
      joints: [
        ...branched,
        { name: 'closer', parent: 'link2', child: 'link6', origin: frame(), tip: frame() },
      ],
      loops: [{ from: site('link3'), to: site('link5'), free: free() }],
      tasks: [{ ...site('link6'), target: frame(), free: free() }],
      collision: { only: [] },
    });
    const { graph, variables, equations, gradients } = system;
    const state = variables.map(({ min, max }) => random.between(min, max));
    const row = ({ inputs, entries }) => {
      const values = graph.evaluate(entries, state);
      return variables.map((_, i) => values[inputs.indexOf(i)] ?? 0);
    };
    for (const { node } of equations) {
      const expected = row(gradient(graph, node)).map((value) => expect.closeTo(value, 9));
      expect(row(gradients.get(node))).toEqual(expected);
    }
  }
});

it('leaves a target that follows a variable to differentiation', () => {
  const { system } = lowerMechanism({
    ...randomChain(3, random),
    variables: [{ name: 's', angle: true }],
    tasks: [{ link: 'link2', target: { xyz: ['cos(s)', 'sin(s)', 0] } }],
  });
  expect(system.gradients.size).toBe(0);
  expect(system.graph.inputsOf(system.equations.map(({ node }) => node))).toContain(
    system.variables.length - 1,
  );
});
