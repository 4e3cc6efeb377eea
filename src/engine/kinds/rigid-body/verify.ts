import { quoted } from '../../input/suggest.ts';
import { agreement, STATE_SIZE, stateDistance, turnBetween } from '../../math/se3.ts';
import type { Fault } from '../../problem/problem.ts';
import type { Body } from './body.ts';
import { nearestBranch, type Vertex } from './connectivity.ts';
import type { ConstraintSet } from './constraint-sets.ts';
import { violation } from './solver/constraint.ts';

/** The most that the planners turn the body in a step, however small it is. */
export const LARGEST_TURN = 0.1;
/** A step may be this many times as large as the planners make it. */
const STEP_ALLOWANCE = 2;
const UNIT_TOLERANCE = 1e-6;

interface Demands {
  readonly body: Body;
  readonly start: Float64Array;
  readonly goal: Float64Array;
  readonly delta: number;
  readonly tolerance: number;
  readonly sets: readonly ConstraintSet[];
  readonly vertices: readonly Vertex[];
}

function faultOfRow(row: Float64Array, body: Body): string | null {
  if (!row.every(Number.isFinite)) return 'it holds a value that is not a number';
  if (Math.abs(agreement(row, row) - 1) > UNIT_TOLERANCE) return 'its quaternion is not of unit length';
  if (!body.inBounds(row)) return 'it is outside the bounds';
  const contact = body.contact(row);
  return contact && `${quoted(contact[0].name)} touches ${quoted(contact[1].name)}`;
}

function faultOfStep(from: Float64Array, to: Float64Array, { body, delta }: Demands): string | null {
  if (agreement(from, to) < 0) return 'its quaternion changes sign';
  if (stateDistance(from, to, body.ball.radius) > STEP_ALLOWANCE * delta) return 'the step to it is too long';
  if (turnBetween(from, to) > STEP_ALLOWANCE * LARGEST_TURN) return 'the step to it turns too far';
  return body.canMove(body.anywhere, from, to) ? null : 'the body touches an obstacle on the way to it';
}

/** Ends, bounds, steps and collisions. Between rows the origin moves straight and the body turns evenly. */
export function faultOfMotion(rows: readonly Float64Array[], demands: Demands): Fault | null {
  const { body, start, goal } = demands;
  const misses = (row: Float64Array, end: Float64Array): boolean =>
    stateDistance(row, end, body.ball.radius) > body.tolerance;
  for (const [waypoint, row] of rows.entries()) {
    const reason =
      faultOfRow(row, body) ??
      (waypoint ? faultOfStep(rows[waypoint - 1], row, demands) : null) ??
      (waypoint === 0 && misses(row, start) ? 'it is not the start' : null) ??
      (waypoint === rows.length - 1 && misses(row, goal) ? 'it is not the goal' : null);
    if (reason) return { waypoint, reason };
  }
  return null;
}

/**
 * The branches that a row lies on. The constraints as the user wrote them decide whether it meets a set; the
 * solver's maps only tell the set's branches apart.
 */
function branchesAt(row: Float64Array, { body, sets, vertices, tolerance }: Demands): Vertex[] {
  return sets.flatMap(({ constraints }, set) => {
    if (constraints.some((constraint) => violation(constraint, row, body.ball.radius) > tolerance)) return [];
    return [vertices[nearestBranch(row, vertices, set).index]];
  });
}

/** Both rows of every step lie on one branch, but for the way onto the sets from an end that is on none. */
export function faultOfConstraints(rows: readonly Float64Array[], demands: Demands): Fault | null {
  const branches = rows.map((row) => branchesAt(row, demands));
  const first = branches.findIndex((held) => held.length);
  const last = branches.findLastIndex((held) => held.length);
  if (first < 0 && rows.length > 1) return { waypoint: 1, reason: 'the path never meets a constraint set' };
  for (let waypoint = first + 1; waypoint <= last; waypoint++) {
    if (!branches[waypoint].length) return { waypoint, reason: 'it meets no constraint set' };
    const shared = branches[waypoint].filter((branch) => branches[waypoint - 1].includes(branch));
    if (shared.some(({ submanifold }) => !submanifold.hasGap?.(rows[waypoint - 1], rows[waypoint]))) continue;
    if (shared.length)
      return { waypoint, reason: `the step to it hops between sheets of ${quoted(shared[0].label)}` };
    const [from, to] = [waypoint - 1, waypoint].map((i) => quoted(branches[i][0].label));
    return { waypoint, reason: `the step to it hops from ${from} to ${to}` };
  }
  return null;
}

/** Views of the rows, or null if the numbers make no whole rows. */
export function rowsOf(points: Float64Array): Float64Array[] | null {
  if (!points.length || points.length % STATE_SIZE) return null;
  return Array.from({ length: points.length / STATE_SIZE }, (_, i) =>
    points.subarray(i * STATE_SIZE, (i + 1) * STATE_SIZE),
  );
}
