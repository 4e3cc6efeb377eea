import { WORLD, WORLD_NAME } from '../../collision/shape.ts';
import type { Graph } from '../../formula/graph.ts';
import { InputError } from '../../input/error.ts';
import { readDrives } from './drives.ts';
import { factorsOf, readGeometry } from './joints.ts';
import type { Crossing, Joint, Kinematics } from './model.ts';
import { Names } from './names.ts';
import type { MechanismFile } from './schema.ts';
import { compose, type SymbolicPose } from './transform.ts';

/** The link that a crossing leaves. */
export const sourceOf = ({ joint, backwards }: Crossing): number => (backwards ? joint.child : joint.parent);

/** The joints that, taken in order, join two links that are already connected. */
function findClosers(joints: readonly Joint[]): Joint[] {
  const merged = new Map<number, number>();
  const rootOf = (link: number): number => {
    const next = merged.get(link);
    return next === undefined ? link : rootOf(next);
  };
  return joints.filter(({ parent, child }) => {
    const [a, b] = [rootOf(parent), rootOf(child)];
    if (a !== b) merged.set(b, a);
    return a === b;
  });
}

/** The way from the world to each link that the joints reach. */
function findChains(tree: readonly Joint[]): Map<number, Crossing[]> {
  const chains = new Map<number, Crossing[]>([[WORLD, []]]);
  for (const [link, chain] of chains) {
    for (const joint of tree) {
      const backwards = joint.child === link;
      const next = backwards ? joint.parent : joint.child;
      if ((backwards || joint.parent === link) && !chains.has(next)) {
        chains.set(next, [...chain, { joint, backwards }]);
      }
    }
  }
  return chains;
}

function linkNames(links: MechanismFile['links']): Names {
  const taken = links.findIndex(({ name }) => name === WORLD_NAME);
  if (taken >= 0) {
    throw new InputError(
      ['links', taken, 'name'],
      '"world" is always there. List its shapes in the "world" field.',
    );
  }
  const names = new Names('link', links);
  names.add(WORLD_NAME, WORLD);
  return names;
}

export function readKinematics(file: Pick<MechanismFile, 'links' | 'joints'>, graph: Graph): Kinematics {
  const names = linkNames(file.links);
  const { variables, drives } = readDrives(file.joints);
  const joints = file.joints.map((entry, i): Joint => {
    const field = ['joints', i];
    const parent = names.indexOf(entry.parent, [...field, 'parent']);
    const child = names.indexOf(entry.child, [...field, 'child']);
    if (parent === child)
      throw new InputError(field, `joint "${entry.name}" joins "${entry.child}" to itself.`);
    const drive = drives[i];
    const value = drive
      ? graph.add(graph.scale(drive.multiplier, graph.input(drive.variable)), graph.constant(drive.offset))
      : graph.zero;
    const type = !entry.type || entry.type === 'continuous' ? 'revolute' : entry.type;
    return {
      name: entry.name,
      field,
      type,
      parent,
      child,
      drive,
      value,
      ...readGeometry(entry, field),
    };
  });

  const closers = findClosers(joints);
  const chains = findChains(joints.filter((joint) => !closers.includes(joint)));
  const loose = file.links.findIndex((_, link) => !chains.has(link));
  if (loose >= 0) {
    throw new InputError(['links', loose], `no joints connect link "${file.links[loose].name}" to "world".`);
  }

  const chain = (link: number): Crossing[] => chains.get(link) ?? [];
  const poses = new Map<string, SymbolicPose>();
  const pose = (link: number, base = WORLD): SymbolicPose => {
    const last = chain(link).at(-1);
    if (link === base || !last) return compose(graph);
    const key = `${link} ${base}`;
    const found = poses.get(key) ?? compose(graph, pose(sourceOf(last), base), ...factorsOf(graph, last));
    poses.set(key, found);
    return found;
  };
  return {
    graph,
    linkNames: file.links.map(({ name }) => name),
    joints,
    closers,
    variables,
    linkIndex: (name, field) => names.indexOf(name, field),
    chain,
    pose,
  };
}

/** The joints between two links, in order, and the link nearest the world on that way. */
export function routeBetween(
  kinematics: Kinematics,
  from: number,
  to: number,
): { crossings: Crossing[]; base: number } {
  const [up, down] = [kinematics.chain(from), kinematics.chain(to)];
  let shared = 0;
  while (shared < up.length && up[shared].joint === down[shared]?.joint) shared++;
  const climb = up.slice(shared).map(({ joint, backwards }) => ({ joint, backwards: !backwards }));
  return {
    crossings: [...climb.reverse(), ...down.slice(shared)],
    base: climb.length ? sourceOf(up[shared]) : from,
  };
}
