import type { SolidPair } from '../../collision/hierarchy.ts';
import type { Lever } from '../../collision/kernel/model.ts';
import { coverOf, type Cover } from '../../collision/solid.ts';
import { hypot } from '../../math/elementary.ts';
import { transformPoint, type Pose } from '../../math/pose.ts';
import type { Vector3 } from '../../math/vector3.ts';
import { framesAround } from './joints.ts';
import { routeBetween } from './kinematics.ts';
import type { Crossing, Joint, Kinematics } from './model.ts';

/** What holds a body as seen from a link some joints away, and the last lever on the way there. */
interface Station {
  readonly covers: readonly Cover[];
  readonly lever: number;
  readonly onward: Map<Joint, Station>;
}

function moved(covers: readonly Cover[], pose: Pose): Cover[] {
  return covers.map(({ centres, radius }) => ({
    centres: centres.map((centre) => transformPoint(pose, centre)),
    radius,
  }));
}

/** A capsule on the axis that holds the covers at every angle about it. */
function spun(covers: readonly Cover[], [x, y, z]: Vector3): Cover {
  let [low, high, arm] = [Infinity, -Infinity, 0];
  for (const { centres, radius } of covers) {
    for (const [px, py, pz] of centres) {
      const along = px * x + py * y + pz * z;
      low = Math.min(low, along);
      high = Math.max(high, along);
      arm = Math.max(arm, radius + hypot(px - along * x, py - along * y, pz - along * z));
    }
  }
  return { centres: [low, high].map((along) => [along * x, along * y, along * z]), radius: arm };
}

/** A ball about the origin that holds the covers however they turn about it. */
function tumbled(covers: readonly Cover[]): Cover {
  let reach = 0;
  for (const { centres, radius } of covers)
    for (const centre of centres) reach = Math.max(reach, radius + hypot(...centre));
  return { centres: [[0, 0, 0]], radius: reach };
}

function stationPast(station: Station, crossing: Crossing, levers: Lever[]): Station {
  const { type, axis, drive } = crossing.joint;
  const [before, after] = framesAround(crossing);
  const atJoint = moved(station.covers, after);
  const covers = type === 'revolute' ? [spun(atJoint, axis)] : type === 'ball' ? [tumbled(atJoint)] : atJoint;
  // A ball turns no faster than its rotation vector changes, so three hinges with its whole reach bound it.
  for (let i = 0; drive && i < (type === 'ball' ? 3 : 1); i++) {
    const outer = i ? levers.length : station.lever;
    levers.push({
      ...drive,
      variable: drive.variable + i,
      outer,
      slides: type === 'prismatic',
      arm: covers[0].radius,
    });
  }
  return { covers: moved(covers, before), lever: drive ? levers.length : station.lever, onward: new Map() };
}

/**
 * The joints that move each group's first solids against its second ones, and the number of the innermost for each
 * group. Groups with the same first solids share the levers on the way, which keeps a long chain quadratic.
 */
export function findLevers(
  kinematics: Kinematics,
  groups: readonly (readonly SolidPair[])[],
): { levers: Lever[]; innermost: number[] } {
  const levers: Lever[] = [];
  const bodies = new Map<string, Station>();
  const innermost = groups.map((pairs) => {
    const [[first, second]] = pairs;
    const solids = [...new Set(pairs.map(([solid]) => solid))];
    const key = solids.map(({ field }) => field).join();
    let station: Station = bodies.get(key) ?? { covers: solids.map(coverOf), lever: 0, onward: new Map() };
    bodies.set(key, station);
    for (const crossing of routeBetween(kinematics, second.frame, first.frame).crossings.reverse()) {
      const next: Station = station.onward.get(crossing.joint) ?? stationPast(station, crossing, levers);
      station.onward.set(crossing.joint, next);
      station = next;
    }
    return station.lever;
  });
  return { levers, innermost };
}
