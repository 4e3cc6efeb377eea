import { InputError } from '../../input/error.ts';
import { AXES, frameAround, unit, type Vector3 } from '../../math/vector3.ts';
import { UNLIMITED_TRAVEL, variablesOf, type Triple } from '../../robots/model.ts';
import { readAxis } from './joints.ts';
import type { JointEntry, JointInput, LinkEntry, Sourced } from './schema.ts';

type Step = Pick<JointEntry, 'name' | 'type' | 'axis' | 'min' | 'max'>;

/** The two directions of a plane. For a normal along an axis they are the next two axes. */
function directionsAcross(normal: Vector3): readonly Vector3[] {
  const along = normal.findIndex((part) => Math.abs(part) === 1);
  return along < 0 ? frameAround(unit(normal)) : [AXES[(along + 1) % 3], AXES[(along + 2) % 3]];
}

function stepsOf(joint: Sourced<JointInput>): Step[] {
  const { name, type, bounds, field } = joint;
  const stray = (['min', 'max', 'mimic', 'dh'] as const).find((key) => joint[key] !== undefined);
  const hint = stray === 'min' || stray === 'max' ? ' Limit its travel with "bounds".' : '';
  if (stray) throw new InputError([...field, stray], `a ${type} joint has no "${stray}".${hint}`);
  if (type === 'planar' && bounds?.z)
    throw new InputError([...field, 'bounds', 'z'], 'a planar joint has only x and y.');
  const names = variablesOf(joint);
  const slide = (axis: Vector3, i: number): Step => {
    const key = (['x', 'y', 'z'] as const)[i];
    const [min, max] = bounds?.[key] ?? [-UNLIMITED_TRAVEL, UNLIMITED_TRAVEL];
    if (min > max) throw new InputError([...field, 'bounds', key], 'must be [low, high].');
    return { name: names[i], type: 'prismatic', axis: [...axis] as Triple, min, max };
  };
  if (type === 'floating') return [...AXES.map(slide), { name, type: 'ball' }];
  const normal = joint.axis ? readAxis(joint, [...field, 'axis']) : AXES[2];
  return [
    ...directionsAcross(normal).map(slide),
    { name: names[2], type: 'continuous', axis: [...normal] as Triple },
  ];
}

/** Planar and floating joints as chains of slides and a turn, through links without mass or shape. */
export function withSimpleJoints(given: readonly Sourced<JointInput>[]): {
  joints: Sourced<JointEntry>[];
  links: LinkEntry[];
} {
  const links: LinkEntry[] = [];
  const joints = given.flatMap((joint): Sourced<JointEntry>[] => {
    const { type, name: whole, field, parent, child, origin, tip, bounds, ...rest } = joint;
    if (type !== 'planar' && type !== 'floating') {
      if (bounds)
        throw new InputError([...field, 'bounds'], 'is for planar and floating joints. Use "min" and "max".');
      return [{ ...joint, type }];
    }
    const steps = stepsOf(joint);
    const between = steps.slice(0, -1).map(({ name }) => `${name} carriage`);
    links.push(...between.map((name) => ({ name, shapes: [] })));
    return steps.map((step, i) => ({
      ...rest,
      axis: undefined,
      ...step,
      // It is that of the lengths.
      scale: step.type === 'prismatic' ? rest.scale : undefined,
      field,
      whole,
      parent: between[i - 1] ?? parent,
      child: between[i] ?? child,
      origin: i ? undefined : origin,
      tip: i < between.length ? undefined : tip,
    }));
  });
  return { joints, links };
}
