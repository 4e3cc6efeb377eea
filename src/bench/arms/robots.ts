// A seven-joint arm of our own design, about 1.3 m long, with spheres or meshes as its shapes.
import type { JointEntry, Robot, ShapeEntry } from './arm-set.ts';

/** Each link runs along its own z axis. The joints turn about z and y by turns. */
export const LINKS = [
  { length: 0.34, radius: 0.07, limit: 2.9 },
  { length: 0.2, radius: 0.065, limit: 2 },
  { length: 0.2, radius: 0.06, limit: 2.9 },
  { length: 0.2, radius: 0.055, limit: 2.4 },
  { length: 0.2, radius: 0.05, limit: 2.9 },
  { length: 0.08, radius: 0.045, limit: 2 },
  { length: 0.07, radius: 0.035, limit: 3 },
];
/** Between the fingertips, in the last link's frame. */
export const GRIP = [0, 0, 0.16];
export const UPRIGHT = LINKS.map(() => 0);

const HAND: ShapeEntry[] = [-1, 1].flatMap((side) => [
  { type: 'sphere', radius: 0.028, xyz: [0, 0.04 * side, 0.085] },
  ...[0.12, 0.14, 0.16].map((z) => ({ type: 'sphere', radius: 0.012, xyz: [0, 0.045 * side, z] })),
]);

function spheresOf(link: number): ShapeEntry[] {
  const { length, radius } = LINKS[link];
  const count = Math.ceil(length / radius);
  return Array.from({ length: count }, (_, i) => ({
    type: 'sphere',
    radius,
    xyz: [0, 0, ((i + 0.5) * length) / count],
  }));
}

/** One arm for each place along y. */
export function arms(places: readonly number[], shapesOf = spheresOf): Robot {
  const names = places.map((_, arm) => LINKS.map((_, link) => `arm${arm}_link${link}`));
  const links = names.flatMap((own) =>
    own.map((name, link) => ({
      name,
      shapes: [...shapesOf(link), ...(link === own.length - 1 ? HAND : [])],
    })),
  );
  const joints = names.flatMap((own, arm) =>
    LINKS.map(({ limit }, link): JointEntry => ({
      name: `arm${arm}_joint${link}`,
      parent: own[link - 1] ?? 'world',
      child: own[link],
      origin: { xyz: link ? [0, 0, LINKS[link - 1].length] : [0, places[arm], 0] },
      axis: link % 2 ? [0, 1, 0] : [0, 0, 1],
      min: -limit,
      max: limit,
    })),
  );
  const only = names.flatMap((own, arm) => [
    [own.slice(1), 'world'],
    ...own.slice(4).map((name, i) => [name, own.slice(0, i + 1)]),
    ...names.slice(arm + 1).map((other) => [own, other]),
  ]);
  return { kind: 'mechanism', links, joints, collision: { only } };
}

/** A link as a closed tube with a waist and flutes, so that it is not convex: binary STL of about so many triangles. */
export function linkStl(link: number, triangles: number): Uint8Array {
  const { length, radius } = LINKS[link];
  const side = Math.round(Math.sqrt(triangles / 2));
  const corner = (ring: number, spoke: number): number[] => {
    const along = Math.min(1, Math.max(0, (ring - 1) / (side - 2)));
    const angle = (2 * Math.PI * (spoke % side)) / side;
    const profile = 1 - 0.25 * Math.sin(Math.PI * along) - 0.03 * (1 + Math.cos(5 * angle));
    const out = ring % side ? radius * profile : 0;
    return [out * Math.cos(angle), out * Math.sin(angle), along * length];
  };
  const faces: number[][] = [];
  for (let ring = 0; ring < side; ring++) {
    for (let spoke = 0; spoke < side; spoke++) {
      const [low, high] = [corner(ring, spoke), corner(ring + 1, spoke + 1)];
      if (ring) faces.push([...low, ...corner(ring, spoke + 1), ...high]);
      if (ring + 1 < side) faces.push([...low, ...high, ...corner(ring + 1, spoke)]);
    }
  }
  const view = new DataView(new ArrayBuffer(84 + 50 * faces.length));
  view.setUint32(80, faces.length, true);
  faces.forEach((face, i) => face.forEach((value, j) => view.setFloat32(96 + 50 * i + 4 * j, value, true)));
  return new Uint8Array(view.buffer);
}
