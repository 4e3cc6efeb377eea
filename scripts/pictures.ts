// Photographs the built page: the gallery's thumbnails and the README's screenshot.
// `npm run pictures` makes all of them, and `npm run pictures -- mobius screenshot` only those named.
import { mkdir, readdir, writeFile } from 'node:fs/promises';
import { chromium, type Page } from '@playwright/test';
import { preview } from 'vite';
import playwright from '../playwright.config.ts';

const THUMBNAIL = { width: 360, height: 240, quality: 0.8 };
/** Drawn larger and then scaled down, so that lines come out fine. */
const OVERSIZE = 2;
const PATIENCE_MS = 120_000;

const SCENE_ALONE = `
  .scene-frame { position: fixed; z-index: 9; width: ${OVERSIZE * THUMBNAIL.width}px; height: ${OVERSIZE * THUMBNAIL.height}px; }`;

async function openFinished(page: Page, address: string): Promise<void> {
  await page.emulateMedia({ colorScheme: 'light' });
  await page.goto(address);
  const scrubber = page.getByRole('slider', { name: 'Path position' });
  await scrubber.fill('0.45');
  await scrubber.blur();
  await page.waitForLoadState('networkidle');
}

async function shrink(page: Page, png: Buffer): Promise<Buffer> {
  const dataUrl = await page.evaluate(
    async ({ source, width, height, quality }) => {
      const image = Object.assign(new Image(), { src: source });
      await image.decode();
      const canvas = Object.assign(document.createElement('canvas'), { width, height });
      canvas.getContext('2d')?.drawImage(image, 0, 0, width, height);
      return canvas.toDataURL('image/webp', quality);
    },
    { source: `data:image/png;base64,${png.toString('base64')}`, ...THUMBNAIL },
  );
  return Buffer.from(dataUrl.split(',')[1], 'base64');
}

async function nextFrames(page: Page): Promise<void> {
  for (let i = 0; i < 3; i++) await page.evaluate(() => new Promise(requestAnimationFrame));
}

async function saveThumbnails(page: Page, id: string): Promise<void> {
  await openFinished(page, `?problem=${id}`);
  await page.getByRole('checkbox', { name: /^(Axes|Grid)$/ }).uncheck();
  await page.addStyleTag({ content: SCENE_ALONE });
  for (const colorScheme of ['light', 'dark'] as const) {
    await page.emulateMedia({ colorScheme });
    await nextFrames(page);
    const png = await page.locator('.scene-frame').screenshot();
    await writeFile(`public/thumbnails/${id}.${colorScheme}.webp`, await shrink(page, png));
  }
}

async function saveScreenshot(page: Page): Promise<void> {
  await openFinished(page, '');
  await nextFrames(page);
  await page.screenshot({ path: 'docs/screenshot.png' });
}

const gallery = (await readdir('public/problems')).flatMap((file) => /^(.*)\.json$/.exec(file)?.[1] ?? []);
const wanted = process.argv.length > 2 ? process.argv.slice(2) : [...gallery, 'screenshot'];
const server = await preview({ preview: { host: '127.0.0.1', port: Number(process.env.E2E_PORT ?? 0) } });
const browser = await chromium.launch(playwright.use?.launchOptions);
try {
  const baseURL = server.resolvedUrls?.local[0];
  const page = await browser.newPage({
    baseURL,
    viewport: { width: 1280, height: 800 },
    reducedMotion: 'reduce',
  });
  page.setDefaultTimeout(PATIENCE_MS);
  await mkdir('public/thumbnails', { recursive: true });
  for (const name of wanted) {
    await (name === 'screenshot' ? saveScreenshot(page) : saveThumbnails(page, name));
    console.log(name);
  }
} finally {
  await browser.close();
  await server.close();
}
