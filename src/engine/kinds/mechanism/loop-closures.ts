import { WORLD } from '../../collision/shape.ts';
import type { Gradient } from '../../formula/derivative.ts';
import type { Graph, NodeId } from '../../formula/graph.ts';
import type { Scope } from '../../formula/scope.ts';
import { InputError, type FieldPath } from '../../input/error.ts';
import { Random } from '../../math/random.ts';
import type { Variable } from '../../problem/problem.ts';
import type { Formula, Labelled } from '../../problem/system.ts';
import { factorsOf, readFrames } from './joints.ts';
import { routeBetween } from './kinematics.ts';
import type { Crossing, Kinematics } from './model.ts';
import { poseResiduals, type VanishTest } from './residuals.ts';
import type { Coordinate, MechanismFile, SiteEntry, TargetEntry } from './schema.ts';
import { screwGradient, screwsOf } from './screws.ts';
import { compose, constantNodes, frameFrom, type SymbolicPose } from './transform.ts';

/** A frame reached from a link, across the joint that closes a loop or by offsets. */
interface Site {
  readonly link: number;
  readonly crossings: readonly Crossing[];
  readonly offsets: readonly SymbolicPose[];
}

/** Two frames that coincide but for the free coordinates of `frame` within `target`. */
interface Closure extends Labelled {
  readonly frame: Site;
  readonly target: Site;
  readonly free: readonly Coordinate[];
}

const PROBES = 6;
const NEGLIGIBLE = 1e-12;

function readTarget(entry: TargetEntry = {}, field: FieldPath, scope: Scope): SymbolicPose[] {
  if (Array.isArray(entry)) return entry.flatMap((frame, i) => readTarget(frame, [...field, i], scope));
  const vector = (key: 'xyz' | 'rpy'): NodeId[] =>
    (entry[key] ?? [0, 0, 0]).map((text, i) => scope.number(text, [...field, key, i]));
  return [frameFrom(scope.graph, vector('xyz'), vector('rpy'))];
}

/** Every loop and task: first the joints that close loops, then `loops`, then `tasks`. */
export function readClosures(file: MechanismFile, kinematics: Kinematics, scope: Scope): Closure[] {
  const { graph } = kinematics;
  const site = ({ link, origin }: SiteEntry, field: FieldPath): Site => ({
    link: kinematics.linkIndex(link, [...field, 'link']),
    crossings: [],
    offsets: [constantNodes(graph, readFrames(origin))],
  });
  const closed = kinematics.closers.map((joint) => ({
    field: joint.field,
    label: `the loop that joint "${joint.name}" closes`,
    frame: { link: joint.parent, crossings: [{ joint, backwards: false }], offsets: [] },
    target: { link: joint.child, crossings: [], offsets: [] },
    free: [],
  }));
  const loops = (file.loops ?? []).map(({ name, from, to, free = [] }, i) => {
    if (from.link === to.link) throw new InputError(['loops', i], `both ends are on link "${to.link}".`);
    return {
      field: ['loops', i],
      label: name ? `loop "${name}"` : `the loop from "${from.link}" to "${to.link}"`,
      frame: site(from, ['loops', i, 'from']),
      target: site(to, ['loops', i, 'to']),
      free,
    };
  });
  const tasks = (file.tasks ?? []).map((task, i) => ({
    field: ['tasks', i],
    label: task.name ? `task "${task.name}"` : `the task on link "${task.link}"`,
    frame: site(task, ['tasks', i]),
    target: { link: WORLD, crossings: [], offsets: readTarget(task.target, ['tasks', i, 'target'], scope) },
    free: task.free ?? [],
  }));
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

/** The equations of the loops and tasks, and the gradients of those that only joints move. */
export function lowerClosures(
  closures: readonly Closure[],
  kinematics: Kinematics,
  variables: readonly Variable[],
): { equations: Formula[]; gradients: Map<NodeId, Gradient> } {
  const { graph } = kinematics;
  const vanishes = vanishTest(graph, variables);
  const gradients = new Map<NodeId, Gradient>();
  const equations = closures.flatMap(({ field, label, frame, target, free }) => {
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
    const residuals = poseResiduals(graph, actual, wanted, free, vanishes);
    if (!graph.inputsOf(target.offsets.flat()).length) {
      const sides = [frame, target].map(({ link, crossings }) =>
        screwsOf(kinematics, [...routeBetween(kinematics, base, link).crossings, ...crossings], base),
      );
      for (const residual of residuals) gradients.set(residual.node, screwGradient(graph, residual, sides));
    }
    return residuals.map(({ node }) => ({ field, label, node }));
  });
  return { equations, gradients };
}
