import { createRoot, type RootState, type RootStore } from '@react-three/fiber';
import { PerspectiveCamera, WebGLRenderer } from 'three';
import { FIELD_OF_VIEW } from './framing.ts';
import { Picture } from './Picture.tsx';

export interface Viewport {
  readonly three: () => RootState;
  close(): void;
}

/**
 * Starts drawing the picture on a canvas that fills `frame`. Fiber's own `Canvas` would bring all of three into
 * the first load. Rejects if there is no WebGL.
 */
export async function openViewport(canvas: HTMLCanvasElement, frame: HTMLElement): Promise<Viewport> {
  const context = canvas.getContext('webgl2', { antialias: true, alpha: false });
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
  const store: RootStore = root.render(<Picture />);
  const resizing = new ResizeObserver(() => store.getState().setSize(size().width, size().height));
  resizing.observe(frame);
  return {
    three: store.getState,
    close() {
      resizing.disconnect();
      root.unmount();
      gl.dispose();
    },
  };
}

/** The canvas keeps its pixels only until the task ends, so it is drawn afresh. */
export function capture({ gl, advance }: RootState): Promise<Blob | null> {
  advance(performance.now());
  return new Promise((resolve) => gl.domElement.toBlob(resolve, 'image/png'));
}
