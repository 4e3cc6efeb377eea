/** Past this many significant digits, rounding is far below any tolerance. */
const FULL_DIGITS = 13;
/** A 32-bit float is printed with up to this many digits, and is then off by up to this share of itself. */
const SINGLE = { digits: 9, error: 2 ** -23 };

function powerOfTen(exponent: number): number {
  return Number(`1e${exponent}`);
}

/** The powers of ten of a number's first and last digit. */
function places(value: number): [first: number, last: number] {
  const [digits, exponent] = Math.abs(value).toExponential().replace('.', '').split('e');
  return [Number(exponent), Number(exponent) - digits.length + 1];
}

/** How finely some numbers were printed: to so many significant digits (`%g`) or decimals (`%f`). */
export class Precision {
  private constructor(
    private readonly digits: number,
    private readonly decimals: number,
    /** Fits after "rounded to". */
    readonly description: string,
  ) {}

  /** Null if the numbers are not rounded. */
  static of(values: readonly number[]): Precision | null {
    const spans: [number, number][] = [];
    let [digits, decimals] = [1, 0];
    for (const value of values) {
      if (!value) continue;
      const [first, last] = places(value);
      spans.push([first, last]);
      digits = Math.max(digits, first - last + 1);
      decimals = Math.max(decimals, -last);
      if (digits <= FULL_DIGITS) continue;
      const isSingle = values.every((each) => Math.fround(each) === each);
      return isSingle ? new Precision(SINGLE.digits, Infinity, 'single precision') : null;
    }
    const withAllDecimals = spans.filter(([, last]) => -last === decimals).length;
    const withAllDigits = spans.filter(([first, last]) => first - last + 1 === digits).length;
    const [count, noun] =
      withAllDecimals >= withAllDigits ? [decimals, 'decimal'] : [digits, 'significant digit'];
    return new Precision(digits, decimals, `${count} ${noun}${count === 1 ? '' : 's'}`);
  }

  /** The most that rounding may have changed this number. The form that was not used gives the smaller bound. */
  error(value: number): number {
    const byDigits = value ? places(value)[0] - this.digits + 1 : -Infinity;
    const printed = Math.max(byDigits, -this.decimals);
    const stored = this.digits <= SINGLE.digits ? SINGLE.error * Math.abs(value) : 0;
    return Math.max(stored, printed > -Infinity ? powerOfTen(printed) / 2 : 0);
  }
}
