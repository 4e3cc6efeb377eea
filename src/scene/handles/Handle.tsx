import { addAfterEffect } from '@react-three/fiber';
import {
  useEffect,
  useLayoutEffect,
  useRef,
  type KeyboardEvent,
  type PointerEvent,
  type ReactElement,
} from 'react';
import { Raycaster, Vector2, Vector3, type Ray } from 'three';
import type { Vector3 as Triple } from '../../engine/math/vector3.ts';
import { setDragging } from '../../store/run/actions.ts';
import type { Viewport } from '../viewport.tsx';

/** Pixels per press of an arrow key. */
const KEY_STEP = 8;
const ARROWS = new Map([
  ['ArrowLeft', [-1, 0]],
  ['ArrowRight', [1, 0]],
  ['ArrowUp', [0, -1]],
  ['ArrowDown', [0, 1]],
]);
/** How many pixels an arrow stands out from its point. */
const ARROW_REACH = 26;

export interface Drag {
  move(ray: Ray): void;
  end(): void;
}

export function toScreen({ three }: Viewport, point: Vector3): Vector2 {
  const { camera, size } = three();
  const { x, y, z } = point.clone().project(camera);
  return Math.abs(z) > 1
    ? new Vector2(-1e4, -1e4)
    : new Vector2(((x + 1) * size.width) / 2, ((1 - y) * size.height) / 2);
}

export function rayThrough({ three }: Viewport, { x, y }: Vector2): Ray {
  const { camera, size } = three();
  const caster = new Raycaster();
  caster.setFromCamera(new Vector2((2 * x) / size.width - 1, 1 - (2 * y) / size.height), camera);
  return caster.ray;
}

export interface HandleProps {
  readonly viewport: Viewport;
  readonly label: string;
  readonly kind: 'end' | 'select' | 'move' | 'slide' | 'resize';
  readonly at: Triple;
  /** Makes it an arrow that points to here. */
  readonly towards?: Triple;
  /** Begins a drag, given the ray through the handle's point. */
  readonly grab?: (ray: Ray) => Drag;
  readonly onClick?: () => void;
  readonly onDelete?: () => void;
}

/** A button that keeps to a point of the scene, and can be dragged by pointer or by arrow keys. */
export function Handle({
  viewport,
  label,
  kind,
  at,
  towards,
  grab,
  onClick,
  onDelete,
}: HandleProps): ReactElement {
  const button = useRef<HTMLButtonElement>(null);
  const held = useRef<{ drag: Drag; spot: Vector2; pointer: Vector2 } | null>(null);

  useLayoutEffect(() => {
    const follow = (): void => {
      const spot = toScreen(viewport, new Vector3(...at));
      const heading =
        towards &&
        toScreen(viewport, new Vector3(...towards))
          .sub(spot)
          .normalize();
      if (heading) spot.addScaledVector(heading, ARROW_REACH);
      button.current?.style.setProperty('translate', `${spot.x.toFixed(1)}px ${spot.y.toFixed(1)}px`);
      if (heading) button.current?.style.setProperty('--heading', `${heading.angle()}rad`);
    };
    follow();
    return addAfterEffect(follow);
  }, [viewport, at, towards]);

  // A handle can vanish in mid-drag, as when another problem opens.
  useEffect(() => () => held.current?.drag.end(), []);

  const begin = (pointer: Vector2): void => {
    if (!grab || held.current) return;
    const spot = toScreen(viewport, new Vector3(...at));
    held.current = { drag: grab(rayThrough(viewport, spot)), spot, pointer };
  };
  const moveBy = (shift: Vector2): void => {
    if (!held.current || !shift.length()) return;
    setDragging(true);
    held.current.drag.move(rayThrough(viewport, held.current.spot.add(shift)));
  };
  const end = (): void => {
    held.current?.drag.end();
    held.current = null;
  };
  const onPointerDown = ({
    currentTarget,
    pointerId,
    button: pressed,
    clientX,
    clientY,
  }: PointerEvent): void => {
    if (pressed) return;
    currentTarget.setPointerCapture(pointerId);
    begin(new Vector2(clientX, clientY));
  };
  const onPointerMove = ({ currentTarget, pointerId, clientX, clientY }: PointerEvent): void => {
    if (!held.current || !currentTarget.hasPointerCapture(pointerId)) return;
    moveBy(new Vector2(clientX, clientY).sub(held.current.pointer));
    held.current.pointer.set(clientX, clientY);
  };
  const onKeyDown = (event: KeyboardEvent): void => {
    if (event.key === 'Delete' || event.key === 'Backspace') onDelete?.();
    const arrow = ARROWS.get(event.key);
    if (!arrow) return;
    event.preventDefault();
    begin(new Vector2());
    moveBy(new Vector2(...arrow).multiplyScalar(KEY_STEP));
  };
  const listeners = {
    onPointerDown,
    onPointerMove,
    onKeyDown,
    onClick,
    onLostPointerCapture: end,
    onKeyUp: end,
    onBlur: end,
  };
  return (
    <button
      ref={button}
      type="button"
      className="scene-handle"
      data-kind={kind}
      aria-label={label}
      title={label}
      {...listeners}
    />
  );
}
