import type { TriangleMesh } from '../collision/mesh/triangle-mesh.ts';
import { quoted } from '../input/suggest.ts';
import { childOf, childrenOf, descendantsOf, faultAt, type XmlElement } from '../input/xml.ts';
import { fanTriangles, stripTriangles } from './mesh-file.ts';
import { addPolygon } from './polygon.ts';

/** The faces of a geometry that share a material, which they know by a symbol. */
export interface Primitive {
  readonly mesh: TriangleMesh;
  readonly symbol: string | undefined;
}

const FACE_TAGS = ['triangles', 'polylist', 'polygons', 'tristrips', 'trifans'];

/** Numbers are parted by spaces here, so a comma can only be the decimal sign of the exporter's locale. */
export function numbersIn(element: XmlElement | undefined): number[] {
  if (!element?.text.trim()) return [];
  return element.text
    .trim()
    .split(/\s+/)
    .map((word) => {
      const value = Number(word.replace(',', '.'));
      if (Number.isFinite(value)) return value;
      throw faultAt(element, `<${element.name}> holds ${quoted(word)}, which is not a number.`);
    });
}

const inputOf = (parent: XmlElement | undefined, semantic: string): XmlElement | undefined =>
  childrenOf(parent, 'input').find(({ attributes }) => attributes.semantic === semantic);

function readPositions(mesh: XmlElement): Float64Array {
  const id = inputOf(childOf(mesh, 'vertices'), 'POSITION')?.attributes.source?.replace('#', '');
  const source = childrenOf(mesh, 'source').find(({ attributes }) => attributes.id === id);
  if (!source) throw faultAt(mesh, 'this mesh has no source of positions.');
  const values = numbersIn(childOf(source, 'float_array'));
  const layout = descendantsOf(source, 'accessor').at(0)?.attributes;
  const [stride, offset] = [Math.max(3, Number(layout?.stride) || 3), Number(layout?.offset) || 0];
  const count = Math.max(0, Math.floor((values.length - Math.max(0, offset)) / stride));
  return new Float64Array(3 * count).map((_, i) => values[offset + stride * Math.floor(i / 3) + (i % 3)]);
}

/** The vertex numbers of each `<p>`, without those of normals and textures. */
function readRuns(faces: XmlElement, vertexCount: number): number[][] {
  const offsetOf = (input?: XmlElement): number => Number(input?.attributes.offset) || 0;
  const stride = 1 + childrenOf(faces, 'input').reduce((most, input) => Math.max(most, offsetOf(input)), 0);
  const offset = offsetOf(inputOf(faces, 'VERTEX'));
  // A polygon with holes counts as its outline.
  return descendantsOf(faces, 'p').map((list) => {
    const run = numbersIn(list).filter((_, i) => i % stride === offset);
    const stray = run.find((vertex) => !(Number.isInteger(vertex) && vertex >= 0 && vertex < vertexCount));
    if (stray === undefined) return run;
    throw faultAt(list, `a face names vertex ${stray}, and there are ${vertexCount}.`);
  });
}

function readFaces(faces: XmlElement, vertices: Float64Array): number[] {
  const runs = readRuns(faces, vertices.length / 3);
  if (faces.name === 'tristrips') return runs.flatMap(stripTriangles);
  if (faces.name === 'trifans') return runs.flatMap(fanTriangles);
  const corners = runs.flat();
  if (faces.name === 'triangles') {
    if (corners.length % 3) throw faultAt(faces, 'the list of triangles ends within one.');
    return corners;
  }
  const sizes =
    faces.name === 'polylist' ? numbersIn(childOf(faces, 'vcount')) : runs.map((run) => run.length);
  const triangles: number[] = [];
  let end = 0;
  for (const size of sizes) {
    if (size < 0 || end + size > corners.length)
      throw faultAt(faces, '<vcount> does not fit the list of corners.');
    addPolygon(triangles, corners.slice(end, (end += size)), vertices);
  }
  return triangles;
}

export function readGeometry(geometry: XmlElement): Primitive[] {
  const mesh = childOf(geometry, 'mesh');
  if (!mesh) return [];
  const vertices = readPositions(mesh);
  return mesh.children
    .filter(({ name }) => FACE_TAGS.includes(name))
    .map((faces) => ({
      mesh: { vertices, triangles: Uint32Array.from(readFaces(faces, vertices)) },
      symbol: faces.attributes.material,
    }));
}
