// Constraints as equations in a pose, with their derivatives in closed form.
import { cos, sin } from '../../../math/elementary.ts';
import { POSE_SIZE } from '../../../math/pose.ts';
import { writePose } from '../../../math/se3.ts';
import { AXES, frameAround, ORIGIN, type Vector3 } from '../../../math/vector3.ts';
import { axisAngle, referenceSide, type Constraint } from '../solver/constraint.ts';

/** A motion of the body is a shift of its origin, then a turn about the world's axes. */
export const FREEDOMS = 6;

/** Below this sine, an angle is a parallelism, which takes away two freedoms. */
const PARALLEL = 1e-5;

/** One equation: a measure of two vectors, less `value`, times `weight`. */
interface Row {
  /** The offset between two points along `axis`, across it, or in all; or the cosine between two directions. */
  readonly measure: 'along' | 'across' | 'apart' | 'cosine';
  readonly body: Vector3;
  readonly world: Vector3;
  readonly axis: Vector3;
  readonly axisTurns: boolean;
  readonly value: number;
  readonly weight: number;
}

function angleRows(constraint: Constraint, arm: number): Row[] {
  const angle = axisAngle(constraint);
  if (angle === null) return [];
  const row = (world: Vector3, value: number, weight: number): Row => {
    return {
      measure: 'cosine',
      body: constraint.body.axis,
      world,
      axis: ORIGIN,
      axisTurns: false,
      value,
      weight,
    };
  };
  const { axis } = constraint.world;
  if (sin(angle) > PARALLEL) return [row(axis, cos(angle), arm / sin(angle))];
  return AXES.map((each, i) => row(each, cos(angle) * axis[i], arm));
}

function distanceRows(constraint: Constraint, tolerance: number): Row[] {
  if (constraint.measure === 'angle') return [];
  const axisTurns = referenceSide(constraint) === 'body';
  const { type, axis } = constraint[referenceSide(constraint)];
  const row = (measure: Row['measure'], along: Vector3, value: number): Row => {
    return {
      measure,
      body: constraint.body.point,
      world: constraint.world.point,
      axis: along,
      axisTurns,
      value,
      weight: 1,
    };
  };
  if (type === 'plane') return [row('along', axis, axisTurns ? -constraint.value : constraint.value)];
  if (constraint.value > tolerance)
    return [row(type === 'line' ? 'across' : 'apart', axis, constraint.value)];
  // A distance has no derivative at zero.
  return (type === 'line' ? frameAround(axis) : AXES).map((normal) => row('along', normal, 0));
}

/** The residuals of a set of constraints, all of them lengths, and their Jacobian. */
export class Residuals {
  readonly values: Float64Array;
  /** Row by row. */
  readonly jacobian: Float64Array;

  private readonly rows: readonly Row[];
  private readonly pose = new Float64Array(POSE_SIZE);
  private readonly arm = new Float64Array(3);
  private readonly offset = new Float64Array(3);
  private readonly normal = new Float64Array(3);

  /** A radian that is missed counts as the length `arm`. */
  constructor(constraints: readonly Constraint[], arm: number, tolerance: number) {
    this.rows = constraints.flatMap((each) => [...angleRows(each, arm), ...distanceRows(each, tolerance)]);
    this.values = new Float64Array(this.rows.length);
    this.jacobian = new Float64Array(FREEDOMS * this.rows.length);
  }

  /** Gives the length of the vector of residuals. */
  evaluate(state: Float64Array): number {
    const { rows, values, jacobian, arm, normal } = this;
    writePose(state, this.pose);
    let square = 0;
    for (let i = 0; i < rows.length; i++) {
      const row = rows[i];
      this.turn(row.body, arm);
      values[i] = row.weight * (this.measure(row, state) - row.value);
      square += values[i] * values[i];
      for (let axis = 0; axis < 3; axis++) {
        const next = (axis + 1) % 3;
        const last = (axis + 2) % 3;
        jacobian[FREEDOMS * i + axis] = row.measure === 'cosine' ? 0 : normal[axis];
        jacobian[FREEDOMS * i + 3 + axis] =
          row.weight * (arm[next] * normal[last] - arm[last] * normal[next]);
      }
    }
    return Math.sqrt(square);
  }

  /** Also leaves the direction in which the measure grows, and the arm of the point whose motion changes it. */
  private measure({ measure, world, axis, axisTurns }: Row, state: Float64Array): number {
    const { arm, offset, normal } = this;
    if (measure === 'cosine') {
      for (let i = 0; i < 3; i++) normal[i] = world[i];
      return arm[0] * normal[0] + arm[1] * normal[1] + arm[2] * normal[2];
    }
    if (axisTurns) this.turn(axis, normal);
    for (let i = 0; i < 3; i++) {
      offset[i] = state[i] + arm[i] - world[i];
      if (axisTurns) arm[i] = world[i] - state[i];
      else normal[i] = axis[i];
    }
    const along = offset[0] * normal[0] + offset[1] * normal[1] + offset[2] * normal[2];
    if (measure === 'along') return along;
    if (measure === 'across') for (let i = 0; i < 3; i++) offset[i] -= along * normal[i];
    const length = Math.sqrt(offset[0] ** 2 + offset[1] ** 2 + offset[2] ** 2);
    for (let i = 0; length > 0 && i < 3; i++) normal[i] = offset[i] / length;
    return length;
  }

  private turn(vector: Vector3, out: Float64Array): void {
    const { pose } = this;
    for (let i = 0; i < 3; i++) {
      out[i] = pose[3 * i] * vector[0] + pose[3 * i + 1] * vector[1] + pose[3 * i + 2] * vector[2];
    }
  }
}
