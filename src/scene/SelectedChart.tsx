import { useMemo, type ReactElement } from 'react';
import type { ChartInfo } from '../worker/protocol.ts';
import { chartPoints } from './charts.ts';
import { Drawn, Strokes, useLook } from './Drawn.tsx';
import { toVertices, vertexGeometry } from './geometry.ts';
import { usePaneRun } from './pane.ts';

/** The chart filled, its neighbours outlined, and a dot on its centre. */
export function SelectedChart({ chart }: { chart: ChartInfo }): ReactElement {
  const { materials } = useLook();
  const timeline = usePaneRun((run) => run.timeline);
  const { fill, edges, centre } = useMemo(() => {
    const all = [chart.index, ...chart.borders.map(({ neighbour }) => neighbour)];
    return {
      fill: vertexGeometry(toVertices(chartPoints(timeline.charts, chart.index, (i) => [0, i, i + 1]))),
      edges: all.flatMap((index) => chartPoints(timeline.charts, index, (i) => [i, i + 1])),
      centre: vertexGeometry(toVertices(chart.point)),
    };
  }, [chart, timeline]);
  return (
    <>
      <Drawn geometry={fill} material={materials.selectedFill} />
      <Strokes points={edges} material={materials.neighbourEdges} />
      <Drawn geometry={centre} material={materials.centre} as="points" />
    </>
  );
}
