import { TURN } from '../../numeric/metric.ts';
import type { Variable } from '../../problem/problem.ts';
import type { Code } from '../../wasm/encoding.ts';
import { Layout, type Field } from '../../wasm/layout.ts';
import { Pair } from '../../wasm/pairs.ts';
import { ModuleBuilder } from '../../wasm/module.ts';
import { assign, clearBytes, copyBytes, give } from '../../wasm/statements.ts';
import {
  dot,
  real,
  realsAt,
  realAt,
  fold,
  sum,
  type IntLike,
  type IntSlot,
  type Real,
  type RealSlot,
} from '../../wasm/values.ts';

const LONGEST_COPIED_BY_VALUE = 24;

function wholeTurns(angle: Real): Real {
  return angle
    .mul(1 / TURN)
    .round()
    .mul(TURN);
}

/** Code for vectors of the ambient space, each given by its address. */
export class Vectors {
  readonly bytes: number;
  /** `(out, from, to)`: `to − from`, the short way round for angles. */
  readonly difference: (...addresses: IntLike[]) => Code;
  readonly dot: (a: IntLike, b: IntLike) => Real;
  readonly squaredDistance: (a: IntLike, b: IntLike) => Real;
  /** `(out, base, factor, direction)`: `base + factor · direction`. */
  readonly combine: (out: IntLike, base: IntLike, factor: Real | number, direction: IntLike) => Code;

  constructor(
    private readonly module: ModuleBuilder,
    readonly variables: readonly Variable[],
  ) {
    this.bytes = 8 * variables.length;
    this.difference = module.macro(3, (out, from, to) => {
      const differences = this.differences(from, to);
      return assign(this.at(out), (i) => differences[i]);
    });
    const short = variables.length <= 4;
    const pairs = Array.from({ length: variables.length >> 1 }, (_, i) => 16 * i);
    const odd = variables.length % 2 ? [this.bytes - 8] : [];
    const scratch = module.statics.reserve(16);
    const total = (ofPair: (offset: number) => Pair, ofLast: (offset: number) => Real): Code => [
      fold(pairs.map(ofPair), (a, b) => a.add(b), Pair.of(0)).storeAt(0, scratch),
      give(sum([realAt(0, scratch), realAt(0, scratch + 8), ...odd.map(ofLast)])),
    ];
    const scalar = { takes: ['int', 'int'], gives: 'real' } as const;
    this.dot = short
      ? (a, b) => dot(this.at(a), this.at(b))
      : module.define(scalar, (_, a, b) =>
          total(
            (offset) => Pair.at(a, offset).mul(Pair.at(b, offset)),
            (offset) => realAt(a, offset).mul(realAt(b, offset)),
          ),
        );
    this.squaredDistance = module.define(scalar, (_, a, b) => {
      if (short || variables.some(({ angle }) => angle))
        return give(sum(this.differences(a, b).map((difference) => difference.square())));
      const apart = (offset: number): Pair => Pair.at(a, offset).sub(Pair.at(b, offset));
      return total(
        (offset) => apart(offset).mul(apart(offset)),
        (offset) => realAt(a, offset).sub(realAt(b, offset)).square(),
      );
    });
    this.combine = short
      ? (out, base, factor, direction) => {
          const [start, along] = [this.at(base), this.at(direction)];
          return assign(this.at(out), (i) => start[i].add(along[i].mul(factor)));
        }
      : module.define({ takes: ['int', 'int', 'real', 'int'] }, (_, out, base, factor, direction) => [
          pairs.map((offset) =>
            Pair.at(base, offset)
              .add(Pair.at(direction, offset).mul(Pair.of(factor)))
              .storeAt(out, offset),
          ),
          odd.map((offset) =>
            realAt(out, offset).set(realAt(base, offset).add(realAt(direction, offset).mul(factor))),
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
      return angle ? plain.sub(wholeTurns(plain)) : plain;
    });
  }

  /** Copies a point exactly, except that its angles are taken within half a turn of those of `previous`. */
  continueAngles(out: IntLike, point: IntLike, previous: IntLike): Code {
    const [x, before] = [this.at(point), this.at(previous)];
    return assign(this.at(out), (i) =>
      this.variables[i].angle ? x[i].sub(wholeTurns(x[i].sub(before[i]))) : x[i],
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
}

/** What the parts of one problem's kernel share while it is generated. */
export class Workspace {
  readonly module = new ModuleBuilder();
  readonly vectors: Vectors;
  /** A frame is a point with what is known there: Jacobian, factor, normals. Its address is also the point's. */
  readonly frame = new Layout();
  readonly state: Field<RealSlot[]>;
  /** δ, which a run may change. */
  readonly delta = this.real();

  constructor(variables: readonly Variable[]) {
    this.vectors = new Vectors(this.module, variables);
    this.state = this.frame.reals(variables.length);
  }

  real(): RealSlot {
    return this.module.statics.real()(0);
  }

  int(): IntSlot {
    return this.module.statics.int()(0);
  }

  /** Call it only once every field of a frame is laid out. */
  reserveFrames(count = 1): number {
    return this.module.statics.reserve(count * this.frame.size);
  }
}
