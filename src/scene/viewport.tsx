import { createRoot, type RootState, type RootStore } from '@react-three/fiber';
import { PerspectiveCamera, WebGLRenderer } from 'three';
import type { Pane } from '../store/view/pane.ts';
import { FIELD_OF_VIEW } from './framing.ts';
import { PaneContext } from './pane.ts';
import { Picture } from './Picture.tsx';

export interface Viewport {
  readonly pane: Pane;
  readonly three: () => RootState;
  close(): void;
}

/** Those that are open, for making figures of. */
export const viewports = new Set<Viewport>();

export function viewportOf(pane: Pane): Viewport | undefined {
  return [...viewports].find((viewport) => viewport.pane === pane);
}

/**
 * Starts drawing the picture on a canvas that fills `frame`. Fiber's own `Canvas` would bring all of three into
 * the first load. Rejects if there is no WebGL.
 */
export async function openViewport(
  canvas: HTMLCanvasElement,
  frame: HTMLElement,
  pane: Pane,
): Promise<Viewport> {
  // Alpha lets a figure have a clear background.
  const context = canvas.getContext('webgl2', { antialias: true, alpha: true });
  if (!context) throw new Error('No WebGL 2');
  const gl = new WebGLRenderer({ canvas, context });
  // Asking for the logs makes the page wait for each shader.
  gl.debug.checkShaderErrors = import.meta.env.DEV;
  const camera = new PerspectiveCamera(FIELD_OF_VIEW);
  camera.up.set(0, 0, 1);
  const size = (): RootState['size'] => ({
    width: frame.clientWidth || 1,
    height: frame.clientHeight || 1,
    top: 0,
    left: 0,
  });
  const root = await createRoot(canvas).configure({
    gl,
    camera,
    size: size(),
    frameloop: 'demand',
    flat: true,
  });
  const store: RootStore = root.render(
    <PaneContext value={pane}>
      <Picture />
    </PaneContext>,
  );
  const resizing = new ResizeObserver(() => {
    const { size: old, setSize, advance } = store.getState();
    const { width, height } = size();
    if (width === old.width && height === old.height) return;
    setSize(width, height);
    // A resized canvas is blank, and would flash if it waited for the next frame.
    advance(performance.now());
  });
  resizing.observe(frame);
  const viewport: Viewport = {
    pane,
    three: store.getState,
    close() {
      viewports.delete(viewport);
      resizing.disconnect();
      root.unmount();
      gl.dispose();
    },
  };
  viewports.add(viewport);
  return viewport;
}

/** The canvas keeps its pixels only until the task ends, so it is drawn afresh. */
export function capture({ gl, advance }: RootState): Promise<Blob | null> {
  advance(performance.now());
  return new Promise((resolve) => gl.domElement.toBlob(resolve, 'image/png'));
}
