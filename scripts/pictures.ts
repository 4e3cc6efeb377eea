// Photographs the built page: the gallery's thumbnails and the README's screenshots.
// `npm run pictures` makes all of them, and `npm run pictures -- mobius screenshot` only those named.
import { mkdir, readdir, writeFile } from 'node:fs/promises';
import { chromium, type Page } from '@playwright/test';
import { preview } from 'vite';
import playwright from '../playwright.config.ts';
import { indexedPng } from './indexed-png.ts';

const THUMBNAIL = { width: 360, height: 240, quality: 0.8 };
/** Drawn larger and then scaled down, so that lines come out fine. */
const OVERSIZE = 2;
const PATIENCE_MS = 120_000;

const WINDOW = { width: 1280, height: 800 };

/** The README's pictures, and the gallery entry that each shows. */
const SCREENSHOTS = new Map([
  ['screenshot', 'torus-passage'],
  ['robot', 'cup-shelves'],
]);

const CANVAS_ALONE = 'body { visibility: hidden } .scene canvas { visibility: visible }';

/** Until the scene has had time to draw. */
async function settle(page: Page): Promise<void> {
  await page.waitForLoadState('networkidle');
  for (let i = 0; i < 4; i++) await page.evaluate(() => new Promise(requestAnimationFrame));
}

async function openFinished(page: Page, id: string): Promise<void> {
  await page.setViewportSize(WINDOW);
  await page.emulateMedia({ colorScheme: 'light' });
  await page.goto(`?problem=${id}`);
  const scrubber = page.getByRole('slider', { name: 'Path position' });
  await scrubber.fill('0.45');
  await scrubber.blur();
}

/** Decodes and scales a picture in the browser, and gives it back as WebP of some quality, or else as raw pixels. */
async function redraw(
  page: Page,
  png: Buffer,
  size: { width: number; height: number; quality?: number },
): Promise<Buffer> {
  const base64 = await page.evaluate(
    async ({ source, width, height, quality }) => {
      const image = Object.assign(new Image(), { src: source });
      await image.decode();
      const canvas = Object.assign(document.createElement('canvas'), { width, height });
      const context = canvas.getContext('2d');
      context?.drawImage(image, 0, 0, width, height);
      if (quality) return canvas.toDataURL('image/webp', quality).split(',')[1];
      const pixels = context?.getImageData(0, 0, width, height).data ?? [];
      return btoa(Array.from(pixels, (byte) => String.fromCharCode(byte)).join(''));
    },
    { source: `data:image/png;base64,${png.toString('base64')}`, ...size },
  );
  return Buffer.from(base64, 'base64');
}

async function saveThumbnails(page: Page, id: string): Promise<void> {
  await openFinished(page, id);
  await page.getByRole('checkbox', { name: /^(Axes|Grid)$/ }).uncheck();
  if (await page.getByRole('region', { name: 'State space' }).count()) {
    await page.getByRole('combobox', { name: 'Space shown' }).selectOption('workspace');
    await page.getByRole('slider', { name: 'Path position' }).fill('0.45');
  }
  await page.getByRole('button', { name: 'Help' }).click();
  await page.getByRole('button', { name: 'Present' }).click();
  await page.setViewportSize({ width: OVERSIZE * THUMBNAIL.width, height: OVERSIZE * THUMBNAIL.height });
  for (const colorScheme of ['light', 'dark'] as const) {
    await page.emulateMedia({ colorScheme });
    await settle(page);
    const png = await page.screenshot({ style: CANVAS_ALONE });
    await writeFile(`public/thumbnails/${id}.${colorScheme}.webp`, await redraw(page, png, THUMBNAIL));
  }
}

async function saveScreenshot(page: Page, name: string, id: string): Promise<void> {
  await openFinished(page, id);
  await page.mouse.move(0, 0);
  await settle(page);
  const pixels = await redraw(page, await page.screenshot(), WINDOW);
  await writeFile(`docs/${name}.png`, indexedPng(pixels, WINDOW.width));
}

const gallery = (await readdir('public/problems')).flatMap((file) => /^(.*)\.json$/.exec(file)?.[1] ?? []);
const wanted = process.argv.length > 2 ? process.argv.slice(2) : [...gallery, ...SCREENSHOTS.keys()];
const server = await preview({ preview: { host: '127.0.0.1', port: Number(process.env.E2E_PORT ?? 0) } });
const browser = await chromium.launch(playwright.use?.launchOptions);
try {
  const baseURL = server.resolvedUrls?.local[0];
  const page = await browser.newPage({
    baseURL,
    reducedMotion: 'reduce',
  });
  page.setDefaultTimeout(PATIENCE_MS);
  await mkdir('public/thumbnails', { recursive: true });
  for (const name of wanted) {
    const shown = SCREENSHOTS.get(name);
    await (shown ? saveScreenshot(page, name, shown) : saveThumbnails(page, name));
    console.log(name);
  }
} finally {
  await browser.close();
  await server.close();
}
