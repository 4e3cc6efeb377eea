import { useEffect, useState, type ReactElement } from 'react';
import { openGalleryEntry, useOpening } from '../../store/document/open.ts';
import { play, seek, useRun } from '../../store/run/actions.ts';
import { useView, type Layer } from '../../store/view/actions.ts';
import { useTheme } from '../../store/view/theme.ts';
import { TONES } from '../../worker/lessons/move.ts';
import { showLesson } from '../layout.ts';
import { lookAt, stopFlying } from './camera.ts';
import { Lesson } from './Lesson.tsx';
import { chartPatch, closeRadius, useBorrowedScene } from './scene.ts';

const TOURED_PROBLEM = 'torus-passage';

interface Stop {
  readonly title: string;
  readonly text: string;
  /** The layers of the search that it shows. */
  readonly layers: readonly Layer[];
  show(): void;
}

const showAll = (): void => seek(useRun.getState().length);

function replay(): void {
  if (useTheme.getState().reducedMotion) return showAll();
  seek(0);
  play();
}

function showFirstChart(): void {
  const { timeline } = useRun.getState();
  seek(0);
  while (timeline.charts.count === 0 && timeline.position < timeline.length) seek(timeline.position + 1);
  const patch = chartPatch(0);
  const lines = [{ points: [...patch, ...patch.slice(0, 1)], tone: TONES.chart }];
  useView.setState({ marks: { patch, lines, dots: [] } });
  lookAt(patch, 2.5 * closeRadius(), patch);
}

const STOPS: readonly Stop[] = [
  {
    title: 'The manifold',
    text: 'Every point of this surface satisfies the equations, and no other point does. The task is to get from the start to the goal without leaving it or touching an obstacle. Drag the scene to look round.',
    layers: [],
    show: () => seek(0),
  },
  {
    title: 'A chart',
    text: 'A random point of space never lands on the surface. But close up the surface is nearly flat, so a small disc of its tangent plane can stand in for it. On that chart it is easy to sample and to step.',
    layers: ['charts'],
    show: showFirstChart,
  },
  {
    title: 'The atlas',
    text: 'Where a chart strays too far from the surface, a new one opens, and neighbours trim each other to polygons. Together they are the atlas. It covers only what the search has visited.',
    layers: ['charts', 'holes'],
    show: replay,
  },
  {
    title: 'The two trees',
    text: 'One tree grows from the start and one from the goal. In turn, one heads for a random point of the atlas, and the other then tries to reach its new tip. Each step is projected back onto the surface.',
    layers: ['trees'],
    show: replay,
  },
  {
    title: 'The path',
    text: 'When the trees meet, the route through them is checked step by step and becomes the path. Now try dragging the start or the goal, or type a surface of your own under New.',
    layers: ['trees', 'charts', 'holes', 'path'],
    show: showAll,
  },
];

/** Whether the run on show has charts on a surface that is drawn. */
function isFit(): boolean {
  const { stage, surface, rival } = useView.getState();
  const { stats, error } = useRun.getState();
  return Boolean(
    stats?.charts && !error && !rival && stage?.mode === 'state' && surface?.free.positions.length,
  );
}

export default function Tour(): ReactElement {
  const [at, setAt] = useState(0);
  const timeline = useRun(({ timeline, pending, stats }) => (pending || !stats ? null : timeline));
  const isOpening = useOpening();
  const { title, text, layers, show } = STOPS[at];
  const isLast = at === STOPS.length - 1;
  useBorrowedScene();
  useEffect(() => {
    if (!isFit()) void openGalleryEntry(TOURED_PROBLEM);
    return showAll;
  }, []);
  useEffect(() => {
    if (!timeline || isOpening) return;
    const search = Object.fromEntries(
      STOPS[STOPS.length - 1].layers.map((layer) => [layer, layers.includes(layer)]),
    );
    stopFlying();
    useView.setState((view) => ({
      layers: { ...view.layers, ...search, surface: true, ends: true },
      marks: null,
      ...(view.marks && { camera: null }),
    }));
    show();
  }, [layers, show, timeline, isOpening]);
  return (
    <Lesson name="Tour" title={`${at + 1} of ${STOPS.length} · ${title}`} text={text}>
      <button disabled={at === 0} onClick={() => setAt(at - 1)}>
        Back
      </button>
      {isLast && <button onClick={() => showLesson('moves')}>Move by move</button>}
      <button className="primary" onClick={() => (isLast ? showLesson(null) : setAt(at + 1))}>
        {isLast ? 'Done' : 'Next'}
      </button>
    </Lesson>
  );
}
