import { TURN } from '../../numeric/metric.ts';
import type { Variable } from '../../problem/problem.ts';
import type { Code } from '../../wasm/encoding.ts';
import { Layout, type Field } from '../../wasm/layout.ts';
import { ModuleBuilder } from '../../wasm/module.ts';
import { assign, copyBytes, give } from '../../wasm/statements.ts';
import {
  dot,
  realsAt,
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
    const product = (a: IntLike, b: IntLike): Real => dot(this.at(a), this.at(b));
    this.dot = short
      ? product
      : module.define({ takes: ['int', 'int'], gives: 'real' }, (_, a, b) => give(product(a, b)));
    this.squaredDistance = module.define({ takes: ['int', 'int'], gives: 'real' }, (_, a, b) =>
      give(sum(this.differences(a, b).map((difference) => difference.square()))),
    );
    const combine: Vectors['combine'] = (out, base, factor, direction) => {
      const [start, along] = [this.at(base), this.at(direction)];
      return assign(this.at(out), (i) => start[i].add(along[i].mul(factor)));
    };
    this.combine = short
      ? combine
      : module.define({ takes: ['int', 'int', 'real', 'int'] }, (_, ...values) => combine(...values));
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
