import { execFileSync } from 'node:child_process';
import { ballAround } from '../../engine/collision/kernel/clusters.ts';
import { poseFrom } from '../../engine/math/pose.ts';
import { unit, vectorAt } from '../../engine/math/vector3.ts';
import { compileOmpl, hasOmpl } from '../ompl.ts';
import type { ArmSet, Case, JointEntry, Robot } from './arm-set.ts';
import PROGRAM from './peer.cpp?raw';

export interface PeerRun {
  readonly firstMs: number;
  /** With the search. */
  readonly shortenedMs: number;
  readonly length: number;
  /** The corners of the shortened path, end to end. */
  readonly points: number[];
}

/** VAMP's settings for one arm. */
const USUAL = { range: 1, resolution: 1 / 32 };

const TYPES = `#include <utility>
struct Sphere { double centre[3], radius; };
struct Link { int parent, variable, first, end; bool meetsWorld; double origin[12], axis[3]; Sphere bound; };`;

type Nested = number | readonly Nested[];
const braces = (value: Nested): string =>
  typeof value === 'number' ? String(value) : `{${value.map(braces).join(',')}}`;

/** The program knows revolute and fixed joints, spheres on links, and listed pairs. */
function isWithinReach({ robot, cases }: ArmSet): boolean {
  return (
    Boolean(robot.collision?.only) &&
    robot.joints.every(({ type = 'revolute', axis }) => type === 'fixed' || (type === 'revolute' && axis)) &&
    robot.links.every(({ shapes = [] }) => shapes.every(({ type }) => type === 'sphere')) &&
    cases.every(({ world }) => world.every(({ type }) => ['box', 'capsule', 'sphere'].includes(type)))
  );
}

function tablesOf({ links, joints, collision }: Robot): string {
  const from = (link: string): JointEntry[] =>
    joints.filter(({ parent }) => parent === link).flatMap((joint) => [joint, ...from(joint.child)]);
  const ordered = from('world');
  const moving = joints.filter(({ type }) => type !== 'fixed');
  const indexOf = (link: string): number => ordered.findIndex(({ child }) => child === link);
  const pairs = (collision?.only ?? []).flatMap((sides) => {
    const [firsts, seconds] = sides.map((side) => [side].flat().map(indexOf));
    return firsts.flatMap((a) => seconds.map((b) => [Math.min(a, b), Math.max(a, b)]));
  });
  const spheres: Nested[] = [];
  const rows = ordered.map((joint, index) => {
    const { parent, child, origin = {}, axis = [0, 0, 1] } = joint;
    const own = (links.find(({ name }) => name === child)?.shapes ?? []).map(({ xyz, radius = 0 }) => ({
      centre: vectorAt(xyz ?? [0, 0, 0]),
      radius,
    }));
    const bound = ballAround(own.length ? own : [{ centre: [0, 0, 0], radius: 0 }]);
    const first = spheres.length;
    return [
      indexOf(parent),
      moving.indexOf(joint),
      first,
      spheres.push(...own.map(({ centre, radius }) => [centre, radius])),
      Number(pairs.some(([a, b]) => a < 0 && b === index)),
      poseFrom(origin.xyz, origin.rpy),
      unit(vectorAt(axis)),
      [bound.centre, bound.radius],
    ];
  });
  return `constexpr Link LINKS[] = ${braces(rows)};
constexpr Sphere SPHERES[] = ${braces(spheres)};
constexpr std::pair<int, int> PAIRS[] = ${braces(pairs.filter(([a]) => a >= 0))};
constexpr std::pair<double, double> LIMITS[] = ${braces(moving.map(({ min = -Math.PI, max = Math.PI }) => [min, max]))};`;
}

function numbersOf({ world, start, goal }: Case): number[] {
  const obstacles = world.flatMap(({ xyz, rpy, length = 0, size = [0, 0, length], radius = 0 }) => [
    ...poseFrom(xyz, rpy),
    ...size.map((side) => side / 2),
    radius,
  ]);
  return [world.length, ...obstacles, ...start, ...goal];
}

/** For each case, OMPL's run or null if it found no path. Nothing if OMPL is not installed, or cannot take the set. */
export async function runPeer(set: ArmSet, timeLimit: number): Promise<(PeerRun | null)[] | undefined> {
  if (!hasOmpl() || !isWithinReach(set)) return undefined;
  const { range, resolution } = set.peer ?? USUAL;
  const settings = `constexpr double RANGE = ${range}, RESOLUTION = ${resolution};`;
  const program = await compileOmpl(
    [TYPES, tablesOf(set.robot), settings, PROGRAM].join('\n'),
    ['-O3', '-DNDEBUG', '-fno-math-errno'],
    () => console.error(`Compiling ${set.name} for OMPL`),
  );
  console.error(`Running OMPL's RRTConnect on ${set.name}`);
  const input = set.cases.flatMap(numbersOf).join(' ');
  const output = execFileSync(program, [String(timeLimit)], { input, encoding: 'utf8' });
  return output
    .trim()
    .split('\n')
    .map((line) => JSON.parse(line) as PeerRun | null);
}
