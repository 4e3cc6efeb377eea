// Which pairs of a robot's links need no test.
import { boundsOf, Collider } from '../../collision/collider.ts';
import { CollisionScene } from '../../collision/scene.ts';
import { WORLD, type Solid } from '../../collision/shape.ts';
import type { CompiledFunction } from '../../formula/compile.ts';
import { POSE_SIZE, transformPoint } from '../../math/pose.ts';
import { Random } from '../../math/random.ts';
import { minus, norm, vectorAt, type Vector3 } from '../../math/vector3.ts';
import type { Robot } from '../../robots/model.ts';
import { routeBetween } from './kinematics.ts';
import type { Kinematics } from './model.ts';
import type { MechanismFile } from './schema.ts';

/** A pair touches in nearly every pose if it is apart in at most this many of so many. */
const POSES = 100;
const MOST_APART = 5;
const MOST_LISTED = 12;
/** Solids that all but touch count as touching. */
const BALL_SLACK = 1.001;

type LinkPair = readonly [number, number];

export interface Exemptions {
  isExempt(a: number, b: number): boolean;
  readonly notes: string[];
}

/** The joints between two links that can move, in the robot's file if not in this problem. A loop's is one too. */
function jointCounter(file: MechanismFile, kinematics: Kinematics): (a: number, b: number) => number {
  const counted = new Set(
    kinematics.joints.filter((_, i) => {
      const { type, held, partial } = file.joints[i];
      return (type !== 'fixed' || held) && !partial;
    }),
  );
  const wholes = new Map(file.joints.map(({ name, whole = name }) => [name, whole]));
  const inTree = (a: number, b: number): number => {
    const { crossings, base } = routeBetween(kinematics, a, b);
    const names = crossings.filter(({ joint }) => counted.has(joint)).map(({ joint }) => joint.name);
    // A planar or floating joint is one to the link that it hangs from, but does not tie a loose part to a table.
    return base === a || base === b ? new Set(names.map((name) => wholes.get(name))).size : names.length;
  };
  const bodyOf = (link: number): unknown =>
    kinematics.chain(link).findLast(({ joint }) => counted.has(joint))?.joint;
  const indexOf = (name: string): number => kinematics.linkNames.indexOf(name);
  // A loop that the problem adds, such as a grip, is no joint of the robot.
  const hinged = [
    ...kinematics.closers.map(({ parent, child }) => [parent, child]),
    ...(file.loops ?? [])
      .filter(({ ofRobot }) => ofRobot)
      .map(({ from, to }) => [indexOf(from.link), indexOf(to.link)]),
  ].map((ends) => ends.map(bodyOf));
  return (a, b) => {
    const [first, second] = [bodyOf(a), bodyOf(b)];
    const isHinged = first !== second && hinged.some((ends) => ends.includes(first) && ends.includes(second));
    return isHinged ? 1 : inTree(a, b);
  };
}

/** A ball around a link's solids, in its frame. */
function ballAround(solids: readonly Solid[]): { centre: Vector3; radius: number } {
  const balls = solids
    .map((solid) => new Collider(solid))
    .map(({ pose, radius }) => ({ at: vectorAt(pose, 9), radius }));
  const { centre } = boundsOf(balls.map(({ at }) => at));
  return {
    centre,
    radius: BALL_SLACK * Math.max(...balls.map(({ at, radius }) => norm(minus(at, centre)) + radius)),
  };
}

/** Most pairs drop out on the balls around their links, and most of the rest in the first few poses. */
function nearlyAlwaysTouching(
  pairs: readonly LinkPair[],
  { variables }: Kinematics,
  colliding: readonly Solid[],
  frames: CompiledFunction,
): LinkPair[] {
  const survivors = (
    candidates: readonly LinkPair[],
    testOf: (pair: LinkPair) => () => boolean,
  ): LinkPair[] => {
    let open = candidates.map((pair) => ({ pair, touches: testOf(pair), apart: 0 }));
    const random = new Random(1);
    for (let pose = 0; pose < POSES && open.length; pose++) {
      variables.forEach(({ min, max }, i) => (frames.input[i] = random.between(min, max)));
      frames.run();
      open = open.filter((entry) => entry.touches() || ++entry.apart <= MOST_APART);
    }
    return open.map(({ pair }) => pair);
  };
  const solidsOf = (link: number): Solid[] => colliding.filter(({ frame }) => frame === link);
  const balls: ReturnType<typeof ballAround>[] = [];
  const near = survivors(pairs, (pair) => {
    const [a, b] = pair.map((link) => (balls[link] ??= ballAround(solidsOf(link))));
    const [first, second] = pair.map((link) => frames.output.subarray(POSE_SIZE * link));
    return () =>
      norm(minus(transformPoint(first, a.centre), transformPoint(second, b.centre))) <= a.radius + b.radius;
  });
  return survivors(near, (pair) => {
    const [firsts, seconds] = pair.map(solidsOf);
    const scene = new CollisionScene(
      [firsts.flatMap((a) => seconds.map((b) => [a, b] as const))],
      frames.output,
    );
    return () => scene.contact() !== null;
  });
}

/** Within a robot and what is mounted on it: the disabled pairs, neighbours, and pairs that nearly always touch. */
export function robotExemptions(
  file: MechanismFile,
  robot: Robot,
  kinematics: Kinematics,
  colliding: readonly Solid[],
  frames: CompiledFunction,
): Exemptions {
  const { linkNames } = kinematics;
  const indices = new Map(linkNames.map((name, i) => [name, i]));
  const keyOf = (a: number, b: number): number =>
    (Math.min(a, b) + 1) * (linkNames.length + 1) + Math.max(a, b);
  const exempt = new Set(
    robot.disabledPairs.map(([a, b]) => keyOf(indices.get(a) ?? NaN, indices.get(b) ?? NaN)),
  );
  const isExempt = (a: number, b: number): boolean => exempt.has(keyOf(a, b));
  if (file.collision?.only) return { isExempt: () => false, notes: [] };

  const own = new Set(robot.links.map(({ name }) => indices.get(name)));
  const belongs = (link: number): boolean => kinematics.chain(link).some(({ joint }) => own.has(joint.child));
  const links = [...new Set(colliding.map(({ frame }) => frame))].filter(
    (link) => link !== WORLD && belongs(link),
  );
  const jointsBetween = jointCounter(file, kinematics);
  const [neighbours, others]: LinkPair[][] = [[], []];
  links.forEach((a, i) => {
    for (const b of links.slice(i + 1)) {
      if (isExempt(a, b) || !routeBetween(kinematics, a, b).crossings.some(({ joint }) => joint.drive))
        continue;
      (jointsBetween(a, b) <= 1 ? neighbours : others).push([a, b]);
    }
  });
  const touching =
    file.collision?.self === false ? [] : nearlyAlwaysTouching(others, kinematics, colliding, frames);
  for (const [a, b] of [...neighbours, ...touching]) exempt.add(keyOf(a, b));

  const note = (pairs: readonly LinkPair[], why: string, most: number): string[] => {
    const names = pairs.slice(0, most).map((pair) => pair.map((link) => linkNames[link]).join(' and '));
    const more = pairs.length > most ? `; and ${pairs.length - most} more` : '';
    return pairs.length ? [`Not tested against each other, since ${why}: ${names.join('; ')}${more}.`] : [];
  };
  const notes = [
    ...note(neighbours, 'one joint lies between them', MOST_LISTED),
    ...note(touching, 'they touch in nearly every pose', Infinity),
  ];
  return { isExempt, notes };
}
