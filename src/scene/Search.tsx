import { useFrame } from '@react-three/fiber';
import { useMemo, type ReactElement } from 'react';
import { BufferAttribute, type BufferGeometry, type InterleavedBuffer } from 'three';
import type { Track } from '../store/run/track.ts';
import type { Pane } from '../store/view/pane.ts';
import { TRACK_VERTICES, type TrackName } from '../worker/batch.ts';
import { Drawn, useLook } from './Drawn.tsx';
import { segmentBuffer, strokeGeometry, vertexGeometry } from './geometry.ts';
import type { Material } from './materials.ts';
import { useShowsRobot } from './robot/showsRobot.ts';
import { usePane, usePaneRun, usePaneView } from './pane.ts';

/** More edges than this are hairlines, which are clearer in a crowd and cheaper to draw. */
const MOST_THICK_EDGES = 4000;

/** More traces than this begin to bury a robot. */
const MOST_PLAIN_TRACES = 300;
const FAINTEST = 0.25;

/** Charts of more than two dimensions pile up in the view, and would hide the trees. */
const CHART_OPACITY = { tiling: 0.2, piled: 0.025 };

/** The first charts show through the surface, as they may all lie behind it. More would clutter its front. */
const FEW_CHARTS = 30;

const CORNERS = TRACK_VERTICES.charts;
const FAN = Array.from({ length: CORNERS - 2 }, (_, i) => [0, i + 1, i + 2]).flat();
const RING = Array.from({ length: CORNERS }, (_, i) => [i, (i + 1) % CORNERS]).flat();

/** A track's vertices. The component renders again only when the array is replaced. */
function useVertices(name: TrackName): Float32Array {
  return usePaneRun(({ timeline }) => timeline[name].vertices);
}

/** Before each frame, sends the GPU the part of the track that changed. */
function useUpload(
  name: TrackName,
  buffer: BufferAttribute | InterleavedBuffer,
  setCount: (slots: number) => void,
): void {
  const pane = usePane();
  useFrame(() => {
    const track: Track = pane.run.getState().timeline[name];
    if (track.vertices !== buffer.array) return;
    const change = track.takeChange();
    if (change) {
      buffer.addUpdateRange(...change);
      buffer.needsUpdate = true;
    }
    setCount(track.count);
  });
}

function attributeOf(geometry: BufferGeometry): BufferAttribute {
  return geometry.getAttribute('vertex') as BufferAttribute;
}

/** Among bodies a crowd of edges fades, so that they still show. A roadmap's cross each other the most. */
function fade({ uniforms }: Material, edges: number, pane: Pane): void {
  const { stage } = pane.view.getState();
  const { problem, phase } = pane.run.getState();
  const crowded = (few: number): number => Math.min(1, Math.max(FAINTEST, Math.sqrt(few / edges)));
  if (!stage?.bodies) uniforms.opacity.value = 1;
  else if (problem?.file.kind === 'mechanism')
    uniforms.opacity.value = crowded(MOST_PLAIN_TRACES) * (phase === 'ended' ? 0.35 : 0.9);
  else uniforms.opacity.value = crowded(MOST_THICK_EDGES) / (stage.overlay ? 3 : 1);
}

function ThickTrees(): ReactElement {
  const pane = usePane();
  const vertices = useVertices('edges');
  const buffer = useMemo(() => segmentBuffer(vertices), [vertices]);
  const geometry = useMemo(() => strokeGeometry(buffer), [buffer]);
  const { hiddenTree, tree, trace } = useLook().materials;
  useUpload('edges', buffer, (slots) => {
    geometry.instanceCount = slots;
    fade(trace, slots, pane);
  });
  return <Drawn geometry={geometry} material={useShowsRobot() ? trace : [hiddenTree, tree]} />;
}

function Simple({ name }: { name: 'edges' | 'holes' }): ReactElement {
  const pane = usePane();
  const { denseTree, holes } = useLook().materials;
  const vertices = useVertices(name);
  const geometry = useMemo(() => vertexGeometry(vertices), [vertices]);
  useUpload(name, attributeOf(geometry), (slots) => {
    geometry.setDrawRange(0, slots * TRACK_VERTICES[name]);
    if (name === 'edges') fade(denseTree, slots, pane);
  });
  return (
    <Drawn
      geometry={geometry}
      material={name === 'edges' ? denseTree : holes}
      as={name === 'edges' ? 'lines' : 'points'}
    />
  );
}

/** The same pattern of corners in every slot. */
function indexed(vertices: BufferAttribute, pattern: readonly number[]): BufferGeometry {
  const indices = new Uint32Array((vertices.count / CORNERS) * pattern.length);
  for (let corner = 0, at = 0; corner < vertices.count; corner += CORNERS) {
    for (let i = 0; i < pattern.length; i++) indices[at++] = corner + pattern[i];
  }
  return vertexGeometry(new Float32Array())
    .setAttribute('vertex', vertices)
    .setIndex(new BufferAttribute(indices, 1));
}

function Charts(): ReactElement {
  const pane = usePane();
  const byLimit = usePaneView((view) => view.chartsByLimit);
  const [chartFill, chartEdges, hiddenFill, hiddenEdges] =
    useLook().materials[byLimit ? 'chartsByLimit' : 'chartsByTree'];
  const vertices = useVertices('charts');
  const [fill, edges] = useMemo(() => {
    const shared = attributeOf(vertexGeometry(vertices));
    return [indexed(shared, FAN), indexed(shared, RING)];
  }, [vertices]);
  useUpload('charts', attributeOf(fill), (slots) => {
    const isPiled = (pane.run.getState().problem?.dimension ?? 0) > 2;
    chartFill.uniforms.opacity.value = CHART_OPACITY[isPiled ? 'piled' : 'tiling'] * (byLimit ? 2.5 : 1);
    const throughSurface = Math.min(1, FEW_CHARTS / slots);
    hiddenFill.uniforms.opacity.value = 0.1 * throughSurface;
    hiddenEdges.uniforms.opacity.value = Math.max(0.05, 0.3 * throughSurface);
    fill.setDrawRange(0, slots * FAN.length);
    edges.setDrawRange(0, slots * RING.length);
  });
  return (
    <>
      <Drawn geometry={fill} material={[chartFill, hiddenFill]} />
      <Drawn geometry={edges} material={[chartEdges, hiddenEdges]} as="lines" />
    </>
  );
}

/** Trees, charts and holes: a few draw calls, however many there are. */
export function Search(): ReactElement {
  const layers = usePaneView((view) => view.layers);
  const isDense = usePaneRun(({ timeline }) => timeline.edges.count > MOST_THICK_EDGES);
  return (
    <>
      {layers.charts && <Charts />}
      {layers.trees && (isDense ? <Simple name="edges" /> : <ThickTrees />)}
      {layers.holes && <Simple name="holes" />}
    </>
  );
}
