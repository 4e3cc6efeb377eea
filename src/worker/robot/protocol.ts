// What the page and the worker say to each other about a mechanism.
import type { Solid } from '../../engine/collision/shape.ts';
import type { FieldPath } from '../../engine/input/error.ts';
import type { Coordinate } from '../../engine/kinds/mechanism/schema.ts';
import type { Pose } from '../../engine/math/pose.ts';
import type { Vector3 } from '../../engine/math/vector3.ts';
import type { Parcel } from '../files/batches.ts';

/** A change to the problem file. An undefined value removes the field. */
export interface Edit {
  readonly path: FieldPath;
  readonly value: unknown;
}

/** The name of the fixed joint by which the form knows a held object. */
export const HELD_JOINT = 'grasp';

/** A number that poses the mechanism: a joint's value, a part of it, or a free variable. */
export interface Dial {
  readonly name: string;
  /** The joint that it belongs to, if any. */
  readonly joint?: string;
  readonly isAngle: boolean;
  /** Whether it goes on past the ends of its range. */
  readonly wraps: boolean;
  readonly range: readonly [number, number];
  /** Its place in a state, or else the value at which it is held. */
  readonly variable: number | { readonly held: number };
}

export interface Posture {
  readonly state: readonly number[];
  /** Of every link, and of the frame that carries the handle. */
  readonly poses: Float32Array;
  readonly hand: Pose;
}

/** What the file fixes at a stop: every joint, or the hand alone. */
export type Given = 'joints' | 'pose' | 'position' | 'other';

/** The start, a via point or a goal, with one state that is there. */
export interface Stop extends Posture {
  readonly kind: 'start' | 'via' | 'goal';
  /** `Start`, `Via 1`, `Goal`, `Goal 2`. */
  readonly name: string;
  readonly field: FieldPath;
  readonly given: Given;
}

/** A frame fixed to a link. */
export interface Site {
  readonly frame: number;
  readonly origin: Pose;
}

/** A task or a loop, for drawing. */
export interface Guide {
  readonly site: Site;
  readonly target: Site;
  /** How far the site may be from the target along x, y and z. Null where it is free. */
  readonly room: readonly (readonly [number, number] | null)[];
  /** The largest angle between their z axes, if that is limited. */
  readonly tilt: number | null;
}

/** A mechanism as the page poses it. */
export interface Rig {
  readonly links: readonly string[];
  readonly dials: readonly Dial[];
  /** The SRDF's groups. */
  readonly groups: readonly string[];
  /** The named poses of the robot's files that set a moving joint. */
  readonly namedPoses: readonly string[];
  readonly stops: readonly Stop[];
  /** Whether it takes via points and poses as goals, which dynamics does not. */
  readonly takesPlaces: boolean;
  /** The link that carries the handle, and a guess at its fellow on a second arm. */
  readonly hands: readonly [string, string];
  /** The world's coordinates along and about which the hand can move. */
  readonly freedom: readonly Coordinate[];
  /** Whether every moving joint has a limit of velocity. */
  readonly knowsSpeeds: boolean;
  readonly guides: readonly Guide[];
  /** The longest side of the robot. */
  readonly size: number;
}

export type Aim =
  | { readonly type: 'dial'; readonly variable: number; readonly value: number }
  /** With `sight`, a hand that cannot move in depth goes anywhere on that line through the pose. */
  | { readonly type: 'hand'; readonly pose: Pose; readonly turning?: boolean; readonly sight?: Vector3 }
  | { readonly type: 'named pose'; readonly name: string }
  | { readonly type: 'other solution' };

/** A stop, moved as near to an aim as it goes. */
export interface Trial extends Posture {
  /** None if the state is not free. */
  readonly edits: readonly Edit[];
  readonly verdict: 'reached' | 'unreachable' | 'blocked';
  readonly remark: string;
  readonly touching: readonly Pick<Solid, 'frame' | 'field'>[];
}

export type Template = 'upright' | 'plane' | 'line' | 'both hands';

/** A change that takes kinematics to write down. */
export type Recipe =
  | { readonly type: 'constrain'; readonly template: Template; readonly links: readonly [string, string] }
  | { readonly type: 'move'; readonly joints: string | readonly string[] }
  | { readonly type: 'hold' }
  | { readonly type: 'add via' }
  | { readonly type: 'add meshes'; readonly files: readonly string[] }
  | { readonly type: 'give'; readonly stop: string; readonly given: Given }
  /** Moves the stops to where the text, which is refused, allows them. */
  | { readonly type: 'refit' };

export interface RobotQuestions {
  pose: { asks: { stop: string; from: readonly number[]; aim: Aim }; answer: Trial | null };
  make: {
    asks: { text: string; files?: Parcel; recipe: Recipe };
    answer: { edits: Edit[] } | { failure: string } | null;
  };
}
