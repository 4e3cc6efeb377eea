import { pow } from './elementary.ts';
import type { Random } from './random.ts';

/** Writes the next point of the unit cube. */
export type Sequence = (out: Float64Array) => void;

export const SAMPLERS = ['sdk', 'halton', 'random'] as const;
export type Sampler = (typeof SAMPLERS)[number];

const HALTON_BASES = [2, 3, 5, 7, 11, 13];
/** Keeps a sample's number exact in a double. */
const MOST_BITS = 48;

type BitMatrix = readonly (readonly number[])[];

function kronecker(outer: BitMatrix, inner: BitMatrix): BitMatrix {
  return outer.flatMap((a) => inner.map((b) => a.flatMap((bit) => b.map((other) => bit * other))));
}

/** The matrix T_d that orders the 2^d children of a cell, as in the Kautham project's version of sd(k). */
export function orderingMatrix(dimension: number): BitMatrix {
  const rows = (...bits: string[]): BitMatrix => bits.map((row) => Array.from(row, Number));
  if (dimension <= 1) return dimension ? rows('1') : [];
  if (dimension === 2) return rows('10', '11');
  if (dimension === 3) return rows('100', '010', '111');
  for (let factor = 2; factor < dimension; factor++) {
    if (dimension % factor === 0)
      return kronecker(orderingMatrix(factor), orderingMatrix(dimension / factor));
  }
  return orderingMatrix(dimension + 1)
    .slice(0, -1)
    .map((row) => row.slice(0, -1));
}

/** The sd(k) order of a grid with 2^levels cells a side. Gives a function that writes the k-th cell's indices. */
export function gridOrder(dimension: number, levels: number): (k: number, out: Float64Array) => void {
  const matrix = orderingMatrix(dimension);
  const base = pow(2, dimension);
  const children = Uint8Array.from({ length: base * dimension }, (_, at) => {
    const digit = Math.floor(at / dimension);
    return matrix[at % dimension].reduce((parity, bit, i) => parity ^ (bit & (digit >> i)), 0);
  });
  return (k, out) => {
    out.fill(0, 0, dimension);
    // The lowest digit of k picks the coarsest half.
    for (let level = 0, rest = k; level < levels; level++, rest = Math.floor(rest / base)) {
      const child = (rest % base) * dimension;
      for (let i = 0; i < dimension; i++) out[i] = 2 * out[i] + children[child + i];
    }
  };
}

/** The digits of k in a base, mirrored about the point. */
export function radicalInverse(k: number, base: number): number {
  let value = 0;
  for (let rest = k, place = 1 / base; rest > 0; rest = Math.floor(rest / base), place /= base) {
    value += (rest % base) * place;
  }
  return value;
}

function gridSequence(dimension: number, count: number, random: Random): Sequence {
  let levels = 0;
  while (pow(2, dimension * levels) < count && dimension * (levels + 1) <= MOST_BITS) levels++;
  const cellAt = gridOrder(dimension, levels);
  let k = random.below(pow(2, dimension * levels));
  return (out) => {
    cellAt(k++, out);
    for (let i = 0; i < dimension; i++) out[i] = (out[i] + random.next()) / pow(2, levels);
  };
}

function haltonSequence(dimension: number, random: Random): Sequence {
  const shift = Array.from({ length: dimension }, () => random.next());
  let k = 0;
  return (out) => {
    for (let i = 0; i < dimension; i++) out[i] = (radicalInverse(k, HALTON_BASES[i]) + shift[i]) % 1;
    k++;
  };
}

/**
 * A source of `count` points in up to six dimensions. The seed picks where sd(k) begins and where each point lies
 * in its cell, and it shifts Halton's points round the cube.
 */
export function createSequence(sampler: Sampler, dimension: number, count: number, random: Random): Sequence {
  if (sampler === 'sdk' && dimension > 0) return gridSequence(dimension, count, random);
  if (sampler === 'halton') return haltonSequence(dimension, random);
  return (out) => {
    for (let i = 0; i < dimension; i++) out[i] = random.next();
  };
}
