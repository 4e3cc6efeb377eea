import { PI_HEAD, PI_TAIL, waveSeries } from '../math/elementary.ts';
import type { Code } from './encoding.ts';
import type { ModuleBuilder } from './module.ts';
import { Pair, PairSlot } from './pairs.ts';
import { forEach, give } from './statements.ts';
import { real, realAt, type IntLike, type Real, type RealSlot } from './values.ts';

/** Enough for full precision within a quarter turn. */
const TAYLOR_TERMS = 11;

/** Two angles, which their sines replace, and then their two cosines. */
const BLOCK_BYTES = 32;

interface Arithmetic<T> {
  readonly code: Code;
  add(other: T): T;
  sub(other: T): T;
  mul(other: T): T;
  square(): T;
  floor(): T;
  round(): T;
}

type Local<T> = T & { set(value: T): Code };

/** The same operations for one angle and for a pair, so that both give the same digits. */
function series<T extends Arithmetic<T>>(
  angle: Local<T>,
  [halfTurns, square, fourth, sign]: readonly Local<T>[],
  of: (value: number) => T,
): { reduce: Code; wave: (firstPower: 0 | 1) => T } {
  const reduce = [
    halfTurns.set(angle.mul(of(1 / Math.PI)).round()),
    angle.set(angle.sub(halfTurns.mul(of(PI_HEAD))).sub(halfTurns.mul(of(PI_TAIL)))),
    square.set(angle.square()),
    fourth.set(square.square()),
    sign.set(of(1).sub(halfTurns.sub(halfTurns.mul(of(0.5)).floor().mul(of(2))).mul(of(2)))),
  ];
  const wave = (firstPower: 0 | 1): T => {
    const [first, ...rest] = Array.from(waveSeries(firstPower, TAYLOR_TERMS), (value) => of(value));
    // Two interleaved chains halve the time spent waiting on multiplications.
    const chain = (parity: number): T =>
      rest
        .filter((_, i) => i % 2 === parity)
        .reduceRight((higher, coefficient) => higher.mul(fourth).add(coefficient));
    const sum = chain(0).mul(square).add(chain(1).mul(fourth)).add(first);
    return sum.mul(firstPower ? sign.mul(angle) : sign);
  };
  return { reduce, wave };
}

function defineWave(module: ModuleBuilder, firstPower: 0 | 1): (angle: Real) => Real {
  return module.define({ takes: ['real'], gives: 'real' }, (locals, angle) => {
    const slots = [1, 2, 3, 4].map(() => locals.real());
    const { reduce, wave } = series<Real>(angle, slots, real);
    return [reduce, give(wave(firstPower))];
  });
}

function defineWaves(module: ModuleBuilder): (first: IntLike, end: IntLike) => Code {
  return module.define({ takes: ['int', 'int'] }, (locals, first, end) => {
    const [angles, ...slots] = [1, 2, 3, 4, 5].map(() => new PairSlot(locals.quad()));
    const { reduce, wave } = series<Pair>(angles, slots, Pair.of);
    const block = locals.int();
    return forEach(block, first, end, BLOCK_BYTES, [
      angles.set(Pair.at(block, 0)),
      reduce,
      wave(1).storeAt(block, 0),
      wave(0).storeAt(block, 16),
    ]);
  });
}

export type Trigonometry = Record<'sin' | 'cos', (angle: Real) => Real>;

const defined = new WeakMap<ModuleBuilder, Trigonometry>();

/** Sine and cosine inside the module, several times faster than a call out to JavaScript. */
export function trigonometry(module: ModuleBuilder): Trigonometry {
  const functions = defined.get(module) ?? { sin: defineWave(module, 1), cos: defineWave(module, 0) };
  defined.set(module, functions);
  return functions;
}

export interface WaveBatch {
  /** Takes the angles, which stand where their sines will. */
  readonly run: Code;
  readonly slots: readonly Record<'sin' | 'cos', RealSlot>[];
}

const batchRoutines = new WeakMap<ModuleBuilder, ReturnType<typeof defineWaves>>();

/** The sines and cosines of several angles in one call, two at a time. */
export function waveBatch(module: ModuleBuilder, count: number): WaveBatch {
  const waves = batchRoutines.get(module) ?? defineWaves(module);
  batchRoutines.set(module, waves);
  const bytes = BLOCK_BYTES * Math.ceil(count / 2);
  const first = module.statics.reserve(bytes);
  const slots = Array.from({ length: count }, (_, i) => {
    const at = first + BLOCK_BYTES * (i >> 1) + 8 * (i & 1);
    return { sin: realAt(0, at), cos: realAt(0, at + 16) };
  });
  return { run: waves(first, first + bytes), slots };
}
