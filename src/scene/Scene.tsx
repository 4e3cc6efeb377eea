import { lazy, Suspense, useEffect, useRef, useState, type ReactElement } from 'react';
import { useStore } from 'zustand';
import { MAIN_PANE, type Pane } from '../store/view/pane.ts';
import type { Edit } from '../worker/protocol.ts';
import './scene.css';
import { capture, openViewport, type Viewport } from './viewport.tsx';

const Handles = lazy(() => import('./handles/Handles.tsx'));

export interface SceneProps {
  readonly pane?: Pane;
  /** Hears changes made in the scene. `done` is false while a drag goes on. Without it there are no handles. */
  readonly onEdit?: (edits: Edit[], done: boolean) => void;
}

const TROUBLES = {
  missing:
    'This browser offers no WebGL 2, so the scene cannot be drawn. Switch on hardware acceleration, or use another browser.',
  lost: 'The browser took the graphics context away, so the scene cannot be drawn.',
};

const DESCRIPTION =
  'The problem, the search and the path in 3-D. Arrow keys orbit, plus and minus zoom, and Home frames the problem.';

/** The 3-D view. It fills its parent. */
export function Scene({ pane = MAIN_PANE, onEdit }: SceneProps): ReactElement {
  const frame = useRef<HTMLDivElement>(null);
  const [viewport, setViewport] = useState<Viewport | null>(null);
  const [trouble, setTrouble] = useState<keyof typeof TROUBLES | null>(null);
  const [attempt, setAttempt] = useState(0);
  const isPreview = useStore(pane.view, ({ preview }) => preview !== null);
  const retry = (): void => {
    setTrouble(null);
    setAttempt((count) => count + 1);
  };

  useEffect(() => {
    if (!frame.current) return undefined;
    // Each attempt has its own canvas, since a canvas never gets a second context.
    const canvas = Object.assign(document.createElement('canvas'), {
      tabIndex: 0,
      role: 'img',
      ariaLabel: DESCRIPTION,
    });
    const closing = new AbortController();
    const { signal } = closing;
    frame.current.prepend(canvas);
    canvas.addEventListener('webglcontextlost', () => setTrouble('lost'), { signal });
    canvas.addEventListener('webglcontextrestored', retry, { signal });
    const opening = openViewport(canvas, frame.current, pane).catch(() => null);
    void opening.then((opened) => {
      if (signal.aborted) return;
      setViewport(opened);
      if (!opened) setTrouble('missing');
    });
    return () => {
      closing.abort();
      canvas.remove();
      setViewport(null);
      void opening.then((opened) => opened?.close());
    };
  }, [attempt, pane]);

  useEffect(() => {
    pane.view.setState({ capture: viewport && !trouble ? () => capture(viewport.three()) : null });
    return () => pane.view.setState({ capture: null });
  }, [pane, viewport, trouble]);

  return (
    <div className="scene" ref={frame}>
      <Suspense>
        {viewport && !trouble && onEdit && !isPreview && <Handles viewport={viewport} onEdit={onEdit} />}
      </Suspense>
      {trouble && (
        <div className="scene-trouble" role="alert">
          <p>{TROUBLES[trouble]} Planning and exporting paths still work.</p>
          <button type="button" onClick={retry}>
            Try drawing again
          </button>
        </div>
      )}
    </div>
  );
}
