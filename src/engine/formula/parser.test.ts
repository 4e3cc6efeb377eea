import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { InputError } from '../input/error.ts';
import { Graph } from './graph.ts';
import { parseFormula } from './parser.ts';
import { Scope } from './scope.ts';
import { FormulaSyntaxError } from './syntax.ts';

const [x, y, θ1] = [0.7, -1.3, 0.4];
const { sin, cos, sqrt, abs, PI, E } = Math;

function evaluate(text, { read = 'number', at = { x, y, θ1 }, define = {} } = {}) {
  const graph = new Graph();
  const scope = new Scope(graph, Object.keys(at), define);
  return graph.evaluate([scope[read](text, ['f'])].flat(), Object.values(at))[0];
}

describe('a formula', () => {
  it.each([
    ['-x^2', -(x ** 2)],
    ['2^-1', 0.5],
    ['2^3^2', 512],
    ['x^2+1', x * x + 1],
    ['1-2-3', -4],
    ['8/4/2', 1],
    ['2*-x', -2 * x],
    ['min(3, x, 2) + max(y, x) + hypot(1, 2, 2)', 2 * x + 3],
    ['atan2(y, x)', Math.atan2(y, x)],
    ['sinh(x) + 2cosh(x) + 4tanh(y)', Math.sinh(x) + 2 * Math.cosh(x) + 4 * Math.tanh(y)],
    ['log10(1000) + log2(8) + pow(2, 3)', 14],
  ])('follows the rules of mathematics in %s', (text, value) => {
    expect(evaluate(text)).toBeCloseTo(value, 12);
  });

  it.each([
    ['x**2', x * x],
    ['x.^2 .* y', x * x * y],
    ['2x^2', 2 * x * x],
    ['2(x+1)(y-1)', 2 * (x + 1) * (y - 1)],
    ['x y', x * y],
    ['x(y+1)', x * (y + 1)],
    ['x^2y', x * x * y],
    ['x²y³', x * x * y ** 3],
    ['½x²', (x * x) / 2],
    ['x⁻¹', 1 / x],
    ['3 × x − y · 2 ÷ 4', 3 * x - y / 2],
    ['2πx', 2 * PI * x],
    ['PI + Math.PI + np.sin(x)', 2 * PI + sin(x)],
    ['θ₁ + θ1', 2 * θ1],
    ['ln(x) + arctan(y)', Math.log(x) + Math.atan(y)],
    ['sin x cos y', sin(x) * cos(y)],
    ['sin²(x) + Cos^2 y', sin(x) ** 2 + cos(y) ** 2],
    ['sin(x)^2', sin(x) ** 2],
    ['√x + 2√(x+1) + √3/2', sqrt(x) + 2 * sqrt(x + 1) + sqrt(3) / 2],
    ['|y| + 2|x - |y||', abs(y) + 2 * abs(x - abs(y))],
    ['||y| - 3| |x|', abs(abs(y) - 3) * x],
    ['1e-3 + .5 + 2. + 1E+2 + 1e−1', 102.601],
    ['2e', 2 * E],
    ['2e-x', 2 * E - x],
    ['e^x', Math.exp(x)],
    ['sin(30°) + cos(60 deg)', 1],
    ['[x + 1]^{2}', (x + 1) ** 2],
    ['x\u00a0+\u2009y\u200b\n', x + y],
    ['（ｘ＋１）', x + 1],
    ['xy^2', x * y * y],
    ['16xy(x + θ1)', 16 * x * y * (x + θ1)],
    ['xsin(y) + 2pix + ye^x', x * sin(y) + 2 * PI * x + y * E ** x],
    ['\\frac{x^2}{4} + y^{2} + \\left(x\\right)^2', (x * x) / 4 + y * y + x * x],
    ['{\\displaystyle {\\frac {x^{2}}{2}}+{y^{2} \\over 1+x}\\,.}', (x * x) / 2 + (y * y) / (1 + x)],
    ['{\\bigl (}x+y{\\bigr )}^{2}', (x + y) ** 2],
    ['\\sin 2x\\cos \\pi xy^{2}+\\sin x\\,y', sin(2 * x) * cos(PI * x * y * y) + sin(x) * y],
    ['\\sin^{2}x^{2}\\cos 60^{\\circ} + \\cos\\frac{x}{2}e^{y}', sin(x * x) ** 2 / 2 + cos(x / 2) * E ** y],
    ['\\tan^{-1}\\left(xy\\right)', Math.atan(x * y)],
    ['\\sec^{2}\\left(x+(y)\\right)\\operatorname{sech}y', 1 / cos(x + y) ** 2 / Math.cosh(y)],
    ['\\frac12x - \\frac{1}{x}y^{-1}', x / 2 - 1 / x / y],
    ['\\frac{x}{y}^2 + 2\\dfrac{\\frac{1}{x}}{y}', (x / y) ** 2 + 2 / x / y],
    ['\\left(\\sqrt{x^{2}+y^{2}}-2\\right)^{2}', (Math.hypot(x, y) - 2) ** 2],
    ['\\sqrt[3]{x} \\cdot \\sqrt2', Math.cbrt(x) * sqrt(2)],
    ['\\left|x-\\left|y\\right|\\right|\\operatorname{abs}\\left(y\\right)', abs(x - abs(y)) * abs(y)],
    ['\\sin\\theta_{1}\\cos^{2}\\left(\\pi xy\\right) + \\theta_1', sin(θ1) * cos(PI * x * y) ** 2 + θ1],
    ['\\log_{10}\\left(100\\right)\\mathrm{e}^{x}\\sin\\left(30^{\\circ}\\right)', E ** x],
    ['$x^{2}$', x * x],
    // As JSON reads single backslashes.
    ['\frac{x}{2} \times \theta_1', (x / 2) * θ1],
  ])('reads %s as people mean it', (text, value) => {
    expect(evaluate(text)).toBeCloseTo(value, 12);
  });

  it.each([
    ['0 < x < 1', 1],
    ['0 < x < 0.5', 0],
    ['x ≥ 0.7 && y ≤ -1.3', 1],
    ['x > 0.7 || y < -1.3', 0],
    ['x > 0 or x > 1 and y > 0', 1],
    ['not x > 1 AND !(y > 0)', 1],
    ['(x > 1) | (y > 0) | (x > 0)', 1],
    ['|x| > 1 || |y| > 1', 1],
    ['|x|>1||y<0', 1],
  ])('decides %s', (text, value) => {
    expect(evaluate(text, { read: 'condition' })).toBe(value);
  });

  it.each([
    ['1/2x', '"/(2*x)" or "/2*x"'],
    ['e^2x', 'exponent in parentheses'],
    ['sin x/2', 'how far "sin" reaches'],
    ['sin 2x', 'how far "sin" reaches'],
    ['\\sin x/2', 'how far "sin" reaches'],
    ['\\sin x\\left(1+y\\right)', 'how far "sin" reaches'],
    ['sin^-1(x)', 'asin(x)'],
    ['x + 0,5', 'Did you mean "0.5"?'],
    ['sqrt(0,5)', 'decimals with a point'],
    ['x 2', 'operator is missing'],
    ['1.2.3', 'operator is missing'],
    ['x[0]', 'looks like an index'],
    ['y(x)', 'not a function'],
    ['2½', 'operator is missing'],
    ['1/xy', 'two ways'],
    ['x^yx', 'exponent in parentheses'],
    ['yy', 'unknown name "yy"'],
    ['x2', '"x^2"'],
    ['X', 'Did you mean "x"?'],
    ['sqr(x)', 'Did you mean "sqrt"?'],
    ['(x + 1', 'never closed'],
    ['x + 1)', 'nothing to close'],
    ['x +', 'missing after "+"'],
    ['“x”', 'quotation mark'],
    ['\\int x', '"\\int" is LaTeX that is not read'],
    ['\\frac{x}', 'lacks an argument'],
    ['\\sqrt{x', 'never closed'],
    ['x \\pm 1', 'two formulas'],
    ['min(x)', 'two or more'],
    ['1e999', 'too large'],
    ['(x < 1) + 1', 'a number is needed'],
    ['constructor', 'unknown name'],
    ['process.exit(1)', 'unknown function'],
    [' ', 'empty'],
  ])('answers %s', (text, advice) => {
    expect(() => evaluate(text)).toThrow(advice);
  });

  it('reads a word as a product only if no other reading fits', () => {
    expect(evaluate('xy', { at: { x, y, xy: 5 } })).toBe(5);
    expect(evaluate('ax_{1}x_{2}', { at: { x1: 2, x_2: 3 }, define: { a: 'x1x_2' } })).toBe(36);
    expect(() => evaluate('abc', { at: { a: 1, ab: 2, bc: 3, c: 4 } })).toThrow('unknown name');
  });

  it('leaves undefined what is undefined', () => {
    expect(evaluate('0 * sqrt(y)')).toBeNaN();
    expect(evaluate('log(y) - log(y)')).toBeNaN();
  });

  it.each(['pi', 'e', 'sin', 'min', 'and', 'or', 'not', '__proto__', 'constructor', 'πr', "x'"])(
    'lets %s name a variable',
    (name) => {
      const at = Object.fromEntries([[name, 3]]);
      expect(evaluate(`${name} - 1 + 2*${name}^2 + sin(0)`, { at })).toBe(20);
      expect(evaluate(`${name} > 2 and not (${name} > 4)`, { at, read: 'condition' })).toBe(1);
    },
  );

  it('may be a long sum, but not a deep nest', () => {
    expect(evaluate(Array(20_000).fill('x').join('+'))).toBeCloseTo(20_000 * x, 6);
    expect(evaluate(`${'('.repeat(150)}x${')'.repeat(150)}`)).toBe(x);
    for (const opener of ['(', '-', 'x^', 'not ', 'sin ', '√', '|', 'sin^', '\\sqrt', '\\frac{']) {
      expect(() => evaluate(`${opener.repeat(20_000)}x`)).toThrow('limit of 200 levels');
    }
  });

  it('never throws anything but its own error, at a place within the text', () => {
    const pieces = [...'xy12.,+-*/^()[]|<>=²⁻√°!e π', 'sin', 'max', ' and ', 'not ', '\ud83d'];
    pieces.push('{', '}', '_', '\\', '\\frac', '\\sqrt', '\\left', '\\right', '\\over', '\\theta', '\\text');
    const texts = fc.oneof(
      fc.string({ unit: 'binary' }),
      fc.string({ unit: fc.constantFrom(...pieces), maxLength: 9 }),
    );
    const property = fc.property(texts, (text) => {
      try {
        parseFormula(text);
        new Scope(new Graph(), ['x', 'y']).relations(text, ['f']);
      } catch (error) {
        expect(error instanceof FormulaSyntaxError || error instanceof InputError).toBe(true);
        expect(0 <= error.span.from && error.span.from <= error.span.to && error.span.to <= text.length).toBe(
          true,
        );
      }
    });
    fc.assert(property, { seed: 1, numRuns: 5000 });
  });

  it('agrees with direct arithmetic on random expressions that have only the parentheses they need', () => {
    const operators = {
      '+': [1, (a, b) => a + b],
      '-': [1, (a, b) => a - b],
      '*': [2, (a, b) => a * b],
      '/': [2, (a, b) => a / b],
    };
    const wrap = (part, least) => (part.level < least ? `(${part.text})` : part.text);
    const { tree } = fc.letrec((tie) => ({
      tree: fc.oneof(
        { maxDepth: 4 },
        fc.constantFrom(['x', x], ['y', y], ['2.5', 2.5]).map(([text, value]) => ({ text, value, level: 5 })),
        tie('tree').map((a) => ({ text: `-${wrap(a, 3)}`, value: -a.value, level: 3 })),
        tie('tree').map((a) => ({ text: `${wrap(a, 5)}^2`, value: a.value * a.value, level: 4 })),
        fc.tuple(tie('tree'), fc.constantFrom(...Object.keys(operators)), tie('tree')).map(([a, sign, b]) => {
          const [level, apply] = operators[sign];
          return {
            text: `${wrap(a, level)}${sign}${wrap(b, level + 1)}`,
            value: apply(a.value, b.value),
            level,
          };
        }),
      ),
    }));
    const property = fc.property(tree, ({ text, value }) => {
      fc.pre(Number.isFinite(value));
      expect(evaluate(text) + 0).toBe(value + 0);
    });
    fc.assert(property, { seed: 1, numRuns: 500 });
  });
});

describe('definitions', () => {
  it('come in any order and may be conditions', () => {
    const define = { far: 'r > R', r: 'hypot(x, y)', R: 1 };
    expect(evaluate('far and x > 0', { define, read: 'condition' })).toBe(1);
  });

  it('have their cycles named', () => {
    expect(() => evaluate('a', { define: { a: 'b + 1', b: '2c', c: 'b' } })).toThrow('b → c → b');
  });

  it('do not blow up when each uses the one before twice, however long the chain', () => {
    const chain = Array.from({ length: 10_000 }, (_, i) => [`d${i}`, `(d${i + 1} + d${i + 1})/2`]);
    expect(evaluate('d0', { define: { ...Object.fromEntries(chain), d10000: 'x' } })).toBe(x);
  });
});
