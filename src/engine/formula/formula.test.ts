import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { Random } from '../math/random.ts';
import { compileFunction } from './compile.ts';
import { directionalDerivatives, gradient } from './derivative.ts';
import { Graph } from './graph.ts';
import { SegmentBounds } from './interval.ts';
import { trueOrUndefined } from './rewrite.ts';

const UNARY = ['neg', 'square', 'sqrt', 'abs', 'sin', 'cos', 'tan', 'asin', 'acos', 'atan', 'exp', 'log'];
const BINARY = ['add', 'sub', 'mul', 'div', 'pow', 'atan2', 'min', 'max'];

function randomFormula(graph, random, depth) {
  if (depth === 0)
    return random.next() < 0.8 ? graph.input(random.below(3)) : graph.constant(random.between(-2, 2));
  const operand = () => randomFormula(graph, random, random.below(depth));
  if (random.next() < 0.4) return graph.apply(UNARY[random.below(UNARY.length)], operand());
  return graph.apply(BINARY[random.below(BINARY.length)], operand(), operand());
}

/** Runs the check on random formulas and makes sure that most of them were really tested. */
function forFormulas(runs, check) {
  let tested = 0;
  fc.assert(
    fc.property(fc.integer(), (seed) => {
      const [graph, random] = [new Graph(), new Random(seed)];
      const point = () => [0, 1, 2].map(() => random.between(-2, 2));
      if (check(graph, randomFormula(graph, random, 4), point)) tested++;
    }),
    { seed: 1, numRuns: runs },
  );
  expect(tested).toBeGreaterThan(runs / 3);
}

describe('compiled formulas', () => {
  it('agree with the interpreter', () => {
    const [graph, random] = [new Graph(), new Random(1)];
    // Enough of them that the code is split into pieces.
    const roots = Array.from({ length: 2000 }, () => randomFormula(graph, random, 4));
    for (const outputs of [roots.slice(0, 100), roots]) {
      const compiled = compileFunction(graph, 3, outputs);
      compiled.input.set([0.3, -1.1, 0.8]);
      compiled.run();
      graph.evaluate(outputs, compiled.input).forEach((expected, i) => {
        if (Number.isFinite(expected))
          expect(compiled.output[i] / (1 + Math.abs(expected))).toBeCloseTo(
            expected / (1 + Math.abs(expected)),
            9,
          );
        else expect(compiled.output[i]).toBe(expected);
      });
    }
  });

  it('have sines and cosines as accurate as Math', () => {
    const graph = new Graph();
    const waves = compileFunction(graph, 1, [
      graph.apply('sin', graph.input(0)),
      graph.apply('cos', graph.input(0)),
    ]);
    for (let angle = -5000; angle < 5000; angle += 1.37) {
      waves.input[0] = angle;
      waves.run();
      expect(Math.abs(waves.output[0] - Math.sin(angle))).toBeLessThan(5e-16);
      expect(Math.abs(waves.output[1] - Math.cos(angle))).toBeLessThan(5e-16);
    }
  });
});

describe('derivatives', () => {
  it('agree with finite differences, in reverse and forward mode', () => {
    forFormulas(600, (graph, root, point) => {
      const x = point();
      const at = (shift) => graph.evaluate([root], [x[0] + shift, x[1], x[2]])[0];
      const [coarse, fine] = [1e-5, 1e-6].map((h) => (at(h) - at(-h)) / (2 * h));
      if (!(Math.abs(coarse - fine) < 1e-6 && Math.abs(at(0)) < 1e3)) return false;
      const { inputs, entries } = gradient(graph, root);
      const reverse = inputs[0] === 0 ? entries[0] : graph.zero;
      const [forward] = directionalDerivatives(graph, [root], (i) => graph.constant(Number(i === 0)));
      const values = graph.evaluate([reverse, forward], x);
      // Such as the slope of sqrt(x − x): infinity times zero.
      if (fine === 0 && values.some(Number.isNaN)) return false;
      for (const value of values) expect(value).toBeCloseTo(fine, 4);
      return true;
    });
  });
});

describe('intervals', () => {
  it('enclose the values sampled along a segment', () => {
    forFormulas(600, (graph, root, point) => {
      const [a, far] = [point(), point()];
      const b = a.map((value, i) => value + 0.4 * far[i]);
      const bounds = new SegmentBounds(graph, 3, [root]).of(root);
      const [low, high] = graph.evaluate([bounds.low, bounds.high], [...a, ...b]);
      const values = Array.from(
        { length: 21 },
        (_, j) =>
          graph.evaluate(
            [root],
            a.map((value, i) => value + ((b[i] - value) * j) / 20),
          )[0],
      ).filter(Number.isFinite);
      for (const value of values) {
        const slack = 1e-9 * (1 + Math.abs(value));
        expect(value < low - slack || value > high + slack).toBe(false);
      }
      return values.length > 0 && Number.isFinite(high - low);
    });
  });
});

describe('conditions', () => {
  it('count as true where they are undefined, unless a guard rules that out', () => {
    const graph = new Graph();
    const x = graph.input(0);
    const small = graph.apply('less', graph.apply('sqrt', x), graph.one);
    const guarded = graph.apply('and', graph.apply('less', graph.zero, x), small);
    const roots = [small, graph.apply('not', small), guarded].map((id) => trueOrUndefined(graph, id));
    expect(graph.evaluate(roots, [-1])).toEqual([1, 1, 0]);
    expect(graph.evaluate(roots, [0.5])).toEqual([1, 0, 1]);
    expect(graph.evaluate(roots, [4])).toEqual([0, 1, 0]);
  });
});
