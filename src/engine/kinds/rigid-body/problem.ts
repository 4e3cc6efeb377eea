import type { Solid } from '../../collision/shape.ts';
import { InputError } from '../../input/error.ts';
import { PROMISED } from '../../manifold/kernel/tolerances.ts';
import { Metric } from '../../math/metric.ts';
import { STATE_NAMES, writePose } from '../../math/se3.ts';
import { ORIGIN } from '../../math/vector3.ts';
import type { Problem, ProblemHeader, SettingValue } from '../../problem/problem.ts';
import type { Scenery } from '../../problem/scenery.ts';
import type { Body } from './body.ts';
import { connect, type Connectivity } from './connectivity.ts';
import type { ConstraintSet } from './constraint-sets.ts';
import { normalised, settleEnd } from './ends.ts';
import { describeVertex, type RigidOverlay } from './overlay.ts';
import { faultOfConstraints, faultOfMotion, rowsOf } from './verify.ts';

export interface RigidProblem extends Problem {
  readonly family: 'rigid';
  /** How far a waypoint may be from a constraint. */
  readonly tolerance: number;
  /** These two are shared with every problem that `withEnds` derives. */
  readonly body: Body;
  readonly connectivity: Connectivity;
  /** The vertices that hold each end. An end may lie on none. */
  readonly holders: { readonly start: readonly number[]; readonly goal: readonly number[] };
  /** The names of the groups of nodes: the vertices, then motion that meets no set. */
  readonly groups: readonly string[];
  readonly overlay: RigidOverlay;
  withEnds(start: ArrayLike<number>, goal: ArrayLike<number>): RigidProblem;
}

export interface RigidParts {
  readonly body: Body;
  /** All that is drawn, whether or not it collides. */
  readonly solids: readonly Solid[];
  readonly sets: readonly ConstraintSet[];
  readonly start: ArrayLike<number>;
  readonly goal: ArrayLike<number>;
}

/** In steps across the whole problem. */
const USUAL_STEPS = 200;
const MOST_STEPS = 100_000;

const ROW_METRIC = new Metric(STATE_NAMES.map(() => false));

/** Refuses a step so small that a path would not fit in memory. */
export function checkedDelta(delta: number, { size }: Body): number {
  if (delta >= size / MOST_STEPS) return delta;
  const least = Number(((2 * size) / MOST_STEPS).toPrecision(1));
  throw new InputError(
    ['planner', 'delta'],
    `${delta} is too small for a problem of this size. Try ${least} or more.`,
  );
}

function checkedTolerance(given: SettingValue | undefined, delta: number, body: Body): number {
  if (given === undefined) return Math.max(body.tolerance, PROMISED.residual * delta);
  if (typeof given === 'number' && given > 0 && given <= delta) return given;
  throw new InputError(
    ['planner', 'tolerance'],
    `must be above 0 and at most delta, ${delta}, got ${given}.`,
  );
}

export function buildRigidProblem(header: ProblemHeader, parts: RigidParts): RigidProblem {
  const { body, solids, sets } = parts;
  const { low, high } = body.bounds;
  const delta = checkedDelta(Number(header.settings.delta ?? (body.size / USUAL_STEPS).toPrecision(1)), body);
  const tolerance = checkedTolerance(header.settings.tolerance, delta, body);
  const hints = [normalised(parts.start, 'start'), normalised(parts.goal, 'goal')];
  const connectivity = connect(sets, { body, tolerance, hints });
  const { vertices } = connectivity;
  const drawn = vertices.map((vertex) => describeVertex(vertex, sets, body));
  const scenery: Scenery = { solids, frameCount: 1, trace: { frame: 0, point: ORIGIN }, poses: writePose };

  const withEnds = (givenStart: ArrayLike<number>, givenGoal: ArrayLike<number>): RigidProblem => {
    const start = settleEnd(givenStart, 'start', { body, vertices, delta });
    const goal = settleEnd(givenGoal, 'goal', { body, vertices, delta });
    const holders = { start: start.holders, goal: goal.holders };
    const ends = { start: start.state, goal: goal.state };
    return {
      ...header,
      ...ends,
      family: 'rigid',
      variables: STATE_NAMES.map((name, i) => ({ name, min: low[i] ?? -1, max: high[i] ?? 1, angle: false })),
      delta,
      tolerance,
      dimension: Math.max(...drawn.map(({ dimension }) => dimension)),
      notes: [...start.notes, ...goal.notes],
      scenery,
      body,
      connectivity,
      holders,
      groups: [...vertices.map(({ label }) => label), 'Free motion'],
      overlay: { vertices: drawn, ...holders, size: body.size },
      verify({ points }, settings) {
        const rows = rowsOf(points);
        if (!rows) return { waypoint: 0, reason: `a path needs rows of ${STATE_NAMES.length} numbers` };
        const demands = {
          body,
          sets,
          vertices,
          ...ends,
          delta: Number(settings.delta ?? delta),
          tolerance: Number(settings.tolerance ?? tolerance),
        };
        const fault = faultOfMotion(rows, demands);
        return fault ?? (settings.constraints === 'ignored' ? null : faultOfConstraints(rows, demands));
      },
      length: ({ points }) => ROW_METRIC.pathLength(points),
      withSettings(settings) {
        if (Number(settings.tolerance ?? tolerance) === tolerance) return this;
        const own = {
          ...header,
          file: this.file,
          settings: { ...header.settings, tolerance: settings.tolerance },
        };
        return buildRigidProblem(own, { ...parts, start: givenStart, goal: givenGoal });
      },
      withEnds(newStart, newGoal) {
        // A result embeds the file, which must then repeat this query and not the first.
        const file = { ...header.file, start: Array.from(newStart), goal: Array.from(newGoal) };
        return { ...withEnds(newStart, newGoal), file };
      },
    };
  };
  return withEnds(parts.start, parts.goal);
}
