import { PI_HEAD, PI_TAIL, waveSeries } from '../math/elementary.ts';
import type { ModuleBuilder } from './module.ts';
import { give } from './statements.ts';
import { real, type Real } from './values.ts';

/** Enough for full precision within a quarter turn. */
const TAYLOR_TERMS = 11;

function horner(coefficients: number[], x: Real): Real {
  return coefficients.map(real).reduceRight((higher, coefficient) => higher.mul(x).add(coefficient));
}

function defineWave(module: ModuleBuilder, firstPower: 0 | 1): (angle: Real) => Real {
  return module.define({ takes: ['real'], gives: 'real' }, (locals, angle) => {
    const [halfTurns, square, fourth] = [locals.real(), locals.real(), locals.real()];
    const [first, ...rest] = waveSeries(firstPower, TAYLOR_TERMS);
    // Two interleaved chains halve the time spent waiting on multiplications.
    const chain = (parity: number): Real =>
      horner(
        rest.filter((_, i) => i % 2 === parity),
        fourth,
      );
    const series = chain(0).mul(square).add(chain(1).mul(fourth)).add(first);
    const sign = real(1).sub(halfTurns.sub(halfTurns.mul(0.5).floor().mul(2)).mul(2));
    return [
      halfTurns.set(angle.mul(1 / Math.PI).round()),
      angle.set(angle.sub(halfTurns.mul(PI_HEAD)).sub(halfTurns.mul(PI_TAIL))),
      square.set(angle.square()),
      fourth.set(square.square()),
      give(series.mul(firstPower ? sign.mul(angle) : sign)),
    ];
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
