import type { Code } from '../../wasm/encoding.ts';
import type { Locals, ModuleBuilder } from '../../wasm/module.ts';
import { acrossLanes, floatAt, Quad } from '../../wasm/quads.ts';
import { forEach, forEachBit, give, loopWhile, unless, when } from '../../wasm/statements.ts';
import { intAt, type Int, type IntLike } from '../../wasm/values.ts';
import { reportContact, type SolidsTouch } from './convex.ts';
import {
  beyond,
  dot,
  dotEach,
  placeEach,
  quads,
  setAll,
  transposed,
  turn,
  velocityAt,
  XYZ,
} from '../../wasm/quad-geometry.ts';
import { FRAME, GROUP_BYTES, HEADER, NODE, PACK, PART, SCRATCH, SOLID } from './records.ts';
import { IS_MOVING, RATE_ROUNDING, REACH, shortenSpan, SPEED, timeToClose } from './span.ts';

/** Three for each level of a tree that would fill the memory. */
const MOST_PENDING_NODES = 64;

/** Each is true on a contact, and otherwise shortens the span to what all that is within reach allows. */
export interface PartTests {
  readonly touchesWorld: (part: IntLike) => Int;
  readonly partsTouch: (part: IntLike, other: IntLike) => Int;
}

const solidIn = (pack: Int, lane: Int): Int => intAt(pack.add(lane.mul(4)), PACK.solids.offset);

/** The lanes in use whose offsets are no longer than the limit. NaN counts as near. */
function near(locals: Locals, offsets: readonly Quad[], limit: Quad, used: Int): Int {
  const far = locals.quad();
  const bits = dotEach(offsets, offsets).above(far.square()).bits();
  return bits.after(far.set(limit)).bitXor(15).bitAnd(used);
}

/** Goes over a part's packs of solids, but for those whose sphere `nearLanes` rules out. */
function eachNearPack(
  locals: Locals,
  part: Int,
  nearLanes: (pack: Int) => Int,
  body: (pack: Int) => Code,
): Code {
  const [group, lanes, lane, pack] = [locals.int(), locals.int(), locals.int(), locals.int()];
  return forEach(group, PART.groups(part), PART.groupsEnd(part), GROUP_BYTES, [
    when(PART.isSmall(part), lanes.set(1), lanes.set(nearLanes(group))),
    forEachBit(lane, lanes, [pack.set(group.add(lane.add(1).mul(PACK.bytes))), body(pack)]),
  ]);
}

/** Sets the pose of a frame, and the check's twist, as seen from a pose whose inverse rotation is `rows`. */
function relate(locals: Locals, rows: readonly Quad[], origin: Quad, frame: Int): Code {
  const [pose, twist, vector] = [FRAME.pose(frame), SCRATCH.twist(0), locals.quad()];
  return [
    vector.set(pose[3].sub(origin)),
    setAll(
      SCRATCH.relative(0),
      [pose[0], pose[1], pose[2], vector].map((column) => turn(rows, column)),
    ),
    when(IS_MOVING, [
      vector.set(velocityAt(twist, origin)),
      setAll(SCRATCH.localTwist(0), [turn(rows, twist[0]), turn(rows, vector)]),
    ]),
  ];
}

type Settle = (
  pack: Int,
  lanes: Int,
  other: Int,
  isExact: Int,
  centres: Quad[],
  offsets: Quad[],
  radii: Quad,
) => Code;

/** Deals with the spheres of a pack that are within reach of another solid. Offsets run from its core to them. */
function settler(locals: Locals, solidsTouch: SolidsTouch): Settle {
  const [distance, gap, sound, rate, time] = quads(locals, 5);
  const [hits, lane] = [locals.int(), locals.int()];
  const [angular, linear] = SCRATCH.localTwist(0);
  return (pack, lanes, other, isExact, centres, offsets, radii) => {
    const velocities = XYZ.map((i) => {
      const [j, k] = [(i + 1) % 3, (i + 2) % 3];
      return linear.lane(i).add(angular.lane(j).mul(centres[k])).sub(angular.lane(k).mul(centres[j]));
    });
    const deep = gap.below(HEADER.doubt(0).add(SOLID.doubt(other)).neg());
    const doubtful = locals.int();
    return [
      doubtful.set(lanes),
      when(isExact, [
        distance.set(dotEach(offsets, offsets).sqrt()),
        gap.set(distance.sub(radii)),
        hits.set(deep.and(PACK.exact(pack)).bits()),
        when(hits, reportContact(solidIn(pack, hits.trailingZeros()), other)),
        sound.set(gap.above(Quad.of(0)).and(PACK.exact(pack))),
        doubtful.set(lanes.bitAnd(sound.bits().bitXor(15))),
        when(IS_MOVING.and(doubtful.differs(lanes)), [
          rate.set(dotEach(offsets, velocities).abs().div(distance)),
          rate.set(rate.add(SPEED.mul(Quad.of(RATE_ROUNDING)))),
          time.set(sound.choose(timeToClose(gap, rate), Quad.of(Infinity))),
          shortenSpan(acrossLanes(time, 'min')),
        ]),
      ]),
      forEachBit(lane, doubtful, when(solidsTouch(solidIn(pack, lane), other), give(1))),
    ];
  };
}

function defineObstacleTest(
  module: ModuleBuilder,
  solidsTouch: SolidsTouch,
): (part: Int, obstacle: Int) => Int {
  return module.define({ takes: ['int', 'int'], gives: 'int' }, (locals, part, obstacle) => {
    const [centres, offsets, [radii, outside]] = [quads(locals, 3), quads(locals, 3), quads(locals, 2)];
    const [frame, lanes] = [locals.int(), locals.int()];
    const half = XYZ.map((i) => SOLID.half(obstacle).lane(i));
    const aroundDisc = [
      outside.set(centres[0].square().add(centres[1].square()).sqrt()),
      outside.set(Quad.of(0).max(Quad.of(1).sub(half[0].div(outside)))),
      setAll(offsets, [centres[0].mul(outside), centres[1].mul(outside)]),
    ];
    const nearLanes = (pack: Int): Int =>
      near(locals, offsets, radii.add(REACH), PACK.used(pack)).after([
        setAll(centres, placeEach(SCRATCH.relative(0), PACK.centres(pack))),
        setAll(
          offsets,
          XYZ.map((i) => beyond(centres[i], half[i])),
        ),
        when(SOLID.isCylinder(obstacle), aroundDisc),
        radii.set(PACK.radii(pack).add(SOLID.radius(obstacle))),
      ]);
    const settle = settler(locals, solidsTouch);
    return [
      frame.set(PART.frame(part)),
      relate(locals, SOLID.rows(obstacle), SOLID.pose(obstacle)[3], frame),
      eachNearPack(locals, part, nearLanes, (pack) => [
        lanes.set(nearLanes(pack)),
        when(lanes, settle(pack, lanes, obstacle, SOLID.kind(obstacle).not(), centres, offsets, radii)),
      ]),
      give(0),
    ];
  });
}

/** Walks the obstacles' tree with the part's sphere. */
function defineWorldTest(module: ModuleBuilder, solidsTouch: SolidsTouch): PartTests['touchesWorld'] {
  const touchesObstacle = defineObstacleTest(module, solidsTouch);
  const pending = module.statics.reserve(4 * MOST_PENDING_NODES);
  return module.define({ takes: ['int'], gives: 'int' }, (locals, part) => {
    const [top, node, lanes, lane, child] = Array.from({ length: 5 }, () => locals.int());
    const [offsets, [offset, limit]] = [quads(locals, 3), quads(locals, 2)];
    const centre = PART.centre(part);
    const visitObstacle = when(intAt(SOLID.tested(child).add(PART.column(part))), [
      offset.set(centre.sub(SOLID.pose(child)[3])),
      offset.set(turn(SOLID.rows(child), offset)),
      offset.set(beyond(offset, SOLID.half(child))),
      limit.set(PART.radius(part).add(SOLID.radius(child)).add(REACH)),
      unless(
        dot(locals, offset, offset).above(limit.square()).bits(),
        when(touchesObstacle(part, child), give(1)),
      ),
    ]);
    const outside = (i: number): Quad =>
      centre.lane(i).sub(NODE.centres(node)[i]).abs().sub(NODE.halves(node)[i]).max(Quad.of(0));
    return [
      node.set(HEADER.root(0)),
      loopWhile(node, [
        setAll(offsets, XYZ.map(outside)),
        lanes.set(near(locals, offsets, PART.radius(part).add(REACH), NODE.used(node))),
        forEachBit(lane, lanes, [
          child.set(intAt(node.add(lane.mul(4)), NODE.children.offset)),
          when(
            child.bitAnd(1),
            [child.increase(-1), visitObstacle],
            [top.increase(4), intAt(top, pending).set(child)],
          ),
        ]),
        // The bottom of the stack is never written, and ends the walk.
        node.set(intAt(top, pending)),
        top.increase(-4),
      ]),
      give(0),
    ];
  });
}

/** Takes the other's spheres into the part's frame, and tests those near the part against its own. */
function definePartsTest(module: ModuleBuilder, solidsTouch: SolidsTouch): PartTests['partsTouch'] {
  return module.define({ takes: ['int', 'int'], gives: 'int' }, (locals, part, other) => {
    const [axes, rows, moved, offsets] = [1, 2, 3, 4].map(() => quads(locals, 3));
    const radii = locals.quad();
    const [frame, otherLanes, otherLane, lanes] = Array.from({ length: 4 }, () => locals.int());
    const nearPart = (pack: Int): Int =>
      near(locals, offsets, PACK.radii(pack).add(PART.radius(part)).add(REACH), PACK.used(pack)).after([
        setAll(moved, placeEach(SCRATCH.relative(0), PACK.centres(pack))),
        setAll(
          offsets,
          XYZ.map((i) => moved[i].sub(PART.localCentre(part).lane(i))),
        ),
      ]);
    const settle = settler(locals, solidsTouch);
    const againstSphere = (otherPack: Int): Code => {
      const at = otherLane.mul(4);
      const nearSphere = (pack: Int): Int =>
        near(locals, offsets, radii.add(REACH), PACK.used(pack)).after([
          setAll(
            offsets,
            XYZ.map((i) => PACK.centres(pack)[i].sub(floatAt(at, SCRATCH.moved.offset + 16 * i))),
          ),
          radii.set(PACK.radii(pack).add(floatAt(otherPack.add(at), PACK.radii.offset))),
        ]);
      const isExact = intAt(otherPack.add(at), PACK.exact.offset);
      return eachNearPack(locals, part, nearSphere, (pack) => [
        lanes.set(nearSphere(pack)),
        when(
          lanes,
          settle(pack, lanes, solidIn(otherPack, otherLane), isExact, PACK.centres(pack), offsets, radii),
        ),
      ]);
    };
    return [
      frame.set(PART.frame(part)),
      setAll(axes, FRAME.pose(frame).slice(0, 3)),
      setAll(rows, transposed(axes)),
      relate(locals, rows, FRAME.pose(frame)[3], PART.frame(other)),
      eachNearPack(locals, other, nearPart, (pack) => [
        otherLanes.set(nearPart(pack)),
        setAll(SCRATCH.moved(0), moved),
        forEachBit(otherLane, otherLanes, againstSphere(pack)),
      ]),
      give(0),
    ];
  });
}

export function definePartTests(module: ModuleBuilder, solidsTouch: SolidsTouch): PartTests {
  return {
    touchesWorld: defineWorldTest(module, solidsTouch),
    partsTouch: definePartsTest(module, solidsTouch),
  };
}
