import { WORLD, type Solid } from '../../collision/shape.ts';
import { Graph, type NodeId } from '../../formula/graph.ts';
import { checkName, Scope } from '../../formula/scope.ts';
import { InputError, type FieldPath } from '../../input/error.ts';
import type { Vector3 } from '../../math/vector3.ts';
import type { Assets } from '../../problem/assets.ts';
import type { BodyChecker } from '../../problem/bodies.ts';
import { lowerConstraints, lowerCost, lowerObstacles, lowerVariables } from '../../problem/lower.ts';
import type { Variable } from '../../problem/problem.ts';
import type { Scenery } from '../../problem/scenery.ts';
import type { ConstraintSystem } from '../../problem/system.ts';
import { MechanismBodies } from './bodies.ts';
import { compileFrames, placeFrames } from './frames.ts';
import { readKinematics } from './kinematics.ts';
import { bodyLandmarks } from './landmarks.ts';
import { lowerClosures, readClosures } from './loop-closures.ts';
import type { Kinematics, LinkPoint } from './model.ts';
import { PairRules } from './pair-rules.ts';
import { placeholderShapes } from './placeholder-shapes.ts';
import { placeReader } from './places.ts';
import { robotExemptions } from './robot-pairs.ts';
import { MechanismSolids } from './scene.ts';
import type { MechanismFile } from './schema.ts';
import { readSolids } from './solids.ts';
import { toolPoint } from './tool-point.ts';
import { constantNodes, placePoint, type SymbolicVector } from './transform.ts';

const MOST_LANDMARKS = 3;

interface Mechanism {
  readonly kinematics: Kinematics;
  readonly scope: Scope;
  readonly system: ConstraintSystem;
  readonly scenery: Scenery;
  readonly notes: readonly string[];
  /** The solids to draw and the bodies to test, with these shapes in place of the file's `world`. */
  furnish(world: MechanismFile['world']): { solids: Solid[]; bodies: BodyChecker | undefined };
}

function readPoint(
  kinematics: Kinematics,
  entry: { link: string; xyz?: Vector3 },
  field: FieldPath,
): LinkPoint {
  return { frame: kinematics.linkIndex(entry.link, [...field, 'link']), point: entry.xyz ?? [0, 0, 0] };
}

function positionIn(kinematics: Kinematics, { frame, point }: LinkPoint): SymbolicVector {
  const { graph } = kinematics;
  return placePoint(graph, kinematics.pose(frame), constantNodes(graph, point));
}

/** Formulas know every joint that moves or is held, every free variable and the coordinates of every point. */
function scopeOf(file: MechanismFile, kinematics: Kinematics, free: readonly Variable[]): Scope {
  const { graph, joints, variables } = kinematics;
  const nodes = new Map([
    ...variables.map(({ name }, i) => [name, graph.input(i)] as const),
    ...joints
      .filter(({ drive, type }) => drive && type !== 'ball')
      .map(({ name, value }) => [name, value] as const),
    ...[...(file.constants ?? [])].map(([name, value]) => [name, graph.constant(value)] as const),
  ]);
  const declare = (name: string, node: NodeId, field: FieldPath): void => {
    if (nodes.has(name)) throw new InputError(field, `the name "${name}" is already taken.`);
    nodes.set(name, node);
  };
  free.forEach(({ name }, i) => declare(name, graph.input(variables.length + i), ['variables', i, 'name']));
  file.points?.forEach((entry, i) => {
    const field = ['points', i, 'name'];
    checkName(entry.name, field);
    const position = positionIn(kinematics, readPoint(kinematics, entry, ['points', i]));
    position.forEach((node, axis) => declare(`${entry.name}.${'xyz'[axis]}`, node, field));
  });
  return new Scope(graph, nodes, file.define);
}

export function lowerMechanism(file: MechanismFile, assets?: Assets): Mechanism {
  const graph = new Graph();
  const kinematics = readKinematics(file, graph);
  const free = lowerVariables(file.variables ?? []);
  const variables = [...kinematics.variables, ...free];
  if (!kinematics.variables.length) throw new InputError(['joints'], 'all are fixed, so nothing can move.');
  const scope = scopeOf(file, kinematics, free);
  scope.checkDefinitions();

  const { solids, colliding } = readSolids(file, assets?.meshes);
  const frames = compileFrames(kinematics);
  const exemptions = assets?.robot && robotExemptions(file, assets.robot, kinematics, colliding, frames);
  const rules = new PairRules(file, kinematics, exemptions?.isExempt);
  rules.checkNames(solids);
  const [world, onLinks] = [true, false].map((still) =>
    colliding.filter(({ frame }) => (frame === WORLD) === still),
  );
  const mechanism = new MechanismSolids(kinematics, rules, onLinks, frames, {
    margin: file.collision?.margin ?? 0,
    mayRest: !file.dynamics,
  });
  const scene = mechanism.among(world);
  const points = (file.points ?? []).map((entry, i) => readPoint(kinematics, entry, ['points', i]));
  const landmarks = [...bodyLandmarks(kinematics, scene?.exposed() ?? []), ...points].slice(
    0,
    MOST_LANDMARKS,
  );
  const lastLink: LinkPoint = { frame: file.links.length - 1, point: [0, 0, 0] };
  const trace = file.trace
    ? readPoint(kinematics, file.trace, ['trace'])
    : ((assets?.robot && toolPoint(kinematics, onLinks)) ?? landmarks[0] ?? lastLink);

  const closures = lowerClosures(readClosures(file, kinematics, scope), kinematics, variables);
  const constraints = lowerConstraints(scope, file.constraints);
  const system: ConstraintSystem = {
    graph,
    variables,
    ...closures,
    equations: [...closures.equations, ...constraints.equations],
    bands: [...closures.bands, ...constraints.bands],
    ...lowerObstacles(scope, variables, file.obstacles),
    cost: lowerCost(scope, file.cost),
    readPlace: placeReader(kinematics, scope, variables),
    bodies: scene && new MechanismBodies(scene),
    landmarks: landmarks.length ? landmarks.map((point) => positionIn(kinematics, point)) : undefined,
  };
  const scenery: Scenery = {
    solids: [...solids, ...placeholderShapes(file, kinematics, [...points, trace])],
    frameCount: file.links.length,
    trace,
    poses(state, out) {
      placeFrames(frames, state);
      out.set(frames.output);
    },
  };
  const furnish: Mechanism['furnish'] = (shapes) => {
    const added = readSolids({ ...file, links: [], world: shapes }, assets?.meshes);
    const all = [...scenery.solids.filter(({ field }) => field[0] !== 'world'), ...added.solids];
    rules.checkNames(all);
    const changed = mechanism.among(added.colliding);
    return { solids: all, bodies: changed && new MechanismBodies(changed) };
  };
  return { kinematics, scope, system, scenery, notes: exemptions?.notes ?? [], furnish };
}
