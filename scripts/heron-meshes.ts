// Makes the meshes of Heron, the gallery's six-joint arm, and of the glass that it carries: `npm run meshes`.
// They are binary STL in millimetres, as a CAD program would write them.
import { mkdir, writeFile } from 'node:fs/promises';
import { ExtrudeGeometry, LatheGeometry, Mesh, Shape, Vector2, type BufferGeometry } from 'three';
import { STLExporter } from 'three/examples/jsm/exporters/STLExporter.js';

const FOLDER = 'public/problems/heron/meshes';
const SIDES = 28;
const CORNER_STEPS = 3;

/** A corner of an outline, and the radius to which it is rounded. */
type Corner = readonly [x: number, y: number, rounding?: number];

function outline(corners: readonly Corner[]): Vector2[] {
  const points = corners.map(([x, y]) => new Vector2(x, y));
  return points.flatMap((point, i) => {
    const rounding = corners[i][2];
    if (!rounding) return point;
    const towards = (other: Vector2): Vector2 => other.clone().sub(point).setLength(rounding).add(point);
    const [from, to] = [points[(i + points.length - 1) % points.length], points[(i + 1) % points.length]].map(
      towards,
    );
    return Array.from({ length: CORNER_STEPS + 1 }, (_, step) => {
      const share = step / CORNER_STEPS;
      return from.clone().lerp(point, share).lerp(point.clone().lerp(to, share), share);
    });
  });
}

/** Turns a profile of radius and height about z. */
function turned(...profile: Corner[]): BufferGeometry {
  return new LatheGeometry(outline(profile), SIDES).rotateX(Math.PI / 2);
}

/** Thickens a profile of x and z, evenly to both sides in y. */
function extruded(thickness: number, ...profile: Corner[]): BufferGeometry {
  return new ExtrudeGeometry(new Shape(outline(profile)), { depth: thickness, bevelEnabled: false })
    .translate(0, 0, -thickness / 2)
    .rotateX(Math.PI / 2);
}

/** A tube between two motors, which flares where it meets them. */
function limb(length: number, root: number, tip: number): BufferGeometry {
  const [from, to] = [25, length - 20];
  return turned(
    [0, from],
    [root + 8, from],
    [root + 8, from + 45, 8],
    [root, from + 75, 12],
    [tip, to - 60, 12],
    [tip + 5, to - 35, 8],
    [tip + 5, to],
    [0, to],
  );
}

// prettier-ignore
const PARTS: Record<string, BufferGeometry> = {
  base: turned([0, 0], [95, 0], [95, 14, 4], [68, 20, 14], [62, 78], [0, 78]),
  motor: turned([0, 2], [62, 2, 3], [62, 122, 10], [0, 122]),
  cap: turned([0, 120], [53, 120], [50, 132, 8], [0, 133]),
  'upper-arm': limb(420, 42, 37),
  forearm: limb(390, 34, 28),
  palm: extruded(50, [-34, 0], [34, 0], [58, 22, 10], [58, 55, 6], [-58, 55, 6], [-58, 22, 10]),
  finger: extruded(22, [0, 0], [14, 0], [14, 40, 15], [6, 105, 4], [0, 105]),
  glass: turned([0, 0], [29, 0, 3], [38, 130], [35.5, 130], [27, 9, 4], [0, 9]),
};

await mkdir(FOLDER, { recursive: true });
for (const [name, geometry] of Object.entries(PARTS)) {
  await writeFile(`${FOLDER}/${name}.stl`, new STLExporter().parse(new Mesh(geometry), { binary: true }));
}
