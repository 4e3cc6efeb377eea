import katex from 'katex';
import { expect, test } from 'vitest';
import { parseFormula } from '../../engine/formula/parser.ts';
import { toTex } from './tex.ts';

const tex = (formula) => toTex(parseFormula(formula));

test.each([
  ['(1 + 2)/3', '\\frac{1 + 2}{3}'],
  ['1/2*3', '\\frac{1}{2}\\cdot 3'],
  ['1/2/3', '\\frac{\\frac{1}{2}}{3}'],
  ['2*3', '2\\cdot 3'],
  ['-2^2', '{-{2}^{2}}'],
  ['2^3^4', '{2}^{{3}^{4}}'],
  ['pow(1 + 2, 3)', '{\\left(1 + 2\\right)}^{3}'],
  ['sqrt(2) <= abs(3)', '\\sqrt{2} \\le \\left|3\\right|'],
  ['\\frac{1}{2}+{\\sqrt{3}}', '\\frac{1}{2} + \\sqrt{3}'],
  ['(1/2)^3', '{\\left(\\frac{1}{2}\\right)}^{3}'],
  ['theta1', '{{\\theta}_{{1}}}'],
])('%s is set as it is read', (formula, expected) => {
  expect(tex(formula)).toBe(expected);
});

test.each([
  '__proto__ + a_b_c + x_ + $y + href',
  "θ1² + x' + x'^2 + x₁ + 1e-9^2 + 30°^2",
  'not (sin(x)^2 < ln(y) < 2 or atan2(x, y) > 0 and log10(x) >= -pi)',
])('%s can be typeset', (formula) => {
  expect(katex.renderToString(tex(formula), { strict: false })).toContain('<math');
});
