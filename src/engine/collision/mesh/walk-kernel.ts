// Generates the descent of two trees of oriented boxes, in 32-bit SIMD. It is the same for all meshes.
import type { Code } from '../../wasm/encoding.ts';
import { Layout } from '../../wasm/layout.ts';
import { ModuleBuilder, type Locals } from '../../wasm/module.ts';
import { acrossLanes, Quad } from '../../wasm/quads.ts';
import { LEAVE, unless, when } from '../../wasm/statements.ts';
import type { Int } from '../../wasm/values.ts';
import {
  compose,
  cross,
  dot,
  quads,
  setAll,
  transposed,
  turn,
  velocityAt,
  XYZ,
} from '../../wasm/quad-geometry.ts';

const boxLayout = new Layout();
/** A node of a tree, in its mesh's frame. */
export const BOX = {
  /** The three axes and the centre, and the inverse rotation. */
  pose: boxLayout.quads(4),
  rows: boxLayout.quads(3),
  half: boxLayout.quad(),
  /** The address of the first child, which the second follows. Zero until the host has written them. */
  child: boxLayout.int(),
  isLeaf: boxLayout.int(),
  /** Its number in the host's tree. */
  node: boxLayout.int(),
};
export const BOX_BYTES = 16 * Math.ceil(boxLayout.size / 16);

const queryLayout = new Layout();
/** What a walk passes over. The host narrows it as leaves are met. It stands at address 0. */
export const QUERY = {
  /** The pose of the second tree in the frame of the first, and the twist of the moving one in that frame. */
  relative: queryLayout.quads(4),
  twist: queryLayout.quads(2),
  /** The least squared distance of the boxes that were passed over for being far. */
  skipped: queryLayout.quad(),
  /** What rounding may add to a gap. */
  allowance: queryLayout.float(),
  /** Boxes whose squared distance is above this are far. */
  squaredCutoff: queryLayout.float(),
  /** So are boxes whose gap along an axis is above `room` + `span` × their speed along it. */
  room: queryLayout.float(),
  span: queryLayout.float(),
  isSecondMoving: queryLayout.int(),
};
export const QUERY_BYTES = 16 * Math.ceil(queryLayout.size / 16);

export interface WalkFunctions {
  /** Takes the roots' addresses. */
  walk(first: number, second: number): void;
}

export interface WalkImports {
  /** Writes the children of a box of the first tree, or of the second. */
  split(box: number, isSecond: number): void;
  /** Takes two leaves by their numbers. */
  meet(first: number, second: number): void;
}

/** Whether the gaps along the axes whose `rows` are given outlast the span, for a box that moves. */
function outlasts(
  locals: Locals,
  gaps: Quad,
  rows: readonly Quad[],
  moving: readonly Quad[],
  half: Quad,
): Int {
  const twist = QUERY.twist(0);
  const [velocity, rates] = quads(locals, 2);
  const sum: Code = [
    velocity.set(velocityAt(twist, moving[3])),
    rates.set(turn(rows, velocity).abs()),
    XYZ.map((i) => [
      velocity.set(cross(twist[0], moving[i])),
      rates.set(rates.add(turn(rows, velocity).abs().mul(half.lane(i)))),
    ]),
  ];
  const isWide = gaps.above(QUERY.room(0)).bits();
  return isWide.and(
    gaps
      .above(rates.mul(QUERY.span(0)).add(QUERY.room(0)))
      .bits()
      .after(sum),
  );
}

export function compileWalk(): WebAssembly.Module {
  const module = new ModuleBuilder(QUERY_BYTES);
  const split = module.import({ name: 'split', takes: ['int', 'int'] });
  const meet = module.import({ name: 'meet', takes: ['int', 'int'] });
  const [descend, implement] = module.declare({ takes: ['int', 'int', 'quad', 'quad', 'quad', 'quad'] });

  const enter = module.define({ name: 'walk', takes: ['int', 'int'] }, (_, a, b) => {
    const [x, y, z, centre] = compose(QUERY.relative(0), BOX.pose(b));
    return descend(a, b, x, y, z, centre);
  });

  // The second box comes placed in the frame of the first tree.
  implement((locals, a, b, x, y, z, centre) => {
    const placed = [x, y, z, centre];
    const [columns, rows, moving] = [quads(locals, 3), quads(locals, 3), quads(locals, 4)];
    const [offset, gapsOfA, gapsOfB, square, vector, half] = quads(locals, 6);
    const [near, far] = [locals.int(), locals.int()];
    const squareOf = (gaps: Quad): Quad => dot(locals, gaps.max(Quad.of(0)), gaps.max(Quad.of(0)));
    const measure = [
      setAll(
        columns,
        XYZ.map((i) => turn(BOX.rows(a), placed[i])),
      ),
      setAll(rows, transposed(columns)),
      offset.set(centre.sub(BOX.pose(a)[3])),
      offset.set(turn(BOX.rows(a), offset)),
      gapsOfA.set(
        offset
          .abs()
          .sub(BOX.half(a))
          .sub(
            turn(
              columns.map((each) => each.abs()),
              BOX.half(b),
            ),
          ),
      ),
      gapsOfB.set(
        turn(rows, offset)
          .abs()
          .sub(BOX.half(b))
          .sub(
            turn(
              rows.map((each) => each.abs()),
              BOX.half(a),
            ),
          ),
      ),
      [gapsOfA, gapsOfB].map((gaps) => gaps.set(gaps.sub(QUERY.allowance(0)))),
      square.set(squareOf(gapsOfA).max(squareOf(gapsOfB))),
    ];
    const leaveIfFar = when(square.above(QUERY.squaredCutoff(0)).bits(), [
      QUERY.skipped(0).set(QUERY.skipped(0).min(square)),
      LEAVE,
    ]);
    const slideApart = [
      when(
        QUERY.isSecondMoving(0),
        [setAll(moving, placed), half.set(BOX.half(b))],
        [setAll(moving, BOX.pose(a)), half.set(BOX.half(a))],
      ),
      when(outlasts(locals, gapsOfA, BOX.rows(a), moving, half), LEAVE),
      setAll(rows, transposed(placed)),
      when(outlasts(locals, gapsOfB, rows, moving, half), LEAVE),
    ];
    /** Puts the child whose centre is nearer to `point`, in the parent's frame, first. */
    const order = (parent: Int, isSecond: number, point: Quad): Code => [
      unless(BOX.child(parent), split(parent, isSecond)),
      near.set(BOX.child(parent)),
      far.set(near.add(BOX_BYTES)),
      offset.set(BOX.pose(near)[3].sub(point)),
      vector.set(BOX.pose(far)[3].sub(point)),
      when(dot(locals, offset.sub(vector), offset.add(vector)).above(Quad.of(0)).bits(), [
        far.set(near),
        near.increase(BOX_BYTES),
      ]),
    ];
    const isSecondLarger = acrossLanes(vector, 'add')
      .above(Quad.of(0))
      .bits()
      .after(vector.set(BOX.half(b).sub(BOX.half(a))));
    const intoSecond = [
      setAll(rows, transposed(QUERY.relative(0))),
      half.set(BOX.pose(a)[3].sub(QUERY.relative(0)[3])),
      half.set(turn(rows, half)),
      order(b, 1, half),
      enter(a, near),
      enter(a, far),
    ];
    const intoFirst = [order(a, 0, centre), [near, far].map((child) => descend(child, b, x, y, z, centre))];
    return [
      measure,
      leaveIfFar,
      when(gapsOfA.max(gapsOfB).above(QUERY.room(0)).bits(), slideApart),
      when(
        BOX.isLeaf(b).not().and(BOX.isLeaf(a).or(isSecondLarger)),
        intoSecond,
        when(BOX.isLeaf(a), meet(BOX.node(a), BOX.node(b)), intoFirst),
      ),
    ];
  });
  return module.compile();
}
