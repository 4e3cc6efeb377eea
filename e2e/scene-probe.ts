import type { Locator, Page } from '@playwright/test';

export interface Gpu {
  frames: number;
  /** In the latest frame. */
  drawCalls: number;
  /** Made and not yet deleted. */
  buffers: number;
}

/** Counts what the page asks of WebGL, without the page's help. Call it before opening the page. */
export async function watchGpu(page: Page): Promise<() => Promise<Gpu>> {
  await page.addInitScript(() => {
    const gpu = { frames: 0, drawCalls: 0, buffers: 0 };
    Object.assign(window, { gpu });
    const prototype = WebGL2RenderingContext.prototype;
    const after = (name: string, count: () => void) => {
      const original = prototype[name];
      prototype[name] = function (...args: unknown[]) {
        count();
        return original.apply(this, args);
      };
    };
    after('clear', () => Object.assign(gpu, { frames: gpu.frames + 1, drawCalls: 0 }));
    after('createBuffer', () => gpu.buffers++);
    after('deleteBuffer', () => gpu.buffers--);
    for (const name of ['drawArrays', 'drawElements', 'drawArraysInstanced', 'drawElementsInstanced']) {
      after(name, () => gpu.drawCalls++);
    }
  });
  // Waits for three frames in a row in which nothing is drawn, so it also fails if the scene never rests.
  return () =>
    page.evaluate(async () => {
      const { gpu } = window as unknown as { gpu: Gpu };
      for (
        let still = 0, frames = -1;
        still < 3;
        frames = gpu.frames, await new Promise(requestAnimationFrame)
      ) {
        still = gpu.frames === frames ? still + 1 : 0;
      }
      return { ...gpu };
    });
}

/** The number of pixels of the scene that are near a colour. */
export async function pixelsOf(page: Page, color: string): Promise<number> {
  const style = 'body { visibility: hidden } .scene canvas { visibility: visible }';
  const png = (await page.screenshot({ style })).toString('base64');
  return page.evaluate(
    async ([hex, base64]) => {
      const picture = await createImageBitmap(
        new Blob([Uint8Array.from(atob(base64), (byte) => byte.charCodeAt(0))]),
      );
      const { width, height } = picture;
      const copy = new OffscreenCanvas(width, height).getContext('2d', { willReadFrequently: true })!;
      copy.drawImage(picture, 0, 0);
      const wanted = [1, 3, 5].map((at) => parseInt(hex.slice(at, at + 2), 16));
      const { data } = copy.getImageData(0, 0, width, height);
      let count = 0;
      for (let at = 0; at < data.length; at += 4)
        if (wanted.every((value, i) => Math.abs(data[at + i] - value) < 24)) count++;
      return count;
    },
    [color, png],
  );
}

export async function centreOf(locator: Locator): Promise<{ x: number; y: number }> {
  const { x, y, width, height } = (await locator.boundingBox())!;
  return { x: x + width / 2, y: y + height / 2 };
}

/** Presses on a handle and moves it by some pixels. The button stays down. */
export async function pull(
  page: Page,
  name: string,
  right: number,
  down: number,
): Promise<{ x: number; y: number }> {
  const { x, y } = await centreOf(page.getByRole('button', { name, exact: true }));
  await page.mouse.move(x, y);
  await page.mouse.down();
  await page.mouse.move(x + right, y + down, { steps: 2 });
  return { x: x + right, y: y + down };
}
