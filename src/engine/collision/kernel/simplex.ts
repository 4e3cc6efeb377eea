import type { Code } from '../../wasm/encoding.ts';
import type { Locals, ModuleBuilder } from '../../wasm/module.ts';
import { Quad, quadAt, type QuadSlot } from '../../wasm/quads.ts';
import { give, unless, when } from '../../wasm/statements.ts';
import { all, int, type Int, type IntLike, type Real } from '../../wasm/values.ts';
import { cross, dot, quads } from '../../wasm/quad-geometry.ts';

/** A triangle whose squared sine is less than this has no normal that can be trusted. */
const SLIVER = 1e-5;
const QUAD = 16;

/** The compiled counterpart of `Simplex`: up to four points, cut down to the face nearest the origin. */
export interface CompiledSimplex {
  readonly clear: Code;
  /** False if the point brings the simplex no nearer, or puts the origin inside. */
  readonly add: (point: Quad) => Int;
  readonly nearest: Quad;
  readonly squaredDistance: Quad;
  /** After the origin was enclosed: how far inside it is. Otherwise zero. */
  readonly depth: Real;
}

export function defineSimplex(module: ModuleBuilder): CompiledSimplex {
  const { statics } = module;
  const [nearest, least, points] = [statics.quad()(0), statics.quad()(0), statics.reserve(4 * QUAD)];
  const [count, face, depth] = [statics.int()(0), statics.int()(0), statics.real()(0)];
  const pointAt = (number: IntLike): QuadSlot => quadAt(int(number).mul(QUAD), points);
  const bit = (number: Int): Int => int(1).shiftLeft(number);
  const zero = Quad.of(0);

  const offer = (locals: Locals, point: Quad, corners: IntLike): Code => {
    const [candidate, square] = quads(locals, 2);
    return [
      candidate.set(point),
      square.set(dot(locals, candidate, candidate)),
      when(square.below(least).bits(), [least.set(square), nearest.set(candidate), face.set(corners)]),
    ];
  };

  const offerEdge = module.define({ takes: ['int', 'int'] }, (locals, a, b) => {
    const [edge, share] = quads(locals, 2);
    const one = Quad.of(1);
    const corners = bit(a)
      .mul(share.below(one).bits().differs(0))
      .bitOr(bit(b).mul(share.above(zero).bits().differs(0)));
    return [
      edge.set(pointAt(b).sub(pointAt(a))),
      share.set(
        zero
          .max(
            dot(locals, pointAt(a), edge)
              .neg()
              .div(dot(locals, edge, edge)),
          )
          .min(one),
      ),
      offer(locals, pointAt(a).add(edge.mul(share)), corners),
    ];
  });

  /** c is the newest point. The edge without it was no nearer than the simplex already is. */
  const offerTriangle = module.define({ takes: ['int', 'int', 'int'] }, (locals, a, b, c) => {
    const [corner, u, v, normal, area, moment, s, t] = quads(locals, 8);
    const isSound = area.above(
      dot(locals, u, u)
        .mul(dot(locals, v, v))
        .mul(Quad.of(SLIVER)),
    );
    return [
      corner.set(pointAt(c)),
      u.set(pointAt(a).sub(corner)),
      v.set(pointAt(b).sub(corner)),
      normal.set(cross(u, v)),
      area.set(dot(locals, normal, normal)),
      moment.set(cross(normal, corner)),
      s.set(dot(locals, moment, v).neg()),
      t.set(dot(locals, moment, u)),
      when(
        s.above(zero).and(t.above(zero)).and(s.add(t).below(area)).and(isSound).bits(),
        offer(locals, normal.mul(dot(locals, normal, corner).div(area)), bit(a).bitOr(bit(b)).bitOr(bit(c))),
        [offerEdge(a, c), offerEdge(b, c)],
      ),
    ];
  });

  /** How far the origin is inside a face of the tetrahedron, which the fourth point is not on. */
  const heightIn = module.define({ takes: ['int', 'int', 'int'], gives: 'real' }, (locals, a, b, c) => {
    const [u, v, normal, side] = quads(locals, 4);
    return [
      u.set(pointAt(a).sub(pointAt(c))),
      v.set(pointAt(b).sub(pointAt(c))),
      normal.set(cross(u, v)),
      side.set(dot(locals, normal, pointAt(int(6).sub(a).sub(b).sub(c)).sub(pointAt(c)))),
      side.set(side.div(side.abs().mul(dot(locals, normal, normal).sqrt()))),
      give(dot(locals, normal, pointAt(c)).mul(side).neg().first()),
    ];
  });

  const add = module.define({ takes: ['quad'], gives: 'int' }, (locals, point) => {
    const heights = [locals.real(), locals.real(), locals.real()];
    const offerTetrahedron = [
      heights.map((height, i) => [
        height.set(heightIn(i, (i + 1) % 3, 3)),
        unless(height.above(0), offerTriangle(i, (i + 1) % 3, 3)),
      ]),
      when(
        all(heights.map((height) => height.above(0))),
        depth.set(heights.reduce((a: Real, b) => a.min(b), heightIn(0, 1, 2))),
      ),
    ];
    return [
      pointAt(count).set(point),
      face.set(0),
      when(
        count.below(2),
        when(count, offerEdge(0, 1), offer(locals, point, 1)),
        when(count.equals(2), offerTriangle(0, 1, 2), offerTetrahedron),
      ),
      count.set(0),
      [0, 1, 2, 3].map((i) => [pointAt(count).set(pointAt(i)), count.increase(face.shiftRight(i).bitAnd(1))]),
      give(face),
    ];
  });

  const clear = [count.set(0), depth.set(0), least.set(Quad.of(Infinity))];
  return { clear, add, nearest, squaredDistance: least, depth };
}
