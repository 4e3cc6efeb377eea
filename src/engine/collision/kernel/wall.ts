import type { Code } from '../../wasm/encoding.ts';
import type { ModuleBuilder } from '../../wasm/module.ts';
import { Quad } from '../../wasm/quads.ts';
import { clearBytes, give, repeat, unless, when } from '../../wasm/statements.ts';
import { real, type Int } from '../../wasm/values.ts';
import type { SolidsTouch, Support } from './convex.ts';
import { place, quads, turn } from '../../wasm/quad-geometry.ts';
import type { Kinematics } from './kinematics.ts';
import { HEADER, SCRATCH, SOLID } from './records.ts';
import { IS_MOVING, REACH } from './span.ts';

/** How often the point of contact is projected onto one solid's box and back onto the other's. */
const PROJECTIONS = 2;

export interface WallQuery {
  /** The gap in the state between the two solids that touched last, or zero. It leaves the gradient in the step. */
  wall(): number;
}

export function defineWall(
  module: ModuleBuilder,
  kinematics: Kinematics,
  solidsTouch: SolidsTouch,
  support: Support,
): void {
  module.define({ name: 'wall', takes: [], gives: 'real' }, (locals) => {
    const [a, b] = [locals.int(), locals.int()];
    const [point, normal] = quads(locals, 2);
    const projectOnto = (solid: Int): Code => [
      point.set(point.sub(SOLID.pose(solid)[3])),
      point.set(turn(SOLID.rows(solid), point).min(SOLID.half(solid)).max(SOLID.half(solid).neg())),
      point.set(place(SOLID.pose(solid), point)),
    ];
    return [
      a.set(SCRATCH.first(0)),
      b.set(SCRATCH.second(0)),
      clearBytes(HEADER.step(0), HEADER.stateBytes(0)),
      unless(a, give(real(0))),
      kinematics.placeState(),
      IS_MOVING.set(0),
      REACH.set(Quad.of(Infinity)),
      when(solidsTouch(a, b), give(real(0))),
      normal.set(SCRATCH.normal(0)),
      // Where a face is nearest, the support is any of its corners.
      point.set(support(a, normal.neg(), 0)),
      repeat(locals.int(), PROJECTIONS, [projectOnto(b), projectOnto(a)]),
      kinematics.addSlopes(SOLID.frame(a), point, normal),
      kinematics.addSlopes(SOLID.frame(b), point, normal.neg()),
      give(SCRATCH.gap(0).first()),
    ];
  });
}
