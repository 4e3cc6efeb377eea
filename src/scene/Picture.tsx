import { useFrame, useThree } from '@react-three/fiber';
import { lazy, Suspense, useEffect, useMemo, type ReactElement } from 'react';
import type { Stage } from '../engine/view/stage.ts';
import { PALETTES } from '../store/view/palette.ts';
import { useTheme } from '../store/view/theme.ts';
import { Axes } from './Axes.tsx';
import { Boxes } from './Boxes.tsx';
import { Drawn, LookContext, useLook } from './Drawn.tsx';
import { diagonal } from './framing.ts';
import { vertexGeometry } from './geometry.ts';
import { Label } from './Label.tsx';
import { Manifold } from './Manifold.tsx';
import { createMaterials, SHARED } from './materials.ts';
import { Orbit } from './Orbit.tsx';
import { usePane, usePaneView } from './pane.ts';
import { Path } from './Path.tsx';
import { useHasGround, useShowsRobot } from './robot/showsRobot.ts';
import { Search } from './Search.tsx';
import { SelectedChart } from './SelectedChart.tsx';

const Submanifolds = lazy(() => import('./rigid/Submanifolds.tsx'));
const Marks = lazy(() => import('./Marks.tsx'));
const Bodies = lazy(() => import('./robot/Bodies.tsx'));

/** How far charts and chords may dip below the surface and still show, in diagonals of the scene. */
const RELIEF = 0.009;

/** A mechanism's ghosts show its ends, and a dot on top would hide what the hand holds. */
function Ends({ stage }: { stage: Stage }): ReactElement {
  const { start, goal } = stage;
  const { materials, palette } = useLook();
  const showsRobot = useShowsRobot();
  const geometry = useMemo(() => vertexGeometry(Float32Array.of(...start, 0, ...goal, 1)), [start, goal]);
  return (
    <>
      <Drawn geometry={geometry} material={showsRobot ? materials.endDots : materials.ends} as="points" />
      <Label text="start" at={start} kind="end" color={palette.ink} />
      <Label text="goal" at={goal} kind="end" color={palette.ink} />
    </>
  );
}

/** Draws a frame only when something that the scene shows has changed. */
function useRedraw(): void {
  const invalidate = useThree((three) => three.invalidate);
  const pane = usePane();
  useEffect(() => {
    const fields = ['timeline', 'position', 'length', 'playback', 'phase', 'motion'] as const;
    return pane.run.subscribe(
      (now, before) => fields.some((field) => now[field] !== before[field]) && invalidate(),
    );
  }, [pane, invalidate]);
  useEffect(() => invalidate());
}

/** Everything inside the canvas. */
export function Picture(): ReactElement | null {
  const view = usePaneView((all) => all);
  const { layers, chart, marks, preview } = view;
  const { stage, surface } = preview ?? view;
  const palette = PALETTES[useTheme((state) => state.theme)];
  const look = useMemo(() => ({ palette, materials: createMaterials(palette) }), [palette]);
  const gl = useThree((three) => three.gl);
  const hasGround = useHasGround();
  useRedraw();
  useEffect(() => {
    gl.setClearColor(look.palette.background);
    return () =>
      Object.values(look.materials)
        .flat()
        .forEach((material) => material.dispose());
  }, [gl, look]);
  useFrame(({ size, viewport }) => {
    SHARED.viewport.value.set(size.width, size.height);
    SHARED.pixelRatio.value = viewport.dpr;
    SHARED.relief.value = stage ? RELIEF * diagonal(stage.extent) : 0;
  });
  if (!stage || !surface) return null;
  return (
    <LookContext value={look}>
      <Orbit stage={stage} surface={surface} />
      {layers.axes && !hasGround && <Axes stage={stage} />}
      <Manifold surface={surface} />
      {layers.obstacles && <Boxes boxes={stage.boxes} level={stage.flat ? stage.start[2] : null} />}
      <Suspense>{stage.bodies && <Bodies stage={stage} bodies={stage.bodies} />}</Suspense>
      <Suspense>{stage.overlay && layers.surface && <Submanifolds overlay={stage.overlay} />}</Suspense>
      {!preview && <Search />}
      {!preview && chart && layers.charts && <SelectedChart chart={chart} />}
      {!preview && layers.path && <Path />}
      {layers.ends && <Ends stage={stage} />}
      <Suspense>{marks && <Marks {...marks} />}</Suspense>
    </LookContext>
  );
}
