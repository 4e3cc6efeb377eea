import { WORLD } from '../../collision/shape.ts';
import type { Gradient } from '../../formula/derivative.ts';
import type { Graph, NodeId } from '../../formula/graph.ts';
import type { Scope } from '../../formula/scope.ts';
import { InputError, type FieldPath } from '../../input/error.ts';
import { Random } from '../../math/random.ts';
import type { Variable } from '../../problem/problem.ts';
import type { Band, Formula, Labelled, PlaceBand } from '../../problem/system.ts';
import { factorsOf, readFrames } from './joints.ts';
import { routeBetween } from './kinematics.ts';
import type { Crossing, Kinematics } from './model.ts';
import type { VanishTest } from './residuals.ts';
import type { MechanismFile, SiteEntry, TargetEntry, TaskEntry } from './schema.ts';
import { screwGradient, screwsOf } from './screws.ts';
import { compose, constantNodes, frameFrom, type SymbolicPose } from './transform.ts';
import { leverOf } from './usual-slopes.ts';
import { poseResiduals, readLeeway, type Leeway } from './within.ts';

/** A frame reached from a link, across the joint that closes a loop or by offsets. */
interface Site {
  readonly link: number;
  readonly crossings: readonly Crossing[];
  readonly offsets: readonly SymbolicPose[];
}

/** Two frames that coincide but for the leeway of `frame` within `target`. */
interface Closure extends Labelled {
  readonly frame: Site;
  readonly target: Site;
  readonly leeway: Leeway;
}

const PROBES = 6;
const NEGLIGIBLE = 1e-12;

export function readTarget(entry: TargetEntry = {}, field: FieldPath, scope: Scope): SymbolicPose[] {
  if (Array.isArray(entry)) return entry.flatMap((frame, i) => readTarget(frame, [...field, i], scope));
  const vector = (key: 'xyz' | 'rpy'): NodeId[] =>
    (entry[key] ?? [0, 0, 0]).map((text, i) => scope.number(text, [...field, key, i]));
  return [frameFrom(scope.graph, vector('xyz'), vector('rpy'))];
}

function readSite({ link, origin }: SiteEntry, field: FieldPath, kinematics: Kinematics): Site {
  return {
    link: kinematics.linkIndex(link, [...field, 'link']),
    crossings: [],
    offsets: [constantNodes(kinematics.graph, readFrames(origin))],
  };
}

/** `target` holds the factors of the target's pose in the world. */
export function readTask(
  task: TaskEntry,
  field: FieldPath,
  kinematics: Kinematics,
  target: readonly SymbolicPose[],
): Closure {
  return {
    field,
    label: task.name ? `task "${task.name}"` : `the task on link "${task.link}"`,
    frame: readSite(task, field, kinematics),
    target: { link: WORLD, crossings: [], offsets: target },
    leeway: readLeeway(task, field),
  };
}

/** Every loop and task: first the joints that close loops, then `loops`, then `tasks`. */
export function readClosures(file: MechanismFile, kinematics: Kinematics, scope: Scope): Closure[] {
  const closed = kinematics.closers.map((joint) => ({
    field: joint.field,
    label: `the loop that joint "${joint.name}" closes`,
    frame: { link: joint.parent, crossings: [{ joint, backwards: false }], offsets: [] },
    target: { link: joint.child, crossings: [], offsets: [] },
    leeway: readLeeway({}, joint.field),
  }));
  const loops = (file.loops ?? []).map((loop, i) => {
    const { name, from, to } = loop;
    if (from.link === to.link) throw new InputError(['loops', i], `both ends are on link "${to.link}".`);
    return {
      field: ['loops', i],
      label: name ? `loop "${name}"` : `the loop from "${from.link}" to "${to.link}"`,
      frame: readSite(from, ['loops', i, 'from'], kinematics),
      target: readSite(to, ['loops', i, 'to'], kinematics),
      leeway: readLeeway(loop, ['loops', i]),
    };
  });
  const tasks = (file.tasks ?? []).map((task, i) =>
    readTask(task, ['tasks', i], kinematics, readTarget(task.target, ['tasks', i, 'target'], scope)),
  );
  return [...closed, ...loops, ...tasks];
}

/**
 * Products of sines and cosines that vanish at a few random configurations vanish everywhere. Left in, such an
 * equation would be rounding noise, which scaling by its gradient blows up.
 */
function vanishTest(graph: Graph, variables: readonly Variable[]): VanishTest {
  const random = new Random(1);
  const probes = Array.from({ length: PROBES }, () =>
    variables.map(({ min, max }) => random.between(min, max)),
  );
  return (node) => {
    const parts = graph.reachable([node]);
    // A user's formula with a branch may be zero at the probes and not elsewhere.
    if (parts.some((part) => ['min', 'max', 'abs'].includes(graph.nodes[part].operation))) return false;
    return probes.every((probe) => {
      const sizes = graph.evaluate(parts, probe).map(Math.abs);
      return sizes[parts.length - 1] <= NEGLIGIBLE * sizes.reduce((a, b) => Math.max(a, b));
    });
  };
}

/** One row of a loop or task, with its gradient where only joints move it. */
interface Row extends PlaceBand {
  readonly gradient?: Gradient;
}

export function lowerClosure(
  { field, label, frame, target, leeway }: Closure,
  kinematics: Kinematics,
  variables: readonly Variable[],
  vanishes: VanishTest,
): Row[] {
  const { graph } = kinematics;
  // Joints between the world and the loop move both ends alike, and stay out of its equations.
  const { base } = routeBetween(kinematics, frame.link, target.link);
  const [actual, wanted] = [frame, target].map(({ link, crossings, offsets }) =>
    compose(
      graph,
      kinematics.pose(link, base),
      ...crossings.flatMap((crossing) => factorsOf(graph, crossing)),
      ...offsets,
    ),
  );
  const hasMovingTarget = graph.inputsOf(target.offsets.flat()).some((input) => input < variables.length);
  const routes = [frame, target].map(({ link, crossings }) => [
    ...routeBetween(kinematics, base, link).crossings,
    ...crossings,
  ]);
  const hasScrews = !hasMovingTarget && routes.flat().every(({ joint }) => joint.type !== 'ball');
  const sides = hasScrews ? routes.map((route) => screwsOf(kinematics, route, base)) : undefined;
  const lever = leverOf(graph, actual, wanted, variables);
  return poseResiduals(graph, actual, wanted, leeway, vanishes).map((residual) => {
    const { node, low, high, at } = residual;
    const gradient = sides && screwGradient(graph, residual, sides);
    return {
      field,
      label,
      node,
      low,
      high,
      measure: at ? 'position' : 'orientation',
      gradient,
      usualSlope: at ? lever : 1,
    };
  });
}

/** The equations and inequalities of the loops and tasks. */
export function lowerClosures(
  closures: readonly Closure[],
  kinematics: Kinematics,
  variables: readonly Variable[],
): { equations: Formula[]; bands: Band[]; gradients: Map<NodeId, Gradient> } {
  const vanishes = vanishTest(kinematics.graph, variables);
  const rows = closures.flatMap((closure) => lowerClosure(closure, kinematics, variables, vanishes));
  const isEquation = ({ low, high }: Row): boolean => low === 0 && high === 0;
  return {
    equations: rows
      .filter(isEquation)
      .map(({ field, label, node, usualSlope }) => ({ field, label, node, usualSlope })),
    bands: rows.filter((row) => !isEquation(row)),
    gradients: gradientsOf(rows),
  };
}

export function gradientsOf(rows: readonly Row[]): Map<NodeId, Gradient> {
  return new Map(rows.flatMap(({ node, gradient }) => (gradient ? [[node, gradient]] : [])));
}
