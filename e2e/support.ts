import { readFile } from 'node:fs/promises';
import { test as base, expect, type Locator, type Page } from '@playwright/test';

/** Changes how the page's WebGL context is made, or with null refuses it. Call it before opening the page. */
export async function setWebGl(page: Page, options: WebGLContextAttributes | null): Promise<void> {
  await page.addInitScript((changed) => {
    const { getContext } = HTMLCanvasElement.prototype;
    HTMLCanvasElement.prototype.getContext = function (kind, given) {
      if (kind !== 'webgl2') return getContext.call(this, kind, given);
      return changed && getContext.call(this, kind, { ...given, ...changed });
    };
  }, options);
}

/** Fails on any uncaught error in the page and on any request that leaves its origin. */
export const test = base.extend<{ watchdog: undefined }>({
  watchdog: [
    async ({ page, baseURL }, use) => {
      const faults: string[] = [];
      page.on('pageerror', (error) => faults.push(String(error)));
      page.on('request', (request) => {
        const url = request.url();
        if (/^(http|ws)/.test(url) && !url.startsWith(baseURL!)) faults.push(`Request to ${url}`);
      });
      // A software renderer spends most of each frame on smoothing edges.
      await setWebGl(page, { antialias: false });
      await use(undefined);
      expect(faults).toEqual([]);
    },
    { auto: true },
  ],
});

export { expect };

export function status(page: Page): Locator {
  return page.getByRole('status', { name: 'Planner status' });
}

/** Opens a gallery problem and waits for its path. Reduced motion skips the reveal and rests the renderer. */
export async function openSolved(page: Page, id: string): Promise<void> {
  await page.emulateMedia({ reducedMotion: 'reduce' });
  await page.goto(`?problem=${id}`);
  await expect(status(page)).toContainText('Solved');
}

/** Opens a problem, or any text, through the file input. */
export async function openFile(page: Page, content: object | string, name = 'problem.json'): Promise<void> {
  const buffer = Buffer.from(typeof content === 'string' ? content : JSON.stringify(content));
  await page.getByLabel('Open problem').setInputFiles({ name, mimeType: 'application/json', buffer });
}

/** The file that a click on a button saves. */
export async function download(page: Page, button: Locator): Promise<Buffer> {
  const [saved] = await Promise.all([page.waitForEvent('download'), button.click()]);
  return readFile(await saved.path());
}

export async function exportedResult(page: Page) {
  const button = page.getByRole('button', { name: 'Export path JSON' });
  return JSON.parse((await download(page, button)).toString());
}
