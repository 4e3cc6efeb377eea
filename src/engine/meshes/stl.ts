import type { MeshPart } from '../collision/mesh/triangle-mesh.ts';
import { quoted } from '../input/suggest.ts';
import { positionIn } from '../input/text.ts';
import { checkTriangleCount, EmptyMeshError, meshFault, meshText, triangleSoup } from './mesh-file.ts';

const HEADER_BYTES = 84;
const FACET_BYTES = 50;
const NORMAL_BYTES = 12;

function readBinary(view: DataView, count: number, name: string): Float64Array {
  checkTriangleCount(count, name);
  const vertices = new Float64Array(9 * count);
  for (let facet = 0; facet < count; facet++) {
    const at = HEADER_BYTES + facet * FACET_BYTES + NORMAL_BYTES;
    for (let i = 0; i < 9; i++) vertices[9 * facet + i] = view.getFloat32(at + 4 * i, true);
  }
  return vertices;
}

function readAscii(text: string, name: string): Float64Array {
  const values: number[] = [];
  const lineAt = (offset: number): number => positionIn(text, offset, 0).line;
  let facetStart = 0;
  // The line that names a solid is passed over whole, since the name may be any word.
  const statements =
    /\b(?:(?:end)?solid\b(?:(?!\bfacet\s+normal).)*|vertex\s+(\S+)\s+(\S+)\s+(\S+)|(endloop))/gi;
  for (const { 1: x, 2: y, 3: z, 4: closes, index } of text.matchAll(statements)) {
    for (const word of x ? [x, y, z] : []) {
      if (!Number.isFinite(Number(word)))
        throw meshFault(name, `${quoted(word)} is not a number.`, lineAt(index));
      values.push(Number(word));
    }
    if (!closes) continue;
    if (values.length !== facetStart + 9)
      throw meshFault(name, 'a facet needs three vertices.', lineAt(index));
    facetStart = values.length;
  }
  if (values.length > facetStart) throw meshFault(name, 'it ends within a facet.', lineAt(text.length));
  return Float64Array.from(values);
}

/** Binary files often begin with "solid" too, so the length decides: text read as a count would need gigabytes. */
export function readStl(bytes: Uint8Array, name: string): MeshPart[] {
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.byteLength);
  const count = bytes.length >= HEADER_BYTES ? view.getUint32(HEADER_BYTES - 4, true) : Infinity;
  const room = Math.floor((bytes.length - HEADER_BYTES) / FACET_BYTES);
  if (count > 0 && count <= room) return [{ mesh: triangleSoup(readBinary(view, count, name)) }];
  const text = meshText(bytes);
  if (!text.includes('\0')) return [{ mesh: triangleSoup(readAscii(text, name)) }];
  if (bytes.length === HEADER_BYTES - 4 || (count === 0 && room === 0)) throw new EmptyMeshError(name);
  if (count === 0) return [];
  if (room < 0) throw meshFault(name, 'it is too short for an STL file.');
  throw meshFault(name, `it is cut short: its header promises ${count} triangles, and it holds ${room}.`);
}
