/** What the collision kernel is told about a mechanism and its world. */
import type { Pose } from '../../math/pose.ts';
import type { Solid } from '../shape.ts';
import type { JOINT_TYPES } from './records.ts';

/** A joint's value is multiplier · variable + offset. */
interface Drive {
  readonly variable: number;
  readonly multiplier: number;
  readonly offset: number;
}

/** A moving joint, about or along its frame's z axis. Its parent is an earlier one, or `WORLD`. */
export interface MovingFrame extends Drive {
  readonly type: (typeof JOINT_TYPES)[number];
  readonly parent: number;
  readonly origin: Pose;
}

/** A solid with its pose in a moving frame, or in the world. */
export interface Mounted {
  readonly solid: Solid;
  readonly pose: Pose;
}

/** Solids of one moving frame that are all tested against the same others. */
export interface Part {
  readonly frame: number;
  readonly solids: readonly Mounted[];
}

/** A moving joint on the way from a body to another. Levers are numbered from 1. */
export interface Lever extends Drive {
  /** The lever before this one, nearer the body; 0 if there is none. */
  readonly outer: number;
  readonly slides: boolean;
  /** The farthest the body can be from a revolute joint's axis, with the prismatic joints beyond it at zero. */
  readonly arm: number;
}

/** A part against another, or against the obstacles if that is `WORLD`. */
export interface Check {
  readonly part: number;
  readonly other: number;
  /** The last lever on the way there. */
  readonly lever: number;
}

export interface Linkage {
  readonly variableCount: number;
  readonly frames: readonly MovingFrame[];
  readonly parts: readonly Part[];
  readonly levers: readonly Lever[];
  /** From the world outwards. */
  readonly checks: readonly Check[];
  /** No frame is ever farther than this from the world's origin. */
  readonly extent: number;
}

export interface Obstacle extends Mounted {
  /** The least distance at which parts must stay. */
  readonly margin: number;
  /** For each part, whether it is tested against this. Obstacles that are alike should share the list. */
  readonly tested: readonly boolean[];
}
