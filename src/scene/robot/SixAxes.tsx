import { addAfterEffect } from '@react-three/fiber';
import { useEffect, useRef, useState, type KeyboardEvent, type PointerEvent, type ReactElement } from 'react';
import { Vector2, Vector3 } from 'three';
import { composePoses, poseFrom, type Pose } from '../../engine/math/pose.ts';
import { triple } from '../../engine/math/vector3.ts';
import { nudge, pull, release } from '../../store/robot/posing.ts';
import { useRobot } from '../../store/robot/state.ts';
import type { Aim, Rig } from '../../worker/robot/protocol.ts';
import { toScreen } from '../handles/Handle.tsx';
import type { Viewport } from '../viewport.tsx';

const COORDINATES = ['x', 'y', 'z', 'roll', 'pitch', 'yaw'] as const;
/** In pixels, seen square on. */
const [RING, ARROW_TAIL, ARROW_TIP] = [44, 52, 80];
const RING_POINTS = 48;
/** An arrow shorter than this share of its length points at the viewer, and a pull along it would fly off. */
const LEAST_SLANT = 0.25;
const KEY_TURN = Math.PI / 36;
const KEYS: Readonly<Record<string, number>> = { ArrowRight: 1, ArrowUp: 1, ArrowLeft: -1, ArrowDown: -1 };

/** A pose moved along an axis of the world, or turned about one where it stands. */
function aimFrom(pose: Pose, coordinate: number, amount: number): Aim {
  const along = triple((i) => (i === coordinate % 3 ? amount : 0));
  if (coordinate < 3) return { type: 'hand', pose: composePoses(poseFrom(along), pose) };
  const turned = composePoses(poseFrom(undefined, along), pose);
  return { type: 'hand', pose: [...turned.slice(0, 9), ...pose.slice(9)], turning: true };
}

function useCameraMoves(viewport: Viewport): void {
  const [, setView] = useState('');
  useEffect(
    () =>
      addAfterEffect(() => {
        const { camera, size } = viewport.three();
        setView([...camera.matrixWorld.elements, size.width, size.height].join());
      }),
    [viewport],
  );
}

interface GripProps {
  readonly label: string;
  readonly coordinate: number;
  readonly pose: Pose;
  readonly keyStep: number;
  /** The line that is drawn, and how far a point of it moves on screen for a unit of the coordinate. */
  readonly points: readonly Vector2[];
  readonly rateAt: (point: number) => Vector2;
}

function Grip({ label, coordinate, pose, keyStep, points, rateAt }: GripProps): ReactElement {
  const held = useRef<{ pose: Pose; pointer: Vector2; rate: Vector2 } | null>(null);
  const onPointerDown = ({
    currentTarget,
    pointerId,
    button,
    clientX,
    clientY,
  }: PointerEvent<SVGGElement>): void => {
    const frame = currentTarget.ownerSVGElement?.getBoundingClientRect();
    if (button || !frame) return;
    currentTarget.setPointerCapture(pointerId);
    const gaps = points.map(({ x, y }) => Math.hypot(frame.x + x - clientX, frame.y + y - clientY));
    held.current = {
      pose,
      pointer: new Vector2(clientX, clientY),
      rate: rateAt(gaps.indexOf(Math.min(...gaps))),
    };
  };
  const onPointerMove = ({ clientX, clientY }: PointerEvent): void => {
    if (!held.current) return;
    const { pointer, rate } = held.current;
    const amount = new Vector2(clientX, clientY).sub(pointer).dot(rate) / rate.lengthSq();
    if (Number.isFinite(amount)) pull(aimFrom(held.current.pose, coordinate, amount));
  };
  const onLostPointerCapture = (): void => {
    held.current = null;
    release();
  };
  const onKeyDown = (event: KeyboardEvent): void => {
    if (!(event.key in KEYS)) return;
    event.preventDefault();
    nudge(aimFrom(pose, coordinate, KEYS[event.key] * keyStep * (event.shiftKey ? 0.1 : 1)));
  };
  // A handle can vanish in mid-drag, as when another problem opens.
  useEffect(() => () => void (held.current && release()), []);
  const line = points.map(({ x, y }) => `${x.toFixed(1)},${y.toFixed(1)}`).join(' ');
  const [tail, tip] = points;
  const heading = (tip.clone().sub(tail).angle() * 180) / Math.PI;
  return (
    <g
      role="button"
      tabIndex={0}
      aria-label={label}
      data-axis={COORDINATES[coordinate % 3]}
      {...{ onPointerDown, onPointerMove, onLostPointerCapture, onKeyDown }}
    >
      <title>{label}</title>
      <polyline className="grip" points={line} />
      <polyline className="halo" points={line} />
      <polyline points={line} />
      {coordinate < 3 && (
        <path d="M6 0L-7 6V-6z" transform={`translate(${tip.x} ${tip.y}) rotate(${heading})`} />
      )}
    </g>
  );
}

interface SixAxesProps {
  readonly viewport: Viewport;
  readonly rig: Rig;
  /** The stop's name in a sentence. */
  readonly name: string;
  readonly hand: Pose;
}

/** Arrows and rings along the world's axes, for each way that the hand can move. They keep their size on screen. */
export function SixAxes({ viewport, rig, name, hand }: SixAxesProps): ReactElement {
  useCameraMoves(viewport);
  const pose = useRobot(({ aim }) => (aim?.type === 'hand' ? aim.pose : null)) ?? hand;
  const isShort = useRobot(({ aim, trial }) => aim?.type === 'hand' && trial?.verdict === 'unreachable');
  const centre = new Vector3().fromArray(pose, 9);
  const spot = (offset: Vector3): Vector2 => toScreen(viewport, offset.add(centre));
  const [middle, reached] = [spot(new Vector3()), toScreen(viewport, new Vector3().fromArray(hand, 9))];
  const right = new Vector3().setFromMatrixColumn(viewport.three().camera.matrixWorld, 0);
  const pixel = (0.01 * rig.size) / (spot(right.multiplyScalar(0.01 * rig.size)).distanceTo(middle) || 1);
  const along = (axis: number, pixels: number): Vector3 =>
    new Vector3().setComponent(axis % 3, pixels * pixel);

  const arrow = (axis: number): Pick<GripProps, 'points' | 'rateAt' | 'keyStep'> => {
    const seen = spot(along(axis, 1)).sub(middle);
    const way = seen.clone().clampLength(LEAST_SLANT, Infinity);
    const drawn = seen.clone().clampLength(0.7, Infinity);
    return {
      points: [ARROW_TAIL, ARROW_TIP].map((pixels) => middle.clone().addScaledVector(drawn, pixels)),
      rateAt: () => way.clone().divideScalar(pixel),
      keyStep: 10 ** Math.round(Math.log10(rig.size / 100)),
    };
  };
  const ring = (axis: number): Pick<GripProps, 'points' | 'rateAt' | 'keyStep'> => {
    const at = (point: number): Vector2 => {
      const angle = (2 * Math.PI * point) / RING_POINTS;
      return spot(along(axis + 1, RING * Math.cos(angle)).add(along(axis + 2, RING * Math.sin(angle))));
    };
    return {
      points: Array.from({ length: RING_POINTS + 1 }, (_, point) => at(point)),
      rateAt: (point) =>
        at(point + 1)
          .sub(at(point - 1))
          .setLength(1.5 * RING),
      keyStep: KEY_TURN,
    };
  };
  return (
    <svg className={isShort ? 'six-axes short' : 'six-axes'}>
      {isShort && <line x1={middle.x} y1={middle.y} x2={reached.x} y2={reached.y} />}
      {COORDINATES.map(
        (coordinate, i) =>
          rig.freedom.includes(coordinate) && (
            <Grip
              key={coordinate}
              label={i < 3 ? `Move ${name} along ${coordinate}` : `Turn ${name} about ${COORDINATES[i - 3]}`}
              coordinate={i}
              pose={pose}
              {...(i < 3 ? arrow(i) : ring(i))}
            />
          ),
      )}
    </svg>
  );
}
