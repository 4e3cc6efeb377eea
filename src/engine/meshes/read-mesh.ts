import { welded, type MeshPart } from '../collision/mesh/triangle-mesh.ts';
import { InputError } from '../input/error.ts';
import { readCollada } from './collada.ts';
import { checkTriangleCount, meshFault, MOST_BYTES, type MeshOptions } from './mesh-file.ts';
import { readObj } from './obj.ts';
import { readStl } from './stl.ts';

type Reader = (bytes: Uint8Array, name: string, options: MeshOptions) => MeshPart[] | Promise<MeshPart[]>;

const readGltf: Reader = async (...given) => (await import('./gltf.ts')).readGltf(...given);

const READERS = new Map<string, Reader>([
  ['stl', readStl],
  ['obj', readObj],
  ['dae', readCollada],
  ['gltf', readGltf],
  ['glb', readGltf],
]);

/** Squares of such coordinates, and their products, must stay finite. */
const FARTHEST = 1e30;

function checked(parts: MeshPart[], name: string): MeshPart[] {
  const filled = parts.filter(({ mesh }) => mesh.triangles.length);
  if (!filled.length) throw meshFault(name, 'it holds no triangles.');
  checkTriangleCount(
    filled.reduce((sum, { mesh }) => sum + mesh.triangles.length / 3, 0),
    name,
  );
  return filled.map((part) => {
    const count = part.mesh.vertices.length / 3;
    if (part.mesh.triangles.some((vertex) => vertex + 1 > count)) {
      throw meshFault(name, `a face names a vertex past the ${Math.floor(count)} that there are.`);
    }
    const mesh = welded(part.mesh);
    const stray = mesh.vertices.find((value) => !(Math.abs(value) < FARTHEST));
    if (stray !== undefined) throw meshFault(name, `a vertex has the coordinate ${stray}.`);
    return { ...part, mesh };
  });
}

/** The triangles of an STL, OBJ, COLLADA or glTF file, with its units and node transforms applied. */
export async function readMesh(bytes: Uint8Array, name: string, options: MeshOptions): Promise<MeshPart[]> {
  const extension = /\.([^./\\]*)$/.exec(name)?.[1].toLowerCase() ?? '';
  const reader = READERS.get(extension);
  if (!reader) {
    const format = extension
      ? `${extension.toUpperCase()} files are not read as meshes`
      : 'its name has no extension';
    throw meshFault(name, `${format}. Convert it to STL, OBJ, COLLADA (.dae) or glTF.`);
  }
  if (bytes.length > MOST_BYTES)
    throw meshFault(name, `it is larger than the limit of ${MOST_BYTES / 2 ** 20} MB.`);
  if (new TextDecoder().decode(bytes.subarray(0, 40)).startsWith('version https://git-lfs')) {
    throw meshFault(name, 'it is only a Git LFS pointer. Run "git lfs pull" in its repository.');
  }
  try {
    return checked(await reader(bytes, name, options), name);
  } catch (error) {
    if (error instanceof InputError || !(error instanceof Error)) throw error;
    throw meshFault(name, `it is damaged (${error.message}).`);
  }
}
