import type { Variable } from '../../problem/problem.ts';
import { turnOf } from '../../problem/units.ts';
import type { Code } from '../../wasm/encoding.ts';
import type { ModuleBuilder } from '../../wasm/module.ts';
import { Pair } from '../../wasm/pairs.ts';
import { assign, clearBytes, copyBytes, give } from '../../wasm/statements.ts';
import {
  dot,
  fold,
  real,
  realAt,
  realsAt,
  sum,
  type IntLike,
  type Real,
  type RealLike,
  type RealSlot,
} from '../../wasm/values.ts';

/** Code for vectors this short is written in place, one number at a time. Longer ones are worked on in pairs. */
const SHORT = 4;
const LONGEST_COPIED_BY_VALUE = 24;

interface Arithmetic<T> {
  sub(other: T): T;
  mul(other: T): T;
  square(): T;
}

function wholeTurns(angle: Real, variable: Variable): Real {
  const turns = angle.mul(1 / turnOf(variable)).round();
  return turns.mul(turnOf(variable));
}

/** Code for vectors of the ambient space, each given by its address. */
export class Vectors {
  readonly bytes: number;
  /** `(out, from, to)`: `to − from`, the short way round for angles. */
  readonly difference: (...addresses: IntLike[]) => Code;
  readonly dot: (a: IntLike, b: IntLike) => Real;
  readonly squaredDistance: (a: IntLike, b: IntLike) => Real;
  /** `out = base + factor · direction`. The factor must not be read from `out`. */
  readonly combine: (out: IntLike, base: IntLike, factor: RealLike, direction: IntLike) => Code;

  /** The offsets of the pairs of a vector, and of a last number that is left over. */
  private readonly pairs: number[];
  private readonly leftOver: number[];

  constructor(
    private readonly module: ModuleBuilder,
    readonly variables: readonly Variable[],
  ) {
    const short = variables.length <= SHORT;
    const scalar = { takes: ['int', 'int'], gives: 'real' } as const;
    this.bytes = 8 * variables.length;
    this.pairs = Array.from({ length: variables.length >> 1 }, (_, i) => 16 * i);
    this.leftOver = variables.length % 2 ? [this.bytes - 8] : [];

    this.difference = module.macro(3, (out, from, to) => {
      const differences = this.differences(from, to);
      return assign(this.at(out), (i) => differences[i]);
    });
    this.dot = short
      ? (a, b) => dot(this.at(a), this.at(b))
      : module.define(scalar, (_, a, b) => this.giveSum((read) => read(a).mul(read(b))));
    this.squaredDistance = module.define(scalar, (_, a, b) =>
      short || variables.some(({ angle }) => angle)
        ? give(sum(this.differences(a, b).map((difference) => difference.square())))
        : this.giveSum((read) => read(a).sub(read(b)).square()),
    );
    this.combine = short
      ? (out, base, factor, direction) =>
          assign(this.at(out), (i) => realAt(base, 8 * i).add(realAt(direction, 8 * i).mul(factor)))
      : module.define({ takes: ['int', 'int', 'real', 'int'] }, (_, out, base, factor, direction) => [
          this.pairs.map((at) =>
            Pair.at(base, at)
              .add(Pair.at(direction, at).mul(Pair.of(factor)))
              .storeAt(out, at),
          ),
          this.leftOver.map((at) =>
            realAt(out, at).set(realAt(base, at).add(realAt(direction, at).mul(factor))),
          ),
        ]);
  }

  at(address: IntLike): RealSlot[] {
    return realsAt(address, this.variables.length);
  }

  /** Sets a vector of static memory aside and gives its address. */
  reserve(): number {
    return this.module.statics.reserve(this.bytes);
  }

  differences(from: IntLike, to: IntLike): Real[] {
    const [a, b] = [this.at(from), this.at(to)];
    return this.variables.map(({ angle }, i) => {
      const plain = b[i].sub(a[i]);
      return angle ? plain.sub(wholeTurns(plain, this.variables[i])) : plain;
    });
  }

  /** Copies a point exactly, except that its angles are taken within half a turn of those of `previous`. */
  continueAngles(out: IntLike, point: IntLike, previous: IntLike): Code {
    const [x, before] = [this.at(point), this.at(previous)];
    return assign(this.at(out), (i) =>
      this.variables[i].angle ? x[i].sub(wholeTurns(x[i].sub(before[i]), this.variables[i])) : x[i],
    );
  }

  clear(address: IntLike): Code {
    return this.variables.length > LONGEST_COPIED_BY_VALUE
      ? clearBytes(address, this.bytes)
      : assign(this.at(address), () => real(0));
  }

  copy(to: IntLike, from: IntLike): Code {
    if (this.variables.length > LONGEST_COPIED_BY_VALUE) return copyBytes(to, from, this.bytes);
    const source = this.at(from);
    return assign(this.at(to), (i) => source[i]);
  }

  /** Returns the sum of a term over all coordinates. */
  private giveSum(term: <T extends Arithmetic<T>>(read: (vector: IntLike) => T) => T): Code {
    const lanes = this.module.statics.reserve(16);
    const pairs = this.pairs.map((at) => term((vector) => Pair.at(vector, at)));
    const last = this.leftOver.map((at) => term<Real>((vector) => realAt(vector, at)));
    return [
      fold(pairs, (a, b) => a.add(b), Pair.of(0)).storeAt(0, lanes),
      give(sum([...realsAt(0, 2, lanes), ...last])),
    ];
  }
}
