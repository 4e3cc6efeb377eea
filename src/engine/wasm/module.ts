import { acos, asin, atan, atan2, exp, log, pow, tan } from '../math/elementary.ts';
import { byteLength, list, text, unsigned, Writer, type Code } from './encoding.ts';
import { Layout } from './layout.ts';
import type { Memory } from './memory.ts';
import { Quad, QuadSlot } from './quads.ts';
import {
  Int,
  int,
  IntSlot,
  localStorageAt,
  Real,
  real,
  RealSlot,
  TYPE_CODES,
  type IntLike,
  type RealLike,
} from './values.ts';

type Type = keyof typeof TYPE_CODES;

export interface Signature {
  /** Defined functions with a name are exported under it. */
  readonly name?: string;
  readonly takes: readonly Type[];
  readonly gives?: Type;
}

type Slots<T extends readonly Type[]> = {
  [K in keyof T]: { int: IntSlot; real: RealSlot; quad: QuadSlot }[T[K]];
};
type Arguments<T extends readonly Type[]> = {
  [K in keyof T]: { int: IntLike; real: RealLike; quad: Quad }[T[K]];
};

/** Calling it makes the code of a call: an expression, or a statement if there is no result. */
export type Routine<S extends Signature> = (
  ...values: Arguments<S['takes']>
) => S['gives'] extends Type ? { int: Int; real: Real; quad: Quad }[S['gives']] : Code;

/** Makes the locals of one function. They start at zero. */
export class Locals {
  readonly types: Type[] = [];

  int(): IntSlot {
    return new IntSlot(localStorageAt(this.types.push('int') - 1));
  }

  real(): RealSlot {
    return new RealSlot(localStorageAt(this.types.push('real') - 1));
  }

  quad(): QuadSlot {
    return new QuadSlot(localStorageAt(this.types.push('quad') - 1));
  }
}

interface Entry {
  readonly signature: Signature;
  /** Filled in last, because imports are numbered before definitions. */
  readonly index: Code[];
  body?: Code;
}

/** Optimising compilers slow down sharply on longer functions. */
const PIECE_BYTES = 12_000;
const INLINE_BYTES = 300;

const SECTIONS = { types: 1, imports: 2, functions: 3, exports: 7, code: 10 } as const;

/** Collects functions and static memory into a WebAssembly module. */
export class ModuleBuilder {
  readonly statics: Layout;
  private readonly imports: Entry[] = [];
  private readonly definitions: Entry[] = [];

  /** A module that shares another's memory puts its statics after the other's. */
  constructor(firstAddress = 8) {
    this.statics = new Layout(firstAddress);
  }

  import<const S extends Signature & { name: string }>(signature: S): Routine<S> {
    const known = this.imports.find((entry) => entry.signature.name === signature.name);
    const entry = known ?? { signature, index: [] };
    if (!known) this.imports.push(entry);
    return caller(signature, entry);
  }

  /** Names a function before its body exists, for recursion. */
  declare<const S extends Signature>(
    signature: S,
  ): [Routine<S>, (body: (locals: Locals, ...parameters: Slots<S['takes']>) => Code) => void] {
    const entry: Entry = { signature, index: [] };
    this.definitions.push(entry);
    return [
      caller(signature, entry),
      (body) => {
        const locals = new Locals();
        const parameters = signature.takes.map((type) => locals[type]());
        const code = body(locals, ...(parameters as unknown as Slots<S['takes']>));
        const declared = locals.types.slice(parameters.length).map((type) => [1, TYPE_CODES[type]]);
        entry.body = [list(declared), code, 0x0b];
      },
    ];
  }

  define<const S extends Signature>(
    signature: S,
    body: (locals: Locals, ...parameters: Slots<S['takes']>) => Code,
  ): Routine<S> {
    const [routine, implement] = this.declare(signature);
    implement(body);
    return routine;
  }

  /**
   * Moves a long run of statements into functions of their own and gives the calls to them. The statements
   * may read memory and `parameters`, which must be the calling function's first ones, but no other local.
   */
  inPieces(parameters: readonly Int[], statements: readonly Code[]): Code {
    const pieces: Code[][] = [[]];
    let bytes = 0;
    for (const statement of statements) {
      if (bytes > PIECE_BYTES) {
        pieces.push([]);
        bytes = 0;
      }
      pieces[pieces.length - 1].push(statement);
      bytes += byteLength(statement);
    }
    if (pieces.length === 1) return statements;
    const takes = parameters.map(() => 'int' as const);
    return pieces.map((piece) => this.define({ takes }, () => piece)(...parameters));
  }

  /** Statements over `arity` addresses that use no locals: written in place if short, or else called. */
  macro(arity: number, statements: (...addresses: IntLike[]) => Code[]): (...addresses: IntLike[]) => Code {
    let short = false;
    const takes = Array.from({ length: arity }, () => 'int' as const);
    const routine = this.define({ takes }, (_, ...addresses) => {
      const code = statements(...addresses);
      short = byteLength(code) < INLINE_BYTES;
      return this.inPieces(addresses, code);
    });
    return short ? statements : routine;
  }

  compile(): WebAssembly.Module {
    const { imports, definitions } = this;
    const entries = [...imports, ...definitions];
    entries.forEach(({ index }, i) => index.push(unsigned(i)));
    const writer = new Writer();
    const section = (id: number, items: Code[]): void => {
      writer.write(id);
      writer.sized(() => writer.write(list(items)));
    };
    writer.write([0x00, 0x61, 0x73, 0x6d, 1, 0, 0, 0]);
    // Function i has type i.
    section(SECTIONS.types, entries.map(typeOf));
    section(SECTIONS.imports, [
      [text('host'), text('memory'), 0x02, 0, 0],
      ...imports.map(({ signature, index }) => [text('host'), text(signature.name ?? ''), 0x00, index]),
    ]);
    section(
      SECTIONS.functions,
      definitions.map(({ index }) => index),
    );
    section(
      SECTIONS.exports,
      definitions.flatMap(({ signature: { name }, index }) => (name ? [[text(name), 0x00, index]] : [])),
    );
    writer.write(SECTIONS.code);
    writer.sized(() => {
      writer.write(unsigned(definitions.length));
      for (const { body = [] } of definitions) writer.sized(() => writer.write(body));
    });
    return new WebAssembly.Module(writer.bytes());
  }
}

function typeOf({ signature: { takes, gives } }: Entry): Code {
  return [0x60, list(takes.map((type) => TYPE_CODES[type])), list(gives ? [TYPE_CODES[gives]] : [])];
}

function caller<S extends Signature>({ takes, gives }: S, { index }: Entry): Routine<S> {
  const call = (...values: (IntLike | RealLike | Quad)[]): Int | Real | Quad | Code => {
    const pushed = values.map((value, i) => {
      if (typeof value !== 'number') return value.code;
      return takes[i] === 'int' ? int(value).code : real(value).code;
    });
    const code = [pushed, 0x10, index];
    return gives ? new { int: Int, real: Real, quad: Quad }[gives](code) : code;
  };
  return call as unknown as Routine<S>;
}

const HOST_MATH = { tan, asin, acos, atan, atan2, exp, log, pow };

/** The module's named functions. The caller knows their types. */
export function instantiate(module: WebAssembly.Module, memory: Memory, host: object = {}): unknown {
  return new WebAssembly.Instance(module, { host: { ...HOST_MATH, ...host, memory: memory.raw } }).exports;
}
