import { readFileSync } from 'node:fs';
import { describe, expect, it } from 'vitest';
import { Mujoco } from '../../testing/mujoco.ts';
import { CRANE, linkPose, loadRobotProblem, ROBOT_FILES, robotIn } from '../../testing/robots.ts';
import { plan } from '../index.ts';
import { Random } from '../math/random.ts';

const URDF = ROBOT_FILES[CRANE.file];
const ENDS = { move: 'arm', start: 'home', goal: 'far' };
const close = (numbers, digits = 9) => numbers.map((value) => expect.closeTo(value, digits));
const namesOf = ({ variables }) => variables.map(({ name }) => name);
const edited = (old, fresh, file = CRANE.file) => ({
  ...ROBOT_FILES,
  [file]: ROBOT_FILES[file].replace(old, fresh),
});
const loadCrane = (fields, files) => loadRobotProblem({ robot: CRANE, ...ENDS, ...fields }, files);

/** MuJoCo reads URDF too, but neither mimics nor links without mass. */
function craneInMujoco() {
  const lines = URDF.replace(/<mesh [^>]*>/g, '<sphere radius="0.01"/>').replace(
    /<joint name="\w+-grip"[^]*<\/joint>|<link name="\w+-claw"\/>/g,
    '',
  );
  return new Mujoco(lines);
}

it('plans the example of the manual', async () => {
  const [, example] = /```json\n([^`]*)/.exec(readFileSync('docs/robots.md', 'utf8'));
  expect((await plan(await loadRobotProblem(JSON.parse(example)))).status).toBe('solved');
});

describe('a URDF', () => {
  it('has its links where MuJoCo has them', async () => {
    const [problem, theirs, random] = [await loadCrane(), craneInMujoco(), new Random(1)];
    const state = problem.variables.map(({ min, max }) => random.between(min, max));
    theirs.pose((name) => state[namesOf(problem).indexOf(name)]);
    for (const link of ['mast', 'jib', 'trolley'])
      expect(linkPose(problem, state, link)).toEqual(close(theirs.poseOf('BODY', link)));
  });

  it('accelerates as in MuJoCo, with the masses, damping and efforts of the file', async () => {
    const [problem, theirs] = [await loadCrane({ dynamics: { gravity: [0, 0, -9.81] } }), craneInMujoco()];
    const [state, rates, torques] = [
      [0.3, 0.5, 0.4],
      [1, -0.7, 0.2],
      [3, -2, 1],
    ];
    theirs.data.qvel.set(rates);
    theirs.data.qfrc_applied.set(torques);
    theirs.pose((name) => state[namesOf(problem).indexOf(name)]);
    const { field } = problem.model;
    field.input.set([...state, ...rates, ...torques]);
    field.run();
    expect([...field.output.slice(0, 3)]).toEqual(close([...theirs.data.qacc], 5));
    expect(problem.motors.map(({ limit }) => limit)).toEqual([20, 30, 40]);
    expect(problem.variables.slice(3).map(({ max }) => max)).toEqual([2, 1.5, 0.5]);
  });

  it.each([
    [/<mass [^>]*>/g, 'no masses'],
    [/effort="\d+"/g, 'no motors'],
  ])('is refused for dynamics without %s', async (part, message) => {
    await expect(loadCrane({ dynamics: {} }, edited(part, ''))).rejects.toThrow(message);
  });

  it('keeps its makers’ names, which formulas may use', async () => {
    const problem = await loadCrane({
      move: undefined,
      constraints: ['jib-lift = 0.2 - slew/20', 'left_grip = 0'],
    });
    expect([namesOf(problem), problem.dimension]).toEqual([['slew', 'jib-lift', 'reach', 'left-grip'], 2]);
  });

  it('collides by its meshes, in their scale', async () => {
    const [x, y, z] = linkPose(await loadCrane(), [0, 0.2, 0.3], 'trolley').slice(9);
    const below = (depth) =>
      loadCrane({ world: [{ name: 'ball', type: 'sphere', radius: 0.02, xyz: [x, y, z - depth] }] });
    await expect(below(0.06)).rejects.toThrow(/start.*(trolley.*ball|ball.*trolley)/);
    expect((await plan(await below(0.08))).status).toBe('solved');
  });

  it.each([
    ['planar', ['slew.x', 'slew.y', 'slew.yaw']],
    ['floating', ['slew.x', 'slew.y', 'slew.z', 'slew.rx', 'slew.ry', 'slew.rz']],
  ])('may have a %s joint', async (type, variables) => {
    const fields = { robot: CRANE.file, move: ['slew'], start: {}, goal: { 'slew.x': 1 } };
    const problem = await loadCrane(fields, edited('continuous', type));
    expect(namesOf(problem)).toEqual(variables);
    expect(linkPose(problem, problem.goal, 'mast').slice(9)).toEqual(close([1, 0, 0.1]));
  });

  it('closes a loop by Drake’s ball constraint', async () => {
    const part = (name, attribute) => `<drake:ball_constraint_${name} ${attribute}/>`;
    const bar = (name, parent, x) =>
      `<link name="${name}"/><joint name="${name}" type="continuous"><parent link="${parent}"/><child link="${name}"/><origin xyz="${x}"/><axis xyz="0 0 1"/></joint>`;
    const xml = `<robot>${bar('crank', 'world', '0 0 0')}${bar('rod', 'crank', '0 1 0')}${bar('rocker', 'world', '2 0 0')}
      <drake:ball_constraint>${part('body_A', 'name="rod"')}${part('p_AP', 'value="2 0 0"')}${part('body_B', 'name="rocker"')}${part('p_BQ', 'value="0 1 0"')}</drake:ball_constraint></robot>`;
    const { path } = await plan(
      await loadRobotProblem({ robot: 'r.urdf', start: {}, goal: { crank: 1 } }, { 'r.urdf': xml }),
    );
    // It is a parallelogram.
    for (const [crank, rod, rocker] of path) expect([-rod, rocker]).toEqual(close([crank, crank], 4));
    expect(path.at(-1)[0]).toBeCloseTo(1);
  });

  it('is refused with more shapes than can be paired up', async () => {
    const many = edited(/<collision>.*/, (shape) => shape.repeat(2000));
    await expect(robotIn(many, CRANE)).rejects.toThrow('at most 2000 collision shapes, got 2004');
  });

  it('can be mounted on a rail, and carry a tool', async () => {
    const links = [{ name: 'probe', shapes: [{ type: 'sphere', radius: 0.01 }] }];
    const joints = [
      { name: 'rail', type: 'prismatic', parent: 'world', child: 'foot', min: 0, max: 3 },
      { name: 'grip', type: 'fixed', parent: 'mast', child: 'probe', origin: { xyz: [0, 0, 1] } },
    ];
    const problem = await loadCrane({ links, joints, move: ['rail', 'arm'], goal: { rail: 2 } });
    expect(linkPose(problem, problem.goal, 'probe').slice(9)).toEqual(close([2, 0, 1.1]));
  });

  it('says what its dynamics leave out', async () => {
    const files = edited('damping="0.2"', 'friction="1"');
    const mentions = async (fields) =>
      (await loadCrane(fields, files)).notes.some((note) => note.includes('friction'));
    expect([await mentions({}), await mentions({ dynamics: {} })]).toEqual([false, true]);
  });

  it('does without a bad visual, and a mesh whose name is blank', async () => {
    const { notes } = await robotIn(edited('<sphere radius="0.05"/>', '<cone/>'), CRANE);
    expect(notes).toEqual([expect.stringMatching(/visual is left out.*line 22: <cone> is no shape/)]);
    expect((await robotIn(edited(/package:[^"]*wedge.stl/, ''), CRANE)).links[3].shapes).toEqual([]);
  });

  it('skips a macro call that was left in it', async () => {
    expect((await robotIn(edited('<gazebo', '<xacro:sensors/><gazebo'), CRANE)).links).toHaveLength(6);
  });
});

it('skips links two joints apart only if they touch in nearly every pose, and says so', async () => {
  const ball = '<collision><origin xyz="1 0 0"/><geometry><sphere radius="0.3"/></geometry></collision>';
  const hinge = (parent, child, limit) =>
    `<joint name="${child}" type="revolute"><parent link="${parent}"/><child link="${child}"/><axis xyz="0 0 1"/><limit lower="-${limit}" upper="${limit}"/></joint>`;
  const swinging = (limit) => {
    const xml = `<robot><link name="a">${ball}</link><link name="b"/><link name="c">${ball}</link>${hinge('a', 'b', limit)}${hinge('b', 'c', limit)}</robot>`;
    return loadRobotProblem({ robot: 'r.urdf', start: [0, 0], goal: [0.1, 0] }, { 'r.urdf': xml });
  };
  // The balls part at 0.61 rad.
  expect((await swinging(0.31)).notes).toEqual([expect.stringMatching(/nearly every pose: a and c/)]);
  await expect(swinging(0.6)).rejects.toThrow(/start is in a collision/);
});

describe('meshes', () => {
  const WEDGE = 'crane/meshes/wedge.stl';

  it('that are missing cost a note if they are visual, and a refusal if they collide', async () => {
    expect((await loadCrane()).notes).toContainEqual(
      expect.stringMatching(/visual meshes are missing.*mast.dae/),
    );
    await expect(loadCrane({}, edited('wedge.stl', 'claw.stl'))).rejects.toThrow(
      /crane.urdf, line 32: cannot find "package:.*claw.stl"/,
    );
  });

  it('cost a note if their exporter wrote a header alone, and a refusal if they are no mesh', async () => {
    const { notes } = await loadCrane({}, { ...ROBOT_FILES, [WEDGE]: new Uint8Array(80) });
    expect(notes).toContainEqual(expect.stringMatching(/collision mesh is left out.*wedge.stl/));
    await expect(loadCrane({}, { ...ROBOT_FILES, [WEDGE]: '<html>Not found</html>' })).rejects.toThrow(
      'no triangles',
    );
  });

  it('that are all visual are pointed out', async () => {
    const { notes } = await loadCrane({}, edited(/<collision>[^]*?<\/collision>/g, ''));
    expect(notes).toContainEqual(expect.stringMatching(/No link .* has a collision shape/));
  });
});

describe('an SRDF', () => {
  it('gives groups of chains, links and groups, and named poses', async () => {
    const problem = await loadCrane();
    expect([namesOf(problem), [...problem.goal]]).toEqual([
      ['slew', 'jib-lift', 'reach'],
      [2, 0.1, 0.55],
    ]);
    expect(namesOf(await loadCrane({ move: 'claws', goal: [0.5] }))).toEqual(['left-grip']);
  });

  it('frees the base only for a group that names its virtual joint', async () => {
    expect(namesOf(await loadCrane({ move: 'all' })).slice(0, 4)).toEqual([
      'drive.x',
      'drive.y',
      'drive.yaw',
      'slew',
    ]);
  });

  it('holds the other joints at the start’s values, or else nearest to zero', async () => {
    const heldFor = async (start) => (await loadCrane({ move: ['slew'], start, goal: [1] })).held;
    expect(await heldFor({ 'jib-lift': 0.4 })).toEqual({ 'jib-lift': 0.4, reach: 0.2, 'left-grip': 0 });
  });

  it('disables pairs, and the notes name the others that are skipped', async () => {
    const lowered = { start: [0, -1.5, 0.47] };
    const { notes } = await loadCrane(
      lowered,
      edited(
        '</robot>',
        '<disable_collisions link1="foot" link2="jib"/><disable_collisions link1="mast" link2="trolley"/></robot>',
        CRANE.srdf,
      ),
    );
    expect(notes).toContainEqual(
      expect.stringMatching(/one joint lies between them: foot and mast; mast and jib; jib and trolley/),
    );
    await expect(loadCrane(lowered)).rejects.toThrow(/start.*jib/);
  });

  it('may name what no longer exists', async () => {
    const { notes } = await loadCrane(
      {},
      edited('<group name="claws"/>', '<group name="hand"/><link name="cab"/>', CRANE.srdf),
    );
    expect(notes).toContainEqual(expect.stringMatching(/do not exist: hand, cab/));
  });
});

it.each([
  [
    '<child link="jib"/>',
    '<child link="jbi"/>',
    /crane.urdf, line 42: there is no link "jbi". Did you mean "jib"/,
  ],
  ['0.1 0 0.2', '0,1 0 0,2', /line 44: "rpy" of <origin> must be 3 numbers.*decimals with a point/],
  ['"prismatic"', '"prismatc"', /line 48: .*Did you mean "prismatic"/],
  ['lower="0.2"', 'lower="0.7"', /line 51: joint "reach" has its lower limit above/],
  ['<parent link="foot"/>', '<parent link="jib"/>', /hangs from itself/],
  ['joint="left-grip"', 'joint="right-grip"', /mimicking itself/],
  ['</link>', '', /not well-formed XML/],
  [/<robot[^]*/, '<sdf version="1.7"/>', /SDF files are not read. Convert it to URDF or MJCF/],
  [
    '<robot',
    '<!DOCTYPE robot [<!ENTITY a "aaaa"><!ENTITY b "&a;&a;">]><robot',
    /line 2: declared entities are not read/,
  ],
])('refuses a URDF where %s became %s', async (old, fresh, message) => {
  await expect(loadCrane({}, edited(old, fresh))).rejects.toThrow(message);
});

it.each([
  [{ move: 'amr' }, /move: .*Did you mean "arm"/],
  [{ move: ['right-grip'] }, /follows "left-grip"/],
  [{ goal: 'farr' }, /goal: .*Did you mean "far"/],
  [{ goal: { 'left-grip': 0.5 } }, /not in "move"/],
  [{ robot: 'crane.step' }, /STEP files are not read/],
])('refuses the fields %j', async (fields, message) => {
  await expect(loadCrane(fields, { ...ROBOT_FILES, 'crane.step': '' })).rejects.toThrow(message);
});
