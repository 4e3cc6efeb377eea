// A second reading of mechanism files, by 4×4 matrices, for tests to check the engine against.
import { Euler, Matrix4, Vector3 } from 'three';
import { shapeSchema } from '../engine/collision/schema.ts';
import type { FramesEntry, JointEntry, MechanismFile } from '../engine/kinds/mechanism/schema.ts';
import type { Random } from '../engine/math/random.ts';
import { randomShape, randomTriple, SHAPE_TYPES } from './solids.ts';

export function frameMatrix(frames: FramesEntry = []): Matrix4 {
  const product = new Matrix4();
  for (const { xyz = [0, 0, 0], rpy = [0, 0, 0] } of [frames].flat()) {
    const turn = new Matrix4().makeRotationFromEuler(new Euler(rpy[0], rpy[1], rpy[2], 'ZYX'));
    product.multiply(turn.setPosition(xyz[0], xyz[1], xyz[2]));
  }
  return product;
}

function motionMatrix({ type, axis = [1, 0, 0], dh }: JointEntry, value: number): Matrix4 {
  if (!dh) {
    const unit = new Vector3(...axis).normalize();
    return type === 'prismatic'
      ? new Matrix4().setPosition(unit.multiplyScalar(value))
      : new Matrix4().makeRotationAxis(unit, value);
  }
  const theta = (dh.theta ?? 0) + (type === 'prismatic' ? 0 : value);
  const d = (dh.d ?? 0) + (type === 'prismatic' ? value : 0);
  const factors = [
    new Matrix4().makeRotationZ(theta),
    new Matrix4().makeTranslation(dh.a ?? 0, 0, d),
    new Matrix4().makeRotationX(dh.alpha ?? 0),
  ];
  return (dh.modified ? factors.reverse() : factors).reduce((a, b) => a.multiply(b));
}

interface Posed {
  readonly links: ReadonlyMap<string, Matrix4>;
  /** The largest difference of a matrix entry across the joints that close loops. */
  readonly mismatch: number;
}

export function matrixDifference(a: Matrix4, b: Matrix4): number {
  return Math.max(...a.elements.map((entry, i) => Math.abs(entry - b.elements[i])));
}

/** Each joint must share a link with the world or with an earlier joint. */
export function poseLinks({ joints }: Pick<MechanismFile, 'joints'>, state: ArrayLike<number>): Posed {
  const leaders = joints.filter(({ type, mimic }) => type !== 'fixed' && !mimic);
  const valueOf = (joint: JointEntry | undefined): number => {
    if (!joint?.mimic) return joint && leaders.includes(joint) ? state[leaders.indexOf(joint)] : 0;
    const { joint: leader, multiplier = 1, offset = 0 } = joint.mimic;
    return multiplier * valueOf(joints.find(({ name }) => name === leader)) + offset;
  };
  const links = new Map([['world', new Matrix4()]]);
  let mismatch = 0;
  for (const joint of joints) {
    const across = frameMatrix(joint.origin)
      .multiply(motionMatrix(joint, valueOf(joint)))
      .multiply(frameMatrix(joint.tip));
    const [parent, child] = [links.get(joint.parent), links.get(joint.child)];
    if (parent && child) mismatch = Math.max(mismatch, matrixDifference(across.premultiply(parent), child));
    else if (parent) links.set(joint.child, across.premultiply(parent));
    else if (child) links.set(joint.parent, across.invert().premultiply(child));
  }
  return { links, mismatch };
}

/** A serial chain of every kind of joint, some crossed backwards, with a shape on each link. */
export function randomChain(count: number, random: Random): Pick<MechanismFile, 'links' | 'joints'> {
  const frame = (): Exclude<FramesEntry, unknown[]> => ({
    xyz: randomTriple(random, -0.4),
    rpy: randomTriple(random, -3),
  });
  const names = Array.from({ length: count }, (_, i) => `link${i}`);
  const joints = names.map((name, i): JointEntry => {
    const ends = [names[i - 1] ?? 'world', name];
    const [parent, child] = random.next() < 0.3 ? ends.reverse() : ends;
    const joint = { name: `q${i}`, parent, child, origin: [frame(), frame()], tip: frame() };
    const kind = i ? random.below(6) : 0;
    if (kind === 5) return { ...joint, type: 'fixed' };
    const [a, alpha, d] = randomTriple(random, -0.5);
    const dh = { a, alpha, d, theta: random.next(), modified: random.next() < 0.5 };
    return {
      ...joint,
      ...(random.next() < 0.3 ? { dh } : { axis: randomTriple(random, -1) }),
      type: kind % 2 ? 'prismatic' : 'revolute',
      ...(kind > 2
        ? { mimic: { joint: 'q0', multiplier: random.between(-2, 2), offset: 0.3 } }
        : { min: -2, max: 2 }),
    };
  });
  const shape = (): object => ({ ...randomShape(SHAPE_TYPES[random.below(5)], 0.5, random), ...frame() });
  return { links: names.map((name) => ({ name, shapes: [shapeSchema.parse(shape())] })), joints };
}
