import { useMemo, type ReactElement } from 'react';
import type { Surface, Triangles } from '../engine/view/stage.ts';
import { Drawn, Strokes, useLook } from './Drawn.tsx';
import { triangleGeometry } from './geometry.ts';
import type { Material } from './materials.ts';
import { usePaneView } from './pane.ts';

function Sheet({ triangles, material }: { triangles: Triangles; material: Material }): ReactElement | null {
  const geometry = useMemo(() => triangleGeometry(triangles), [triangles]);
  return triangles.positions.length ? <Drawn geometry={geometry} material={material} /> : null;
}

/** The meshed manifold, with the obstacles that are painted on it. */
export function Manifold({ surface }: { surface: Surface }): ReactElement {
  const { materials } = useLook();
  const layers = usePaneView((view) => view.layers);
  // A slice may lay many sheets over each other.
  const mayFold =
    usePaneView(({ stage }) => stage?.mode === 'state' && !stage.flat) &&
    surface.seeThrough &&
    surface.free.positions.length > 0;
  const [plain, costed, painted] = surface.seeThrough
    ? [materials.surfaceVeil, materials.costVeil, mayFold ? materials.paintedVeil : materials.wall]
    : [materials.surface, materials.costSurface, materials.painted];
  const free = surface.costRange ? costed : plain;
  // With obstacles switched off, the surface goes on under them.
  const blocked = layers.obstacles ? painted : layers.surface && surface.free.positions.length > 0 && free;
  // With nothing painted on, the outline is the surface's own edge, by which a twist can be seen.
  const isRim = surface.free.positions.length > 0 && !surface.blocked.positions.length;
  const outline =
    isRim && !surface.seeThrough
      ? materials.rim
      : mayFold && !isRim
        ? materials.faintOutline
        : materials.outline;
  return (
    <>
      {layers.surface && <Sheet triangles={surface.free} material={free} />}
      {blocked && <Sheet triangles={surface.blocked} material={blocked} />}
      {layers.surface && <Strokes points={surface.freeCurve} material={materials.freeCurve} />}
      {(layers.surface || layers.obstacles) && (
        <Strokes
          points={surface.blockedCurve}
          material={layers.obstacles ? materials.blockedCurve : materials.freeCurve}
        />
      )}
      {(isRim ? layers.surface : layers.obstacles) && <Strokes points={surface.outline} material={outline} />}
    </>
  );
}
