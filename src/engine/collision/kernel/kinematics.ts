import { waveSeries } from '../../math/elementary.ts';
import { TURN } from '../../math/metric.ts';
import type { Code } from '../../wasm/encoding.ts';
import type { Locals, ModuleBuilder } from '../../wasm/module.ts';
import { floatAt, Quad, quadAt, storeFloat } from '../../wasm/quads.ts';
import { forEach, loopWhile, when } from '../../wasm/statements.ts';
import { trigonometry } from '../../wasm/trigonometry.ts';
import { dot, real, realAt, type Int, type IntSlot, type Real, type RealLike } from '../../wasm/values.ts';
import {
  compose,
  cross,
  dot as dotOfQuads,
  dotEach,
  place,
  quads,
  setAll,
  XYZ,
} from '../../wasm/quad-geometry.ts';
import { FRAME, HEADER, JOINT_TYPES, LEVER, PART, SCRATCH } from './records.ts';

const [PRISMATIC, BALL] = [JOINT_TYPES.indexOf('prismatic'), JOINT_TYPES.indexOf('ball')];
/** Enough for 32 bits within a quarter turn. */
const TAYLOR_TERMS = 7;
/** Keeps the ratios of a ball joint defined at rest. */
const LEAST_ANGLE = 1e-5;

export interface Kinematics {
  /** Places the frames and the parts in the state. */
  readonly placeState: () => Code;
  /** The same at a time of the motion. */
  readonly placeAt: (time: RealLike) => Code;
  /** Finds the frames' twists where they stand. */
  readonly findTwists: () => Code;
  /** Adds to the step how fast each variable moves a point of a frame along a direction. */
  readonly addSlopes: (frame: Int, point: Quad, direction: Quad) => Code;
  /** Bounds the levers' speeds and accelerations over the whole motion. */
  readonly boundLevers: () => Code;
}

const coordinate = (vector: Int, variable: Int, i = 0): Real => realAt(vector.add(variable), 8 * i);
const valueOf = (frame: Int): Real =>
  coordinate(HEADER.state(0), FRAME.variable(frame)).mul(FRAME.multiplier(frame)).add(FRAME.offset(frame));
const eachFrame = (frame: IntSlot, body: Code): Code =>
  forEach(frame, HEADER.frames(0), HEADER.framesEnd(0), FRAME.bytes, body);

/** The sines and cosines of all joints, four at a time, by way of the half angles. */
function waves(locals: Locals): Code {
  const [frame, at, turns] = [locals.int(), locals.int(), locals.real()];
  const [angle, square, sine, cosine] = quads(locals, 4);
  const series = (firstPower: 0 | 1): Quad =>
    Array.from(waveSeries(firstPower, TAYLOR_TERMS), (coefficient) => Quad.of(coefficient)).reduceRight(
      (higher, coefficient) => higher.mul(square).add(coefficient),
    );
  const [sines, cosines] = [HEADER.sines(0), HEADER.cosines(0)];
  return [
    at.set(sines),
    eachFrame(frame, [
      turns.set(valueOf(frame).mul(1 / TURN)),
      storeFloat(at, 0, turns.sub(turns.round()).mul(Math.PI)),
      at.increase(4),
    ]),
    forEach(at, sines, cosines, 16, [
      angle.set(quadAt(at)),
      square.set(angle.square()),
      sine.set(series(1).mul(angle)),
      cosine.set(series(0)),
      quadAt(at).set(sine.add(sine).mul(cosine)),
      quadAt(at.sub(sines).add(cosines)).set(cosine.square().sub(sine.square())),
    ]),
  ];
}

/** Of a ball joint, whose three variables are a rotation vector. */
interface Ball {
  /** Finds the vector in the world, and with it the ratios of Rodrigues' formula and its derivative. */
  readonly prepare: Code;
  /** Three variables of a state or a step, as a vector in the world. */
  inWorld(vector: Int): Quad;
  /** vector + first · (turn × vector) + second · (turn × (turn × vector)) */
  twisted(vector: Quad, first: Real, second: Real): Quad;
  /** sin θ / θ, (1 − cos θ) / θ² and (θ − sin θ) / θ³. */
  readonly ratios: readonly Real[];
}

function ballJoint(module: ModuleBuilder, locals: Locals, frame: Int, axes: readonly Quad[]): Ball {
  const { sin, cos } = trigonometry(module);
  const [angle, ...ratios] = Array.from({ length: 4 }, () => locals.real());
  const [rotation, across] = quads(locals, 2);
  const parts = (vector: Int): Real[] =>
    XYZ.map((i) => coordinate(vector, FRAME.variable(frame), i).mul(FRAME.multiplier(frame)));
  const inWorld = (vector: Int): Quad => dotEach(axes, parts(vector).map(Quad.of));
  const state = parts(HEADER.state(0));
  return {
    ratios,
    inWorld,
    prepare: [
      rotation.set(inWorld(HEADER.state(0))),
      angle.set(dot(state, state).sqrt().max(LEAST_ANGLE)),
      ratios[0].set(sin(angle).div(angle)),
      ratios[1].set(real(1).sub(cos(angle)).div(angle.square())),
      ratios[2].set(real(1).sub(ratios[0]).div(angle.square())),
    ],
    twisted(vector, first, second) {
      const sum = vector.add(across.mul(Quad.of(first))).add(cross(rotation, across).mul(Quad.of(second)));
      return new Quad([across.set(cross(rotation, vector)), sum.code]);
    },
  };
}

/** A joint turning at ω adds ω·arm to the speed v from those beyond it, and ω²·arm + 2ω·v to the acceleration. */
function leverBounds(locals: Locals): Code {
  const [lever, outer] = [locals.int(), locals.int()];
  const [rate, own, begin, change] = Array.from({ length: 4 }, () => locals.real());
  const driven = (vector: Int): Real =>
    coordinate(vector, LEVER.variable(lever)).mul(LEVER.multiplier(lever));
  const slide = [
    begin.set(driven(HEADER.from(0)).add(LEVER.offset(lever))),
    LEVER.speed(lever).set(LEVER.speed(outer).add(rate)),
    LEVER.acceleration(lever).set(LEVER.acceleration(outer)),
    LEVER.extension(lever).set(LEVER.extension(outer).add(begin.abs().max(begin.add(change).abs()))),
  ];
  const swing = [
    own.set(rate.mul(LEVER.arm(lever).add(LEVER.extension(outer)))),
    LEVER.speed(lever).set(LEVER.speed(outer).add(own)),
    LEVER.acceleration(lever).set(
      LEVER.acceleration(outer).add(rate.mul(own.add(LEVER.speed(outer).mul(2)))),
    ),
    LEVER.extension(lever).set(LEVER.extension(outer)),
  ];
  return forEach(lever, HEADER.levers(0), HEADER.leversEnd(0), LEVER.bytes, [
    outer.set(LEVER.outer(lever)),
    change.set(driven(HEADER.step(0))),
    rate.set(change.abs()),
    when(LEVER.slides(lever), slide, swing),
  ]);
}

export function defineKinematics(module: ModuleBuilder): Kinematics {
  const placeState = module.define({ takes: [] }, (locals) => {
    const [frame, part, at] = [locals.int(), locals.int(), locals.int()];
    const [parent, pose, [sine, cosine, oldX]] = [quads(locals, 4), quads(locals, 4), quads(locals, 3)];
    const [x, y, z, position] = pose;
    const revolve = [
      sine.set(floatAt(HEADER.sines(0).add(at))),
      cosine.set(floatAt(HEADER.cosines(0).add(at))),
      oldX.set(x),
      x.set(x.mul(cosine).add(y.mul(sine))),
      y.set(y.mul(cosine).sub(oldX.mul(sine))),
    ];
    const slide = position.set(position.add(z.mul(Quad.of(valueOf(frame)))));
    const ball = ballJoint(module, locals, frame, pose);
    const roll = [
      ball.prepare,
      [x, y, z].map((axis) => axis.set(ball.twisted(axis, ball.ratios[0], ball.ratios[1]))),
    ];
    return [
      SCRATCH.stamp(0).increase(),
      waves(locals),
      eachFrame(frame, [
        part.set(FRAME.parent(frame)),
        setAll(parent, FRAME.pose(part)),
        setAll(pose, compose(parent, FRAME.origin(frame))),
        when(FRAME.type(frame), when(FRAME.type(frame).equals(PRISMATIC), slide, roll), revolve),
        setAll(FRAME.pose(frame), pose),
        at.increase(4),
      ]),
      forEach(part, HEADER.parts(0), HEADER.partsEnd(0), PART.bytes, [
        frame.set(PART.frame(part)),
        PART.centre(part).set(place(FRAME.pose(frame), PART.localCentre(part))),
      ]),
    ];
  });

  const placeAt = module.define({ takes: ['real'] }, (locals, time) => {
    const at = locals.int();
    const value = coordinate(HEADER.from(0), at).add(coordinate(HEADER.step(0), at).mul(time));
    return [
      SCRATCH.time(0).set(time),
      forEach(at, 0, HEADER.stateBytes(0), 8, realAt(HEADER.state(0).add(at)).set(value)),
      placeState(),
    ];
  });

  const findTwists = module.define({ takes: [] }, (locals) => {
    const [frame, parent] = [locals.int(), locals.int()];
    const [own, position] = quads(locals, 2);
    const [angular, linear] = FRAME.twist(parent);
    const rate = coordinate(HEADER.step(0), FRAME.variable(frame)).mul(FRAME.multiplier(frame));
    const ball = ballJoint(module, locals, frame, FRAME.pose(frame));
    return eachFrame(frame, [
      parent.set(FRAME.parent(frame)),
      position.set(FRAME.pose(frame)[3]),
      own.set(FRAME.pose(frame)[2].mul(Quad.of(rate))),
      when(FRAME.type(frame).equals(BALL), [
        ball.prepare,
        own.set(ball.inWorld(HEADER.step(0))),
        own.set(ball.twisted(own, ball.ratios[1].neg(), ball.ratios[2])),
      ]),
      when(
        FRAME.type(frame).equals(PRISMATIC),
        setAll(FRAME.twist(frame), [angular, linear.add(own)]),
        setAll(FRAME.twist(frame), [angular.add(own), linear.add(cross(position, own))]),
      ),
    ]);
  });

  const addSlopes = module.define({ takes: ['int', 'quad', 'quad'] }, (locals, frame, point, direction) => {
    const pull = locals.quad();
    const pose = FRAME.pose(frame);
    const ball = ballJoint(module, locals, frame, pose);
    const along = (axis: number, i: number): Code =>
      realAt(HEADER.step(0).add(FRAME.variable(frame)), 8 * i).increase(
        dotOfQuads(locals, pull, pose[axis]).first().mul(FRAME.multiplier(frame)),
      );
    const ofBall = [
      ball.prepare,
      pull.set(ball.twisted(pull, ball.ratios[1], ball.ratios[2])),
      XYZ.map((i) => along(i, i)),
    ];
    return loopWhile(frame.below(HEADER.frames(0)).not(), [
      pull.set(point.sub(pose[3])),
      when(FRAME.type(frame).equals(PRISMATIC), pull.set(direction), pull.set(cross(pull, direction))),
      when(FRAME.type(frame).equals(BALL), ofBall, along(2, 0)),
      frame.set(FRAME.parent(frame)),
    ]);
  });

  return {
    placeState,
    placeAt,
    findTwists,
    addSlopes,
    boundLevers: module.define({ takes: [] }, leverBounds),
  };
}
