import { expect, it } from 'vitest';
import { placeLateFiles } from './late.ts';

const placed = (offered, expected) =>
  Object.fromEntries(placeLateFiles(new Map(offered.map((path) => [path, path])), expected));

it('tells meshes of one name apart by their folders, and brings their materials along', () => {
  const offered = ['download/visual/base.obj', 'download/visual/base.mtl', 'download/collision/base.obj'];
  expect(placed(offered, ['arm/meshes/collision/base.obj', 'arm/meshes/visual/base.obj'])).toEqual({
    'arm/meshes/visual/base.obj': offered[0],
    'arm/meshes/visual/base.mtl': offered[1],
    'arm/meshes/collision/base.obj': offered[2],
  });
});

it('places a package above the problem, and nothing that was not missed', () => {
  expect(placed(['arm/arm.urdf', 'arm/a.stl'], ['../../robots/arm/arm.urdf'])).toHaveProperty([
    '../../robots/arm/a.stl',
  ]);
  expect(placed(['shelf.stl'], ['meshes/base.stl'])).toEqual({});
});
