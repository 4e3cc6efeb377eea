import { scaling, transformed, welded, type MeshPart } from '../collision/mesh/triangle-mesh.ts';
import { quoted } from '../input/suggest.ts';
import { childOf, descendantsOf, faultAt, readXml, type XmlElement } from '../input/xml.ts';
import { composePoses, IDENTITY, poseFrom, type Pose } from '../math/pose.ts';
import { rotate, turnAbout } from '../math/quaternion.ts';
import { AXES, norm, unit, vectorAt } from '../math/vector3.ts';
import { numbersIn, readGeometry, type Primitive } from './collada-geometry.ts';
import { checkTriangleCount, hexColor } from './mesh-file.ts';

/** Nodes may instance each other, in a circle or so that their number doubles at each level. */
const MOST_VISITS = 100_000;
const DEEPEST = 300;

const TRANSFORM_SIZES = new Map([
  ['matrix', 16],
  ['translate', 3],
  ['scale', 3],
  ['rotate', 4],
]);

function transformOf(element: XmlElement): Pose {
  const values = numbersIn(element);
  const size = TRANSFORM_SIZES.get(element.name);
  if (values.length !== size)
    throw faultAt(element, `<${element.name}> needs ${size} numbers, got ${values.length}.`);
  if (element.name === 'matrix') return [0, 1, 2, 4, 5, 6, 8, 9, 10, 3, 7, 11].map((i) => values[i]);
  if (element.name === 'translate') return poseFrom(values);
  if (element.name === 'scale') return scaling(values[0], values[1], values[2]);
  if (!norm(vectorAt(values))) return IDENTITY;
  const turn = turnAbout(unit(vectorAt(values)), (values[3] * Math.PI) / 180);
  const columns = AXES.map((axis) => rotate(turn, axis));
  return [...[0, 1, 2].flatMap((row) => columns.map((column) => column[row])), 0, 0, 0];
}

class SceneReader {
  readonly parts: MeshPart[] = [];
  private readonly elements = new Map<string, XmlElement>();
  private readonly geometries = new Map<XmlElement, Primitive[]>();
  private visits = 0;
  private triangles = 0;

  constructor(root: XmlElement) {
    // Exporters give one ID to elements of different kinds.
    const index = (element: XmlElement): void => {
      if (element.attributes.id) this.elements.set(`${element.name}#${element.attributes.id}`, element);
      element.children.forEach(index);
    };
    index(root);
  }

  find(tag: string, url = ''): XmlElement | undefined {
    return this.elements.get(`${tag}#${url.replace(/^#/, '')}`);
  }

  visit(node: XmlElement, above: Pose, depth = 0): void {
    if (++this.visits > MOST_VISITS || depth > DEEPEST)
      throw faultAt(node, 'nodes instance each other without end.');
    const transforms = node.children.filter(({ name }) => TRANSFORM_SIZES.has(name));
    const pose = transforms.map(transformOf).reduce(composePoses, above);
    for (const child of node.children) {
      if (child.name === 'node') this.visit(child, pose, depth + 1);
      if (child.name === 'instance_node') this.visit(this.follow(child, 'node'), pose, depth + 1);
      if (child.name === 'instance_geometry') this.add(this.follow(child, 'geometry'), child, pose);
      if (child.name !== 'instance_controller') continue;
      // A skinned mesh is taken in the pose that it was bound in.
      const [skin = child] = this.follow(child, 'controller').children.filter(
        ({ attributes }) => attributes.source,
      );
      this.add(this.follow(skin, 'geometry', 'source'), child, pose);
    }
  }

  add(geometry: XmlElement, instance: XmlElement, pose: Pose): void {
    const primitives =
      this.geometries.get(geometry) ??
      readGeometry(geometry).map((each) => ({ ...each, mesh: welded(each.mesh) }));
    this.geometries.set(geometry, primitives);
    const bindings = descendantsOf(instance, 'instance_material').map(({ attributes }) => attributes);
    for (const { mesh, symbol } of primitives) {
      checkTriangleCount((this.triangles += mesh.triangles.length / 3 || 1), geometry.file);
      const material = bindings.find((binding) => binding.symbol === symbol)?.target ?? symbol;
      this.parts.push({ mesh: transformed(mesh, pose), color: this.colorOf(material) });
    }
  }

  private follow(instance: XmlElement, tag: string, attribute = 'url'): XmlElement {
    const url = instance.attributes[attribute] ?? '';
    const target = this.find(tag, url);
    if (!target) throw faultAt(instance, `there is no <${tag}> ${quoted(url)} in this file.`);
    return target;
  }

  private colorOf(material: string | undefined): string | undefined {
    const effect = this.find(
      'effect',
      childOf(this.find('material', material), 'instance_effect')?.attributes.url,
    );
    const color = effect && childOf(descendantsOf(effect, 'diffuse').at(0), 'color');
    return color && hexColor(color.text.trim().split(/\s+/).map(Number));
  }
}

/** As in ROS, the unit and the node transforms apply, and the up axis does not. */
export function readCollada(bytes: Uint8Array, name: string): MeshPart[] {
  const root = readXml(bytes, name);
  if (root.name !== 'COLLADA')
    throw faultAt(root, `a COLLADA file begins with <COLLADA>, not <${root.name}>.`);
  const unitTag = childOf(childOf(root, 'asset'), 'unit');
  const metres = Number(unitTag?.attributes.meter?.replace(',', '.') ?? 1);
  if (!(metres > 0)) throw faultAt(unitTag ?? root, 'the unit must be a positive number of metres.');
  const reader = new SceneReader(root);
  const scene =
    reader.find('visual_scene', childOf(childOf(root, 'scene'), 'instance_visual_scene')?.attributes.url) ??
    descendantsOf(root, 'visual_scene').at(0);
  if (scene) reader.visit(scene, scaling(metres));
  else
    for (const geometry of descendantsOf(root, 'geometry')) reader.add(geometry, geometry, scaling(metres));
  return reader.parts;
}
