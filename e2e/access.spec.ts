import { readdirSync, readFileSync } from 'node:fs';
import { gzipSync } from 'node:zlib';
import { expectUsable } from './axe.ts';
import { button, field, openTab, solved, startWith } from './panel.ts';
import { expect, exportedResult, openSolved, status, test } from './support.ts';

for (const [colorScheme, width] of [
  ['light', 1100],
  ['dark', 360],
] as const) {
  test(`axe finds nothing and nothing overflows, ${colorScheme} at ${width} pixels`, async ({ page }) => {
    await page.setViewportSize({ width, height: 700 });
    await page.emulateMedia({ colorScheme });
    await startWith(page);
    await expect(page.locator('html')).toHaveAttribute('data-theme', colorScheme);
    await button(page, 'Plots').click();
    await button(page, 'Inspect a chart').click();
    await expect(page.getByRole('img', { name: 'Variables along the path' })).toBeVisible();
    await expectUsable(page);

    await openTab(page, 'Compare');
    await field(page, 'Seeds').fill('1');
    await button(page, 'Start comparison').click();
    await expect(button(page, 'Export CSV')).toBeVisible();
    await expectUsable(page);

    await openTab(page, 'Edit');
    await field(page, 'Equation 1').fill('x = yy');
    await expect(page.getByRole('alert')).toBeVisible();
    await expectUsable(page);
    await openTab(page, 'JSON');
    await expect(field(page, 'Problem JSON')).toBeVisible();
    await expectUsable(page);

    await button(page, 'Gallery').click();
    await expect(page.getByRole('heading', { name: 'Surfaces' })).toBeVisible();
    await expectUsable(page);
  });
}

test('the keyboard alone tunes, hides a layer and changes tab and theme', async ({ page }) => {
  await startWith(page);
  const tabTo = async (control, key = 'Tab') => {
    for (let i = 0; i < 50 && !(await control.evaluate((it) => it === document.activeElement)); i++) {
      await page.keyboard.press(key);
    }
    await expect(control).toBeFocused();
  };
  await tabTo(button(page, 'Dark theme'));
  await page.keyboard.press('Enter');
  await expect(page.locator('html')).toHaveAttribute('data-theme', 'dark');
  await tabTo(page.getByLabel('Open problem'));
  await tabTo(page.getByRole('tab', { name: 'Plan' }));
  await page.keyboard.press('ArrowRight');
  await expect(field(page, 'Equation 1')).toBeVisible();
  await page.keyboard.press('ArrowLeft');
  await tabTo(page.getByRole('slider', { name: /^k/ }));
  await page.keyboard.press('ArrowRight');
  await tabTo(page.getByRole('checkbox', { name: 'Charts' }));
  await page.keyboard.press('Space');
  await expect(page.getByRole('checkbox', { name: 'Charts' })).not.toBeChecked();
  expect((await exportedResult(page)).settings.k).toBeGreaterThan(1.1);
});

test('the first load is under 450 kB gzipped, and with reduced motion nothing moves', async ({
  page,
  context,
}) => {
  const paths = new Set<string>();
  context.on('request', (request) => paths.add(new URL(request.url()).pathname.slice(1) || 'index.html'));
  await openSolved(page, 'torus-passage');
  await page.waitForLoadState('networkidle');
  await expect(button(page, 'Play the motion')).toBeEnabled();
  await expect(page.getByRole('slider', { name: 'Path position' })).toHaveValue('0');

  expect([...paths].filter((path) => /worker/.test(path))).toHaveLength(1);
  expect([...paths].filter((path) => /Editor|Typeset|Plot/.test(path))).toEqual([]);
  const sizes = [...paths].map((path) => gzipSync(readFileSync(`dist/page/${path}`)).length);
  expect(sizes.reduce((sum, size) => sum + size)).toBeLessThan(450_000);
});

test('no chunk imports the entry of a worker, which WebKit would run again', () => {
  const scripts = readdirSync('dist/page/assets').filter((name) => name.endsWith('.js'));
  const importsEntry = (name) =>
    /(from|import) ?["`]\.\/worker-/.test(readFileSync(`dist/page/assets/${name}`, 'utf8'));
  expect(scripts.filter((name) => name.startsWith('worker-'))).toHaveLength(2);
  expect(scripts.filter(importsEntry)).toEqual([]);
});

test('every link of the manual leads to a page and a heading that exist', () => {
  const read = (name) => readFileSync(`dist/page/manual/${name}`, 'utf8');
  const pages = readdirSync('dist/page/manual').filter((name) => name.endsWith('.html'));
  const links = pages.flatMap((from) =>
    [...read(from).matchAll(/href="([\w-]+\.html)?(?:#([^"]+))?"/g)].map(([, to = from, heading]) => ({
      from,
      to,
      heading,
    })),
  );
  expect(links.length).toBeGreaterThan(pages.length);
  const isBroken = ({ to, heading }) =>
    !pages.includes(to) || (heading && !read(to).includes(`id="${decodeURIComponent(heading)}"`));
  expect(links.filter(isBroken)).toEqual([]);
});

test('the built page works under a sub-path, with a thumbnail for each gallery entry', async ({
  page,
  context,
}) => {
  const strays: string[] = [];
  await context.route('**/*', (route) => {
    const { pathname } = new URL(route.request().url());
    if (pathname.startsWith('/lab/atlas/')) {
      return route.fulfill({ path: `dist/page/${pathname.slice('/lab/atlas/'.length) || 'index.html'}` });
    }
    strays.push(pathname);
    return route.abort();
  });
  await page.emulateMedia({ reducedMotion: 'reduce' });
  await page.goto('lab/atlas/?problem=planar-arm');
  await solved(page);
  await button(page, 'Copy link').click();
  await expect(page).toHaveURL(/\/lab\/atlas\/#link=/);
  await button(page, 'Gallery').click();
  const thumbnails = page.getByRole('dialog').locator('img');
  await expect(thumbnails.first()).toBeVisible();
  await thumbnails.evaluateAll((images: HTMLImageElement[]) =>
    Promise.all(images.map((image) => Object.assign(image, { loading: 'eager' }).decode())),
  );
  await page
    .getByRole('link', { name: /^Möbius strip/ })
    .first()
    .click();
  await expect(page).toHaveURL(/\/lab\/atlas\/\?problem=mobius/);
  await expect(status(page)).toContainText('Solved');
  expect(strays).toEqual([]);
});
