import type { Page } from '@playwright/test';
import { PALETTES } from '../src/store/view/palette.ts';
import { SPHERE, startWith } from './panel.ts';
import { centreOf, pixelsOf, pull, watchGpu } from './scene-probe.ts';
import { expect, exportedResult, openFile, openSolved, setWebGl, status, test } from './support.ts';

const button = (page: Page, name: string) => page.getByRole('button', { name, exact: true });
const [START_HUE] = PALETTES.light.groups;

async function count(page: Page, name: string): Promise<number> {
  const text = await status(page).locator(`dt:text-is("${name}") + dd`).innerText();
  return Number(text.replaceAll(',', ''));
}

test('a run grows at a watchable pace, and the timeline goes back through it', async ({ page }) => {
  const gpu = await watchGpu(page);
  await page.goto('?problem=mobius');
  await expect.poll(() => count(page, 'Nodes'), { intervals: [50] }).toBeGreaterThan(0);
  const early = await count(page, 'Nodes');
  await expect(status(page)).toContainText('Solved');
  const { stats } = await exportedResult(page);
  expect(early).toBeLessThan(stats.nodes);
  expect(await count(page, 'Nodes')).toBe(stats.nodes);
  const grown = await pixelsOf(page, START_HUE);

  await button(page, 'Reset').click();
  await expect.poll(() => count(page, 'Nodes')).toBe(0);
  await expect.poll(() => pixelsOf(page, START_HUE)).toBeLessThan(grown / 2);
  await button(page, 'Step').click();
  await expect.poll(() => count(page, 'Nodes')).toBeGreaterThan(0);
  expect(await count(page, 'Nodes')).toBeLessThan(stats.nodes);

  const { frames } = await gpu();
  expect((await gpu()).frames).toBe(frames);
});

test('100,000 nodes take no more draw calls than a few, and runs leave no buffers behind', async ({
  page,
}) => {
  const gpu = await watchGpu(page);
  await openSolved(page, 'mobius');
  const few = await gpu();
  for (const seed of [2, 3]) {
    await button(page, 'Next seed').click();
    await expect.poll(async () => (await exportedResult(page)).seed).toBe(seed);
  }
  expect((await gpu()).buffers).toBeLessThanOrEqual(few.buffers);

  await openFile(page, {
    name: 'Six walled variables',
    variables: [...'xyzuvw'].map((name) => ({ name, min: -1, max: 1 })),
    obstacles: [{ box: { x: [-0.1, 0.1] } }],
    start: [-0.5, 0, 0, 0, 0, 0],
    goal: [0.5, 0, 0, 0, 0, 0],
    planner: { name: 'cbirrt', delta: 0.01 },
  });
  await expect(page.getByRole('heading', { name: 'Six walled variables' })).toBeVisible();
  await page.getByRole('textbox', { name: 'Time limit' }).fill('60');
  await expect.poll(() => count(page, 'Nodes'), { timeout: 50_000 }).toBeGreaterThan(100_000);
  await page.getByRole('slider', { name: 'Timeline' }).press('PageDown');
  expect((await gpu()).drawCalls).toBeLessThanOrEqual(few.drawCalls + 8);
});

test('an arm follows the pointer by its tip, and the path follows before it is let go', async ({ page }) => {
  await openSolved(page, 'planar-arm');
  const before = await exportedResult(page);
  const length = await count(page, 'Length');
  const pointer = await pull(page, 'Move the start', -70, -40);
  const miss = async () => {
    const { x, y } = await centreOf(button(page, 'Move the start'));
    return Math.hypot(x - pointer.x, y - pointer.y);
  };
  await expect.poll(miss).toBeLessThan(2);
  await expect.poll(async () => Math.abs((await count(page, 'Length')) - length)).toBeGreaterThan(0);
  await page.mouse.up();

  const [x, y, a, b] = (await exportedResult(page)).path[0];
  expect(x).toBeLessThan(before.path[0][0] - 0.2);
  expect(x).toBeCloseTo(Math.cos(a) + Math.cos(a + b), 5);
  expect(y).toBeCloseTo(Math.sin(a) + Math.sin(a + b), 5);

  await page.getByRole('combobox').filter({ hasText: 'State space' }).selectOption('state');
  await expect(page.getByRole('checkbox', { name: 'Charts' })).toBeVisible();
  await expect(status(page)).toContainText('Solved');
});

test('an obstacle can be added, moved, resized and removed', async ({ page }) => {
  await openSolved(page, 'two-link-arm');
  const added = async () => (await exportedResult(page)).problem.obstacles[3]?.box;
  await button(page, 'Add obstacle').click();
  await expect(button(page, 'Move obstacle 4')).toBeVisible();
  const first = await added();

  await pull(page, 'Move obstacle 4 along x2', 30, 25);
  await page.mouse.up();
  await expect.poll(async () => (await added()).x2[0]).toBeGreaterThan(first.x2[0] + 0.1);
  const moved = await added();
  expect(moved.y2).toEqual(first.y2);
  expect(moved.x2[1] - moved.x2[0]).toBeCloseTo(first.x2[1] - first.x2[0], 2);

  await button(page, 'Resize obstacle 4: lower y2').press('ArrowDown');
  await expect.poll(async () => (await added()).y2[0]).toBeLessThan(first.y2[0]);
  expect((await added()).y2[1]).toBe(first.y2[1]);

  await button(page, 'Move obstacle 4').press('Delete');
  await expect.poll(added).toBeUndefined();
});

test('the opening view turns to a search that runs round the back', async ({ page }) => {
  // Both ends are in sight from the usual direction, but a wall sends the path the other way round.
  const behind = {
    ...SPHERE,
    start: [-0.6, -0.8, 0],
    goal: [0.96, 0.28, 0],
    obstacles: [{ where: 'y < 0 and x > 0 or abs(z) > 0.3' }],
  };
  await startWith(page, { ...behind, view: { from: [0.55, -1, 0.62] } });
  const hidden = await pixelsOf(page, PALETTES.light.path);
  await openFile(page, behind);
  await expect.poll(() => pixelsOf(page, PALETTES.light.path)).toBeGreaterThan(hidden + 500);
});

test('a click on a chart marks it and its neighbours', async ({ page }) => {
  await openSolved(page, 'sphere-bands');
  const { selection } = PALETTES.light;
  expect(await pixelsOf(page, selection)).toBe(0);
  const { x, y } = await centreOf(page.locator('.scene canvas'));
  await page.mouse.click(x, y);
  await expect.poll(() => pixelsOf(page, selection)).toBeGreaterThan(200);
});

test('a lost context and a crashed worker each give a message and a way on', async ({ page }) => {
  await openSolved(page, 'mobius');
  await page.locator('.scene canvas').evaluate((canvas: HTMLCanvasElement) => {
    canvas.getContext('webgl2')!.getExtension('WEBGL_lose_context')!.loseContext();
  });
  await expect(page.getByRole('alert').filter({ hasText: 'graphics context' })).toBeVisible();
  await button(page, 'Try drawing again').click();
  await expect.poll(() => pixelsOf(page, START_HUE)).toBeGreaterThan(200);

  await page.workers()[0].evaluate(() => {
    performance.now = () => {
      throw new RangeError('Out of memory');
    };
  });
  await button(page, 'Next seed').click();
  await expect(page.getByRole('alert').filter({ hasText: 'Out of memory' })).toBeVisible();
  await page.getByRole('button', { name: /restart/i }).click();
  await expect(status(page)).toContainText('Solved');
  expect((await exportedResult(page)).seed).toBe(2);
});

test('without WebGL the page says so, and still plans', async ({ page }) => {
  await setWebGl(page, null);
  await openSolved(page, 'mobius');
  await expect(page.getByRole('alert').filter({ hasText: 'no WebGL' })).toBeVisible();
  expect((await exportedResult(page)).status).toBe('solved');
});
