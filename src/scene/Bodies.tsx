import { useFrame } from '@react-three/fiber';
import { useMemo, type ReactElement } from 'react';
import { DataTexture, EdgesGeometry, FloatType, RGBAFormat, type BufferGeometry } from 'three';
import { WORLD, type Solid } from '../engine/collision/shape.ts';
import { POSE_SIZE } from '../engine/math/pose.ts';
import type { Bodies as StagedBodies } from '../engine/view/stage.ts';
import { useRun } from '../store/run/actions.ts';
import { useView } from '../store/view/actions.ts';
import { Drawn, Strokes, useDisposal, useLook } from './Drawn.tsx';
import type { Material } from './materials.ts';
import { blendRows } from './playback.ts';
import { mergeSolids, solidGeometry } from './solids.ts';

/** Faces that meet at more degrees than this have their edge drawn. */
const CREASE = 40;

/** The same array for as long as the solids are alike, as each run sends them anew. */
function useSolids({ solids }: StagedBodies, inWorld: boolean): Solid[] {
  const text = useMemo(
    () => JSON.stringify(solids.filter(({ frame }) => (frame === WORLD) === inWorld)),
    [solids, inWorld],
  );
  return useMemo(() => JSON.parse(text), [text]);
}

interface PosedProps {
  readonly geometry: BufferGeometry;
  readonly material: Material | Material[];
  readonly poses: Float32Array;
  /** Whether to follow the path once there is one. */
  readonly travels?: boolean;
}

function Posed({ geometry, material, poses, travels }: PosedProps): ReactElement {
  const shown = useMemo(() => poses.slice(), [poses]);
  const texture = useMemo(
    () => new DataTexture(shown, 3, shown.length / POSE_SIZE, RGBAFormat, FloatType),
    [shown],
  );
  useDisposal(texture);
  useFrame(() => {
    const { phase, motion, playback } = useRun.getState();
    const fits = motion && motion.poses.length === motion.shares.length * shown.length;
    if (travels && phase === 'ended' && fits) blendRows(motion, motion.poses, playback, shown);
    else shown.set(poses);
    texture.needsUpdate = true;
    for (const pass of [material].flat()) pass.uniforms.poses.value = texture;
  });
  return <Drawn geometry={geometry} material={material} />;
}

function World({ solids }: { solids: readonly Solid[] }): ReactElement {
  const { materials } = useLook();
  // A free body moves on both sides of its walls, so they must not hide it.
  const hasGlass = useView(({ stage }) => Boolean(stage?.overlay));
  const [glass, geometry] = useMemo(() => {
    const isGlass = ({ shape, color }: Solid): boolean => hasGlass && shape.type === 'box' && !color;
    return [solids.filter(isGlass), solids.filter((solid) => !isGlass(solid))].map((part) =>
      part.length ? mergeSolids(part) : null,
    );
  }, [solids, hasGlass]);
  const edges = useMemo(
    () =>
      solids.flatMap((solid) =>
        solid.shape.type === 'sphere' || solid.shape.type === 'capsule'
          ? []
          : [...new EdgesGeometry(solidGeometry(solid), CREASE).attributes.position.array],
      ),
    [solids],
  );
  return (
    <>
      {geometry && <Drawn geometry={geometry} material={materials.world} />}
      {glass && <Drawn geometry={glass} material={materials.glassWorld} />}
      <Strokes points={edges} material={materials.outline} />
    </>
  );
}

/** What stands still, the robot, and its ghosts at the start and the goal. */
export default function Bodies({ bodies }: { bodies: StagedBodies }): ReactElement {
  const { materials } = useLook();
  const layers = useView((view) => view.layers);
  const [world, moving] = [useSolids(bodies, true), useSolids(bodies, false)];
  const geometry = useMemo(() => mergeSolids(moving), [moving]);
  return (
    <>
      {layers.obstacles && world.length > 0 && <World solids={world} />}
      {moving.length > 0 && (
        <>
          <Posed geometry={geometry} material={materials.robot} poses={bodies.start} travels />
          {layers.ends && <Posed geometry={geometry} material={materials.startGhost} poses={bodies.start} />}
          {layers.ends && <Posed geometry={geometry} material={materials.goalGhost} poses={bodies.goal} />}
        </>
      )}
    </>
  );
}
