import type { ShapeEntry } from '../../collision/schema.ts';
import { isAbsolute, nameOf } from '../../files/paths.ts';
import { quoted, suggestion } from '../../input/suggest.ts';
import { faultAt, type XmlElement } from '../../input/xml.ts';
import { composePoses, invertPose, poseFrom, type Pose } from '../../math/pose.ts';
import { minus, norm, plus, times, vectorAt } from '../../math/vector3.ts';
import { colorIn, numberIn, numbersIn, requiredText, textIn, tripleIn } from '../attributes.ts';
import { ellipsoid } from '../ellipsoid.ts';
import { frameOf } from '../frames.ts';
import type { RobotShape, Triple } from '../model.ts';
import type { MjcfDocument } from './document.ts';
import { direction, poseAt, poseIn, turnOfZ } from './poses.ts';

/** A plane stands in as a slab under it. In MuJoCo it has no edge, whatever size it is drawn at. */
const SLAB = { side: 12, thickness: 0.2 };
/** MuJoCo's viewer shows the groups below this. */
const FIRST_HIDDEN_GROUP = 3;
const SIZE_COUNTS = new Map(
  Object.entries({ sphere: 1, capsule: 2, cylinder: 2, box: 3, ellipsoid: 3, plane: 0, mesh: 0 }),
);

/** A geom in its body's frame. `size` is MuJoCo's: radii and half-lengths. */
export interface Geom {
  readonly element: XmlElement;
  readonly type: string;
  readonly size: readonly number[];
  readonly pose: Pose;
  /** Undefined for a kind that is not read, and does not collide. */
  readonly shape?: RobotShape;
}

export class GeomReader {
  private readonly meshes = new Map<string, XmlElement>();
  private readonly materials = new Map<string | undefined, string | undefined>();
  /** Models for MJX turn all contacts off, and then list the pairs of geoms that have them. */
  private readonly paired: ReadonlySet<string | undefined>;

  constructor(private readonly document: MjcfDocument) {
    const pairs = document.section('contact').filter(({ name }) => name === 'pair');
    this.paired = new Set(
      pairs.flatMap((pair) => [textIn(pair, 'geom1') ?? [], textIn(pair, 'geom2') ?? []].flat()),
    );
    for (const element of document.section('asset')) {
      if (element.name !== 'mesh' && element.name !== 'material') continue;
      const asset = document.withDefaults(element);
      const name = textIn(asset, 'name') ?? nameOf(requiredText(asset, 'file')).replace(/\.[^.]*$/, '');
      if (asset.name === 'mesh') this.meshes.set(name, asset);
      else this.materials.set(name, colorIn(asset, 'rgba'));
    }
  }

  /** `frame` is where the element's own pose starts from. */
  read(element: XmlElement, frame: Pose): Geom {
    const type = textIn(element, 'type') ?? 'sphere';
    const collides =
      this.paired.has(textIn(element, 'name')) ||
      ['contype', 'conaffinity'].some((key) => numberIn(element, key) !== 0);
    const size = numbersIn(element, 'size', 1, 3) ?? [];
    const ends = numbersIn(element, 'fromto', 6);
    let own = poseIn(element, this.document);
    if (ends) {
      const along = minus(vectorAt(ends), vectorAt(ends, 3));
      own = poseAt(plus(vectorAt(ends, 3), along, 0.5), turnOfZ(direction(along, element, 'fromto')));
      size.splice(1, 2, ...(SIZE_COUNTS.get(type) === 3 ? [size[0]] : []), norm(along) / 2);
    }
    const pose = composePoses(frame, own);
    const count = SIZE_COUNTS.get(type);
    if (count === undefined && !collides) return { element, type, size, pose };
    if (count === undefined)
      throw faultAt(
        element,
        `a geom of type ${quoted(type)} is not read. Use ${[...SIZE_COUNTS.keys()].join(', ')}.`,
      );
    // MuJoCo would fit the primitive to the mesh, which the mesh itself does better.
    const isMesh = type === 'mesh' || textIn(element, 'mesh') !== undefined;
    if (!isMesh && !Array.from({ length: count }).every((_, i) => size[i] > 0))
      throw faultAt(
        element,
        `"size" of a ${type} needs ${count} positive ${count > 1 ? 'numbers' : 'number'}.`,
      );
    const [geometry, offset] = isMesh ? this.mesh(element) : primitive(type, size);
    const color = colorIn(element, 'rgba') ?? this.materials.get(textIn(element, 'material'));
    const entry = {
      ...geometry,
      ...frameOf(composePoses(pose, offset)),
      name: textIn(element, 'name'),
      color,
    };
    const drawn = (numberIn(element, 'group') ?? 0) < FIRST_HIDDEN_GROUP;
    const shape = drawn || collides ? { entry, collides, drawn, paints: true, at: element } : undefined;
    return { element, type: isMesh ? 'mesh' : type, size, pose, shape };
  }

  private mesh(geom: XmlElement): [ShapeEntry, Pose] {
    const name = requiredText(geom, 'mesh');
    const asset = this.meshes.get(name);
    if (!asset)
      throw faultAt(geom, `there is no mesh ${quoted(name)}. ${suggestion(name, [...this.meshes.keys()])}`);
    const scale = tripleIn(asset, 'scale') ?? [1, 1, 1];
    const scaled = (point: readonly number[]): Triple => point.map((x, i) => x * scale[i]) as Triple;
    const turn = numbersIn(asset, 'refquat', 4);
    // The reference frame is taken out before the scale applies, which commutes if that is the same each way.
    if (turn && scale.some((factor) => factor !== scale[0]))
      throw faultAt(asset, 'a mesh with "refquat" must have the same scale along every axis.');
    const reference = poseIn({ ...asset, attributes: { quat: textIn(asset, 'refquat') } }, this.document);
    const offset = invertPose([...reference.slice(0, 9), ...scaled(tripleIn(asset, 'refpos') ?? [0, 0, 0])]);
    const vertices = numbersIn(asset, 'vertex', 12, Infinity);
    if (vertices) {
      const points = Array.from({ length: vertices.length / 3 }, (_, i) => scaled(vectorAt(vertices, 3 * i)));
      return [{ type: 'hull', points }, offset];
    }
    const { compiler } = this.document;
    const given = requiredText(asset, 'file').replaceAll('\\', '/');
    const file = textIn(compiler, 'strippath') === 'true' ? nameOf(given) : given;
    const folder = textIn(compiler, 'meshdir') ?? textIn(compiler, 'assetdir');
    return [{ type: 'mesh', file: folder && !isAbsolute(file) ? `${folder}/${file}` : file, scale }, offset];
  }
}

function primitive(type: string, size: readonly number[]): [ShapeEntry, Pose] {
  const [radius, half] = size;
  if (type === 'plane') {
    const [x, y] = [0, 1].map((i) => Math.max(SLAB.side, 2 * (size[i] ?? 0)));
    return [{ type: 'box', size: [x, y, SLAB.thickness] }, poseFrom([0, 0, -SLAB.thickness / 2])];
  }
  if (type === 'sphere') return [{ type, radius }, poseFrom()];
  if (type === 'capsule' || type === 'cylinder') return [{ type, radius, length: 2 * half }, poseFrom()];
  if (type === 'box') return [{ type, size: times(vectorAt(size), 2) as Triple }, poseFrom()];
  return [ellipsoid(size as Triple) as ShapeEntry, poseFrom()];
}
