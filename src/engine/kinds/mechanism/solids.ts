import type { ShapeEntry } from '../../collision/schema.ts';
import { WORLD, WORLD_NAME, type Solid } from '../../collision/shape.ts';
import { readSolid, type MeshSource } from '../../collision/solid.ts';
import type { MechanismFile } from './schema.ts';

/** All the shapes of the links and the world, and those among them that are tested. */
export function readSolids(
  file: MechanismFile,
  meshes?: MeshSource,
): { solids: Solid[]; colliding: Solid[] } {
  const solids: Solid[] = [];
  const add = (entry: ShapeEntry & Pick<Solid, 'role'>, place: Omit<Solid, 'shape' | 'pose'>): void => {
    const role = entry.collide === false ? 'visual' : entry.role;
    const isMissing = entry.type === 'mesh' && meshes?.(entry.file)?.length === 0;
    if (role !== 'visual' || !isMissing)
      solids.push(readSolid(entry, role ? { ...place, role } : place, meshes));
  };
  file.links.forEach(({ name, color, shapes }, frame) =>
    shapes?.forEach((entry, i) => add(entry, { name, color, frame, field: ['links', frame, 'shapes', i] })),
  );
  file.world?.forEach((entry, i) => add(entry, { name: WORLD_NAME, frame: WORLD, field: ['world', i] }));
  return { solids, colliding: solids.filter(({ role }) => role !== 'visual') };
}
