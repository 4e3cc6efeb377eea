import type { ShapeEntry } from '../collision/schema.ts';
import { InputError } from '../input/error.ts';
import { childOf, childrenOf, faultAt, type XmlElement } from '../input/xml.ts';
import { colorIn, numberIn, numbersIn, requiredText, textIn, tripleIn } from './attributes.ts';
import { poseOf, turnInertia } from './frames.ts';
import type { Frame, Inertial, RobotLink, RobotShape, Triple } from './model.ts';
import { ellipsoid } from './ellipsoid.ts';

/** Drake's tags, under whatever prefix the file gives them. */
export function localName({ name }: XmlElement): string {
  return name.slice(name.indexOf(':') + 1);
}

export function originIn(element: XmlElement | undefined): Frame {
  const origin = childOf(element, 'origin');
  return { xyz: tripleIn(origin, 'xyz'), rpy: tripleIn(origin, 'rpy') };
}

function sizesIn(element: XmlElement, keys: readonly string[], count = 1): number[] {
  return keys.flatMap((key) => {
    requiredText(element, key);
    const sizes = numbersIn(element, key, count) ?? [];
    if (sizes.some((size) => size < 0)) throw faultAt(element, `"${key}" of <${element.name}> is negative.`);
    return sizes;
  });
}

/** A sheet is given this thickness, since it still blocks the way. */
const THINNEST = 1e-6;

/** Undefined for a shape without extent, which exporters write where there is none. */
function readGeometry(element: XmlElement): ShapeEntry | undefined {
  const type = localName(element);
  switch (type) {
    case 'box': {
      const size = sizesIn(element, ['size'], 3);
      if (size.filter(Boolean).length < 2) return undefined;
      return { type, size: size.map((side) => side || THINNEST) as Triple };
    }
    case 'sphere': {
      const [radius] = sizesIn(element, ['radius']);
      return radius ? { type, radius } : undefined;
    }
    case 'cylinder':
    case 'capsule': {
      const [radius, length] = sizesIn(element, ['radius', 'length']);
      return radius ? { type, radius, length: length || THINNEST } : undefined;
    }
    case 'ellipsoid':
      return ellipsoid(sizesIn(element, ['a', 'b', 'c']) as Triple);
    case 'mesh': {
      const [x, y = x, z = y] = numbersIn(element, 'scale', 1, 3) ?? [1];
      const isBlank = element.attributes.filename?.trim() === '';
      return x && y && z && !isBlank
        ? { type, file: requiredText(element, 'filename'), scale: [x, y, z] }
        : undefined;
    }
    default:
      throw faultAt(element, `<${element.name}> is no shape. Use box, cylinder, capsule, sphere or mesh.`);
  }
}

function readInertial(element: XmlElement | undefined): Inertial | undefined {
  const mass = numberIn(childOf(element, 'mass'), 'value');
  if (!element || !mass) return undefined;
  if (mass < 0) throw faultAt(element, 'the mass is negative.');
  const origin = originIn(element);
  const tensor = childOf(element, 'inertia');
  const entries = ['ixx', 'iyy', 'izz', 'ixy', 'ixz', 'iyz'].map((key) => numberIn(tensor, key) ?? 0);
  return { mass, centreOfMass: origin.xyz ?? [0, 0, 0], inertia: turnInertia(poseOf(origin), entries) };
}

/** A material may be defined at the top, or in any visual, and used by name in the others. */
function readMaterials(root: XmlElement): Map<string | undefined, string> {
  const visuals = childrenOf(root, 'link').flatMap((link) => childrenOf(link, 'visual'));
  const colors = new Map<string | undefined, string>();
  for (const material of [root, ...visuals].flatMap((owner) => childrenOf(owner, 'material'))) {
    const [name, color] = [textIn(material, 'name'), colorIn(childOf(material, 'color'), 'rgba')];
    if (name && color && !colors.has(name)) colors.set(name, color);
  }
  return colors;
}

export function readLinks(root: XmlElement, notes: string[]): (RobotLink & { at: XmlElement })[] {
  const materials = readMaterials(root);
  const shapesIn = (owner: XmlElement): RobotShape[] => {
    const collides = owner.name === 'collision';
    const at = childOf(owner, 'geometry')?.children[0];
    if (!at && collides) throw faultAt(owner, '<collision> needs a <geometry> with a shape in it.');
    const geometry = at && readGeometry(at);
    if (!at || !geometry) return [];
    const material = childOf(owner, 'material');
    const color = colorIn(childOf(material, 'color'), 'rgba') ?? materials.get(textIn(material, 'name'));
    return [{ entry: { ...geometry, ...originIn(owner), color }, collides, drawn: !collides, at }];
  };
  const faults: string[] = [];
  // Planning does not need a visual, so it is not worth a refusal.
  const visualsIn = (owner: XmlElement): RobotShape[] => {
    try {
      return shapesIn(owner);
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      faults.push(error.message);
      return [];
    }
  };
  const links = childrenOf(root, 'link').map((link) => ({
    name: requiredText(link, 'name'),
    shapes: [
      ...childrenOf(link, 'collision').flatMap(shapesIn),
      ...childrenOf(link, 'visual').flatMap(visualsIn),
    ],
    inertial: readInertial(childOf(link, 'inertial')),
    at: link,
  }));
  if (faults.length)
    notes.push(
      `${faults.length > 1 ? `${faults.length} visuals are` : 'A visual is'} left out. ${faults[0]}`,
    );
  return links;
}
