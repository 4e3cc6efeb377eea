import { readFileSync } from 'node:fs';
import { basename } from 'node:path';

type Triple = readonly number[];

export interface Placed {
  readonly xyz?: Triple;
  readonly rpy?: Triple;
}

export interface ShapeEntry extends Placed {
  readonly type: string;
  readonly size?: Triple;
  readonly radius?: number;
  readonly length?: number;
  readonly file?: string;
}

export interface JointEntry {
  readonly name: string;
  readonly type?: string;
  readonly parent: string;
  readonly child: string;
  readonly origin?: Placed;
  readonly axis?: Triple;
  readonly min?: number;
  readonly max?: number;
}

/** The fields of a mechanism file that do not depend on the scene. */
export interface Robot {
  readonly kind: 'mechanism';
  readonly links: readonly { readonly name: string; readonly shapes?: readonly ShapeEntry[] }[];
  readonly joints: readonly JointEntry[];
  readonly collision?: { readonly only?: readonly (readonly (string | readonly string[])[])[] };
}

export interface Case {
  readonly world: readonly ShapeEntry[];
  readonly start: readonly number[];
  readonly goal: readonly number[];
}

/** One robot in many scenes. `{ ...robot, ...case }` is a problem file. */
export interface ArmSet {
  readonly name: string;
  readonly robot: Robot;
  readonly cases: readonly Case[];
  /** OMPL's longest edge and the spacing of its checks, in radians. */
  readonly peer?: { readonly range: number; readonly resolution: number };
}

/** Nothing if the name is that of an ordinary problem. */
export function readArmSet(file: string): ArmSet | undefined {
  try {
    const set = JSON.parse(readFileSync(file, 'utf8')) as ArmSet;
    return set.robot && Array.isArray(set.cases) ? { ...set, name: basename(file, '.json') } : undefined;
  } catch {
    // Opening it as a problem will say what is wrong with it.
    return undefined;
  }
}
