import { WORLD, WORLD_NAME } from '../../engine/collision/shape.ts';
import { readFrames } from '../../engine/kinds/mechanism/joints.ts';
import type { FramesEntry, TaskEntry } from '../../engine/kinds/mechanism/schema.ts';
import { readLeeway } from '../../engine/kinds/mechanism/within.ts';
import type { Outline } from '../../engine/problem/scenery.ts';
import type { Poser } from './poser.ts';
import type { Dial, Guide, Rig, Site } from './protocol.ts';
import { isPlain, readStops, siteOf } from './stops.ts';

const MOST_GUIDES = 16;
const MIRRORS = [
  [/left/, 'right'],
  [/right/, 'left'],
  [/Left/, 'Right'],
  [/Right/, 'Left'],
  [/(?<=^|[_ -])l(?=$|[_ -])/, 'r'],
  [/(?<=^|[_ -])r(?=$|[_ -])/, 'l'],
] as const;

/** Each limb to its end, and then the next. */
function fromBaseOutwards(joints: Outline['joints']): Outline['joints'] {
  const ordered = new Set<Outline['joints'][number]>();
  const visit = (link: string): void => {
    for (const joint of joints) {
      if (joint.parent !== link || ordered.has(joint)) continue;
      ordered.add(joint);
      visit(joint.child);
    }
  };
  visit(WORLD_NAME);
  return [...new Set([...ordered, ...joints])];
}

function dialsOf({ outline, geometric: { variables }, problem }: Poser): Dial[] {
  const jointOf = new Map(outline.joints.flatMap((joint) => joint.variables.map((name) => [name, joint])));
  const moving = variables.map(({ name, min, max, angle }, variable): Dial => {
    const joint = jointOf.get(name);
    const isAngle = angle || (joint !== undefined && joint.type !== 'prismatic');
    return { name, joint: joint?.whole ?? joint?.name, isAngle, wraps: angle, range: [min, max], variable };
  });
  const still = Object.entries(problem.held ?? {}).flatMap(([name, held]): Dial[] => {
    const joint = jointOf.get(name);
    if (!joint || joint.mimics) return [];
    const { min = -Math.PI, max = Math.PI, type } = joint;
    return [
      {
        name,
        joint: joint.whole ?? joint.name,
        isAngle: type !== 'prismatic',
        wraps: joint.min === undefined,
        range: [min, max],
        variable: { held },
      },
    ];
  });
  // In one order whichever move. Some exporters list a robot's joints from the hand inwards.
  const joints = problem.file.robot ? fromBaseOutwards(outline.joints) : outline.joints;
  const names = [...joints.flatMap((joint) => joint.variables), ...variables.map(({ name }) => name)];
  return [...moving, ...still].sort((a, b) => names.indexOf(a.name) - names.indexOf(b.name));
}

function guideOf(entry: Pick<TaskEntry, 'free' | 'within'>, site: Site, target: Site): Guide {
  const { free, ranges } = readLeeway(entry, []);
  return {
    site,
    target,
    room: (['x', 'y', 'z'] as const).map((axis) => ranges[axis] ?? (free.includes(axis) ? null : [0, 0])),
    tilt: ranges.tilt?.[1] ?? null,
  };
}

/** Tasks, and the loops that have names: the others are a mechanism's own pins, which its links show. */
function guidesOf(poser: Poser): Guide[] {
  const { tasks = [], loops = [], goals = [], via = [] } = poser.file;
  const regions = [...goals, ...via].flatMap((place) => place.tasks ?? []).filter(({ within }) => within);
  return [
    ...[...tasks, ...regions]
      .filter(isPlain)
      .map((task) =>
        guideOf(task, siteOf(poser, task), { frame: WORLD, origin: readFrames(task.target as FramesEntry) }),
      ),
    ...loops
      .filter(({ name }) => name)
      .map((loop) => guideOf(loop, siteOf(poser, loop.from), siteOf(poser, loop.to))),
  ].slice(0, MOST_GUIDES);
}

/** The same link on the other side, or else the end of another branch. */
function otherHand({ outline: { links, joints } }: Poser, hand: string): string {
  const mirrored = MIRRORS.map(([side, other]) => hand.replace(side, other));
  const leaves = links.filter((link) => !joints.some(({ parent }) => parent === link));
  return [...mirrored, ...leaves.reverse()].find((link) => link !== hand && links.includes(link)) ?? hand;
}

export function describeRig(poser: Poser, path?: Float64Array): Rig {
  const { outline, hand, size, problem, geometric } = poser;
  return {
    links: outline.links,
    dials: dialsOf(poser),
    groups: Object.keys(outline.groups),
    namedPoses: Object.keys(outline.poses).filter((pose) =>
      geometric.variables.some(({ name }) => Object.hasOwn(outline.poses[pose], name)),
    ),
    stops: readStops(poser, path),
    takesPlaces: problem === geometric,
    hands: [poser.linkOf(hand), otherHand(poser, poser.linkOf(hand))],
    freedom: poser.freedom(hand).coordinates,
    knowsSpeeds: geometric.variables.every(({ name }) =>
      outline.joints.some(({ variables, rateLimit }) => rateLimit && variables.includes(name)),
    ),
    guides: guidesOf(poser),
    size,
  };
}
