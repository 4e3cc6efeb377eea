import { Logger, Primitive, WebIO, type GLTF, type JSONDocument, type Node } from '@gltf-transform/core';
import { transformed, type MeshPart } from '../collision/mesh/triangle-mesh.ts';
import { quoted } from '../input/suggest.ts';
import { pow } from '../math/elementary.ts';
import { composePoses, IDENTITY, type Pose } from '../math/pose.ts';
import {
  checkTriangleCount,
  fanTriangles,
  hexColor,
  meshFault,
  meshText,
  MOST_BYTES,
  stripTriangles,
  type MeshOptions,
} from './mesh-file.ts';

const Y_UP_TO_Z_UP: Pose = [1, 0, 0, 0, 0, -1, 0, 1, 0, 0, 0, 0];
const COMPRESSIONS = /draco|meshopt|gpu_instancing/i;
const DEEPEST = 300;
/** The size of glTF's largest common element, three floats. */
const ELEMENT_BYTES = 12;
const GAMMA = 2.2;

/** Textures are never drawn, so their files need not be there. */
function withoutTextures({
  asset,
  scene,
  scenes,
  nodes,
  meshes,
  accessors,
  bufferViews,
  buffers,
  materials,
}: GLTF.IGLTF): GLTF.IGLTF {
  const plain = materials?.map(({ pbrMetallicRoughness: look }) => ({
    pbrMetallicRoughness: { baseColorFactor: look?.baseColorFactor },
    // A textured material's factor is white, which says nothing of how it looks.
    name: look?.baseColorTexture ? '' : 'plain',
  }));
  const still = nodes?.map((node) => ({ ...node, skin: undefined, camera: undefined }));
  return { asset, scene, scenes, nodes: still, meshes, accessors, bufferViews, buffers, materials: plain };
}

/** The JSON of a GLB file, and its binary chunk under the name that the library knows it by. */
function unpack(bytes: Uint8Array): JSONDocument {
  const isBinary = new TextDecoder().decode(bytes.subarray(0, 4)) === 'glTF';
  if (!isBinary) return { json: JSON.parse(meshText(bytes)), resources: {} };
  const jsonEnd = 20 + new DataView(bytes.buffer, bytes.byteOffset, bytes.byteLength).getUint32(12, true);
  const json = JSON.parse(meshText(bytes.subarray(20, jsonEnd)));
  return { json, resources: { '@glb.bin': new Uint8Array(bytes.subarray(jsonEnd + 8)) } };
}

async function gather(bytes: Uint8Array, name: string, options: MeshOptions): Promise<JSONDocument> {
  const { json, resources } = unpack(bytes);
  const needed = json.extensionsRequired?.find((extension) => COMPRESSIONS.test(extension));
  if (needed) throw meshFault(name, `it needs ${needed}, which is not read. Export it without that.`);
  const elements = json.accessors?.reduce((sum, { count }) => sum + Math.abs(count), 0) ?? 0;
  if (!(elements * ELEMENT_BYTES <= 4 * MOST_BYTES))
    throw meshFault(name, 'it declares too many vertices. Simplify it.');
  for (const { uri } of json.buffers ?? []) {
    if (!uri || uri.startsWith('data:')) continue;
    const buffer = await options.readBeside(decodeURIComponent(uri));
    if (!buffer) throw meshFault(name, `its buffer ${quoted(uri)} is missing.`);
    resources[uri] = new Uint8Array(buffer);
  }
  return { json: withoutTextures(json), resources };
}

function trianglesOf(primitive: Primitive, vertexCount: number): ArrayLike<number> {
  const corners = primitive.getIndices()?.getArray() ?? new Uint32Array(vertexCount).map((_, i) => i);
  const mode = primitive.getMode();
  if (mode === Primitive.Mode.TRIANGLE_STRIP) return stripTriangles(corners);
  if (mode === Primitive.Mode.TRIANGLE_FAN) return fanTriangles(corners);
  return mode === Primitive.Mode.TRIANGLES ? corners.subarray(0, corners.length - (corners.length % 3)) : [];
}

function readPrimitive(primitive: Primitive, pose: Pose): MeshPart {
  const positions = primitive.getAttribute('POSITION');
  const count = positions?.getCount() ?? 0;
  const vertices = new Float64Array(3 * count);
  const point = [0, 0, 0];
  for (let i = 0; positions && i < count; i++) vertices.set(positions.getElement(i, point), 3 * i);
  const material = primitive.getMaterial();
  const linear = material?.getName() ? material.getBaseColorFactor() : [];
  return {
    mesh: transformed({ vertices, triangles: Uint32Array.from(trianglesOf(primitive, count)) }, pose),
    color: hexColor(linear.map((value) => pow(value, 1 / GAMMA))),
  };
}

export async function readGltf(bytes: Uint8Array, name: string, options: MeshOptions): Promise<MeshPart[]> {
  const io = new WebIO().setLogger(new Logger(Logger.Verbosity.SILENT));
  const root = (await io.readJSON(await gather(bytes, name, options))).getRoot();
  const parts: MeshPart[] = [];
  let count = 0;
  const visit = (node: Node, above: Pose, depth: number): void => {
    if (depth > DEEPEST) throw meshFault(name, `its nodes are nested more than ${DEEPEST} deep.`);
    const columns = node.getMatrix();
    const pose = composePoses(
      above,
      [0, 4, 8, 1, 5, 9, 2, 6, 10, 12, 13, 14].map((i) => columns[i]),
    );
    for (const primitive of node.getMesh()?.listPrimitives() ?? []) {
      const part = readPrimitive(primitive, pose);
      checkTriangleCount(
        (count += Math.max(part.mesh.triangles.length, part.mesh.vertices.length / 3) / 3),
        name,
      );
      parts.push(part);
    }
    for (const child of node.listChildren()) visit(child, pose, depth + 1);
  };
  const scene = root.getDefaultScene() ?? root.listScenes().at(0);
  const tops = scene?.listChildren() ?? root.listNodes().filter((node) => !node.getParentNode());
  for (const node of tops) visit(node, options.yUp ? Y_UP_TO_Z_UP : IDENTITY, 0);
  return parts;
}
