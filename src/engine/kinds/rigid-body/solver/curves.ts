// Where a line, circle or ellipse meets a plane, sphere or cylinder: nowhere, in points, or all along.
import { atan, cos, sin } from '../../../math/elementary.ts';
import { TURN } from '../../../math/metric.ts';
import { across, dot, minus, plus, times, type Vector3 } from '../../../math/vector3.ts';
import { grazes, heightOver, locus, semiAxes, type Locus } from './locus.ts';
import { realRoots } from './roots.ts';
import { aligned, EPSILON } from './tolerance.ts';

/** A conic that has five points on a surface of degree two lies on it. */
const PROBES = [0, 1, 2, 3, 4].map((i) => (i * TURN) / 5);

function product(a: readonly number[], b: readonly number[]): number[] {
  const result = new Array<number>(a.length + b.length - 1).fill(0);
  a.forEach((x, i) => b.forEach((y, j) => (result[i + j] += x * y)));
  return result;
}

/** The surface's equation along the curve centre + Σ terms[i] sⁱ / Σ divisor[i] sⁱ, cleared of fractions. */
function equationAlong(surface: Locus, centre: Vector3, terms: Vector3[], divisor: number[]): number[] {
  const { type, axis, radius } = surface;
  const offsets = terms.map((term, i) => plus(term, minus(centre, surface.centre), divisor[i]));
  if (type === 'plane') return offsets.map((offset) => dot(offset, axis));
  const radial = type === 'sphere' ? offsets : offsets.map((offset) => across(offset, axis));
  const equation = product(divisor, divisor).map((value) => -value * radius ** 2);
  radial.forEach((a, i) => radial.forEach((b, j) => (equation[i + j] += dot(a, b))));
  return equation;
}

function crossings(
  surface: Locus,
  equation: number[],
  at: (s: number) => Vector3,
  tolerance: number,
): Locus[] {
  const touches = (s: number, crosses: boolean): boolean =>
    grazes((crosses ? 1 : -1) * Math.abs(heightOver(surface, at(s))), tolerance);
  return realRoots(equation, touches).map((s) => locus('point', at(s)));
}

export function cutLine(line: Locus, surface: Locus, tolerance: number): Locus[] {
  const { centre, axis } = line;
  const keepsHeight =
    surface.type === 'plane'
      ? Math.abs(dot(axis, surface.axis)) < EPSILON
      : surface.type === 'cylinder' && aligned(axis, surface.axis);
  if (keepsHeight) return Math.abs(heightOver(surface, centre)) <= tolerance ? [line] : [];
  const equation = equationAlong(surface, centre, [[0, 0, 0], axis], [1, 0]);
  return crossings(surface, equation, (s) => plus(centre, axis, s), tolerance);
}

export function cutConic(conic: Locus, surface: Locus, tolerance: number): Locus[] {
  const [u, v] = semiAxes(conic);
  const spoke = (angle: number): Vector3 => plus(times(u, cos(angle)), v, sin(angle));
  const at = (angle: number): Vector3 => plus(conic.centre, spoke(angle));
  const heights = PROBES.map((angle) => Math.abs(heightOver(surface, at(angle))));
  const highest = Math.max(...heights);
  if (highest <= tolerance) return [conic];
  // With s = tan((θ − first) / 2), the one point that s cannot reach is the probe farthest from the surface.
  const first = PROBES[heights.indexOf(highest)] + Math.PI;
  const terms = [spoke(first), times(spoke(first + Math.PI / 2), 2), times(spoke(first), -1)];
  const equation = equationAlong(surface, conic.centre, terms, [1, 0, 1]);
  return crossings(surface, equation, (s) => at(first + 2 * atan(s)), tolerance);
}
