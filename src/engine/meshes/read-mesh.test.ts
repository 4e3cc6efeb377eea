import { Document, WebIO } from '@gltf-transform/core';
import { Box3, Matrix4, Quaternion, Vector3 } from 'three';
import { describe, expect, it } from 'vitest';
import { boxMesh, cornersOfTriangles, volumeOf } from '../../testing/meshes.ts';
import { extentOfPoints, merged, welded } from '../collision/mesh/triangle-mesh.ts';
import { InputError } from '../input/error.ts';
import { Random } from '../math/random.ts';
import { readMesh } from './read-mesh.ts';

const BOX = welded(boxMesh([1, 2, 4]));
const FACETS = cornersOfTriangles(BOX);
const bytesOf = (source) => (typeof source === 'string' ? new TextEncoder().encode(source) : source);
const read = (name, source, beside = {}, yUp = false) =>
  readMesh(bytesOf(source), name, { yUp, readBeside: async (path) => beside[path] && bytesOf(beside[path]) });
const whole = (parts) => merged(parts.map(({ mesh }) => mesh));

function binaryStl(header = '') {
  const bytes = new Uint8Array(84 + 50 * FACETS.length);
  const view = new DataView(bytes.buffer);
  bytes.set(bytesOf(header));
  view.setUint32(80, FACETS.length, true);
  FACETS.forEach((facet, i) => facet.flat().forEach((x, j) => view.setFloat32(96 + 50 * i + 4 * j, x, true)));
  return bytes;
}

const facetText = (facet) =>
  `facet normal 0 0 0\n outer loop\n${facet.map((corner) => `  vertex ${corner.map((x) => x.toExponential()).join(' ')}\n`).join('')} endloop\nendfacet\n`;
const ASCII_STL = `solid vertex of a box\n${FACETS.map(facetText).join('')}endsolid\n`;

const OBJ = `mtllib my box.mtl\nusemtl red\n${FACETS.map(
  (facet) =>
    `${facet.map((corner) => `v ${corner.join(' ')} # a corner\n`).join('')}f -3/1/1 -2//1 \\\n -1\n`,
).join('')}`;

const collada = (
  nodes,
  faces = `<triangles material="m"><input semantic="VERTEX" offset="1"/><p>${Array.from(BOX.triangles, (i) => `7 ${i}`).join(' ')}</p></triangles>`,
) => `<?xml version="1.0"?>
<COLLADA><asset><unit meter="0.5"/><up_axis>Y_UP</up_axis></asset>
<library_effects><effect id="e"><diffuse><color>0 1 0 1</color></diffuse></effect></library_effects>
<library_materials><material id="green"><instance_effect url="#e"/></material></library_materials>
<library_geometries><geometry id="g"><mesh><source id="p"><float_array>${BOX.vertices.join(' ')}</float_array></source>
<vertices id="v"><input semantic="POSITION" source="#p"/></vertices>${faces}</mesh></geometry></library_geometries>
<library_nodes><node id="box"><instance_geometry url="#g"><instance_material symbol="m" target="#green"/></instance_geometry></node></library_nodes>
<library_visual_scenes><visual_scene id="s">${nodes}</visual_scene></library_visual_scenes></COLLADA>`;
const DOUBLED = '<node><scale>2 2 2</scale><instance_node url="#box"/></node>';

function gltf(place = (node) => node) {
  const document = new Document();
  const buffer = document.createBuffer();
  const accessor = (type, array) => document.createAccessor().setType(type).setArray(array).setBuffer(buffer);
  const primitive = document
    .createPrimitive()
    .setAttribute('POSITION', accessor('VEC3', Float32Array.from(BOX.vertices)))
    .setIndices(accessor('SCALAR', Uint16Array.from(BOX.triangles)))
    .setMaterial(document.createMaterial().setBaseColorFactor([0, 0, 1, 1]));
  const leaf = document.createNode().setMesh(document.createMesh().addPrimitive(primitive));
  document.createScene().addChild(place(document.createNode()).addChild(leaf));
  return document;
}
const GLB = await new WebIO().writeBinary(gltf());
const { json, resources } = await new WebIO().writeJSON(gltf(), { basename: 'box' });

const SAMPLES = [
  ['binary.stl', binaryStl(), undefined],
  ['solid.STL', binaryStl('solid from CAD'), undefined],
  ['ascii.stl', ASCII_STL, undefined],
  ['windows.stl', `\ufeff${ASCII_STL.toUpperCase().replaceAll('\n', '\r\n')}`, undefined],
  ['box.obj', OBJ, '#ff0000'],
  ['box.dae', collada(DOUBLED), '#00ff00'],
  ['box.glb', GLB, '#0000ff'],
  ['box.gltf', JSON.stringify(json), '#0000ff'],
];
const BESIDE = { 'my box.mtl': 'newmtl red\nKd 1 0 0', ...resources };

describe.each(SAMPLES)('%s', (name, source, color) => {
  it('is the box, with its corners shared', async () => {
    const parts = await read(name, source, BESIDE);
    expect(extentOfPoints(whole(parts).vertices)).toEqual({ low: [-0.5, -1, -2], high: [0.5, 1, 2] });
    expect(volumeOf(whole(parts))).toBeCloseTo(8, 12);
    expect(parts).toMatchObject([{ mesh: { vertices: { length: 24 } } }]);
    expect(parts[0].color).toBe(color);
  });

  it('gives a sound mesh or names the file, however it is damaged', async () => {
    const random = new Random(4);
    const original = bytesOf(source);
    for (let round = 0; round < 120; round++) {
      const bytes = original.slice(0, round % 4 ? undefined : random.below(original.length));
      for (let i = random.below(4); i >= 0; i--) {
        bytes[random.below(bytes.length)] =
          round % 2 ? random.below(256) : original[random.below(original.length)];
      }
      const outcome = await read(name, bytes, BESIDE).then(whole, (error) => error);
      if (outcome instanceof Error)
        expect([outcome instanceof InputError, outcome.message.split(/[,:]/)[0]]).toEqual([true, name]);
      else expect(cornersOfTriangles(outcome).flat(2).every(Number.isFinite)).toBe(true);
    }
  });
});

describe('node transforms', () => {
  const turn = new Quaternion().setFromAxisAngle(new Vector3(1, 2, 2).normalize(), Math.PI / 6);
  const matrix = new Matrix4().compose(new Vector3(1, 2, 3), turn, new Vector3(-1, 2, 1));
  const expectMoved = (parts, by) => {
    const { min, max } = new Box3().setFromPoints(
      FACETS.flat().map((corner) => new Vector3(...corner).applyMatrix4(by)),
    );
    const { low, high } = extentOfPoints(whole(parts).vertices);
    expect([...low, ...high]).toEqual([...min, ...max].map((x) => expect.closeTo(x, 6)));
    expect(volumeOf(whole(parts))).toBeCloseTo(8 * Math.abs(by.determinant()), 5);
  };

  it.each([
    '<translate>1 2 3</translate><rotate>1 2 2 30</rotate><scale>-1 2 1</scale>',
    `<matrix>${matrix.clone().transpose().toArray().join(' ')}</matrix>`,
  ])('apply in COLLADA with its unit, and its up axis does not', async (transforms) => {
    const parts = await read('a.dae', collada(`<node>${transforms}<instance_node url="#box"/></node>`));
    expectMoved(parts, new Matrix4().makeScale(0.5, 0.5, 0.5).multiply(matrix));
  });

  it('apply in glTF, which is turned to z up only on request', async () => {
    const placed = gltf((node) =>
      node.setTranslation([1, 2, 3]).setRotation(turn.toArray()).setScale([-1, 2, 1]),
    );
    const bytes = await new WebIO().writeBinary(placed);
    expectMoved(await read('a.glb', bytes), matrix);
    expectMoved(
      await read('a.glb', bytes, {}, true),
      new Matrix4().makeRotationX(Math.PI / 2).multiply(matrix),
    );
  });
});

it('keeps the notch of a face that is not convex, and the side that it faces', async () => {
  const outline = ['2 1', '1 1', '1 2', '0 2', '0 0', '2 0'].map((xy) => `v ${xy} 3\n`).join('');
  const signedArea = async (face) => volumeOf(whole(await read('l.obj', `${outline}f ${face}`)));
  expect([await signedArea('1 2 3 4 5 6'), await signedArea('6 5 4 3 2 1')]).toEqual([3, -3]);
  for (const triangle of cornersOfTriangles(whole(await read('l.obj', `${outline}f 1 2 3 4 5 6`)))) {
    expect(
      Math.min(...[0, 1].map((axis) => triangle.reduce((sum, corner) => sum + corner[axis] / 3, 0))),
    ).toBeLessThanOrEqual(1);
  }
});

it.each([
  ['<polylist><input semantic="VERTEX"/><vcount>3 3</vcount><p>0 1 2 1 2 3</p></polylist>'],
  ['<polygons><input semantic="VERTEX"/><p>0 1 2</p><p>1 2 3</p></polygons>'],
  ['<tristrips><input semantic="VERTEX"/><p>0 1 2 3</p></tristrips>'],
  ['<trifans><input semantic="VERTEX"/><p>1 0 2 3</p></trifans>'],
])('reads the faces of %s', async (faces) => {
  const found = cornersOfTriangles(whole(await read('a.dae', collada(DOUBLED, faces))));
  const expected = cornersOfTriangles({ ...BOX, triangles: Uint32Array.of(0, 1, 2, 1, 2, 3) });
  expect(found.map((corners) => corners.sort())).toEqual(expected.map((corners) => corners.sort()));
});

it.each([
  ['part.step', 'ISO-10303-21;', /^part.step: STEP files .* Convert it to STL/],
  ['a.stl', binaryStl().slice(0, 300), /promises 12 triangles, and it holds 4/],
  ['a.stl', ASCII_STL.replace('5e-1', '0,5'), /^a.stl, line 4: "0,5" is not a number/],
  ['a.stl', 'version https://git-lfs.github.com/spec/v1\n', /git lfs pull/],
  ['a.stl', '', /no triangles/],
  ['a.obj', 'v 0 0 0\nf 1 2 3', /^a.obj, line 2: a face names vertex "2"/],
  ['a.dae', collada('<node id="n"><instance_node url="#n"/></node>'), /line 8: nodes instance each other/],
  ['a.gltf', JSON.stringify(json), /buffer "box.bin" is missing/],
  [
    'a.gltf',
    JSON.stringify({ ...json, extensionsRequired: ['KHR_draco_mesh_compression'] }),
    /needs KHR_draco/,
  ],
  ['a.gltf', JSON.stringify({ ...json, accessors: [{ count: 1e9 }] }), /too many vertices/],
])('refuses %s with the cause (%#)', async (name, source, message) => {
  await expect(read(name, source)).rejects.toThrow(message);
});
