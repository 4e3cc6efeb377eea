import { ALL_FORMATS, BufferSource, Input } from 'mediabunny';
import { expectUsable } from './axe.ts';
import { button, field, solved, startWith } from './panel.ts';
import { download, expect, test } from './support.ts';

/** A PNG's size, the alpha of its corner, and how near to each side something is drawn. */
function inspect(page, png) {
  return page.evaluate(async (base64) => {
    const picture = await createImageBitmap(
      new Blob([Uint8Array.from(atob(base64), (byte) => byte.charCodeAt(0))]),
    );
    const { width, height } = picture;
    const copy = new OffscreenCanvas(width, height).getContext('2d')!;
    copy.drawImage(picture, 0, 0);
    const { data } = copy.getImageData(0, 0, width, height);
    const margins = [width, height, width, height];
    for (let pixel = 0; pixel < width * height; pixel++) {
      const [x, y] = [pixel % width, Math.floor(pixel / width)];
      if (data[4 * pixel + 3])
        [x, y, width - x, height - y].forEach((gap, i) => (margins[i] = Math.min(margins[i], gap)));
    }
    return { width, height, corner: data[3], margin: Math.max(...margins) };
  }, png.toString('base64'));
}

test('the scene is saved as a cropped PNG of any size, and as a video', async ({ page }) => {
  await startWith(page);
  await button(page, 'More formats').click();
  await button(page, 'Figure or video…').click();
  await field(page, 'Width in pixels').fill('900');
  await page.getByRole('checkbox', { name: 'Clear background' }).check();
  await expectUsable(page, 'dialog');
  const whole = await inspect(page, await download(page, button(page, 'Save PNG')));
  await page.getByRole('checkbox', { name: 'Legend' }).uncheck();
  const bare = await inspect(page, await download(page, button(page, 'Save PNG')));
  expect(bare).toMatchObject({ width: 900, corner: 0 });
  expect(bare.margin).toBeLessThan(25);
  expect(bare.height).toBeLessThan(whole.height - 20);

  await page.getByRole('checkbox', { name: 'Clear background' }).uncheck();
  await field(page, 'Width in pixels').fill('320');
  await field(page, 'Height in pixels').fill('180');
  const framed = await inspect(page, await download(page, button(page, 'Save PNG')));
  expect(framed).toMatchObject({ width: 320, height: 180, corner: 255 });

  await field(page, 'Seconds of search').fill('0.1');
  await field(page, 'Seconds of motion').fill('0.1');
  const video = await download(page, button(page, 'Save video'));
  const track = (await new Input({
    source: new BufferSource(video),
    formats: ALL_FORMATS,
  }).getPrimaryVideoTrack())!;
  expect([track.displayWidth, track.displayHeight]).toEqual([320, 180]);
  expect((await track.computePacketStats()).packetCount).toBe(6);
  await solved(page);
});

test('a plot is saved as SVG with its key, also where the language tag is C', async ({ page }) => {
  await page.addInitScript(() => Object.defineProperty(navigator, 'language', { value: 'C' }));
  await startWith(page);
  await button(page, 'Plots').click();
  await expect(page.locator('.series')).toHaveCount(3);
  const svg = (await download(page, button(page, 'Save as SVG: Variables along the path'))).toString();
  expect(svg.match(/class="series"/g)).toHaveLength(3);
  expect(svg).toMatch(/Share of the path.*>x<.*>y<.*>z</s);
  expect(svg).toContain('>Variables along the path</text>');
  expect(svg).not.toContain('var(');
});

test('a presentation shows nothing but the scene, also in an iframe', async ({ page }) => {
  await startWith(page);
  await button(page, 'Help').click();
  await button(page, 'Present').click();
  await expect(page).toHaveURL(/\?present$/);
  await expect
    .poll(() => page.locator('.scene canvas').boundingBox())
    .toEqual({ x: 0, y: 0, ...page.viewportSize() });
  await expect(button(page, 'Gallery')).toBeHidden();
  await page.keyboard.press('Escape');

  await button(page, 'Help').click();
  await button(page, 'Figure or video').click();
  await button(page, 'Make an iframe').click();
  const code = await field(page, 'Copy this into your page').inputValue();
  await page.route('**/slide.html', (route) => route.fulfill({ contentType: 'text/html', body: code }));
  await page.goto('slide.html');
  const frame = page.frameLocator('iframe');
  await expect(frame.getByRole('status', { name: 'Planner status' })).toContainText('Solved');
  expect(await frame.locator('.scene canvas').boundingBox()).toMatchObject({ width: 800, height: 500 });
});
