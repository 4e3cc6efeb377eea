/** Where a value stands in a problem file, such as `['obstacles', 2, 'where']`. */
export type FieldPath = readonly (string | number)[];

/** A place in a file's text. Lines and columns count from 1, offsets from 0. */
export interface TextPosition {
  readonly line: number;
  readonly column: number;
  readonly offset: number;
  readonly length: number;
}

export function fieldName(path: FieldPath): string {
  return path.map((part, i) => (typeof part === 'number' ? `[${part}]` : i ? `.${part}` : part)).join('');
}

/** Bad input. The message names the field and the cause, and is fit to show to the user as it is. */
export class InputError extends Error {
  override readonly name = 'InputError';
  readonly field: FieldPath;
  readonly reason: string;
  readonly position: TextPosition | undefined;

  constructor(field: FieldPath, reason: string, position?: TextPosition) {
    const place = position ? `line ${position.line}, column ${position.column}` : '';
    const subject = field.length && place ? `${fieldName(field)} (${place})` : fieldName(field) || place;
    super(subject ? `${subject}: ${reason}` : reason);
    this.field = field;
    this.reason = reason;
    this.position = position;
  }
}

/** A stretch of a formula's text: `from` is its first offset and `to` the one after its last. */
export interface Span {
  readonly from: number;
  readonly to: number;
}

/** An error at a known place within a formula's text. */
export class FormulaError extends InputError {
  readonly span: Span;

  constructor(field: FieldPath, reason: string, span: Span) {
    super(field, reason);
    this.span = span;
  }
}
