import { useFrame } from '@react-three/fiber';
import { useMemo, type ReactElement } from 'react';
import type { Motion } from '../engine/view/stage.ts';
import { VERTEX_SIZE } from '../worker/batch.ts';
import { Drawn, Strokes, useLook } from './Drawn.tsx';
import { vertexGeometry } from './geometry.ts';
import { usePane, usePaneRun } from './pane.ts';
import { blendRows } from './playback.ts';
import { useShowsRobot } from './robot/showsRobot.ts';

function Marker({ motion }: { motion: Motion }): ReactElement {
  const pane = usePane();
  const vertex = useMemo(() => new Float32Array(VERTEX_SIZE), []);
  const geometry = useMemo(() => vertexGeometry(vertex), [vertex]);
  useFrame(() => {
    blendRows(motion, motion.points, pane.run.getState().playback, vertex, motion.periods);
    geometry.attributes.vertex.needsUpdate = true;
  });
  return <Drawn geometry={geometry} material={useLook().materials.marker} as="points" />;
}

/** The best path so far. Where something is in front of it, it shows through faintly. */
export function Path(): ReactElement {
  const { hiddenPath, pathHalo, path } = useLook().materials;
  const segments = usePaneRun((run) => run.path?.segments);
  const motion = usePaneRun((run) => (run.phase === 'ended' ? run.motion : null));
  // A robot is its own marker.
  const showsRobot = useShowsRobot();
  return (
    <>
      {segments && <Strokes points={segments} material={[hiddenPath, pathHalo, path]} />}
      {motion && !showsRobot && <Marker motion={motion} />}
    </>
  );
}
