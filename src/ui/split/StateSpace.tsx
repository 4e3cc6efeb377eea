import { useEffect, useMemo, useState, type PointerEvent, type ReactElement } from 'react';
import { Raycaster, Vector2 } from 'three';
import { useStore } from 'zustand';
import { Scene } from '../../scene/Scene.tsx';
import { viewportOf } from '../../scene/viewport.tsx';
import { SidePane } from '../../store/view/side.ts';
import { feedStateSpace, prober } from '../../store/view/spaces.ts';

/** The state space beside the workspace. The robot takes the pose of the state under the pointer. */
export default function StateSpace(): ReactElement {
  const [pane] = useState(() => new SidePane(false));
  const isDrawn = useStore(pane.view, ({ stage }) => stage !== null);
  const probe = useMemo(() => prober(pane), [pane]);
  useEffect(() => {
    const closing = new AbortController();
    feedStateSpace(pane, closing.signal);
    return () => closing.abort();
  }, [pane]);
  const point = ({ nativeEvent: { offsetX, offsetY }, type, buttons }: PointerEvent): void => {
    const three = viewportOf(pane)?.three();
    // A drag orbits the camera.
    if (!three || (buttons && type === 'pointermove')) return;
    const { size, camera } = three;
    const caster = new Raycaster();
    caster.setFromCamera(
      new Vector2((2 * offsetX) / size.width - 1, 1 - (2 * offsetY) / size.height),
      camera,
    );
    probe({ origin: caster.ray.origin.toArray(), direction: caster.ray.direction.toArray() });
  };
  return (
    <section
      className="pane"
      aria-label="State space"
      onPointerDown={point}
      onPointerMove={point}
      onPointerLeave={({ pointerType }) => pointerType !== 'touch' && probe(null)}
    >
      <Scene pane={pane} />
      <p className="pane-hint hint">
        {isDrawn ? 'Point at a state, and the robot takes that pose.' : 'Drawing the state space…'}
      </p>
    </section>
  );
}
