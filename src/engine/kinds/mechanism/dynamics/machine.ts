import type { NodeId } from '../../../formula/graph.ts';
import type { FieldPath } from '../../../input/error.ts';
import type { Scenery } from '../../../problem/scenery.ts';
import type { ConstraintSystem } from '../../../problem/system.ts';
import type { FileDynamics, JointDynamics, LinkDynamics } from './schema.ts';

export interface MachineLink extends LinkDynamics {
  readonly name: string;
  readonly field: FieldPath;
  /** In the world: the rotation row by row, then the translation. */
  readonly pose: readonly NodeId[];
}

export interface MachineJoint extends JointDynamics {
  readonly name: string;
  readonly type?: string;
  readonly scale?: number;
  readonly field: FieldPath;
  /** A variable, a formula of variables for a coupled joint, or a constant for a fixed one. */
  readonly position: NodeId;
}

/** A mechanism lowered to the formula graph, with what its file says about masses and forces. */
export interface Machine {
  readonly system: ConstraintSystem;
  readonly links: readonly MachineLink[];
  readonly joints: readonly MachineJoint[];
  readonly dynamics: FileDynamics;
  readonly scenery?: Scenery;
}
