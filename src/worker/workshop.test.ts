import { unzipSync } from 'fflate';
import { describe, expect, it } from 'vitest';
import { pack } from './files/pack.ts';
import { applied } from './robot/fitting.ts';
import { Workshop } from './workshop.ts';

const CUBE = `${[0, 1, 2, 3, 4, 5, 6, 7].map((i) => `v ${[1, 2, 4].map((bit) => (i & bit ? 0.02 : -0.02)).join(' ')}\n`).join('')}
f 1 3 4 2\nf 5 6 8 7\nf 1 2 6 5\nf 3 7 8 4\nf 1 5 7 3\nf 2 4 8 6\n`;

const link = (name, mesh = 'cube.obj', at = '0 0 0') =>
  `<link name="${name}"><collision><origin xyz="${at}"/><geometry><mesh filename="package://arm/meshes/${mesh}"/></geometry></collision></link>`;
const joint = (name, parent, child, axis, z, type = 'revolute', [lower, upper] = [-3, 3]) =>
  `<joint name="${name}" type="${type}"><parent link="${parent}"/><child link="${child}"/><origin xyz="0 0 ${z}"/>
   <axis xyz="${axis}"/><limit lower="${lower}" upper="${upper}" velocity="1" effort="1"/></joint>`;

/** It points straight up at zero, and lists its joints from the hand inwards. */
const urdf = (more = '') => `<robot name="arm">
  ${['base', 'turret', 'upper', 'fore', 'arm_hand'].map((name) => link(name)).join('')}
  ${link('left_finger', 'cube.obj', '0 0.03 0.04')}${link('right_finger', 'cube.obj', '0 -0.03 0.04')}
  ${joint('grip_left', 'arm_hand', 'left_finger', '0 1 0', 0.06, 'prismatic', [0, 0.04])}
  ${joint('grip_right', 'arm_hand', 'right_finger', '0 -1 0', 0.06, 'prismatic', [0, 0.04])}
  ${joint('wrist', 'fore', 'arm_hand', '0 1 0', 0.3)}${joint('elbow', 'upper', 'fore', '0 1 0', 0.4)}
  ${joint('lift', 'turret', 'upper', '0 1 0', 0.1)}${joint('pan', 'base', 'turret', '0 0 1', 0.1)}${more}</robot>`;
const SRDF = `<robot name="arm"><group name="arm"><joint name="elbow"/></group>
  <group_state name="tucked" group="arm"><joint name="elbow" value="2"/></group_state></robot>`;
const FILES = { 'arm/arm.urdf': urdf(), 'arm/meshes/cube.obj': CUBE };
const BARE = JSON.stringify({ kind: 'mechanism', robot: { file: '.' } });

function parcel(texts) {
  const name = JSON.stringify(texts);
  const batch = new Map(Object.entries(texts).map(([path, text]) => [path, new TextEncoder().encode(text)]));
  return { batches: [name], path: 'problem.json', unstored: new Map([[name, batch]]) };
}

/** What the page hears after some files are dropped. */
async function drop(texts) {
  const [files, messages] = [parcel(texts), []];
  const workshop = new Workshop((message) => messages.push(message));
  const last = (type) => messages.findLast((message) => message.type === type);
  const open = (text) =>
    workshop.open({ type: 'run', run: 1, request: { text, files }, view: {}, dragging: false });
  const refusal = await open(BARE).catch((error) => error);
  if (refusal) return { refusal, last };
  const { text } = last('completed');
  const { problem } = (await open(text)).viewed;
  return { workshop, files, text, problem, last, rig: workshop.workbench.show(problem) };
}

describe('a dropped robot', () => {
  it('reports its progress, and gets sliders from the base outwards', async () => {
    const { rig, last } = await drop(FILES);
    expect(last('loading').loading.file).toMatch(/cube\.obj$/);
    expect(rig.dials.map(({ name }) => name)).toEqual([
      'pan',
      'lift',
      'elbow',
      'wrist',
      'grip_left',
      'grip_right',
    ]);
  });

  it('has its handle between the fingers, or else on a tool frame', async () => {
    const { problem, rig } = await drop(FILES);
    expect([rig.hands[0], problem.scenery.trace.point]).toEqual([
      'arm_hand',
      [0, 0, 0.1].map((x) => expect.closeTo(x)),
    ]);
    const tool = `<link name="armTcp"/>${joint('to_tcp', 'arm_hand', 'armTcp', '0 0 1', 0.2, 'fixed')}`;
    expect((await drop({ ...FILES, 'arm/arm.urdf': urdf(tool) })).rig.hands[0]).toBe('armTcp');
  });

  it('starts with its elbow bent, and swings round its base above the ground', async () => {
    const { problem, rig } = await drop(FILES);
    expect(Math.abs(problem.file.start.elbow)).toBeCloseTo(Math.PI / 2, 2);
    const [from, to] = rig.stops.map(({ hand }) => hand.slice(9));
    expect(from[0] * to[1] - from[1] * to[0]).toBeGreaterThan(0.05);
    expect(to[2]).toBeGreaterThan(0.05);
  });

  it('takes a named pose, and keeps the joints that it leaves out', async () => {
    const { workshop, problem, rig } = await drop({ ...FILES, 'arm/arm.srdf': SRDF });
    const aim = { type: 'named pose', name: rig.namedPoses[0] };
    const { edits } = workshop.workbench.pose({ stop: 'Goal', from: rig.stops[1].state, aim });
    expect(applied(problem.file, edits).goal).toEqual({ ...problem.file.goal, elbow: 2 });
  });

  it('names the meshes that it lacks, and where they belong', async () => {
    const { refusal, last } = await drop({ 'arm/arm.urdf': urdf() });
    expect(refusal.message).toMatch(/cannot find/);
    expect(last('files').files.missing).toMatchObject([
      { reference: 'package://arm/meshes/cube.obj', needed: true },
    ]);
  });

  it('is packed with the files that it reads and their licence, and no others', async () => {
    const { text, files } = await drop({ ...FILES, 'arm/LICENSE': 'Free', 'arm/meshes/spare.obj': CUBE });
    const paths = Object.keys(unzipSync(await pack(text, files)));
    expect(paths.sort()).toEqual(['arm/LICENSE', 'arm/arm.urdf', 'arm/meshes/cube.obj', 'problem.json']);
  });
});
