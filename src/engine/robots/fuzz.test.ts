import { expect, it } from 'vitest';
import { CRANE, LINKAGE, loadRobotProblem, ROBOT_FILES } from '../../testing/robots.ts';
import { InputError } from '../input/error.ts';
import { Random } from '../math/random.ts';

const RUNS = 60;
// prettier-ignore
const VALUES = [
  '', '0', '-1', '1e308', '1e-320', 'nan', 'inf', '0 0 0', '0 0 0 0', '1 2', 'world', 'constructor', '__proto__',
  'fixed', 'floating', 'planar', 'ball', 'free', '${', '${[]}', '$(find)', '..', '*', '\u0000',
];

/** Mostly changes that leave the XML well formed, since those reach furthest. */
function damaged(text, random) {
  const pick = (options) => options[random.below(options.length)];
  const { 0: part, index } = pick([
    ...text.matchAll(
      pick([/(?<==")[^"]*|(?<=: )[^,}]*/g, /(?<==")[^"]*|\w+(?=:)/g, /<[^<>]*\/>|^\w.*\n/gm, /[^]/g]),
    ),
  ]);
  const others = text.match(part.startsWith('<') ? /<[^<>]*\/>/g : /(?<==")[^"]*|\d+/g) ?? [''];
  return (
    text.slice(0, index) +
    pick([pick(VALUES), pick(others), part + part, '']) +
    text.slice(index + part.length)
  );
}

const XACRO = { file: `${CRANE.file}.xacro` };

it.each([
  [CRANE.file, CRANE],
  [CRANE.srdf, CRANE],
  [XACRO.file, XACRO],
  ['crane/urdf/parts.xacro', XACRO],
  ['crane/config/limits.yaml', XACRO],
  [LINKAGE.file, LINKAGE],
  ['linkage/defaults.xml', LINKAGE],
])('gives a sound problem or a refusal, however %s is damaged', async (file, robot) => {
  const random = new Random(1);
  const outcomes = new Set();
  for (let run = 0; run < RUNS; run++) {
    const text = damaged(ROBOT_FILES[file], random);
    const outcome = await loadRobotProblem(
      { robot, start: {}, goal: {} },
      { ...ROBOT_FILES, [file]: text },
    ).catch((error) => error);
    outcomes.add(outcome instanceof Error);
    if (outcome instanceof Error) {
      expect(outcome, text).toBeInstanceOf(InputError);
      expect(outcome.message, text).not.toMatch(/undefined|NaN|\[object/);
      continue;
    }
    const poses = new Float64Array(12 * outcome.scenery.frameCount);
    outcome.scenery.poses(outcome.start, poses);
    expect(
      [...poses, ...outcome.variables.flatMap(({ min, max }) => [min, max])].every(Number.isFinite),
      text,
    ).toBe(true);
  }
  expect(outcomes.size).toBe(2);
});
