import { quaternionAt, rotate } from '../../../math/quaternion.ts';
import { ORIENTATION, toWorld } from '../../../math/se3.ts';
import { across, angleBetween, dot, minus, norm, type Vector3 } from '../../../math/vector3.ts';

export interface Element {
  readonly type: 'point' | 'line' | 'plane';
  readonly point: Vector3;
  /** The unit direction of a line or normal of a plane. */
  readonly axis: Vector3;
}

/**
 * A distance or angle between an element of the body, in the body's frame, and one of the world. Directions and
 * normals have a sense. A distance between two elements that are not points also keeps them parallel.
 */
export interface Constraint {
  readonly measure: 'distance' | 'angle';
  readonly value: number;
  readonly body: Element;
  readonly world: Element;
}

export type Side = 'body' | 'world';

export function opposite(side: Side): Side {
  return side === 'body' ? 'world' : 'body';
}

/** The angle that a constraint sets between the axes of its two elements, if it sets one. */
export function axisAngle({ measure, value, body, world }: Constraint): number | null {
  if (body.type === 'point' || world.type === 'point') return null;
  const angle = measure === 'angle' ? value : 0;
  return body.type === world.type ? angle : Math.PI / 2 - angle;
}

/** The side whose element a distance is measured from: the one of higher dimension, or else the world. */
export function referenceSide({ body, world }: Constraint): Side {
  const order = ['point', 'line', 'plane'];
  return order.indexOf(body.type) > order.indexOf(world.type) ? 'body' : 'world';
}

/** How far a state is from meeting a constraint, where a radian counts as the length `radius`. */
export function violation(constraint: Constraint, state: ArrayLike<number>, radius: number): number {
  const { body, world } = constraint;
  const axis = rotate(quaternionAt(state, ORIENTATION), body.axis);
  const angle = axisAngle(constraint);
  const turned = angle === null ? 0 : radius * Math.abs(angleBetween(axis, world.axis) - angle);
  if (constraint.measure === 'angle') return turned;

  const moved = { type: body.type, point: toWorld(state, body.point), axis };
  const [from, to] = referenceSide(constraint) === 'body' ? [moved, world] : [world, moved];
  const offset = minus(to.point, from.point);
  const distance =
    from.type === 'plane'
      ? dot(offset, from.axis)
      : norm(from.type === 'line' ? across(offset, from.axis) : offset);
  return Math.max(turned, Math.abs(distance - constraint.value));
}
