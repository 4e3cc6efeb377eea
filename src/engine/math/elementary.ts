// Those of `Math` differ in their last digit between browsers and Node, and a random search turns that into
// another path. These use only operations that IEEE 754 fixes, so a seed gives one path everywhere.

/** π in two parts. The first has so few bits that its product with a count of turns is exact. */
export const PI_HEAD = Math.round(Math.PI * 2 ** 30) / 2 ** 30;
/** The last term is what `Math.PI` lacks of π. */
export const PI_TAIL = Math.PI - PI_HEAD + 1.2246467991473532e-16;
/** Beyond this an angle's own rounding outweighs the error of taking whole turns off with `%`. */
const LARGE_ANGLE = 2 ** 20;

/** The same split for ln 2. */
const LN2_HEAD = Math.round(Math.LN2 * 2 ** 32) / 2 ** 32;
const LN2_TAIL = Math.LN2 - LN2_HEAD + 2.3190468138462996e-17;
/** Past this, either way, an exponential is infinite or zero. */
const LARGEST_LOGARITHM = 750;
const TAN_PI_OVER_8 = Math.SQRT2 - 1;
/** Squaring loses a rounding for each unit of the exponent. */
const LARGEST_SQUARED_EXPONENT = 64;

function factorial(n: number): number {
  return n > 1 ? n * factorial(n - 1) : 1;
}

/** Taylor coefficients, lowest first. Each series has the terms for full precision over its reduced range. */
function series(terms: number, coefficient: (i: number) => number): Float64Array {
  return Float64Array.from({ length: terms }, (_, i) => coefficient(i));
}

/** Of sin(x)/x (`firstPower` 1) or cos(x) (0), in powers of x². */
export function waveSeries(firstPower: 0 | 1, terms: number): Float64Array {
  return series(terms, (i) => (i % 2 ? -1 : 1) / factorial(2 * i + firstPower));
}

const SINE = waveSeries(1, 9);
const COSINE = waveSeries(0, 9);
const EXPONENTIAL = series(14, (i) => 1 / factorial(i));
/** Of artanh(x)/x in powers of x², and so of atan(x)/x in powers of −x². */
const ODD_RECIPROCALS = series(20, (i) => 1 / (2 * i + 1));
const LOGARITHM = ODD_RECIPROCALS.slice(0, 11);

function horner(coefficients: Float64Array, x: number): number {
  let total = 0;
  for (let i = coefficients.length - 1; i >= 0; i--) total = total * x + coefficients[i];
  return total;
}

/** The sine of the angle plus whole quarter turns. */
function wave(angle: number, phase: number): number {
  const x = Math.abs(angle) < LARGE_ANGLE ? angle : angle % (2 * Math.PI);
  const quarters = Math.floor(x * (2 / Math.PI) + 0.5);
  const rest = x - quarters * (PI_HEAD / 2) - quarters * (PI_TAIL / 2);
  const quadrant = quarters + phase;
  const value = quadrant & 1 ? horner(COSINE, rest * rest) : rest * horner(SINE, rest * rest);
  return quadrant & 2 ? -value : value;
}

export function sin(angle: number): number {
  return wave(angle, 0);
}

export function cos(angle: number): number {
  return wave(angle, 1);
}

export function tan(angle: number): number {
  return sin(angle) / cos(angle);
}

function smallAtan(x: number): number {
  return x * horner(ODD_RECIPROCALS, -x * x);
}

export function atan(x: number): number {
  const size = Math.abs(x);
  if (size <= TAN_PI_OVER_8) return smallAtan(x);
  const isSteep = size * TAN_PI_OVER_8 >= 1;
  const angle = isSteep
    ? Math.PI / 2 - smallAtan(1 / size)
    : Math.PI / 4 + smallAtan((size - 1) / (size + 1));
  return x < 0 ? -angle : angle;
}

function hasMinusSign(x: number): boolean {
  return x < 0 || Object.is(x, -0);
}

export function atan2(y: number, x: number): number {
  const [rise, run] = [Math.abs(y), Math.abs(x)];
  // Two zeros or two infinities have no quotient.
  const acute = atan(rise === run ? Math.sign(rise) : rise / run);
  const angle = hasMinusSign(x) ? Math.PI - acute : acute;
  return hasMinusSign(y) ? -angle : angle;
}

/** A sine or cosine that rounding has pushed past ±1, but no further than this, counts as ±1. */
export const LARGEST_SINE = 1 + 1e-5;

function complement(sine: number): number {
  const size = Math.abs(sine);
  return size > 1 && size <= LARGEST_SINE ? 0 : Math.sqrt((1 - sine) * (1 + sine));
}

export function asin(x: number): number {
  return atan2(x, complement(x));
}

export function acos(x: number): number {
  return atan2(complement(x), x);
}

function wholePower(base: number, exponent: number): number {
  let result = 1;
  for (let left = Math.abs(exponent), square = base; left > 0; left >>= 1, square *= square) {
    if (left & 1) result *= square;
  }
  return exponent < 0 ? 1 / result : result;
}

/** x·2ⁿ, in two halves because 2ⁿ alone may be out of range. */
function shifted(x: number, n: number): number {
  return x * wholePower(2, n >> 1) * wholePower(2, n - (n >> 1));
}

export function exp(x: number): number {
  if (Math.abs(x) > LARGEST_LOGARITHM) return x > 0 ? Infinity : 0;
  const doublings = Math.floor(x * Math.LOG2E + 0.5);
  return shifted(horner(EXPONENTIAL, x - doublings * LN2_HEAD - doublings * LN2_TAIL), doublings);
}

export function log(x: number): number {
  if (!(x > 0 && x < Infinity)) return x === 0 ? -Infinity : x < 0 ? NaN : x;
  let [mantissa, doublings] = [x, 0];
  for (; mantissa > 2 ** 16; doublings += 16) mantissa /= 2 ** 16;
  for (; mantissa < 2 ** -16; doublings -= 16) mantissa *= 2 ** 16;
  for (; mantissa > Math.SQRT2; doublings++) mantissa /= 2;
  for (; mantissa < Math.SQRT1_2; doublings--) mantissa *= 2;
  const ratio = (mantissa - 1) / (mantissa + 1);
  return doublings * LN2_HEAD + (2 * ratio * horner(LOGARITHM, ratio * ratio) + doublings * LN2_TAIL);
}

export function log2(x: number): number {
  return log(x) * Math.LOG2E;
}

export function pow(base: number, exponent: number): number {
  const whole = Math.trunc(exponent);
  if (Math.abs(exponent) <= LARGEST_SQUARED_EXPONENT) {
    if (exponent === whole) return wholePower(base, whole);
    if (exponent - whole === 0.5) return wholePower(base, whole) * Math.sqrt(base);
  }
  if (base < 0 && exponent === whole) return (whole % 2 ? -1 : 1) * pow(-base, exponent);
  return exp(exponent * log(base));
}

/** Scaled by the largest value, so that no square overflows. */
export function hypot(...values: number[]): number {
  let largest = 0;
  for (const value of values) largest = Math.max(largest, Math.abs(value));
  if (largest === 0 || largest === Infinity) return largest;
  let total = 0;
  for (const value of values) total += (value / largest) ** 2;
  return largest * Math.sqrt(total);
}
