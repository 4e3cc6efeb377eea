import { describe, expect, it } from 'vitest';
import { Random } from './random.ts';
import { createSequence, gridOrder, orderingMatrix, radicalInverse, SAMPLERS } from './sequences.ts';

function cells(dimension, levels, count) {
  const cellAt = gridOrder(dimension, levels);
  return Array.from({ length: count }, (_, k) => {
    const cell = new Float64Array(dimension);
    cellAt(k, cell);
    return [...cell];
  });
}

/** The bits of the indices interleaved, with axis 0 lowest. */
function code(cell) {
  let total = 0;
  for (let bit = 0; bit < 4; bit++) {
    cell.forEach((index, axis) => (total += ((index >> bit) & 1) * 2 ** (cell.length * bit + axis)));
  }
  return total;
}

function draw(sampler, dimension, count, seed) {
  const next = createSequence(sampler, dimension, count, new Random(seed));
  return Array.from({ length: count }, () => {
    const point = new Float64Array(dimension);
    next(point);
    return [...point];
  });
}

describe('sd(k)', () => {
  it.each([
    [4, '1000 1100 1010 1111'],
    [5, '10000 01000 11100 10010 01001'],
    [6, '100000 010000 111000 100100 010010 111111'],
  ])('has the known matrix in %i dimensions', (dimension, rows) => {
    expect(orderingMatrix(dimension).map((row) => row.join(''))).toEqual(rows.split(' '));
  });

  it.each([
    [1, 3, [0, 4, 2, 6, 1, 5, 3, 7]],
    [2, 2, [0, 12, 8, 4, 3, 15, 11, 7, 2, 14, 10, 6, 1, 13, 9, 5]],
    [2, 3, [0, 48, 32, 16, 12, 60, 44, 28, 8, 56, 40, 24, 4, 52, 36, 20, 3, 51, 35, 19]],
    [3, 1, [0, 5, 6, 3, 4, 1, 2, 7]],
    [3, 2, [0, 40, 48, 24, 32, 8, 16, 56, 5, 45, 53, 29, 37, 13, 21, 61]],
    [4, 1, [0, 15, 10, 5, 12, 3, 6, 9, 8, 7, 2, 13, 4, 11, 14, 1]],
  ])('visits the known cells in %i dimensions at %i levels', (dimension, levels, codes) => {
    expect(cells(dimension, levels, codes.length).map(code)).toEqual(codes);
  });

  it.each([1, 2, 3, 4, 5, 6])(
    'puts one point in every cell of %i dimensions, whatever the seed',
    (dimension) => {
      const points = draw('sdk', dimension, 4 ** dimension, dimension);
      expect(new Set(points.map((point) => code(point.map((x) => Math.floor(4 * x))))).size).toBe(
        points.length,
      );
    },
  );
});

it('mirrors digits for the Halton sequence', () => {
  expect([1, 2, 3, 4].map((k) => 8 * radicalInverse(k, 2))).toEqual([4, 2, 6, 1]);
  expect([1, 2, 3, 4, 5].map((k) => Math.round(9 * radicalInverse(k, 3)))).toEqual([3, 6, 1, 4, 7]);
});

it.each(SAMPLERS)('%s stays in the cube, repeats with its seed and differs with another', (sampler) => {
  const points = draw(sampler, 3, 200, 1);
  expect(points.flat().every((x) => x >= 0 && x < 1)).toBe(true);
  expect(draw(sampler, 3, 200, 1)).toEqual(points);
  expect(draw(sampler, 3, 200, 2)).not.toEqual(points);
});

it('leaves fewer cells empty with the deterministic samplers than at random', () => {
  const filled = (sampler) =>
    new Set(draw(sampler, 3, 1000, 1).map((point) => code(point.map((x) => Math.floor(8 * x))))).size;
  expect(filled('sdk')).toBe(512);
  expect(filled('halton')).toBeGreaterThan(filled('random') + 30);
});
