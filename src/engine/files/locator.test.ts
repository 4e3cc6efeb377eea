import { strToU8, zipSync } from 'fflate';
import { expect, it } from 'vitest';
import { storeOf } from '../../testing/robots.ts';
import { Locator } from './locator.ts';

const MANIFEST = '<package><name>arm_description</name></package>';
const MESH = 'package://arm_description/meshes/a.stl';

it.each([
  ['its package.xml', MESH, 'ws/renamed/meshes/a.stl', { 'ws/renamed/package.xml': MANIFEST }],
  ['a folder above without one', MESH, 'ws/renamed/meshes/a.stl', {}],
  ['a sibling of that name', MESH, 'ws/arm_description/meshes/a.stl', {}],
  ['a package.xml further off', MESH, 'ws/vendor/v2/meshes/a.stl', { 'ws/vendor/v2/package.xml': MANIFEST }],
  ['another case', MESH, 'ws/renamed/meshes/A.STL', {}],
  ['$(find)', 'file://$(find arm_description)/meshes/a.stl', 'ws/arm_description/meshes/a.stl', {}],
  ['an escaped space', MESH.replace('a.stl', 'a%20b.stl'), 'ws/renamed/meshes/a b.stl', {}],
  ['backslashes', '..\\meshes\\a.stl', 'ws/renamed/meshes/a.stl', {}],
])('finds a file by %s', async (_, reference, path, files) => {
  const locator = new Locator(storeOf({ ...files, [path]: '' }));
  expect([await locator.find(reference, 'ws/renamed/urdf/r.urdf'), locator.notes]).toEqual([path, []]);
});

it('does not take another package’s file of the same name', async () => {
  const store = storeOf({
    'cell/package.xml': '<package><name>cell</name></package>',
    'cell/meshes/a.stl': '',
  });
  expect(await new Locator(store).find(MESH, 'cell/urdf/r.urdf')).toBeUndefined();
});

it('prefers the folder that the user names', async () => {
  const locator = new Locator(
    storeOf({ 'meshes/a.stl': '', 'new/meshes/a.stl': '' }),
    new Map([['arm_description', 'new']]),
  );
  expect(await locator.find(MESH, 'r.urdf')).toBe('new/meshes/a.stl');
});

it('guesses at another machine’s path, with a note', async () => {
  const locator = new Locator(storeOf({ 'arm/meshes/a.stl': '' }));
  expect(await locator.find('file:///home/user/ws/meshes/a.stl', 'arm/urdf/r.urdf', true)).toBe(
    'arm/meshes/a.stl',
  );
  expect(locator.notes).toEqual([expect.stringContaining('was taken from arm/meshes/a.stl')]);
});

it('never leads out of a zip', async () => {
  const files = {
    'r.zip': zipSync({ 'r.urdf': strToU8(''), 'b.stl': strToU8('') }),
    'a.stl': '',
    'arm_description/meshes/a.stl': '',
  };
  const find = (reference) => new Locator(storeOf(files)).find(reference, 'r.zip/r.urdf', true);
  expect(await Promise.all(['b.stl', '../a.stl', MESH, 'package://x/../a.stl'].map(find))).toEqual([
    'r.zip/b.stl',
    undefined,
    undefined,
    undefined,
  ]);
});
