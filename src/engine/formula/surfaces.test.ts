import { expect, it } from 'vitest';
import { Graph } from './graph.ts';
import { Scope } from './scope.ts';

const at = { x: 0.7, y: -1.3, z: 0.4, u: 2, v: 3 };
const { x, y, z, u, v } = at;

function residuals(text, count = 3) {
  const graph = new Graph();
  const relations = new Scope(graph, Object.keys(at).slice(0, count)).relations(text, ['f']);
  const nodes = relations.map(({ node }) => node);
  return Array.from(graph.evaluate(nodes, Object.values(at).slice(0, count)));
}

it.each([
  ['f(x,y) = xy', [z - x * y]],
  ['g(x, z) = max(x, z)', [y - x]],
  ['z(x, y) = 1', [z - 1]],
  ['f\\left(x,y\\right)=x^{2}', [z - x * x]],
  ['{\\displaystyle f(x,y)=x^{2}.}', [z - x * x]],
  ['F(x,y,z) = x + y = 1', [x + y - 1]],
  ['hypot(x, y) = 1', [Math.hypot(x, y) - 1]],
  ['(x) = (y)', [x - y]],
])('reads the graph %s', (text, expected) => {
  expect(residuals(text)).toEqual(expected.map((value) => expect.closeTo(value, 12)));
});

it.each([
  ['(u, uv, max(u, v))', [x - u, y - u * v, z - v]],
  ['r(u,v) = ((1+u)v, 0, 1)', [x - (1 + u) * v, y, z - 1]],
  ['(z, x) = (u, v)', [z - u, x - v]],
  ['\\left(\\cos u,\\ \\frac{v}{2},\\ u\\right)', [x - Math.cos(u), y - v / 2, z - u]],
])('reads the parametrisation %s', (text, expected) => {
  expect(residuals(text, 5)).toEqual(expected.map((value) => expect.closeTo(value, 12)));
});

it.each([
  ['x = \\cos u,\\quad y = 2; z = v.', [x - Math.cos(u), y - 2, z - v]],
  ['{\\displaystyle {\\begin{aligned}x(u,v)&=uv\\\\[5mu]y(u)&=1,\\\\\\end{aligned}}}', [x - u * v, y - 1]],
  ['\\left\\{\\begin{array}{ll}x=u\\\\y=v\\end{array}\\right.', [x - u, y - v]],
  ['x 2 = y {\\displaystyle x^{2}=y}', [x * x - y]],
  ['z = {\\displaystyle x^{2}}', [z - x * x]],
  ['\\vec{r}(u,v)=\\langle u,v,1\\rangle', [x - u, y - v, z - 1]],
  ['z=x^{2}\\ \\left\\{y<1\\right\\}\\left\\{0\\le u\\le 2\\right\\}', [z - x * x, y, u, u]],
  ['{x < 1} and {y < 1}', [x, y]],
  ['(u, v, 0) {u > 0}', [x - u, y - v, z, u]],
])('reads the system %s', (text, expected) => {
  expect(residuals(text, 5)).toEqual(expected.map((value) => expect.closeTo(value, 12)));
});

it.each([
  ['x = 0,5', /decimal comma/],
  ['z = x {x < 0, y < 0}', /comma/],
  ['z = \\begin{cases}x & x > 0\\\\0\\end{cases}', /"\\begin" is LaTeX that is not read/],
  ['norm(x, y) = 1', /unknown function "norm". Write hypot/],
  ['np.linalg.norm([x, y, z]) = 1', /Write hypot/],
  ['dist(x - y) < 1', /Write hypot/],
  ['mod(x, y) = 1', /unknown function "mod"/],
  ['z + clamp(x, 0, 1)', /unknown function "clamp".*min, max/],
])('does not take %s for a graph or a product', (text, message) => {
  expect(() => residuals(text)).toThrow(message);
});

it('points at a fault where it was typed, and refuses what is no surface', () => {
  expect(() => residuals('(x, y, 1 + w)')).toThrow(expect.objectContaining({ span: { from: 11, to: 12 } }));
  expect(() => residuals('(1, 2, 3, 4)')).toThrow('comma');
  expect(() => residuals('(0,5)')).toThrow('decimal comma');
  expect(() => residuals('f(x) = x')).toThrow('unknown function "f"');
});
