import type { SolidPair } from '../../collision/hierarchy.ts';
import { WORLD, WORLD_NAME, type Solid } from '../../collision/shape.ts';
import { InputError, type FieldPath } from '../../input/error.ts';
import { routeBetween } from './kinematics.ts';
import type { Kinematics } from './model.ts';
import { unknownName } from './names.ts';
import type { MechanismFile } from './schema.ts';

const MOST_PAIRS = 100_000;

type PairTest = (a: Solid, b: Solid) => boolean;

/** Tells whether a pair is in the file's list, where a name stands for a link, the world or the shapes so named. */
function listedIn(key: 'skip' | 'only', file: MechanismFile, solids: readonly Solid[]): PairTest {
  const linkName = ({ frame }: Solid): string => file.links[frame]?.name ?? WORLD_NAME;
  const known = [
    ...new Set([...file.links.map(({ name }) => name), WORLD_NAME, ...solids.map(({ name }) => name)]),
  ];
  const named = (entry: string | string[], field: FieldPath): Set<Solid> => {
    const names = [entry].flat();
    const unknown = names.find((name) => !known.includes(name));
    if (unknown !== undefined) throw unknownName('link or shape', unknown, known, field);
    return new Set(solids.filter((solid) => names.includes(solid.name) || names.includes(linkName(solid))));
  };
  const listed = (file.collision?.[key] ?? []).map((pair, i) =>
    pair.map((entry, side) => named(entry, ['collision', key, i, side])),
  );
  return (a, b) =>
    listed.some(([first, second]) => (first.has(a) && second.has(b)) || (first.has(b) && second.has(a)));
}

function canMoveApart(kinematics: Kinematics, a: number, b: number): boolean {
  return routeBetween(kinematics, a, b).crossings.some(({ joint }) => joint.drive);
}

/** Links that a joint or a loop holds together overlap there by design. The world is no link's neighbour. */
function areNeighbours(file: MechanismFile, a: number, b: number): boolean {
  if (a === WORLD || b === WORLD) return false;
  const joins = (...ends: string[]): boolean =>
    ends.includes(file.links[a].name) && ends.includes(file.links[b].name);
  return (
    file.joints.some(({ parent, child }) => joins(parent, child)) ||
    (file.loops ?? []).some(({ from, to }) => joins(from.link, to.link))
  );
}

/** The pairs of solids to test, grouped by their two frames. The second frame is the one nearer the world. */
export function pairGroups(
  file: MechanismFile,
  kinematics: Kinematics,
  solids: readonly Solid[],
  colliding: readonly Solid[],
  isExempt: (a: number, b: number) => boolean = () => false,
): SolidPair[][] {
  const { only, self = true } = file.collision ?? {};
  const isSkipped = listedIn('skip', file, solids);
  const isChosen = only ? listedIn('only', file, solids) : () => true;
  const isTested = (a: number, b: number): boolean =>
    !isExempt(a, b) &&
    canMoveApart(kinematics, a, b) &&
    (self || !canMoveApart(kinematics, WORLD, a) || !canMoveApart(kinematics, WORLD, b)) &&
    (only !== undefined || !areNeighbours(file, a, b));
  const bodies = [...new Set(colliding.map(({ frame }) => frame))]
    .sort((a, b) => kinematics.chain(a).length - kinematics.chain(b).length)
    .map((frame) => colliding.filter((solid) => solid.frame === frame));

  const groups: SolidPair[][] = [];
  let count = 0;
  bodies.forEach((seconds, i) => {
    for (const firsts of bodies.slice(i + 1)) {
      if (!isTested(firsts[0].frame, seconds[0].frame)) continue;
      const pairs = firsts.flatMap((a) =>
        seconds.filter((b) => isChosen(a, b) && !isSkipped(a, b)).map((b): SolidPair => [a, b]),
      );
      if (pairs.length) groups.push(pairs);
      count += pairs.length;
      if (count > MOST_PAIRS) {
        const cure = 'Use fewer shapes, or list pairs under "skip" or "only".';
        throw new InputError(['collision'], `more than ${MOST_PAIRS} pairs of shapes can collide. ${cure}`);
      }
    }
  });
  return groups;
}
