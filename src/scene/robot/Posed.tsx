import { useFrame } from '@react-three/fiber';
import { useMemo, type ReactElement } from 'react';
import { DataTexture, FloatType, RGBAFormat, type BufferGeometry } from 'three';
import { POSE_SIZE } from '../../engine/math/pose.ts';
import { Drawn, useDisposal } from '../Drawn.tsx';
import type { Material } from '../materials.ts';

/** Gives materials the poses of the frames, which `update` may change before each frame is drawn. */
export function usePoses(
  materials: readonly Material[],
  poses: Float32Array,
  update?: (shown: Float32Array) => void,
): void {
  const { length } = poses;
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
  readonly material: Material[];
  readonly poses: Float32Array;
}

export function Ghost({ geometry, material, poses }: GhostProps): ReactElement {
  usePoses(material, poses);
  return <Drawn geometry={geometry} material={material} />;
}
