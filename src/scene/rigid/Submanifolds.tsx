import { useMemo, type ReactElement } from 'react';
import type { OverlayVertex, RigidOverlay } from '../../engine/kinds/rigid-body/overlay.ts';
import type { Vector3 } from '../../engine/math/vector3.ts';
import { Drawn, useLook } from '../Drawn.tsx';
import { segmentBuffer, strokeGeometry, vertexGeometry } from '../geometry.ts';
import { Label } from '../Label.tsx';

/** The chosen points of every submanifold, each with its group. */
function gather(
  vertices: readonly OverlayVertex[],
  pick: (vertex: OverlayVertex) => readonly Vector3[],
): Float32Array {
  return Float32Array.from(
    vertices.flatMap((vertex, group) => pick(vertex).flatMap((point) => [...point, group])),
  );
}

function segmentsOf({ lines }: OverlayVertex): Vector3[] {
  return lines.flatMap((line) => line.slice(1).flatMap((point, i) => [line[i], point]));
}

/** Submanifolds that differ only in their rotations are drawn in one place, and share a label. */
function labelsOf(
  vertices: readonly OverlayVertex[],
  size: number,
): { text: string; at: Vector3; group: number }[] {
  const isAt = (a: Vector3, b: Vector3): boolean =>
    a.every((value, i) => Math.abs(value - b[i]) < size / 100);
  return vertices.flatMap((vertex, group) => {
    const together = vertices.filter(({ mark }) => isAt(mark, vertex.mark));
    const text = together.map(({ label }) => label).join(', ');
    return together[0] === vertex ? [{ text, at: vertex.mark, group }] : [];
  });
}

/** Where each constraint set lets its point be, in the colour of its part of the roadmap. */
export default function Submanifolds({
  overlay: { vertices, size },
}: {
  overlay: RigidOverlay;
}): ReactElement {
  const { materials, palette } = useLook();
  const [faces, outlines, points] = useMemo(
    () => [
      vertexGeometry(gather(vertices, (vertex) => vertex.faces)),
      strokeGeometry(segmentBuffer(gather(vertices, segmentsOf))),
      vertexGeometry(gather(vertices, ({ lines, mark }) => (lines.length ? [] : [mark]))),
    ],
    [vertices],
  );
  return (
    <>
      <Drawn geometry={faces} material={materials.setFill} />
      <Drawn geometry={outlines} material={materials.setEdges} />
      <Drawn geometry={points} material={materials.setPoints} as="points" />
      {labelsOf(vertices, size).map(({ text, at, group }) => (
        <Label
          key={group}
          text={text}
          at={at}
          kind="end"
          color={palette.groups[group % palette.groups.length]}
        />
      ))}
    </>
  );
}
