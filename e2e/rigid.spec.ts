import { readFileSync } from 'node:fs';
import { expect, exportedResult, openFile, openSolved, status, test } from './support.ts';

const sHole = JSON.parse(readFileSync('public/problems/s-hole.json', 'utf8'));

test('s-hole shows its connectivity graph, and the slider for c sets the number of samples', async ({
  page,
}) => {
  await openSolved(page, 's-hole');
  await expect(
    page.getByRole('img', { name: 'Connectivity graph: A to AB, B to AB, B to BC, C to BC' }),
  ).toBeVisible();
  const table = page.getByRole('table', { name: 'Submanifolds' });
  await expect(table.locator('tbody td:nth-child(3)')).toHaveText(['1', '3', '3', '0', '2']);
  await expect(table).toContainText('4,577');

  await page.getByRole('slider', { name: /^c / }).press('ArrowRight');
  await expect(table).toContainText('5,699');
  await expect(status(page)).toContainText('Solved');
  const result = await exportedResult(page);
  expect(result.variables).toEqual(['x', 'y', 'z', 'qx', 'qy', 'qz', 'qw']);
  expect(result.stats.samples).toBe(5699);
});

test('the submanifolds are drawn, and the legend hides them', async ({ page }) => {
  await openSolved(page, 's-hole');
  const { x, y, width, height } = (await page.locator('.scene canvas').boundingBox())!;
  // The middle of the scene, clear of the cards that lie over it.
  const clip = { x: x + width / 4, y: y + 0.35 * height, width: width / 2, height: 0.3 * height };
  const looksLike = async (picture: Buffer) => picture.equals(await page.screenshot({ clip }));
  const layer = page.getByRole('checkbox', { name: /Submanifolds/ });
  await page.waitForLoadState('networkidle');
  await layer.uncheck();
  const without = await page.screenshot({ clip });
  await layer.check();
  await expect.poll(() => looksLike(without)).toBe(false);
  await layer.uncheck();
  await expect.poll(() => looksLike(without)).toBe(true);
});

test('sets that do not meet and constraints that contradict each other are explained', async ({ page }) => {
  await openSolved(page, 'laparoscope');
  await expect(page.getByRole('table', { name: 'Submanifolds' })).toContainText('line through a pivot');

  const [a, , c] = sHole.sets;
  await openFile(page, { ...sHole, sets: [{ ...a, name: '<b>A</b>' }, c] });
  await expect(status(page)).toContainText('The start lies on <b>A</b> and the goal on C');
  await expect(page.getByRole('img', { name: 'Connectivity graph: no sets meet' })).toBeVisible();

  await openFile(page, { ...sHole, sets: [{ constraints: [...a.constraints, ...c.constraints] }] });
  await expect(page.getByRole('alert').first()).toContainText('are incompatible');
});
