import { describe, expect, it } from 'vitest';
import { loadRigid, originOn, UNTURNED, UPRIGHT } from '../../../testing/rigid.ts';
import { poseFrom } from '../../math/pose.ts';

const FLOOR = originOn({ normal: [0, 0, 1] });
const LINE = { direction: [1, 0, 0] };
const graphOf = ({ overlay }) =>
  overlay.vertices.map(({ label, dimension, parents }) => [label, dimension, ...parents]);

describe('reading', () => {
  it('takes roll, pitch and yaw as shapes do', () => {
    const { scenery, start } = loadRigid({ start: { xyz: [1, 2, 0], rpy: [0.3, -0.8, 2] } });
    const pose = new Float64Array(12);
    scenery.poses(start, pose);
    poseFrom([1, 2, 0], [0.3, -0.8, 2]).forEach((value, i) => expect(pose[i]).toBeCloseTo(value, 12));
  });

  it('normalises quaternions', () => {
    expect([...loadRigid({ goal: [1, 0, 0, 0, 0, 3, 4] }).goal]).toEqual([1, 0, 0, 0, 0, 0.6, 0.8]);
  });

  it('adds the constraints that always hold to every set, and names sets by the letters left', () => {
    const sets = [{ constraints: [FLOOR] }, { name: 'A', constraints: [originOn({ normal: [0, 1, 0] })] }];
    expect(graphOf(loadRigid({ constraints: [UPRIGHT], sets }))).toEqual([
      ['B', 3],
      ['A', 3],
      ['BA', 2, 0, 1],
    ]);
  });

  it('makes a vertex of each branch, and joins it to the branches that it lies in', () => {
    const tube = originOn({ direction: [0, 0, 1] }, 2);
    const sets = [
      { name: 'rails', constraints: [tube, originOn({ normal: [0, 1, 0] })] },
      { name: 'floor', constraints: [FLOOR] },
    ];
    const problem = loadRigid({ constraints: UNTURNED, sets });
    expect(problem.groups.slice(0, 5)).toEqual([
      'rails.1',
      'rails.2',
      'floor',
      'rails ∩ floor.1',
      'rails ∩ floor.2',
    ]);
    for (const { mark, parents } of problem.overlay.vertices.slice(3)) {
      expect(problem.overlay.vertices[parents[0]].mark[0]).toBeCloseTo(mark[0]);
    }
  });

  it('leaves out intersections that lie outside the bounds', () => {
    const ramp = originOn({ point: [5, 0, 0], normal: [0.1, 0, 1] });
    expect(graphOf(loadRigid({ sets: [{ constraints: [FLOOR] }, { constraints: [ramp] }] }))).toEqual([
      ['A', 5],
      ['B', 5],
    ]);
  });

  it('snaps a rounded end onto its set and says so', () => {
    const problem = loadRigid({ constraints: [FLOOR], start: [-2, 0, 0.01], goal: [2, 0, 1] });
    expect(problem.start[2]).toBeCloseTo(0, 12);
    expect(problem.notes).toEqual([
      expect.stringMatching(/start was moved by 0.01 onto "A"/),
      expect.stringMatching(/goal meets no/),
    ]);
  });

  it('writes new ends into the file that a result embeds', () => {
    const moved = loadRigid().withEnds([0, 1, 0, 0, 0, 0, 1], [0, 2, 0, 0, 0, 0, 1]);
    expect(loadRigid(moved.file).goal).toEqual(moved.goal);
  });

  it.each([
    [
      { constraints: [{ ...FLOOR, name: 'low' }, UPRIGHT, originOn({ normal: [0, 0, 1] }, 1)] },
      /^constraints\[2\]: "low" and constraints\[2\] are incompatible/,
    ],
    [
      {
        sets: [{ constraints: [originOn(LINE, 1), originOn({ point: [0, 0, 5], direction: [0, 1, 0] }, 2)] }],
      },
      /^sets\[0\].constraints\[1\]: .*no pose meets them together.$/,
    ],
    [{ constraints: [originOn({ normal: [0, 0, 1] }, 9)] }, /outside the bounds/],
    [{ constraints: [originOn({ direction: [0, 0, 0] })] }, /world.direction: has no length/],
    [{ constraints: [originOn({ ...LINE, normal: [0, 0, 1] })] }, /world: has both/],
    [{ constraints: [originOn(LINE, -1)] }, /value: is -1/],
    [{ constraints: [{ type: 'angle', value: 45, body: LINE, world: LINE }] }, /write "45°"/],
    [{ constraints: [{ type: 'angle', body: LINE, world: LINE }] }, /needs a "value"/],
    [{ constraints: [{ ...UPRIGHT, value: 1 }] }, /takes no value/],
    [{ constraints: [{ ...UPRIGHT, body: [0, 0, 1] }] }, /body: is a point/],
    [
      {
        sets: [
          { name: 'x', constraints: [] },
          { name: 'x', constraints: [] },
        ],
      },
      /names two sets/,
    ],
    [{ start: [0, 0, 0, 1] }, /^start: needs 7 numbers/],
    [{ start: [0, 0, 0, 0, 0, 0, 0] }, /quaternion of zeros/],
    [{ start: { rpy: [0, 0, 0], quaternion: [0, 0, 0, 1] } }, /both "rpy" and "quaternion"/],
    [{ goal: [0, 4, 0] }, /^goal: has y = 4, outside/],
    [
      { obstacles: [{ name: 'ball', type: 'sphere', radius: 0.1, xyz: [2, 0, 0] }] },
      /^goal: .*"brick" touches "ball"/,
    ],
    [{ bounds: { x: [3, -3], y: [0, 1], z: [0, 1] } }, /^bounds.x/],
    [{ bounds: { x: [-1e200, 3], y: [0, 1], z: [0, 1] } }, /too wide/],
    [{ body: [{ type: 'sphere', radius: 1, collide: false }] }, /^body: needs at least one/],
    [{ planner: { delta: 1e-9 } }, /^planner.delta: .*too small/],
  ])('refuses %j', (changes, message) => {
    expect(() => loadRigid(changes)).toThrow(message);
  });
});

describe('the verifier', () => {
  /** Unturned rows in steps of 0.05 through the corners. */
  const through = (...corners) =>
    corners.flatMap((corner, i) => {
      const from = corners[i - 1] ?? corner;
      const steps = Math.ceil(Math.hypot(...corner.map((x, k) => x - from[k])) / 0.05) || 1;
      return Array.from({ length: steps }, (_, step) => [
        ...from.map((x, k) => x + ((corner[k] - x) * (step + 1)) / steps),
        0,
        0,
        0,
        1,
      ]);
    });
  const [START, GOAL] = [
    [-2, 0, 0],
    [2, 0, 0],
  ];
  const straight = through(START, GOAL);
  const verdict = (changes, rows, settings = {}) =>
    loadRigid(changes).verify({ points: Float64Array.from(rows.flat()) }, settings)?.reason;
  const withTurn = (...turn) => straight.with(9, [...straight[9].slice(0, 3), ...turn]);

  it('accepts a straight slide', () => {
    expect(verdict({ constraints: [FLOOR] }, straight)).toBeUndefined();
  });

  it.each([
    [/not the start/, straight.slice(1)],
    [/not the goal/, straight.slice(0, -1)],
    [/too long/, straight.toSpliced(5, 3)],
    [/turns too far/, withTurn(0, 0, Math.sin(0.12), Math.cos(0.12))],
    [/changes sign/, withTurn(0, 0, 0, -1)],
    [/unit length/, withTurn(0, 0, 0, 1.01)],
    [/not a number/, withTurn(0, NaN, 0, 1)],
    [/outside the bounds/, through(START, [0, 3.1, 0], GOAL)],
    [/meets no constraint set/, through(START, [0, 0, 0.001], GOAL)],
    [/rows of 7/, []],
  ])('finds that %s', (reason, rows) => {
    expect(verdict({ constraints: [FLOOR] }, rows)).toMatch(reason);
  });

  it('finds a foil between two waypoints', () => {
    const body = [{ type: 'sphere', radius: 0.001 }];
    const obstacles = [{ type: 'box', size: [1e-6, 1, 1], xyz: [0.012, 0, 0] }];
    expect(verdict({ body, obstacles }, straight)).toMatch(/on the way/);
  });

  it('finds a hop between sets that are close but do not meet', () => {
    const sets = [{ constraints: [FLOOR] }, { constraints: [originOn({ normal: [0, 0, 1] }, 0.01)] }];
    const rows = straight.map((row) => (row[0] > 0 ? row.with(2, 0.01) : row));
    expect(verdict({ sets, goal: [2, 0, 0.01] }, rows)).toMatch(/hops from "A" to "B"/);
  });

  it('lets free motion lead onto the sets, but not stand in for them', () => {
    const changes = { constraints: [originOn({ normal: [0, 0, 1] }, 1)] };
    expect(verdict(changes, through(START, [-2, 0, 1], [2, 0, 1], GOAL))).toBeUndefined();
    expect(verdict(changes, straight)).toMatch(/never meets/);
    expect(verdict(changes, straight, { constraints: 'ignored' })).toBeUndefined();
  });
});
