import { useEffect, useMemo, type ReactElement } from 'react';
import type { Vector3 } from '../engine/math/vector3.ts';
import type { Marks as MarksProps } from '../worker/lessons/move.ts';
import { Drawn, useLook } from './Drawn.tsx';
import { segmentBuffer, strokeGeometry, vertexGeometry } from './geometry.ts';
import { Label } from './Label.tsx';
import { materialMaker, rawColor } from './materials.ts';
import { DOT, PLAIN, STROKE } from './shaders.ts';

const toned = (points: readonly Vector3[], tone: number): number[] => points.flatMap((at) => [...at, tone]);

/** What a lesson points at, over everything else. */
export default function Marks({ dots, lines, patch }: MarksProps): ReactElement {
  const { palette } = useLook();
  const materials = useMemo(() => {
    const { groups, selection, hole, ink, halo } = palette;
    const [make, onTop] = [materialMaker(), { depthTest: false }];
    const tones = [groups[0], groups[1], selection, hole, ink];
    return {
      patch: make(PLAIN, 'ghosts', [selection], { opacity: 0.2 }, onTop),
      line: make(STROKE, 'marks', tones, { size: 2.5, cap: 1 }, onTop),
      dot: make(DOT, 'marks', tones, { size: 13, rim: rawColor(halo) }, onTop),
    };
  }, [palette]);
  useEffect(() => () => Object.values(materials).forEach((material) => material.dispose()), [materials]);
  const geometries = useMemo(() => {
    const fan = patch?.slice(2).flatMap((corner, i) => [patch[0], patch[i + 1], corner]) ?? [];
    const ends = lines.flatMap(({ points, tone }) =>
      points.slice(1).flatMap((point, i) => toned([points[i], point], tone)),
    );
    return {
      patch: vertexGeometry(Float32Array.from(toned(fan, 0))),
      line: strokeGeometry(segmentBuffer(Float32Array.from(ends))),
      dot: vertexGeometry(Float32Array.from(dots.flatMap(({ at, tone }) => [...at, tone]))),
    };
  }, [dots, lines, patch]);
  return (
    <>
      {Boolean(patch?.length) && <Drawn geometry={geometries.patch} material={materials.patch} />}
      {lines.length > 0 && <Drawn geometry={geometries.line} material={materials.line} />}
      {dots.length > 0 && <Drawn geometry={geometries.dot} material={materials.dot} as="points" />}
      {dots.map(
        ({ at, label }) =>
          label && <Label key={label} text={label} at={at} kind="mark" color={palette.ink} />,
      )}
    </>
  );
}
