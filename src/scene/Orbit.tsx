import { OrbitControls } from '@react-three/drei/core/OrbitControls.js';
import { useFrame, useThree } from '@react-three/fiber';
import { useEffect, useLayoutEffect, useRef, type ComponentRef, type ReactElement } from 'react';
import { Vector3 } from 'three';
import type { Stage, Surface } from '../engine/view/stage.ts';
import { diagonal, frame } from './framing.ts';
import { guidesOf } from './guides.ts';
import { usePane, usePaneView } from './pane.ts';

/** Per press of a key: radians round the target, and the factor of a zoom. */
const TURN = 0.12;
const ZOOM = 1.15;
/** As in the style sheets, where the cards move off the scene. */
const PHONE = '(max-width: 760px)';

/** The orbit camera. It frames the problem until the user moves it. */
export function Orbit({ stage, surface }: { stage: Stage; surface: Surface }): ReactElement {
  const { setCamera } = usePane();
  const controls = useRef<ComponentRef<typeof OrbitControls>>(null);
  const { camera, size, gl, invalidate } = useThree();
  const chosen = usePaneView((view) => view.camera);
  const dragging = usePaneView((view) => view.dragging);
  const isShared = usePaneView(({ rival }) => rival !== null);
  const isBare = usePaneView((view) => view.presenting);
  // A presentation has no switch for its axes, so the room for them can go without the view ever jumping.
  const hasAxes = usePaneView(({ layers, presenting }) => layers.axes || !presenting);
  const orbiting = useRef(false);
  const span = diagonal(stage.extent);

  const keep = (): void => {
    if (controls.current)
      setCamera({ position: camera.position.toArray(), target: controls.current.target.toArray() });
  };

  useLayoutEffect(() => {
    if (orbiting.current) return;
    const lettering = hasAxes ? guidesOf(stage, size) : { axes: [], labels: [] };
    const hasCards = !isBare && !matchMedia(PHONE).matches;
    const { position, target } = chosen ?? frame(stage, surface, lettering, size, !hasCards);
    camera.position.set(...position);
    controls.current?.target.set(...target);
    controls.current?.update();
    invalidate();
  }, [chosen, stage, surface, size, isBare, hasAxes, camera, invalidate]);

  // What is dragged may change the scene's extent, and the view must not slide away under the pointer.
  useEffect(() => {
    if (dragging && !chosen) keep();
  });

  useEffect(() => {
    const onKey = ({ key, ctrlKey, metaKey, altKey }: KeyboardEvent): boolean => {
      const orbit = controls.current;
      if (!orbit || ctrlKey || metaKey || altKey) return false;
      const sign = ['ArrowLeft', 'ArrowUp', '+', '='].includes(key) ? -1 : 1;
      if (key === 'ArrowLeft' || key === 'ArrowRight')
        orbit.setAzimuthalAngle(orbit.getAzimuthalAngle() + sign * TURN);
      else if (key === 'ArrowUp' || key === 'ArrowDown')
        orbit.setPolarAngle(Math.max(0, orbit.getPolarAngle() + sign * TURN));
      else if (['+', '=', '-'].includes(key)) camera.position.lerp(orbit.target, 1 - ZOOM ** sign);
      else if (key !== 'Home') return false;
      if (key === 'Home') setCamera(null);
      else keep();
      return true;
    };
    const listener = (event: KeyboardEvent): void => void (onKey(event) && event.preventDefault());
    gl.domElement.addEventListener('keydown', listener);
    return () => gl.domElement.removeEventListener('keydown', listener);
  });

  useFrame(() => {
    const distance = camera.position.distanceTo(
      new Vector3(...stage.extent.low).lerp(new Vector3(...stage.extent.high), 0.5),
    );
    Object.assign(camera, { near: Math.max(span / 300, distance - 3 * span), far: distance + 4 * span });
    camera.updateProjectionMatrix();
  });

  return (
    <OrbitControls
      ref={controls}
      enableDamping={false}
      minDistance={span / 100}
      maxDistance={span * 30}
      onStart={() => (orbiting.current = true)}
      onChange={() => orbiting.current && isShared && keep()}
      onEnd={() => {
        orbiting.current = false;
        keep();
      }}
    />
  );
}
