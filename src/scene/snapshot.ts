// Draws the live scene at another size. Each call leaves the canvas as it was, before the browser can show it.
import type { PerspectiveCamera } from 'three';
import { SHARED } from './materials.ts';
import type { Viewport } from './viewport.tsx';

/** A part of a viewport, in its CSS pixels. */
export interface Box {
  readonly left: number;
  readonly top: number;
  readonly width: number;
  readonly height: number;
}

/** Fainter pixels, such as the rim of a shadow, may be cropped. */
const LEAST_ALPHA = 12;

/** Draws a part of the view on a clear background, with `scale` pixels to each of the page's. Lines and labels grow with it. */
export function drawView(
  viewport: Viewport,
  box: Box,
  scale: number,
  target: CanvasRenderingContext2D,
  x: number,
  y: number,
): void {
  const { gl, scene, camera, size, advance, invalidate } = viewport.three();
  const [lens, ratio] = [camera as PerspectiveCamera, gl.getPixelRatio()];
  gl.setClearAlpha(0);
  gl.setDrawingBufferSize(box.width, box.height, scale);
  lens.setViewOffset(size.width, size.height, box.left, box.top, box.width, box.height);
  const { onBeforeRender } = scene;
  scene.onBeforeRender = () => {
    SHARED.viewport.value.set(box.width, box.height);
    SHARED.pixelRatio.value = scale;
  };
  try {
    advance(performance.now());
    target.drawImage(gl.domElement, Math.round(x), Math.round(y));
  } finally {
    scene.onBeforeRender = onBeforeRender;
    lens.clearViewOffset();
    gl.setDrawingBufferSize(size.width, size.height, ratio);
    gl.setClearAlpha(1);
    invalidate();
  }
}

export function canvasOf(width: number, height: number): CanvasRenderingContext2D {
  const context = Object.assign(document.createElement('canvas'), { width, height }).getContext('2d', {
    willReadFrequently: true,
  });
  if (!context) throw new Error('The browser could not make a picture of that size.');
  return context;
}

/** The box round all that is drawn, or the whole view if nothing is. */
export function contentBox(viewport: Viewport): Box {
  const { width, height } = viewport.three().size;
  const whole = { left: 0, top: 0, width, height };
  const copy = canvasOf(width, height);
  drawView(viewport, whole, 1, copy, 0, 0);
  const { data } = copy.getImageData(0, 0, width, height);
  let [left, top, right, bottom] = [width, height, -1, -1];
  for (let pixel = 0; pixel < width * height; pixel++) {
    if (data[4 * pixel + 3] < LEAST_ALPHA) continue;
    const x = pixel % width;
    bottom = (pixel - x) / width;
    if (x < left) left = x;
    if (x > right) right = x;
    if (bottom < top) top = bottom;
  }
  return right < 0 ? whole : { left, top, width: right + 1 - left, height: bottom + 1 - top };
}

export function union(boxes: readonly Box[]): Box {
  const [left, top] = [Math.min(...boxes.map((box) => box.left)), Math.min(...boxes.map((box) => box.top))];
  const width = Math.max(...boxes.map((box) => box.left + box.width)) - left;
  return { left, top, width, height: Math.max(...boxes.map((box) => box.top + box.height)) - top };
}
