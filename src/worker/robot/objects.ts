// Finding a place for a new body: in the hand, or in the world.
import { WORLD } from '../../engine/collision/shape.ts';
import { nameOf } from '../../engine/files/paths.ts';
import { InputError } from '../../engine/input/error.ts';
import { leastBy } from '../../engine/math/arrays.ts';
import { composePoses, IDENTITY, invertPose, poseFrom } from '../../engine/math/pose.ts';
import { dot, plus, triple, vectorAt } from '../../engine/math/vector3.ts';
import type { Outline } from '../../engine/problem/scenery.ts';
import { extentOf, longestSide, solidExtent } from '../../engine/view/extent.ts';
import { applied, loadAtStart, type Bench } from './fitting.ts';
import { HELD_JOINT, type Edit } from './protocol.ts';
import { tidyFrame } from './stops.ts';
import { DIRECTIONS, uprightTurn } from './templates.ts';

/** In sizes of the robot. */
const HELD = { radius: 0.03, length: 0.11 };
/** A mesh this many times the robot's size is taken to be in millimetres. */
const MILLIMETRES = 20;

const short = (value: number): number => Number(value.toPrecision(2));

/** The links beyond the last joint that moves a link, and the link before that joint. */
function gripperOf({ joints }: Outline, hand: string): { links: string[]; wrist: string } {
  let joint = joints.find(({ child }) => child === hand);
  for (let left = joints.length; left > 0 && joint && !joint.variables.length; left--) {
    const { parent } = joint;
    joint = joints.find(({ child }) => child === parent);
  }
  const links = new Set([joint?.child ?? hand]);
  for (const link of links) for (const { parent, child } of joints) if (parent === link) links.add(child);
  return { links: [...links], wrist: joint?.parent ?? hand };
}

/** A cup-sized cylinder, upright at the start, between the fingers or else just beyond the hand. */
export function holdObject({ poser }: Bench): Edit[] {
  const { outline, scenery, hand, size, geometric } = poser;
  const parent = poser.linkOf(hand);
  const { links, wrist } = gripperOf(outline, parent);
  const linkPose = (link: string): readonly number[] =>
    poser.poseOf(geometric.start, { frame: poser.frameOf(link), origin: IDENTITY });
  const inHand = (link: string): readonly number[] =>
    composePoses(invertPose(linkPose(parent)), linkPose(link));
  const corners = scenery.solids
    .filter((solid) => links.includes(poser.linkOf(solid)))
    .map((solid) =>
      solidExtent(
        { ...solid, frame: WORLD, pose: composePoses(inHand(poser.linkOf(solid)), solid.pose) },
        new Float32Array(),
      ),
    )
    .flatMap(({ low, high }) => [low, high]);
  const point = vectorAt(hand.origin, 9);
  const back = plus(vectorAt(inHand(wrist), 9), point, -1);
  const outwards = leastBy(DIRECTIONS, (way) => dot(way, back));
  const { low, high } = extentOf(point, ...corners);
  const beyond = Math.max(dot(low, outwards), dot(high, outwards)) - dot(point, outwards);
  const [radius, length] = [short(HELD.radius * size), short(HELD.length * size)];
  const turn = uprightTurn(linkPose(parent));
  const depth = Math.abs(dot(outwards, [turn[2], turn[5], turn[8]])) > 0.5 ? length / 2 : radius;
  const hasFingers = outline.joints.some(
    ({ parent: from, variables }) => links.includes(from) && variables.length,
  );
  const centre = plus(point, outwards, beyond + depth - (hasFingers ? radius : 0));
  const name = outline.links.includes('object') ? 'held object' : 'object';
  return [
    {
      path: ['links', -1],
      value: { name, color: '#2f9e8f', shapes: [{ type: 'cylinder', radius, length }] },
    },
    {
      path: ['joints', -1],
      value: {
        name: HELD_JOINT,
        type: 'fixed',
        parent,
        child: name,
        origin: tidyFrame(poser, composePoses(poseFrom(centre), turn)),
      },
    },
    { path: ['collision', 'skip', -1], value: [name, links] },
    // Otherwise the handle might move to the new link.
    ...(poser.file.trace
      ? []
      : [{ path: ['trace'], value: { link: parent, ...tidyFrame(poser, hand.origin) } }]),
  ];
}

/** A mesh stays where it was modelled if that is clear of the robot, and else stands on the ground nearby. */
async function placeMesh({ poser, load }: Bench, earlier: readonly Edit[], file: string): Promise<Edit> {
  const { size } = poser;
  const entry = { name: nameOf(file).replace(/\.[^.]*$/, ''), type: 'mesh', file };
  const adding = (fields: object): Edit => ({ path: ['world', -1], value: { ...entry, ...fields } });
  const drawn = await loadAtStart(load, applied(poser.file, [...earlier, adding({ collide: false })]));
  const index = (drawn.file.world?.length ?? 0) - 1;
  const parts = drawn.scenery.solids.filter(({ field }) => field[0] === 'world' && field[1] === index);
  const box = extentOf(
    ...parts.map((solid) => solidExtent(solid, new Float32Array())).flatMap(({ low, high }) => [low, high]),
  );
  const scale = longestSide(box) > MILLIMETRES * size ? 0.001 : 1;
  const middle = triple((i) => scale * (i < 2 ? (box.low[i] + box.high[i]) / 2 : box.low[i]));
  const around = [0.55, 0.9, 1.5].flatMap((reach) =>
    [0, 1, -1, 2].map((quarter) => {
      const away = reach * size + (reach > 0.6 ? (scale * longestSide(box)) / 2 : 0);
      const spot = [Math.cos((quarter * Math.PI) / 2), Math.sin((quarter * Math.PI) / 2), 0];
      return { xyz: triple((i) => Number((away * spot[i] - middle[i]).toFixed(3)) + 0) };
    }),
  );
  const ringsTheBase = [0, 1].every((i) => box.low[i] <= 0 && box.high[i] >= 0);
  let refusal: unknown;
  for (const place of ringsTheBase ? around : [{}, ...around]) {
    const edit = adding({ ...(scale !== 1 && { scale }), ...place });
    refusal = await load(applied(poser.file, [...earlier, edit])).then(
      () => null,
      (error: unknown) => error,
    );
    if (!refusal) return edit;
    if (!(refusal instanceof InputError)) break;
  }
  throw refusal;
}

export async function placeMeshes(bench: Bench, files: readonly string[]): Promise<Edit[]> {
  const edits: Edit[] = [];
  for (const file of files) edits.push(await placeMesh(bench, edits, file));
  return edits;
}
