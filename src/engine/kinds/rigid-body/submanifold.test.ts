import { Quaternion, Vector3 } from 'three';
import { describe, expect, it } from 'vitest';
import { Random } from '../../math/random.ts';
import { Pace, Submanifold } from './submanifold.ts';

const SPACE = {
  bounds: { low: [-2, -3, -1], high: [3, 2, 2] },
  ball: { centre: [0.3, 0, -0.2], radius: 0.8 },
};
const axis = [2 / 7, 3 / 7, 6 / 7];
const LOCI = ['point', 'line', 'circle', 'ellipse', 'plane', 'sphere', 'cylinder'].map((type) => ({
  type,
  centre: [0.2, -0.4, 0.3],
  axis,
  radius: ['point', 'line', 'plane'].includes(type) ? 0 : 0.7,
  major: type === 'ellipse' ? [0.9, -0.6, 0] : undefined,
}));
const PLACEMENTS = [
  null,
  ...['body', 'world'].flatMap((side) => LOCI.map((locus) => ({ side, point: [0.5, 0.1, 0], locus }))),
];
const ROTATIONS = [
  { fixed: [0.5, 0.5, -0.5, 0.5], bearings: [] },
  ...[0, 2].map((angle) => ({ fixed: null, bearings: [{ body: [0.6, 0, 0.8], world: axis, angle }] })),
  { fixed: null, bearings: [] },
];
const ALL = PLACEMENTS.flatMap((placement) =>
  ROTATIONS.map((rotations) => new Submanifold({ placement, rotations }, SPACE)),
);

const place = (state, point) =>
  point.clone().applyQuaternion(new Quaternion().fromArray(state, 3)).add(new Vector3().fromArray(state));

function sample(submanifold, random) {
  const coordinates = new Float64Array(7);
  submanifold.embed(
    submanifold.ranges.map(([low, high]) => random.between(low, high)),
    coordinates,
  );
  return coordinates;
}

describe('every pairing of a translation and a rotation', () => {
  it('gives unit quaternions, and finds the coordinates of its own states again', () => {
    const random = new Random(1);
    for (const submanifold of ALL) {
      const [coordinates, found] = [sample(submanifold, random), new Float64Array(7)];
      const state = submanifold.toState(coordinates, new Float64Array(7));
      expect(Math.hypot(...state.subarray(3))).toBeCloseTo(1, 12);
      expect(submanifold.locate(state, found)).toBeLessThan(1e-12);
      expect(submanifold.distance(coordinates, found)).toBeLessThan(1e-12);
    }
  });

  it('moves from end to end on the submanifold, and no faster than its pace says', () => {
    const random = new Random(2);
    const h = 1e-3;
    for (const submanifold of [...ALL, ...ALL, ...ALL]) {
      const [a, b] = [sample(submanifold, random), sample(submanifold, random)];
      const at = (t) => submanifold.interpolate(a, b, t, new Float64Array(7));
      const pace = submanifold.pace(a, b, new Pace());
      const rim = new Vector3(random.normal(), random.normal(), random.normal())
        .setLength(0.8)
        .add(new Vector3(...SPACE.ball.centre));
      expect(
        place(at(1), rim).distanceTo(place(submanifold.toState(b, new Float64Array(7)), rim)),
      ).toBeLessThan(1e-9);
      for (const t of [0.02, 0.3, 0.6, 0.98]) {
        expect(submanifold.locate(at(t))).toBeLessThan(1e-9);
        for (const [point, speed, acceleration] of [
          [rim, pace.speed, pace.acceleration],
          [new Vector3(), pace.shift, pace.swerve],
        ]) {
          const [before, now, after] = [t - h, t, t + h].map((time) => place(at(time), point));
          expect(after.distanceTo(before) / (2 * h)).toBeLessThanOrEqual(speed + 1e-6);
          expect(after.add(before).addScaledVector(now, -2).length() / h ** 2).toBeLessThanOrEqual(
            acceleration + 1e-6,
          );
        }
      }
    }
  });

  it('has ranges that hold every pose whose origin is in bounds', () => {
    const random = new Random(3);
    const { low, high } = SPACE.bounds;
    let inside = 0;
    for (const submanifold of ALL.filter(({ translation }) => !translation.round)) {
      for (let i = 0; i < 200; i++) {
        const z = submanifold.ranges.map(([from, to], k) =>
          submanifold.translation.periodic[k] === false ? random.between(-7, 7) : random.between(from, to),
        );
        const state = submanifold.stateFor(z);
        if (!low.every((side, k) => state[k] >= side && state[k] <= high[k])) continue;
        inside++;
        expect(submanifold.ranges.every(([from, to], k) => z[k] >= from && z[k] <= to)).toBe(true);
      }
    }
    expect(inside).toBeGreaterThan(3000);
  });
});

it('spreads free rotations evenly: their angles have the mean π/2 + 2/π', () => {
  const random = new Random(4);
  const angles = Array.from({ length: 20_000 }, () => 2 * Math.acos(Math.abs(sample(ALL[3], random)[6])));
  expect(angles.reduce((sum, angle) => sum + angle) / angles.length).toBeCloseTo(
    Math.PI / 2 + 2 / Math.PI,
    1.5,
  );
});
