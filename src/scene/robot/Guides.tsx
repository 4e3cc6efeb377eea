import { useMemo, type ReactElement } from 'react';
import { BoxGeometry, ConeGeometry, CylinderGeometry, Quaternion, Vector3, type BufferGeometry } from 'three';
import { mergeGeometries } from 'three/addons/utils/BufferGeometryUtils.js';
import { composePoses, IDENTITY, POSE_SIZE, type Pose } from '../../engine/math/pose.ts';
import { AXES, triple } from '../../engine/math/vector3.ts';
import type { Guide, Site } from '../../worker/robot/protocol.ts';
import { Drawn } from '../Drawn.tsx';
import { onFrame, poseMatrix } from '../solids.ts';
import type { BodyLook } from './materials.ts';

/** In sizes of the robot: the arms of a frame, the thickness of a line, and how far a free coordinate is drawn. */
const [ARM, THIN, FAR] = [0.09, 0.0025, 0.75];
const AXIS_COLORS = ['#dd3d3d', '#1f9d55', '#3578e5'];
/** A narrower cone would be hidden in its frame's own axis. */
const [LEAST_TILT, MOST_TILT] = [0.02, 1.3];

function fixedTo({ frame, origin }: Site, geometry: BufferGeometry, color?: string): BufferGeometry {
  return onFrame(geometry.applyMatrix4(poseMatrix(origin)).deleteAttribute('uv'), frame, color);
}

function frameAt(site: Site, size: number): BufferGeometry[] {
  return AXES.map((axis, i) => {
    const rod = new CylinderGeometry(THIN * size, THIN * size, ARM * size, 8).translate(
      0,
      (ARM * size) / 2,
      0,
    );
    rod.applyQuaternion(new Quaternion().setFromUnitVectors(new Vector3(0, 1, 0), new Vector3(...axis)));
    return fixedTo(site, rod, AXIS_COLORS[i]);
  });
}

/** Where the frame's origin may be: a box, which may be as thin as a plane or a line. */
function roomOf({ target, room }: Guide, size: number): BufferGeometry[] {
  if (!room.some(Boolean)) return [];
  const spans = room.map((span) => span ?? [-FAR * size, FAR * size]);
  const box = new BoxGeometry(...triple((i) => Math.max(2 * THIN * size, spans[i][1] - spans[i][0])));
  return [fixedTo(target, box.translate(...triple((i) => (spans[i][0] + spans[i][1]) / 2)))];
}

/** Where the frame's z axis may point. It travels with the frame, round the target's z. */
function coneOf({ tilt }: Guide, site: Site, size: number): BufferGeometry[] {
  if (tilt === null || tilt < LEAST_TILT) return [];
  const angle = Math.min(tilt, MOST_TILT);
  const height = 2.2 * ARM * size * Math.cos(angle);
  const cone = new ConeGeometry(height * Math.tan(angle), height, 32, 1, true).translate(0, -height / 2, 0);
  return [fixedTo(site, cone.rotateX(-Math.PI / 2))];
}

interface GuidesProps {
  readonly guides: readonly Guide[];
  readonly size: number;
  /** The first of the frames that `placeCones` poses. */
  readonly firstSpare: number;
  readonly look: BodyLook;
}

/** The frames of tasks and loops, and the boxes and cones that they keep to. */
export function Guides({ guides, size, firstSpare, look: { materials } }: GuidesProps): ReactElement {
  const key = JSON.stringify([guides, Number(size.toPrecision(1))]);
  const [frames, regions, cones] = useMemo(() => {
    const [all, scale] = JSON.parse(key) as [Guide[], number];
    const axes = all.flatMap(({ site, target, room }) => [
      ...frameAt(site, scale),
      ...(room.some(Boolean) ? frameAt(target, scale) : []),
    ]);
    const boxes = all.flatMap((guide) => roomOf(guide, scale));
    const tilts = all.flatMap((guide, i) =>
      coneOf(guide, { frame: firstSpare + i, origin: IDENTITY }, scale),
    );
    return [axes, boxes, tilts].map((parts) => (parts.length ? mergeGeometries(parts) : null));
  }, [key, firstSpare]);
  return (
    <>
      {frames && <Drawn geometry={frames} material={materials.frames} />}
      {regions && <Drawn geometry={regions} material={materials.regions} />}
      {cones && <Drawn geometry={cones} material={materials.cones} />}
    </>
  );
}

/** After the links' poses, writes a frame for each guide that stands at its site and is turned as its target is. */
export function placeCones(guides: readonly Guide[], poses: Float32Array): void {
  const inWorld = ({ frame, origin }: Site): Pose =>
    frame < 0 ? origin : composePoses(poses.subarray(frame * POSE_SIZE, (frame + 1) * POSE_SIZE), origin);
  guides.forEach(({ site, target }, i) =>
    poses.set(
      [...inWorld(target).slice(0, 9), ...inWorld(site).slice(9)],
      poses.length - (guides.length - i) * POSE_SIZE,
    ),
  );
}
