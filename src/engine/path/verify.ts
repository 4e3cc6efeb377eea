import { nearness, rounded } from '../manifold/ends.ts';
import { FINDINGS, type Finding } from '../manifold/kernel/path-audit.ts';
import { PROMISED } from '../manifold/kernel/tolerances.ts';
import { BODIES } from '../manifold/kernel/validity-checker.ts';
import { Linearisation } from '../manifold/linearisation.ts';
import type { Manifold } from '../manifold/manifold.ts';
import type { Fault } from '../problem/problem.ts';

const COORDINATES_PER_BATCH = 40_000;

/** Copies a path into the kernel's free memory and gives the address of its end. */
function load({ memory, firstFreeAddress }: Manifold, points: Float64Array): number {
  const end = firstFreeAddress + points.byteLength;
  memory.reserve(end);
  memory.reals.set(points, firstFreeAddress / 8);
  return end;
}

export function measurePath(manifold: Manifold, points: Float64Array): number {
  return manifold.functions.measure(manifold.firstFreeAddress, load(manifold, points));
}

function explain(manifold: Manifold, finding: Finding, points: Float64Array, waypoint: number): string {
  const { size, kernel, delta } = manifold;
  const point = points.subarray(waypoint * size, (waypoint + 1) * size);
  const blocker = (): string =>
    manifold.describeBlocker(manifold.memory.ints[kernel.walking.blocker.index], point);
  const step = `the step to waypoint ${waypoint}`;
  switch (finding) {
    case 'bounds': {
      const { variables } = kernel.system;
      const outside = variables.find(
        ({ min, max, angle }, i) =>
          !Number.isFinite(point[i]) || (!angle && (point[i] < min || point[i] > max)),
      );
      return `waypoint ${waypoint} is outside the bounds of ${outside?.name ?? 'an angle'}`;
    }
    case 'residual': {
      const { equation, distance } = new Linearisation(manifold, point).worst();
      if (Number.isNaN(distance)) return `waypoint ${waypoint} is where ${equation?.label} is undefined`;
      // A guide, which stands for an obstacle.
      if (distance <= manifold.tolerance)
        return `waypoint ${waypoint} is inside ${manifold.describeBlocker(manifold.functions.pointBlocker(manifold.write(kernel.scratchVector, point)), point)}`;
      return `waypoint ${waypoint} is ${rounded(distance)} off ${equation?.label}; ${rounded(manifold.tolerance)} is allowed`;
    }
    case 'inside':
      return `waypoint ${waypoint} is inside ${blocker()}`;
    case 'turn':
      return `an angle jumps by more than half a turn in ${step}`;
    case 'long': {
      const length = manifold.metric.distance(points, point, (waypoint - 1) * size);
      return `${step} is ${rounded(length)} long, over ${PROMISED.longestStep}·delta = ${rounded(PROMISED.longestStep * delta)}`;
    }
    case 'crossing':
      return `${step} passes through ${blocker()}`;
    default:
      return `${step} hops between sheets of the manifold that do not meet there`;
  }
}

/** The kernel's audit of the waypoints between two addresses. Bodies are cleared apart, a straight run at a time. */
function audit(manifold: Manifold, first: number, end: number): Finding {
  const { bodies, kernel, memory, size } = manifold;
  const finding = FINDINGS[manifold.functions.audit(first, end)];
  const sound = memory.reals.subarray(first / 8, memory.ints[kernel.auditedAddress.index] / 8);
  const blocked = bodies?.firstBlockedStep(sound, size) ?? -1;
  if (blocked < 0) return finding;
  memory.ints[kernel.auditedAddress.index] = first + 8 * size * blocked;
  memory.ints[kernel.walking.blocker.index] = BODIES;
  return bodies?.isFree(sound, size * blocked) ? 'crossing' : 'inside';
}

/** Holds a path to every promise, knowing nothing of how it was made. */
export function verifyPath(
  manifold: Manifold,
  start: Float64Array,
  goal: Float64Array,
  points: Float64Array,
  giveUp?: () => boolean,
): Fault | null {
  const { size, delta, metric, kernel, functions, firstFreeAddress } = manifold;
  const last = points.length / size - 1;
  if (last < 0 || !Number.isInteger(last))
    return { waypoint: 0, reason: `a path needs waypoints of ${size} numbers each` };

  const startGap = metric.distance(start, points);
  if (!(startGap <= nearness(manifold)))
    return { waypoint: 0, reason: `the path misses the start by ${rounded(startGap)}` };
  const goalGap = metric.distance(goal, points, 0, last * size);
  if (!(goalGap <= nearness(manifold)))
    return { waypoint: last, reason: `the path misses the goal by ${rounded(goalGap)}` };

  const end = load(manifold, points);
  const rowBytes = 8 * size;
  const batchBytes = rowBytes * Math.ceil(COORDINATES_PER_BATCH / size);
  // Each batch ends with the waypoint that the next begins with.
  for (let first = firstFreeAddress; first < end; first += batchBytes) {
    const finding = audit(manifold, first, Math.min(end, first + batchBytes + rowBytes));
    const waypoint = (manifold.memory.ints[kernel.auditedAddress.index] - firstFreeAddress) / rowBytes;
    if (finding !== 'none') return { waypoint, reason: explain(manifold, finding, points, waypoint) };
    if (waypoint <= last && giveUp?.())
      return { waypoint, reason: 'there was no time left to verify the path' };
  }
  const length = functions.measure(firstFreeAddress, end);
  if (length <= PROMISED.meanStep * delta * last * (1 + 1e-12)) return null;
  const allowed = `${PROMISED.meanStep}·delta = ${rounded(PROMISED.meanStep * delta)}`;
  return { waypoint: last, reason: `the mean step is ${rounded(length / last)}, over ${allowed}` };
}
