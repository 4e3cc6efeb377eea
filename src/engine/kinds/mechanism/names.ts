import { InputError, type FieldPath } from '../../input/error.ts';
import { quoted, suggestion } from '../../input/suggest.ts';

export function unknownName(what: string, name: string, known: string[], field: FieldPath): InputError {
  return new InputError(field, `unknown ${what} ${quoted(name)}. ${suggestion(name, known)}`);
}

/** Finds links or joints by name, and refuses a name that is used twice. */
export class Names {
  private readonly what: 'link' | 'joint';
  private readonly indices = new Map<string, number>();

  constructor(what: 'link' | 'joint', entries: readonly { readonly name: string }[]) {
    this.what = what;
    entries.forEach(({ name }, i) => this.add(name, i));
  }

  add(name: string, index: number): void {
    const { what } = this;
    if (this.indices.has(name)) {
      throw new InputError([`${what}s`, index, 'name'], `there is already a ${what} named "${name}".`);
    }
    this.indices.set(name, index);
  }

  indexOf(name: string, field: FieldPath): number {
    const index = this.indices.get(name);
    if (index === undefined) throw unknownName(this.what, name, [...this.indices.keys()], field);
    return index;
  }
}
