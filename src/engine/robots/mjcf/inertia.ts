import { faultAt, type XmlElement } from '../../input/xml.ts';
import { minus, ORIGIN, plus, times, vectorAt, type Vector3 } from '../../math/vector3.ts';
import { numberIn, numbersIn, tripleIn } from '../attributes.ts';
import { turnInertia } from '../frames.ts';
import type { Inertial, Triple } from '../model.ts';
import type { MjcfDocument } from './document.ts';
import type { Geom } from './geoms.ts';
import { poseIn } from './poses.ts';

const WATER_DENSITY = 1000;

export function readInertial(element: XmlElement, document: MjcfDocument): Inertial {
  const mass = numberIn(element, 'mass') ?? 0;
  if (mass < 0) throw faultAt(element, 'the mass is negative.');
  const pose = poseIn(element, document);
  const own = numbersIn(element, 'fullinertia', 6) ?? [
    ...(tripleIn(element, 'diaginertia') ?? ORIGIN),
    0,
    0,
    0,
  ];
  return { mass, centreOfMass: pose.slice(9) as Triple, inertia: turnInertia(pose, own) };
}

/** A solid's volume, and the means of x², y² and z² over it. */
function momentsOf({ type, size: [a, b, c] }: Geom): [number, Vector3] | undefined {
  const [ball, rod] = [(4 / 3) * Math.PI * a * a * a, 2 * Math.PI * a * a * b];
  if (type === 'sphere') return [ball, times([1, 1, 1], (a * a) / 5)];
  if (type === 'ellipsoid') return [(4 / 3) * Math.PI * a * b * c, times([a * a, b * b, c * c], 1 / 5)];
  if (type === 'box') return [8 * a * b * c, times([a * a, b * b, c * c], 1 / 3)];
  if (type === 'cylinder') return [rod, [(a * a) / 4, (a * a) / 4, (b * b) / 3]];
  if (type !== 'capsule') return undefined;
  const radial = a * a * (rod / 4 + ball / 5);
  const axial = (rod * b * b) / 3 + ball * ((a * a) / 5 + b * b + (3 * a * b) / 4);
  return [rod + ball, times([radial, radial, axial], 1 / (rod + ball))];
}

/** Whether a geom adds mass that `inertialOf` cannot find. */
export function isUnweighed({ type, element }: Geom): boolean {
  return type === 'mesh' && (numberIn(element, 'mass') ?? numberIn(element, 'density')) !== 0;
}

/** What a body without <inertial> has from its primitive geoms. */
export function inertialOf(geoms: readonly Geom[]): Inertial | undefined {
  const solids = geoms.flatMap((geom) => {
    const [volume, [x, y, z]] = momentsOf(geom) ?? [0, ORIGIN];
    const mass =
      numberIn(geom.element, 'mass') ?? volume * (numberIn(geom.element, 'density') ?? WATER_DENSITY);
    const inertia = turnInertia(geom.pose, [y + z, x + z, x + y, 0, 0, 0]);
    return volume && mass > 0 ? [{ mass, centre: vectorAt(geom.pose, 9), inertia }] : [];
  });
  const mass = solids.reduce((sum, solid) => sum + solid.mass, 0);
  if (!mass) return undefined;
  const centre = solids.reduce((sum, solid) => plus(sum, solid.centre, solid.mass / mass), ORIGIN);
  const inertia = [0, 0, 0, 0, 0, 0];
  for (const solid of solids) {
    const [x, y, z] = minus(solid.centre, centre);
    const shift = [y * y + z * z, x * x + z * z, x * x + y * y, -x * y, -x * z, -y * z];
    shift.forEach((part, i) => (inertia[i] += solid.mass * (solid.inertia[i] + part)));
  }
  return { mass, centreOfMass: centre as Triple, inertia };
}
