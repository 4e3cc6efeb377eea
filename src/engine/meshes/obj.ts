import type { MeshPart } from '../collision/mesh/triangle-mesh.ts';
import { quoted } from '../input/suggest.ts';
import { checkTriangleCount, hexColor, meshFault, meshText, type MeshOptions } from './mesh-file.ts';
import { addPolygon } from './polygon.ts';

const MOST_LIBRARIES = 16;
/** Further materials are drawn without a colour, since each part costs a pass over the vertices. */
const MOST_MATERIALS = 64;

/** Calls `visit` with the words of each statement and the line where it ends. */
function eachStatement(bytes: Uint8Array, visit: (words: string[], line: number) => void): void {
  let carried = '';
  meshText(bytes)
    .split(/\r\n?|\n/)
    .forEach((text, i) => {
      const own = text.split('#', 1)[0].trim();
      if (/(^|[\s\d])\\$/.test(own)) return void (carried += `${own.slice(0, -1)} `);
      visit((carried + own).split(/\s+/), i + 1);
      carried = '';
    });
}

/** The diffuse colour of each material. A library that is missing only costs its colours. */
async function readColors(
  libraries: string[],
  options: MeshOptions,
): Promise<Map<string, string | undefined>> {
  const colors = new Map<string, string | undefined>();
  for (const library of libraries.slice(0, MOST_LIBRARIES)) {
    let material = '';
    eachStatement((await options.readBeside(library)) ?? new Uint8Array(), ([keyword, ...rest]) => {
      if (keyword === 'newmtl') material = rest.join(' ');
      if (keyword === 'Kd') colors.set(material, hexColor(rest.map(Number)));
    });
  }
  return colors;
}

export async function readObj(bytes: Uint8Array, name: string, options: MeshOptions): Promise<MeshPart[]> {
  const points: number[] = [];
  const libraries: string[] = [];
  const unpainted: number[] = [];
  const byMaterial = new Map([['', unpainted]]);
  let triangles = unpainted;
  const vertexOf = (word: string, line: number): number => {
    const number = parseInt(word, 10);
    const count = points.length / 3;
    if (number !== 0 && Math.abs(number) <= count) return number < 0 ? count + number : number - 1;
    throw meshFault(name, `a face names vertex ${quoted(word)}, and there are ${count} so far.`, line);
  };
  eachStatement(bytes, ([keyword, ...rest], line) => {
    if (keyword === 'v') {
      const point = rest.slice(0, 3).map(Number);
      if (point.length === 3 && point.every(Number.isFinite)) points.push(...point);
      else throw meshFault(name, `a vertex needs three numbers, got ${quoted(rest.join(' '))}.`, line);
    } else if (keyword === 'f') {
      addPolygon(
        triangles,
        rest.map((word) => vertexOf(word, line)),
        points,
      );
      checkTriangleCount(triangles.length / 3, name);
    } else if (keyword === 'usemtl') {
      const material = rest.join(' ');
      if (!byMaterial.has(material) && byMaterial.size <= MOST_MATERIALS) byMaterial.set(material, []);
      triangles = byMaterial.get(material) ?? unpainted;
    } else if (keyword === 'mtllib') libraries.push(rest.join(' '));
    else if (keyword === 'surf')
      throw meshFault(name, 'free-form surfaces are not read. Export polygons.', line);
  });
  const colors = await readColors(libraries, options);
  const vertices = Float64Array.from(points);
  return [...byMaterial].map(([material, corners]) => ({
    mesh: { vertices, triangles: Uint32Array.from(corners) },
    color: colors.get(material),
  }));
}
