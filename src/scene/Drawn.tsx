import { useThree } from '@react-three/fiber';
import { createContext, use, useEffect, useMemo, type ReactElement } from 'react';
import { LineSegments, Mesh, Points, type BufferGeometry, type Object3D } from 'three';
import type { Palette } from '../store/view/palette.ts';
import { segmentGeometry } from './geometry.ts';
import type { Material, Materials } from './materials.ts';

interface Look {
  readonly palette: Palette;
  readonly materials: Materials;
}

export const LookContext = createContext<Look | null>(null);

export function useLook(): Look {
  const look = use(LookContext);
  if (!look) throw new Error('A part of the scene is outside of the scene.');
  return look;
}

/** Frees something on the GPU when it is replaced or unmounted, and redraws. */
export function useDisposal(resource: { dispose(): void }): void {
  const invalidate = useThree((three) => three.invalidate);
  useEffect(() => {
    invalidate();
    return () => {
      resource.dispose();
      invalidate();
    };
  }, [resource, invalidate]);
}

const KINDS: Record<
  'mesh' | 'lines' | 'points',
  new (geometry: BufferGeometry, material: Material) => Object3D
> = { mesh: Mesh, lines: LineSegments, points: Points };

interface DrawnProps {
  readonly geometry: BufferGeometry;
  /** Several are drawn one over the other. */
  readonly material: Material | Material[];
  readonly as?: keyof typeof KINDS;
}

function Pass({ geometry, material, as = 'mesh' }: DrawnProps & { material: Material }): ReactElement {
  const object = useMemo(() => {
    const made = new KINDS[as](geometry, material);
    // Shaders place the vertices, so three's own bounds mean nothing.
    return Object.assign(made, { frustumCulled: false, renderOrder: material.order });
  }, [geometry, material, as]);
  return <primitive object={object} />;
}

/** Draws a geometry and takes charge of freeing it. */
export function Drawn({ geometry, material, as }: DrawnProps): ReactElement[] {
  useDisposal(geometry);
  return [material].flat().map((pass) => <Pass key={pass.id} geometry={geometry} material={pass} as={as} />);
}

/** Strokes between pairs of points. */
export function Strokes({
  points,
  material,
}: { points: ArrayLike<number> } & Pick<DrawnProps, 'material'>): ReactElement | null {
  const geometry = useMemo(() => segmentGeometry(points), [points]);
  return points.length ? <Drawn geometry={geometry} material={material} /> : null;
}
