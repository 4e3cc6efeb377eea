// What every reader of robot files gives: plain data, in metres, radians and kilograms.
import type { ShapeEntry } from '../collision/schema.ts';
import type { XmlElement } from '../input/xml.ts';

export type Triple = [number, number, number];
export type Place = Pick<XmlElement, 'file' | 'line'>;

export interface Frame {
  xyz?: Triple;
  rpy?: Triple;
}

/** A mesh's `file` is as the robot's file spells it, until the meshes are read. */
export interface RobotShape {
  readonly entry: ShapeEntry;
  readonly drawn: boolean;
  readonly collides: boolean;
  /** Whether its colour wins over those in its mesh. */
  readonly paints?: boolean;
  readonly at: Place;
}

export interface Inertial {
  mass: number;
  centreOfMass: Triple;
  /** About the centre of mass, along the link's axes: xx, yy, zz, xy, xz, yz. */
  inertia: number[];
}

export interface RobotLink {
  readonly name: string;
  readonly shapes: readonly RobotShape[];
  readonly inertial?: Inertial;
}

export type JointType = 'revolute' | 'continuous' | 'prismatic' | 'fixed' | 'ball' | 'planar' | 'floating';

/** child = parent · origin · motion · tip, as in a problem file. */
export interface RobotJoint {
  name: string;
  type: JointType;
  parent: string;
  child: string;
  origin: Frame[];
  tip?: Frame[];
  axis?: Triple;
  min?: number;
  max?: number;
  mimic?: { joint: string; multiplier: number; offset: number };
  rateLimit?: number;
  forces?: { torque?: number; damping?: number; stiffness?: number; rest?: number };
  /** Set on all but the last of several joints between the same two bodies, which count as one. */
  partial?: boolean;
}

export interface RobotLoop {
  readonly name: string;
  readonly from: { link: string; origin: Frame };
  readonly to: { link: string; origin: Frame };
  /** Whether the two frames share only their origin. */
  readonly swivels: boolean;
}

/** joint − offset = Σ coefficients[k] · (leader − leaderOffset)^k */
export interface Coupling {
  readonly joint: string;
  readonly offset: number;
  readonly leader?: string;
  readonly leaderOffset: number;
  readonly coefficients: readonly number[];
}

export interface NamedPose {
  readonly name: string;
  readonly group?: string;
  /** By variable. */
  readonly values: ReadonlyMap<string, number>;
}

export interface Robot {
  readonly format: 'urdf' | 'mjcf';
  /** The path of its main file, from which its meshes are found. */
  readonly file: string;
  readonly name: string;
  /** Without the world, which joints may name as their parent. */
  readonly links: readonly RobotLink[];
  readonly joints: readonly RobotJoint[];
  readonly world: readonly RobotShape[];
  readonly loops: readonly RobotLoop[];
  readonly couplings: readonly Coupling[];
  /** The largest angle of each ball joint that has one. */
  readonly cones?: ReadonlyMap<string, number>;
  /** The links whose mass would come from their meshes, which are not weighed. */
  readonly unweighed?: readonly string[];
  /** What the file says of its physics that the equations of motion leave out. */
  readonly neglected: readonly string[];
  /** Pairs of links that are never tested. */
  readonly disabledPairs: readonly (readonly [string, string])[];
  /** The joints of each group. */
  readonly groups: ReadonlyMap<string, readonly string[]>;
  readonly poses: readonly NamedPose[];
  /** The variables whose value at rest is not zero. */
  readonly home: ReadonlyMap<string, number>;
  /** The base that an SRDF offers. It counts only if `move` names it. */
  readonly virtualJoint?: { readonly name: string; readonly type: 'planar' | 'floating' };
  /** Drake's glTF meshes have y up. */
  readonly turnsGltf?: boolean;
  readonly notes: readonly string[];
}

export const MOST_LINKS = 1000;

const TURNS = ['rx', 'ry', 'rz'];
const PARTS: Partial<Record<JointType, string[]>> = {
  ball: TURNS,
  planar: ['x', 'y', 'yaw'],
  floating: ['x', 'y', 'z', ...TURNS],
};

/** The names of a joint's variables. `rx`, `ry` and `rz` are a rotation vector. */
export function variablesOf({ name, type }: { name: string; type?: JointType }): string[] {
  return type === 'fixed' ? [] : ((type && PARTS[type]?.map((part) => `${name}.${part}`)) ?? [name]);
}

/** How far a slide without limits may go either way. */
export const UNLIMITED_TRAVEL = 5;
