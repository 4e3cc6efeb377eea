import { quoted } from '../../input/suggest.ts';
import type { XmlElement } from '../../input/xml.ts';
import { ExpressionError, type Value } from './values.ts';

export interface Block {
  readonly elements: readonly XmlElement[];
  /** A macro's block is expanded where it is given, and a property's where it is inserted. */
  readonly expanded: boolean;
}

/** A value, or the way to one that is taken when it is first used. */
type Property = { value: Value } | { evaluate(): Value; open?: boolean };

/** The names of a file, a macro call or a namespace. A macro sees those of its caller. */
export class Scope {
  readonly properties = new Map<string, Property>();
  readonly blocks = new Map<string, Block>();
  readonly macros = new Map<string, XmlElement>();
  readonly namespaces = new Map<string, Scope>();
  /** This one, then those around it. */
  readonly chain: readonly Scope[];

  /** A macro of a namespace also sees the names of that `home`. */
  constructor(
    readonly caller?: Scope,
    home?: Scope,
  ) {
    this.chain = [this, ...(home ? [home] : []), ...(caller?.chain ?? [])];
  }

  find<T>(table: (scope: Scope) => ReadonlyMap<string, T>, name: string): T | undefined {
    const owner = this.chain.find((scope) => table(scope).has(name));
    return owner && table(owner).get(name);
  }

  names(table: (scope: Scope) => ReadonlyMap<string, unknown>): string[] {
    return [...new Set(this.chain.flatMap((scope) => [...table(scope).keys()]))];
  }

  property(name: string): Value | undefined {
    const owner = this.chain.find(({ properties }) => properties.has(name));
    const property = owner?.properties.get(name);
    if (!owner || !property || 'value' in property) return (property as { value: Value } | undefined)?.value;
    if (property.open)
      throw new ExpressionError(`the property ${quoted(name)} is defined in terms of itself.`);
    property.open = true;
    try {
      const value = property.evaluate();
      owner.properties.set(name, { value });
      return value;
    } finally {
      property.open = false;
    }
  }
}
