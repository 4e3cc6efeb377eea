import type { Shape } from '../collision/shape.ts';
import { compileFunction } from '../formula/compile.ts';
import { Graph } from '../formula/graph.ts';
import { Scope, type FormulaText } from '../formula/scope.ts';
import { InputError } from '../input/error.ts';
import { normalise } from '../math/arrays.ts';
import { IDENTITY, POSE_SIZE } from '../math/pose.ts';
import { cross, triple, type Vector3 } from '../math/vector3.ts';
import type { Problem } from '../problem/problem.ts';
import type { Scenery } from '../problem/scenery.ts';
import type { ConstraintSystem } from '../problem/system.ts';
import type { ViewField } from '../problem/view-field.ts';

/** A manipulator drawn from the positions of its joints. */
export interface Linkage extends Scenery {
  /** The variables that are the tip's coordinates, if they are plain variables. */
  readonly tipVariables: readonly number[];
}

type Skeleton = Required<Pick<ViewField, 'joints'>> & Pick<ViewField, 'links' | 'tip'>;

const PLATE_COLOR = '#d3dbe4';
/** In typical link lengths. */
const THICKNESS = { joint: 0.075, link: 0.04, plate: 0.004 };

/** Takes variables such as x1, y1, z1 for points, and an equation between two of them for a link. */
function guessSkeleton({ variables, equations, graph }: ConstraintSystem): Skeleton | null {
  const names = variables.map(({ name }) => name);
  const joints = names
    .filter((name) => name.startsWith('x'))
    .map((name) => [name, `y${name.slice(1)}`, `z${name.slice(1)}`].filter((other) => names.includes(other)))
    .filter((point) => point.length > 1);
  if (joints.length < 2 || names.length <= 3) return null;
  const jointOf = new Map(
    joints.flatMap((point, joint) => point.map((name) => [names.indexOf(name), joint])),
  );
  const involved = equations
    .map(({ node }) => graph.inputsOf([node]))
    .filter((inputs) => inputs.length > 1)
    .map((inputs) => [...new Set(inputs.flatMap((input) => jointOf.get(input) ?? []))]);
  const links = [
    ...new Map(involved.filter(({ length }) => length === 2).map((link) => [link.join(), link])).values(),
  ];
  const isHinged = involved.some((points) => points.length === 1 && points[0] === 0);
  const base = isHinged ? [[joints.length, 0]] : [];
  return {
    joints: isHinged ? [...joints, [0, 0]] : joints,
    links: [...base, ...links],
    tip: joints.length - 1,
  };
}

function triangles(links: readonly number[][]): number[][] {
  const neighbours = new Map<number, number[]>();
  for (const [a, b] of links.map((link) => link.toSorted((x, y) => x - y))) {
    neighbours.set(a, [...(neighbours.get(a) ?? []), b]);
  }
  return [...neighbours].flatMap(([a, later]) =>
    later.flatMap((b) => later.filter((c) => neighbours.get(b)?.includes(c)).map((c) => [a, b, c])),
  );
}

function writePose(
  out: Float64Array,
  frame: number,
  columns: ArrayLike<number>[],
  origin: ArrayLike<number>,
): void {
  for (let row = 0; row < 3; row++) {
    for (let column = 0; column < 3; column++)
      out[frame * POSE_SIZE + 3 * row + column] = columns[column][row];
    out[frame * POSE_SIZE + 9 + row] = origin[row];
  }
}

function unitCross(a: ArrayLike<number>, b: ArrayLike<number>): number[] {
  const product = [...cross(a, b)];
  return normalise(product) ? product : [1, 0, 0];
}

/** A frame per joint, link and plate. Those of links and plates also stretch a shape of unit size. */
function poser(
  locate: (state: Float64Array) => Vector3[],
  links: number[][],
  plates: number[][],
): Scenery['poses'] {
  return (state, out) => {
    const points = locate(state);
    const from = (a: number, b: number): Vector3 => triple((i) => points[b][i] - points[a][i]);
    let frame = 0;
    for (const point of points) {
      out.set(IDENTITY, frame * POSE_SIZE);
      out.set(point, frame++ * POSE_SIZE + 9);
    }
    for (const [a, b] of links) {
      const along = from(a, b);
      const side = unitCross([0, 0, 1], along);
      writePose(
        out,
        frame++,
        [side, unitCross(along, side), along],
        triple((i) => points[a][i] + along[i] / 2),
      );
    }
    for (const [a, b, c] of plates) {
      writePose(out, frame++, [from(a, b), from(a, c), unitCross(from(a, b), from(a, c))], points[a]);
    }
  };
}

/** The manipulator that the file's `view` declares, or one guessed from the variables' names. */
export function buildLinkage(
  problem: Problem,
  system: ConstraintSystem | undefined,
  view: ViewField,
): Linkage | null {
  const skeleton = view.joints ? { ...view, joints: view.joints } : system && guessSkeleton(system);
  if (!skeleton) return null;
  const { joints, links = joints.slice(1).map((_, i) => [i, i + 1]), tip = joints.length - 1 } = skeleton;
  const reason = `there are ${joints.length} joints, counted from 0.`;
  const badLink = links.findIndex((link) => link.some((joint) => joint >= joints.length));
  if (badLink >= 0) throw new InputError(['view', 'links', badLink], reason);
  if (tip >= joints.length) throw new InputError(['view', 'tip'], reason);

  const graph = new Graph();
  const names = problem.variables.map(({ name }) => name);
  const scope = new Scope(graph, names, view.joints && (problem.file.define as Record<string, FormulaText>));
  const nodes = joints.map((joint, j) =>
    triple((i) => scope.number(joint[i] ?? 0, ['view', 'joints', j, i])),
  );
  const { input, output, run } = compileFunction(graph, names.length, nodes.flat());
  const locate = (state: Float64Array): Vector3[] => {
    input.set(state);
    run();
    return joints.map((_, joint) => triple((i) => output[3 * joint + i] || 0));
  };

  const points = locate(problem.start);
  const lengths = links.map(([a, b]) => Math.hypot(...triple((i) => points[b][i] - points[a][i])));
  const unit = lengths.sort((a, b) => a - b)[lengths.length >> 1] || 20 * problem.delta;
  const plates = triangles(links);
  const corners = [-1, 1].flatMap((side) =>
    [0, 1, 2].map((corner) =>
      triple((i) => (i < 2 ? Number(corner === i + 1) : side * THICKNESS.plate * unit)),
    ),
  );
  const shapes = [
    ...joints.map((): Shape => ({ type: 'sphere', radius: THICKNESS.joint * unit })),
    ...links.map((): Shape => ({ type: 'cylinder', radius: THICKNESS.link * unit, length: 1 })),
    ...plates.map((): Shape => ({ type: 'hull', points: corners })),
  ];
  const coordinates = nodes[tip].slice(0, joints[tip].length).map((node) => graph.nodes[node]);
  return {
    solids: shapes.map((shape, frame) => ({
      name: '',
      shape,
      frame,
      pose: IDENTITY,
      field: ['view'],
      color: shape.type === 'hull' ? PLATE_COLOR : undefined,
    })),
    frameCount: shapes.length,
    trace: { frame: tip, point: [0, 0, 0] },
    poses: poser(locate, links, plates),
    tipVariables: coordinates.every(({ operation }) => operation === 'input')
      ? coordinates.map(({ value }) => value)
      : [],
  };
}
