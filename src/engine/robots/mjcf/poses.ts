import { faultAt, type XmlElement } from '../../input/xml.ts';
import { hypot } from '../../math/elementary.ts';
import { IDENTITY, type Pose } from '../../math/pose.ts';
import { compose, NO_TURN, turnAbout, turnTowards, type Quaternion } from '../../math/quaternion.ts';
import { writePose } from '../../math/se3.ts';
import { across, AXES, cross, norm, ORIGIN, unit, vectorAt, type Vector3 } from '../../math/vector3.ts';
import { numbersIn, textIn, tripleIn } from '../attributes.ts';
import type { MjcfDocument } from './document.ts';

export function poseAt(position: Vector3, turn: Quaternion): Pose {
  const pose = new Float64Array(IDENTITY);
  writePose(Float64Array.of(...position, ...turn), pose);
  return Array.from(pose);
}

export function direction(vector: Vector3, at: XmlElement, key: string): Vector3 {
  if (norm(vector) > 1e-14) return unit(vector);
  throw faultAt(at, `"${key}" of <${at.name}> has no direction.`);
}

/** From MuJoCo's w, x, y, z, of any length. */
export function quaternionFrom([w, x, y, z]: readonly number[], at: XmlElement): Quaternion {
  const length = hypot(w, x, y, z);
  if (length > 1e-14) return [x / length, y / length, z / length, w / length];
  throw faultAt(at, `a quaternion of <${at.name}> is zero.`);
}

/** The least turn that takes z to a unit vector; about x if they are opposite. */
export function turnOfZ(to: Vector3): Quaternion {
  return hypot(to[0], to[1]) < 1e-10 && to[2] < 0 ? [1, 0, 0, 0] : turnTowards(AXES[2], to);
}

/** Lower-case letters are axes that turn along, and capitals are fixed ones. */
function eulerTurn(angles: Vector3, { compiler, angleUnit }: MjcfDocument): Quaternion {
  const sequence = textIn(compiler, 'eulerseq') ?? 'xyz';
  if (!/^[xyz]{3}$/i.test(sequence))
    throw faultAt(compiler, '"eulerseq" must be three of x, y, z, X, Y and Z.');
  return [...sequence].reduce((turn, letter, i) => {
    const next = turnAbout(AXES['xyz'.indexOf(letter.toLowerCase())], angles[i] * angleUnit);
    return letter === letter.toLowerCase() ? compose(turn, next) : compose(next, turn);
  }, NO_TURN);
}

/** An element's `pos`, with whichever of the five kinds of orientation it has. */
export function poseIn(element: XmlElement, document: MjcfDocument): Pose {
  const position = tripleIn(element, 'pos') ?? ORIGIN;
  const axes = numbersIn(element, 'xyaxes', 6);
  if (axes) {
    const x = direction(vectorAt(axes), element, 'xyaxes');
    const y = direction(across(vectorAt(axes, 3), x), element, 'xyaxes');
    const z = cross(x, y);
    return [...[0, 1, 2].flatMap((row) => [x[row], y[row], z[row]]), ...position];
  }
  const [quat, axisAngle] = [numbersIn(element, 'quat', 4), numbersIn(element, 'axisangle', 4)];
  const [euler, zAxis] = [tripleIn(element, 'euler'), tripleIn(element, 'zaxis')];
  if (axisAngle)
    return poseAt(
      position,
      turnAbout(direction(vectorAt(axisAngle), element, 'axisangle'), axisAngle[3] * document.angleUnit),
    );
  if (euler) return poseAt(position, eulerTurn(euler, document));
  if (zAxis) return poseAt(position, turnOfZ(direction(zAxis, element, 'zaxis')));
  return poseAt(position, quat ? quaternionFrom(quat, element) : NO_TURN);
}

/** A quaternion of a pose's rotation, of any length, found from its largest part. */
export function turnOf([a, b, c, d, e, f, g, h, i]: Pose): Quaternion {
  const options: Quaternion[] = [
    [1 + a - e - i, b + d, c + g, h - f],
    [b + d, 1 - a + e - i, f + h, c - g],
    [c + g, f + h, 1 - a - e + i, d - b],
    [h - f, c - g, d - b, 1 + a + e + i],
  ];
  const parts = options.map((option, k) => option[k]);
  return options[parts.indexOf(Math.max(...parts))];
}
