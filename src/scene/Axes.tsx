import { useThree } from '@react-three/fiber';
import { useMemo, type ReactElement } from 'react';
import type { Stage } from '../engine/view/stage.ts';
import { Drawn, Strokes, useLook } from './Drawn.tsx';
import { toVertices, vertexGeometry } from './geometry.ts';
import { guidesOf } from './guides.ts';
import { Label } from './Label.tsx';

export function Axes({ stage }: { stage: Stage }): ReactElement {
  const { materials, palette } = useLook();
  const size = useThree((three) => three.size);
  const { grid, axes, labels } = useMemo(() => guidesOf(stage, size), [stage, size]);
  const geometry = useMemo(() => vertexGeometry(toVertices(grid)), [grid]);
  return (
    <>
      <Drawn geometry={geometry} material={materials.grid} as="lines" />
      <Strokes points={axes} material={materials.axis} />
      {labels.map((label, i) => (
        <Label key={i} {...label} color={label.kind === 'name' ? palette.ink : palette.faint} />
      ))}
    </>
  );
}
