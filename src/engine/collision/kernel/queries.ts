import type { Code } from '../../wasm/encoding.ts';
import { Layout } from '../../wasm/layout.ts';
import type { Locals, ModuleBuilder } from '../../wasm/module.ts';
import { Quad } from '../../wasm/quads.ts';
import { forEach, give, loopWhile, unless, when } from '../../wasm/statements.ts';
import { real, type Int, type IntSlot, type Real, type RealLike } from '../../wasm/values.ts';
import { dot, length, quads, setAll, velocityAt } from '../../wasm/quad-geometry.ts';
import type { Kinematics } from './kinematics.ts';
import { CHECK, FRAME, HEADER, LEVER, PART, SCRATCH } from './records.ts';
import {
  ACCELERATION,
  IS_MOVING,
  RATE_ROUNDING,
  REACH,
  shortenSpan,
  SPAN,
  SPEED,
  timeToClose,
} from './span.ts';
import type { PartTests } from './spheres.ts';

/** A motion that is still in doubt after this much bisection counts as blocked. */
const DEEPEST = 40;
const MOST_SAMPLES = 200_000;
const TOUCHING = -1;

/** A stretch of the motion for which a check is still to be cleared. */
const stretchLayout = new Layout();
const STRETCH = { from: stretchLayout.real(), to: stretchLayout.real(), check: stretchLayout.int() };
export const STACK_BYTES_PER_CHECK = (DEEPEST + 2) * stretchLayout.size;

/** Each takes a row of checks, and is true if it finds a contact. */
export interface Queries {
  /** In the state. */
  touches(checks: number, end: number): number;
  /** At any of this many times, spread evenly over the motion up to its end. */
  touchesAtAny(checks: number, end: number, samples: number): number;
  /** At any time of the motion. */
  collides(checks: number, end: number): number;
}

function defineTouches(module: ModuleBuilder, kinematics: Kinematics, tests: PartTests): void {
  const anyTouches = module.define({ takes: ['int', 'int'], gives: 'int' }, (locals, checks, end) => {
    const [check, part, other] = [locals.int(), locals.int(), locals.int()];
    const [offset, radii] = quads(locals, 2);
    const againstOther = [
      offset.set(PART.centre(part).sub(PART.centre(other))),
      radii.set(PART.radius(part).add(PART.radius(other))),
      unless(
        dot(locals, offset, offset).above(radii.square()).bits(),
        when(tests.partsTouch(part, other), give(1)),
      ),
    ];
    return [
      IS_MOVING.set(0),
      REACH.set(Quad.of(0)),
      forEach(check, checks, end, CHECK.bytes, [
        part.set(CHECK.part(check)),
        other.set(CHECK.other(check)),
        when(other, againstOther, when(tests.touchesWorld(part), give(1))),
      ]),
      give(0),
    ];
  });
  module.define({ name: 'touches', takes: ['int', 'int'], gives: 'int' }, (_, checks, end) => [
    kinematics.placeState(),
    give(anyTouches(checks, end)),
  ]);
  // The end comes first and then ever finer halves, so that a blocked motion is found out early.
  module.define(
    { name: 'touchesAtAny', takes: ['int', 'int', 'int'], gives: 'int' },
    (locals, checks, end, samples) => {
      const [stride, back] = [locals.int(), locals.int()];
      const test = [
        kinematics.placeAt(samples.sub(back).toReal().div(samples.toReal())),
        when(anyTouches(checks, end), give(1)),
      ];
      return [
        test,
        stride.set(1),
        loopWhile(stride.add(stride).below(samples), stride.increase(stride)),
        loopWhile(stride, [
          back.set(stride),
          loopWhile(back.below(samples), [test, back.increase(stride.add(stride))]),
          stride.set(stride.shiftRight(1)),
        ]),
        give(0),
      ];
    },
  );
}

/** Defines how long a check is clear before and after the present, up to a little more than is wanted. */
function defineClearSpan(module: ModuleBuilder, tests: PartTests): (check: Int, wanted: Real) => Real {
  return module.define({ takes: ['int', 'real'], gives: 'real' }, (locals, check, wanted) => {
    const [part, other, lever, frame] = Array.from({ length: 4 }, () => locals.int());
    const [twist, [vector, gap, look]] = [quads(locals, 2), quads(locals, 3)];
    const sinceOther = [
      vector.set(PART.centre(part).sub(PART.centre(other))),
      gap.set(length(locals, vector).sub(PART.radius(part)).sub(PART.radius(other))),
      when(gap.first().above(LEVER.speed(lever).mul(wanted)), give(wanted)),
      look.set(look.max(gap)),
      setAll(
        twist,
        FRAME.twist(PART.frame(other)).map((velocity, i) => twist[i].sub(velocity)),
      ),
    ];
    return [
      part.set(CHECK.part(check)),
      other.set(CHECK.other(check)),
      lever.set(CHECK.lever(check)),
      frame.set(PART.frame(part)),
      wanted.set(wanted.mul(1.001)),
      setAll(twist, FRAME.twist(frame)),
      look.set(HEADER.horizon(0)),
      when(other, sinceOther),
      setAll(SCRATCH.twist(0), twist),
      vector.set(velocityAt(twist, PART.centre(part))),
      vector.set(length(locals, vector).add(length(locals, twist[0]).mul(PART.radius(part)))),
      SPEED.set(vector.add(Quad.of(LEVER.speed(lever).mul(RATE_ROUNDING)))),
      ACCELERATION.set(Quad.of(LEVER.acceleration(lever))),
      SPAN.set(Quad.of(wanted)),
      shortenSpan(timeToClose(look, SPEED)),
      when(
        other,
        unless(gap.above(REACH).bits(), when(tests.partsTouch(part, other), give(real(TOUCHING)))),
        when(tests.touchesWorld(part), give(real(TOUCHING))),
      ),
      give(SPAN.first()),
    ];
  });
}

/**
 * After Schwarzer, Saha and Latombe's "Adaptive Dynamic Collision Checking": a sample in the middle clears some time
 * around it for each check, and what is left on either side is treated in the same way.
 */
function defineCollides(module: ModuleBuilder, kinematics: Kinematics, tests: PartTests): void {
  const clearSpan = defineClearSpan(module, tests);
  const samplesLeft = module.statics.int()(0);
  const bytes = stretchLayout.size;
  const push = (top: IntSlot, check: Int, from: RealLike, to: RealLike): Code => [
    STRETCH.check(top).set(check),
    STRETCH.from(top).set(from),
    STRETCH.to(top).set(to),
    top.increase(bytes),
  ];

  const [anyCollides, implement] = module.declare({ takes: ['int', 'int', 'int'], gives: 'int' });
  implement((locals: Locals, first, end, depth) => {
    const [stretch, check, earlier, later, isPlaced] = Array.from({ length: 5 }, () => locals.int());
    const [from, to, time, span] = Array.from({ length: 4 }, () => locals.real());
    const sample = [
      unless(isPlaced, [kinematics.placeAt(time), kinematics.findTwists(), isPlaced.set(1)]),
      span.set(clearSpan(check, time.sub(from).max(to.sub(time)))),
      unless(span.atLeast(0), give(1)),
    ];
    return [
      loopWhile(first.below(end), [
        samplesLeft.increase(-1),
        depth.increase(),
        when(samplesLeft.below(0).or(depth.above(DEEPEST)), give(1)),
        from.set(1),
        to.set(0),
        forEach(stretch, first, end, bytes, [
          when(STRETCH.from(stretch).below(from), from.set(STRETCH.from(stretch))),
          when(STRETCH.to(stretch).above(to), to.set(STRETCH.to(stretch))),
        ]),
        time.set(from.add(to).mul(0.5)),
        isPlaced.set(0),
        earlier.set(end),
        later.set(first),
        forEach(stretch, first, end, bytes, [
          check.set(STRETCH.check(stretch)),
          from.set(STRETCH.from(stretch)),
          to.set(STRETCH.to(stretch)),
          when(
            to.below(time),
            push(earlier, check, from, to),
            when(from.above(time), push(later, check, from, to), [
              sample,
              when(time.sub(span).above(from), push(earlier, check, from, time.sub(span))),
              when(to.above(time.add(span)), push(later, check, time.add(span), to)),
            ]),
          ),
        ]),
        when(earlier.above(end).and(anyCollides(end, earlier, depth)), give(1)),
        end.set(later),
      ]),
      give(0),
    ];
  });

  module.define({ name: 'collides', takes: ['int', 'int'], gives: 'int' }, (locals, checks, end) => {
    const [check, top] = [locals.int(), locals.int()];
    return [
      IS_MOVING.set(1),
      samplesLeft.set(MOST_SAMPLES),
      kinematics.boundLevers(),
      top.set(HEADER.free(0)),
      forEach(check, checks, end, CHECK.bytes, push(top, check, 0, 1)),
      give(anyCollides(HEADER.free(0), top, 0)),
    ];
  });
}

export function defineQueries(module: ModuleBuilder, kinematics: Kinematics, tests: PartTests): void {
  defineTouches(module, kinematics, tests);
  defineCollides(module, kinematics, tests);
}
