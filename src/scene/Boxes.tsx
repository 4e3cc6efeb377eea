import { useMemo, type ReactElement } from 'react';
import { BoxGeometry, EdgesGeometry } from 'three';
import { triple } from '../engine/math/vector3.ts';
import type { Extent } from '../engine/view/stage.ts';
import { Drawn, Strokes, useLook } from './Drawn.tsx';
import { triangleGeometry } from './geometry.ts';

const CUBE = new BoxGeometry().translate(0.5, 0.5, 0.5).toNonIndexed();
const CUBE_EDGES = new EdgesGeometry(CUBE).attributes.position.array;

function stretched(unit: ArrayLike<number>, boxes: readonly Extent[]): Float32Array {
  return Float32Array.from({ length: unit.length * boxes.length }, (_, i) => {
    const { low, high } = boxes[Math.floor(i / unit.length)];
    return low[i % 3] + unit[i % unit.length] * (high[i % 3] - low[i % 3]);
  });
}

/** Translucent, so that the gaps between them show. In a flat scene they are rectangles. */
export function Boxes({
  boxes,
  level,
}: {
  boxes: readonly Extent[];
  level: number | null;
}): ReactElement | null {
  const { materials } = useLook();
  const { geometry, edges } = useMemo(() => {
    const onLevel = (corner: Extent['low']): Extent['low'] =>
      triple((i) => (i === 2 ? (level ?? corner[i]) : corner[i]));
    const shown = boxes.map(({ low, high }) => ({ low: onLevel(low), high: onLevel(high) }));
    const positions = stretched(CUBE.attributes.position.array, shown);
    const { array } = CUBE.attributes.normal;
    const normals = positions.map((_, i) => array[i % array.length]);
    return {
      geometry: triangleGeometry({ positions, normals, shades: new Float32Array() }),
      edges: stretched(CUBE_EDGES, shown),
    };
  }, [boxes, level]);
  if (!boxes.length) return null;
  return (
    <>
      <Drawn geometry={geometry} material={materials.box} />
      <Strokes points={edges} material={materials.boxEdges} />
    </>
  );
}
