import { strToU8, zipSync } from 'fflate';
import { expect, it } from 'vitest';
import { CRANE, LINKAGE, ROBOT_FILES, storeOf } from '../../testing/robots.ts';
import { plan, verify } from '../index.ts';
import { parseJson } from '../input/json.ts';
import { importRobot } from './import-robot.ts';
import { loadProblemWithFiles } from './load.ts';

const URDF = ROBOT_FILES[CRANE.file];
const packed = (files) =>
  zipSync(Object.fromEntries(Object.entries(files).map(([path, text]) => [path, strToU8(text)])));

async function expectPlans(text, access) {
  const problem = await loadProblemWithFiles(text, access);
  const result = await plan(problem);
  expect([result.length > 0.3, verify(problem, result).valid]).toEqual([true, true]);
}

/** Imports, and checks that the file plans as it stands. */
async function imported(source, files) {
  const store = storeOf(files);
  const { text, path, notes } = await importRobot(store, source);
  await expectPlans(text, { store, path });
  return { ...parseJson(text), text, notes, access: { store, path } };
}

it.each([
  ['crane', CRANE],
  ['linkage', LINKAGE],
  [`${CRANE.file}.xacro`, { file: 'crane.urdf.xacro', srdf: '../srdf/crane.srdf' }],
  ['all.zip', { file: `all.zip/${CRANE.file}`, srdf: `all.zip/${CRANE.srdf}` }],
])('writes a problem for %s', async (source, robot) => {
  expect((await imported(source, { ...ROBOT_FILES, 'all.zip': packed(ROBOT_FILES) })).robot).toEqual(robot);
});

it('has comments that plan when they are taken up', async () => {
  const { text, access } = await imported('crane');
  await expectPlans(text.replace('// "move"', '"move"'), access);
  await expectPlans(text.replace('// "goals"', '"goals"').replace(/\n {2}"goal": \{[^}]*\},/, ''), access);
});

it('prefers the robot to its accessories', async () => {
  expect((await imported('crane', { ...ROBOT_FILES, 'crane/hand.urdf': URDF })).robot.file).toBe(CRANE.file);
});

it('finds a xacro whose links follow its macros', async () => {
  const files = {
    ...ROBOT_FILES,
    [CRANE.file]: '',
    [`${CRANE.file}.xacro`]: URDF.replace('<link', '<xacro:macro name="m"></xacro:macro><link'),
  };
  expect((await imported('crane', files)).robot.file).toBe(`${CRANE.file}.xacro`);
});

it('knows a URDF that has a <mujoco> tag', async () => {
  const { robot } = await imported('crane', {
    ...ROBOT_FILES,
    [CRANE.file]: URDF.replace('</robot>', '<mujoco/></robot>'),
  });
  expect(robot.file).toBe(CRANE.file);
});

it('frees the base of a robot without joints', async () => {
  expect((await imported('d.urdf', { 'd.urdf': '<robot><link name="hull"/></robot>' })).robot.base).toBe(
    'floating',
  );
});

it('leaves out a damaged SRDF that it found itself', async () => {
  const { robot, notes } = await imported(CRANE.file, {
    ...ROBOT_FILES,
    [CRANE.srdf]: '<robot name="crane">',
  });
  expect([robot.srdf, notes]).toEqual([
    undefined,
    [expect.stringMatching(/SRDF nearby is left out.*crane.srdf, line 1/)],
  ]);
});

it('guesses an argument from the folders that it could name, and says so', async () => {
  const xacro = ROBOT_FILES[`${CRANE.file}.xacro`].replace('/config/', '/config/$(arg model)/');
  const files = {
    ...ROBOT_FILES,
    'crane/c.xacro': xacro,
    'crane/config/small/limits.yaml': ROBOT_FILES['crane/config/limits.yaml'],
  };
  const { robot, notes } = await imported('crane/c.xacro', files);
  expect([robot.args, notes]).toEqual([{ model: 'small' }, [expect.stringContaining('guessed')]]);
});

it('opens a zip of a problem with its files, and refuses one without a problem', async () => {
  const { text } = await imported('crane');
  await expectPlans(packed({ ...ROBOT_FILES, 'task.json': text }), { store: storeOf({}) });
  await expect(loadProblemWithFiles(packed(ROBOT_FILES), { store: storeOf({}) })).rejects.toThrow(
    'holds no problem file',
  );
});

it.each([
  [{ 'p/a.sdf': '<sdf/>' }, /p\/a.sdf: SDF files are not read/],
  [{ 'p/a.txt': '' }, /no URDF, xacro or MJCF file in p/],
])('refuses the folder %j', async (files, message) => {
  await expect(importRobot(storeOf(files), 'p')).rejects.toThrow(message);
});
