import { useFrame } from '@react-three/fiber';
import { useMemo, type ReactElement } from 'react';
import { DataTexture, FloatType, RGBAFormat, type BufferGeometry } from 'three';
import { POSE_SIZE } from '../../engine/math/pose.ts';
import { Drawn, useDisposal, useLook } from '../Drawn.tsx';
import type { Material } from '../materials.ts';
import { createGhostMaterials } from './materials.ts';

/** Gives materials the poses of the frames, and of some `spare` ones. `update` may change them before each drawing. */
export function usePoses(
  materials: readonly Material[],
  poses: Float32Array,
  update?: (shown: Float32Array) => void,
  spare = 0,
): void {
  const length = poses.length + spare * POSE_SIZE;
  const texture = useMemo(
    () => new DataTexture(new Float32Array(length), 3, length / POSE_SIZE, RGBAFormat, FloatType),
    [length],
  );
  useDisposal(texture);
  useFrame(() => {
    const shown = texture.image.data as Float32Array;
    shown.set(poses);
    update?.(shown);
    texture.needsUpdate = true;
    for (const { uniforms } of materials) uniforms.poses.value = texture;
  });
}

interface GhostProps {
  readonly geometry: BufferGeometry;
  readonly color: string;
  /** Its place among the ghosts, from the first drawn. */
  readonly turn: number;
  readonly poses: Float32Array;
}

export function Ghost({ geometry, color, turn, poses }: GhostProps): ReactElement {
  const { palette } = useLook();
  const passes = useMemo(() => createGhostMaterials(palette, color, turn), [palette, color, turn]);
  useDisposal(passes[0]);
  useDisposal(passes[1]);
  usePoses(passes, poses);
  return <Drawn geometry={geometry} material={passes} />;
}
