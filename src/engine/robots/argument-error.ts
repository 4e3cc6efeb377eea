import { InputError } from '../input/error.ts';

/** A xacro argument has no value, or one that leads to no file. */
export class ArgumentError extends InputError {
  constructor(
    message: string,
    readonly argument: string,
    /** A value that would lead to a file. */
    readonly likeliest?: string,
  ) {
    super([], message);
  }
}
