/**
 * Keeps what was compiled last, since the next problem is often the same robot in another scene. Reused code is also
 * code that the JavaScript engine has already optimised.
 */
export class LastCompiled<T> {
  private last: { readonly key: string; readonly value: T } | undefined;

  /** `source` is plain data that decides what `compile` gives. */
  reuseOr(source: unknown, compile: () => T): T {
    const key = JSON.stringify(source);
    if (this.last?.key !== key) this.last = { key, value: compile() };
    return this.last.value;
  }
}
