import { describe, expect, it } from 'vitest';
import { Mujoco } from '../../../testing/mujoco.ts';
import { LINKAGE, linkPose, loadRobotProblem, ROBOT_FILES, robotIn } from '../../../testing/robots.ts';
import { plan } from '../../index.ts';
import { composePoses } from '../../math/pose.ts';
import { Random } from '../../math/random.ts';
import { poseOf, turnInertia } from '../frames.ts';

const close = (numbers, digits = 9) => numbers.map((value) => expect.closeTo(value, digits));
const model = (bodies, rest = '') => `<mujoco><worldbody>${bodies}</worldbody>${rest}</mujoco>`;
const BALL = '<geom size="0.01"/>';

/** A tree that uses every kind of joint, geom and orientation, through classes and frames. */
function randomModel(random) {
  const pick = (options) => options[random.below(options.length)];
  const numbers = (count, low = -1) =>
    Array.from({ length: count }, () => random.between(low, 1).toFixed(3)).join(' ');
  const placed = () => {
    const [key, count] = pick(Object.entries({ quat: 4, axisangle: 4, euler: 3, xyaxes: 6, zaxis: 3 }));
    return `pos="${numbers(3)}" ${key}="${numbers(count)}"`;
  };
  let count = 0;
  const scalar = (type) =>
    `<joint name="j${count++}" type="${type}" ${pick(['', `axis="${numbers(3)}"`])} pos="${numbers(3)}" ref="${numbers(1)}"/>`;
  const joints = (isRoot) =>
    pick([
      () => '',
      () => scalar('hinge'),
      () => scalar('slide') + scalar('hinge'),
      () => `<joint name="j${count++}" type="ball" pos="${numbers(3)}"/>`,
      () => (isRoot ? `<freejoint name="j${count++}"/>` : scalar('slide')),
    ])();
  const geom = () => {
    const type = pick(['sphere', 'capsule', 'cylinder', 'box']);
    const place = type === 'sphere' || random.below(2) ? placed() : `fromto="${numbers(6)}"`;
    return `<geom name="g${count++}" type="${type}" size="${numbers(pick([1, 3]), 0.1)}" ${place}/>`;
  };
  const framed = (xml) => (random.below(3) ? xml : `<frame ${placed()}>${xml}</frame>`);
  const body = (depth) =>
    framed(`<body name="b${count++}" ${placed()} ${pick(['', 'childclass="inner"'])}>
      ${joints(!depth)}${geom()}${framed(geom())}${depth < 2 ? body(depth + 1) + body(depth + 1) : ''}</body>`);
  return `<mujoco><compiler angle="${pick(['degree', 'radian'])}" eulerseq="${pick(['xyz', 'ZYX', 'zXz'])}"/>
    <default><geom size="0.1 0.2 0.3" density="300"/><joint axis="${numbers(3)}"/>
      <default class="inner"><geom size="0.4 0.5"/><joint axis="${numbers(3)}"/></default></default>
    <worldbody>${body(0)}<body name="spare">${scalar('hinge')}${geom()}</body></worldbody></mujoco>`;
}

describe.each([1, 2, 3, 4, 5, 6, 7, 8])('a random model (seed %i)', (seed) => {
  const xml = randomModel(new Random(seed));

  it('has its bodies and geoms where MuJoCo has them, at rest and in any pose', async () => {
    const fields = { robot: 'm.xml', start: {}, goal: {}, collision: { only: [] } };
    const [problem, robot] = [
      await loadRobotProblem(fields, { 'm.xml': xml }),
      await robotIn({ 'm.xml': xml }),
    ];
    const names = problem.variables.map(({ name }) => name);
    const theirs = new Mujoco(xml);
    const random = new Random(seed);
    theirs.pose((name) => problem.start[names.indexOf(name)]);
    // A quaternion and its negative are one rotation.
    expect([...theirs.data.qpos].map(Math.abs)).toEqual(close([...theirs.model.qpos0].map(Math.abs)));
    for (const state of [problem.start, names.map(() => random.between(-3, 3))]) {
      theirs.pose((name) => state[names.indexOf(name)]);
      for (const { name, shapes } of robot.links.filter((link) => link.shapes.length)) {
        const pose = linkPose(problem, state, name);
        expect(pose).toEqual(close(theirs.poseOf('BODY', name)));
        for (const { entry } of shapes) {
          expect(composePoses(pose, poseOf(entry))).toEqual(close(theirs.poseOf('GEOM', entry.name)));
          const halves = entry.size?.map((side) => side / 2) ?? [
            entry.radius,
            ...(entry.length ? [entry.length / 2] : []),
          ];
          const at = 3 * theirs.idOf('GEOM', entry.name);
          expect(halves).toEqual(close([...theirs.model.geom_size.subarray(at, at + halves.length)]));
        }
      }
    }
  });

  it('has the masses and inertias that MuJoCo finds', async () => {
    const theirs = new Mujoco(xml);
    theirs.pose(() => 0);
    for (const { name, inertial } of (await robotIn({ 'm.xml': xml })).links.filter(
      (link) => link.shapes.length,
    )) {
      const id = theirs.idOf('BODY', name);
      const own = (values, width) => [...values.subarray(width * id, width * (id + 1))];
      const inWorld = turnInertia(own(theirs.data.ximat, 9), [...own(theirs.model.body_inertia, 3), 0, 0, 0]);
      const perKilogram = (inertia) => inertia.map((entry) => entry / inertial.mass);
      expect([inertial.mass, ...inertial.centreOfMass]).toEqual(
        close([theirs.model.body_mass[id], ...own(theirs.model.body_ipos, 3)], 8),
      );
      expect(perKilogram(turnInertia(theirs.poseOf('BODY', name), inertial.inertia))).toEqual(
        close(perKilogram(inWorld), 5),
      );
    }
  });
});

describe('equalities', () => {
  const linkage = ROBOT_FILES[LINKAGE.file].replace(
    /<include.*/,
    ROBOT_FILES['linkage/defaults.xml'].replace(/<\/?mujoco>/g, ''),
  );
  const armAndLoad = (equality) =>
    model(
      `<body name="upper"><joint name="drive"/>${BALL}
        <body name="hand" pos="0.5 0 0" euler="20 0 30"><joint name="wrist" axis="1 0 0"/>${BALL}<site name="palm" pos="0 0.2 0"/></body></body>
      <body name="load" pos="0.6 0.2 0.1" euler="0 40 0"><freejoint name="loose"/>${BALL}<site name="handle" pos="0.1 0 0" euler="0 -30 10"/></body>`,
      `<equality>${equality}</equality>`,
    );

  it.each([
    ['a spatial four-bar with a polynomial coupling', linkage, 2],
    ['a weld', armAndLoad('<weld body1="hand" body2="load" anchor="0.1 0.2 0"/>'), 2],
    [
      'a weld with a stated pose',
      armAndLoad('<weld body1="hand" body2="load" anchor="0 0.1 0" relpose="0.2 0.1 0 0.9 0.1 0.3 0"/>'),
      2,
    ],
    ['a weld of sites', armAndLoad('<weld site1="palm" site2="handle"/>'), 2],
    ['connected sites', armAndLoad('<connect site1="palm" site2="handle"/>'), 5],
    ['a body connected to the world', armAndLoad('<connect body1="load" anchor="0.1 0 0.3"/>'), 5],
  ])('stay closed by MuJoCo’s measure all along a path: %s', async (_, xml, dimension) => {
    const problem = await loadRobotProblem(
      { robot: 'm.xml', start: { drive: 0 }, goal: { drive: 1.2 } },
      { 'm.xml': xml },
    );
    const { status, variables, path } = await plan(problem);
    expect([status, problem.dimension, path.at(-1)[0]]).toEqual([
      'solved',
      dimension,
      expect.closeTo(1.2, 5),
    ]);
    const theirs = new Mujoco(xml);
    for (const state of path) {
      theirs.pose((name) => state[variables.indexOf(name)]);
      expect(theirs.gaps().length).toBeGreaterThan(2);
      expect(Math.max(...theirs.gaps().map(Math.abs))).toBeLessThan(1e-5);
    }
  });

  it('close a keyframe that is slightly open, and say so', async () => {
    const problem = await loadRobotProblem({ robot: LINKAGE, start: 'home', goal: { drive: 1 } });
    expect(problem.notes).toContainEqual(expect.stringMatching(/The start was moved/));
  });

  it('name the joints that "move" holds, when a loop cannot follow', async () => {
    const fields = { robot: LINKAGE, move: ['drive'], start: [0], goal: [1] };
    await expect(loadRobotProblem(fields)).rejects.toThrow(/"move" leaves out .*: socket, swing/);
  });

  it('make a linear coupling a mimic, counted from each joint’s ref', async () => {
    const bodies = ['a', 'b'].map(
      (name, i) => `<body><joint name="${name}" type="slide" ref="${i + 1}"/>${BALL}</body>`,
    );
    const xml = model(
      bodies.join(''),
      '<equality><joint joint1="b" joint2="a" polycoef="0.5 3 0 0 0"/></equality>',
    );
    const { multiplier, offset } = (await robotIn({ 'm.xml': xml })).joints[1].mimic;
    const theirs = new Mujoco(xml);
    theirs.pose((name) => (name === 'a' ? 0.7 : 0.7 * multiplier + offset));
    expect(theirs.gaps()).toEqual(close([0]));
  });
});

it('takes a motor’s limit from its gear and range', async () => {
  const { joints } = await robotIn(ROBOT_FILES, LINKAGE);
  expect(joints.map(({ forces }) => forces?.torque)).toEqual([8, undefined, undefined, undefined]);
});

it('lets a geom without contacts collide only if a <pair> names it', async () => {
  const geoms = ['a', 'b'].map((name) => `<geom name="${name}" size="1" contype="0" conaffinity="0"/>`);
  const xml = model(
    `<body>${geoms.join('')}<geom size="1" contype="0" conaffinity="0"/></body>`,
    '<contact><pair geom1="a" geom2="b"/></contact>',
  );
  expect((await robotIn({ 'm.xml': xml })).links[0].shapes.map(({ collides }) => collides)).toEqual([
    true,
    true,
    false,
  ]);
});

it('tests a loose body against one that stands still', async () => {
  const xml = model(`<body name="table">${BALL}</body><body name="cup"><freejoint/>${BALL}</body>`);
  await expect(loadRobotProblem({ robot: 'm.xml', start: {}, goal: {} }, { 'm.xml': xml })).rejects.toThrow(
    /start.*cup/,
  );
});

it('finds the meshes of an included file from that file’s folder', async () => {
  const files = {
    'scene/scene.xml': '<mujoco><include file="../arm/arm.xml"/></mujoco>',
    'arm/arm.xml': model(
      '<body><joint/><geom type="mesh" mesh="wedge"/></body>',
      '<compiler meshdir="assets"/><asset><mesh file="wedge.stl"/></asset>',
    ),
    'arm/assets/wedge.stl': ROBOT_FILES['crane/meshes/wedge.stl'],
  };
  const { notes } = await loadRobotProblem({ robot: 'scene/scene.xml', start: [0], goal: [1] }, files);
  expect(notes).toEqual([]);
});

it.each([
  [
    '<mujoco>\n<include file="m.xml"/></mujoco>',
    /^m.xml, line 2: m.xml is included twice, or includes itself/,
  ],
  [model('\n<body><joint type="screw"/></body>'), /^m.xml, line 2: a joint cannot be "screw"/],
  [model('<body><geom class="bar"/></body>'), /there is no class "bar"/],
  [model('<body><geom type="hfield"/></body>'), /type "hfield" is not read/],
  [model('<replicate count="1000000000"/>'), /<replicate> is not read. Save the model from MuJoCo/],
  [
    model('<body name="rod"/>', '<equality><connect body1="rdo"/></equality>'),
    /no body "rdo". Did you mean "rod"/,
  ],
])('refuses a bad model with its line and cause (%#)', async (xml, message) => {
  await expect(robotIn({ 'm.xml': xml })).rejects.toThrow(message);
});
