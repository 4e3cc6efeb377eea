import { composePoses, poseFrom, type Pose } from '../engine/math/pose.ts';

/** The hand of the arm that "New" offers, from its dimensions. */
export function handOf([waist, shoulder, elbow, twist, bend, spin]: readonly number[]): Pose {
  const steps: [number, number[]][] = [
    [0.1, [0, 0, waist]],
    [0.15, [0, shoulder, 0]],
    [0.38, [0, elbow, 0]],
    [0.14, [0, 0, twist]],
    [0.21, [0, bend, 0]],
    [0.08, [0, 0, spin]],
    [0.09, [0, 0, 0]],
  ];
  return steps.map(([rise, turn]) => poseFrom([0, 0, rise], turn)).reduce(composePoses);
}
