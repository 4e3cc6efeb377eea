import type { Code } from '../../wasm/encoding.ts';
import type { ModuleBuilder } from '../../wasm/module.ts';
import { acrossLanes, floatAt, Quad, quadAt } from '../../wasm/quads.ts';
import { forEach, give, loopWhile, unless, when } from '../../wasm/statements.ts';
import type { Int, IntLike } from '../../wasm/values.ts';
import {
  beyond,
  compose,
  cross,
  dot,
  dotEach,
  length,
  place,
  quads,
  setAll,
  transposed,
  turn,
  velocityAt,
  XYZ,
} from '../../wasm/quad-geometry.ts';
import { CORNERS_BYTES, FRAME, SCRATCH, SOLID, WITHIN_HULL } from './records.ts';
import { defineSimplex } from './simplex.ts';
import { IS_MOVING, RATE_ROUNDING, REACH, shortenSpan, SPEED, timeToClose } from './span.ts';

const MOST_ITERATIONS = 16;
/** A motion needs no more of a gap than this share. */
const NEAR_ENOUGH = 0.9;

/** Tests a solid of the check's part against another solid: true if they touch, or else it shortens the span. */
export type SolidsTouch = (solid: IntLike, other: IntLike) => Int;

/** The point of a placed solid's core, or of the box around it, that lies farthest along a direction. */
export type Support = (solid: Int, direction: Quad, ofBox: IntLike) => Quad;

export function reportContact(first: Int, second: Int): Code {
  return [SCRATCH.first(0).set(first), SCRATCH.second(0).set(second), give(1)];
}

/** Defines the corner of a solid that lies farthest along a direction, both in the solid's own frame. */
function defineFarthestCorner(module: ModuleBuilder): (solid: Int, direction: Quad) => Quad {
  const winners = module.statics.quad();
  return module.define({ takes: ['int', 'quad'], gives: 'quad' }, (locals, solid, direction) => {
    const [at, lane] = [locals.int(), locals.int()];
    const [along, [height, most, top, offset, best, stride]] = [quads(locals, 3), quads(locals, 6)];
    const [x, y, z] = XYZ.map((i) => floatAt(at, 16 * i));
    return [
      setAll(
        along,
        XYZ.map((i) => direction.lane(i)),
      ),
      most.set(Quad.of(-Infinity)),
      stride.set(Quad.of(CORNERS_BYTES)),
      forEach(at, SOLID.corners(solid), SOLID.cornersEnd(solid), CORNERS_BYTES, [
        height.set(
          dotEach(
            along,
            XYZ.map((i) => quadAt(at, 16 * i)),
          ),
        ),
        best.set(best.max(height.above(most).and(offset))),
        most.set(most.max(height)),
        offset.set(offset.add(stride)),
      ]),
      top.set(most),
      lane.set(most.equals(acrossLanes(top, 'max')).bits().trailingZeros().bitAnd(3).mul(4)),
      winners(0).set(best),
      at.set(SOLID.corners(solid).add(floatAt(lane, winners.offset).first().toInt()).add(lane)),
      give(x.shuffle([0, 4, 0, 0], y).shuffle([0, 1, 4, 4], z)),
    ];
  });
}

export function defineSupport(module: ModuleBuilder): Support {
  const farthestCorner = defineFarthestCorner(module);
  return module.define(
    { takes: ['int', 'quad', 'int'], gives: 'quad' },
    (locals, solid, direction, ofBox) => {
      const [along, point, radial] = quads(locals, 3);
      const half = SOLID.half(solid);
      const onRim = [
        radial.set(along.square()),
        radial.set(radial.add(radial.shuffle([1, 0, 2, 3]))),
        radial.set(along.mul(half).div(radial.sqrt().max(Quad.of(1e-18)))),
        point.set(radial.shuffle([0, 1, 6, 7], point)),
      ];
      return [
        along.set(turn(SOLID.rows(solid), direction)),
        point.set(along.below(Quad.of(0)).choose(half.neg(), half)),
        when(SOLID.isCylinder(solid), onRim),
        when(SOLID.corners(solid).and(ofBox.not()), point.set(farthestCorner(solid, along))),
        give(place(SOLID.pose(solid), point)),
      ];
    },
  );
}

/**
 * Gilbert, Johnson and Keerthi's search in 32 bits. A gap is the width of a slab that was seen to part the two,
 * so it is sound however the search went. What it leaves in doubt goes to the host's exact test.
 */
export function defineSolidsTouch(module: ModuleBuilder, support: Support): SolidsTouch {
  const exactGap = module.import({ name: 'exactGap', takes: ['int', 'int', 'real'], gives: 'real' });
  const meshSpan = module.import({ name: 'meshSpan', takes: ['int', 'int'], gives: 'real' });
  const simplex = defineSimplex(module);
  const [stamp, twist] = [SCRATCH.stamp(0), SCRATCH.twist(0)];

  const follow = module.define({ takes: ['int'] }, (locals, solid) => {
    const [frame, pose] = [locals.int(), quads(locals, 4)];
    return [
      frame.set(SOLID.frame(solid)),
      SOLID.placedAt(solid).set(stamp),
      setAll(pose, compose(FRAME.pose(frame), SOLID.localPose(solid))),
      setAll(SOLID.pose(solid), pose),
      setAll(SOLID.rows(solid), transposed(pose)),
    ];
  });

  return module.define({ takes: ['int', 'int'], gives: 'int' }, (locals, a, b) => {
    const [normal, direction, point, radii, width, gap, upper, rate] = quads(locals, 8);
    const [left, doubt] = [locals.int(), locals.real()];
    const [centre, otherCentre, zero] = [SOLID.pose(a)[3], SOLID.pose(b)[3], Quad.of(0)];
    const measure = (ofBox: number): Code => [
      point.set(support(a, direction.neg(), ofBox).sub(support(b, direction, ofBox))),
      width.set(dot(locals, point, direction).sub(radii)),
      when(width.above(REACH).bits(), give(0)),
      when(width.above(gap).bits(), [gap.set(width), normal.set(direction)]),
    ];
    const isSure = SOLID.kind(a).bitOr(SOLID.kind(b)).below(WITHIN_HULL);
    const firstDirection = [
      point.set(centre.sub(otherCentre)),
      direction.set(turn(SOLID.rows(b), point)),
      direction.set(beyond(direction, SOLID.half(b))),
      direction.set(turn(SOLID.pose(b), direction)),
      unless(
        dot(locals, direction, direction).above(zero).bits(),
        direction.set(point.add(SOLID.pose(b)[0].mul(radii))),
      ),
      direction.set(direction.div(length(locals, direction))),
    ];
    const search = loopWhile(left, [
      left.increase(-1),
      measure(0),
      when(
        simplex.add(point),
        [
          upper.set(simplex.squaredDistance.sqrt()),
          direction.set(simplex.nearest.div(upper)),
          upper.set(upper.sub(radii)),
          when(upper.first().below(doubt.neg()), [when(isSure, reportContact(a, b)), left.set(0)]),
          when(gap.above(zero.max(upper.mul(Quad.of(NEAR_ENOUGH)))).bits(), left.set(0)),
        ],
        [
          when(
            isSure.and(simplex.depth.add(radii.first()).above(doubt)).and(simplex.depth.above(0)),
            reportContact(a, b),
          ),
          left.set(0),
        ],
      ),
    ]);
    // A mesh may wrap around the other solid, so no one slab lies between them.
    const advanceByHost = [
      gap.set(Quad.of(meshSpan(SOLID.id(a), SOLID.id(b)))),
      unless(gap.above(zero).bits(), reportContact(a, b)),
      shortenSpan(gap),
      give(0),
    ];
    const askHost = [
      when(IS_MOVING.and(isSure.not()), advanceByHost),
      gap.set(Quad.of(exactGap(SOLID.id(a), SOLID.id(b), REACH.first()))),
      unless(gap.above(zero).bits(), reportContact(a, b)),
      normal.set(SCRATCH.normal(0)),
    ];
    const advance = [
      point.set(cross(twist[0], normal)),
      rate.set(dot(locals, normal, velocityAt(twist, centre)).abs()),
      rate.set(
        rate.add(length(locals, point).mul(SOLID.coreRadius(a))).add(SPEED.mul(Quad.of(RATE_ROUNDING))),
      ),
      shortenSpan(timeToClose(gap, rate.min(SPEED))),
    ];
    return [
      [a, b].map((solid) =>
        when(SOLID.frame(solid).and(SOLID.placedAt(solid).differs(stamp)), follow(solid)),
      ),
      radii.set(SOLID.radius(a).add(SOLID.radius(b))),
      doubt.set(SOLID.doubt(a).add(SOLID.doubt(b)).first()),
      firstDirection,
      when(SOLID.corners(a).bitOr(SOLID.corners(b)), measure(1)),
      simplex.clear,
      left.set(MOST_ITERATIONS),
      search,
      unless(gap.above(zero).bits(), askHost),
      when(IS_MOVING, advance, [SCRATCH.gap(0).set(gap), SCRATCH.normal(0).set(normal)]),
      give(0),
    ];
  });
}
