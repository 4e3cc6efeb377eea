import { button, field, openTab, startWith, ZIGZAG } from './panel.ts';
import { download, expect, exportedResult, test } from './support.ts';

test('planners are compared on the same seeds, and the runs exported', async ({ page }) => {
  await startWith(page);
  const watched = await exportedResult(page);
  await openTab(page, 'Compare');
  await page.getByRole('checkbox', { name: 'TB-RRT' }).uncheck();
  await field(page, 'Seeds').fill('4');
  await button(page, 'Start comparison').click();
  await expect(page.getByText('12 of 12 runs')).toBeVisible();
  await expect(page.getByRole('row', { name: /100% \(4\/4\)/ })).toHaveCount(3);
  for (const name of ['Box plot: Time to the first path', 'Box plot: Path length', 'Median cost over time']) {
    await expect(page.getByRole('img', { name })).toBeVisible();
  }
  const csv = (await download(page, button(page, 'Export CSV'))).toString();
  expect(csv.trim().split('\n')).toHaveLength(13);
  expect(csv).toContain(`Walled sphere,atlas-rrt,1,solved,${watched.length},`);
  expect((await download(page, button(page, 'Export OMPL log'))).toString()).toContain('\n3 planners\n');
});

test('a sweep counts its failed runs in view, refuses a bad value and can be cancelled', async ({ page }) => {
  await startWith(page, ZIGZAG);
  await field(page, 'Iteration limit').fill('1');
  await openTab(page, 'Compare');
  await page.getByRole('combobox', { name: 'What to compare' }).selectOption('k');
  await field(page, 'Values, between commas').fill('1, -3');
  await expect(page.getByText('k = -3 is refused: it must be at least 1.')).toBeVisible();
  await expect(button(page, 'Start comparison')).toBeDisabled();

  await field(page, 'Values, between commas').fill('1, 1.2');
  await field(page, 'Seeds').fill('3');
  await button(page, 'Start comparison').click();
  await expect(page.getByRole('row', { name: 'k = 1.2 0% (0/3)' })).toBeVisible();
  await expect(
    page.getByRole('img', { name: 'Box plot: Time to the first path' }).getByText('3 failed'),
  ).toHaveCount(2);

  await button(page, 'Undo').click();
  await page.getByRole('combobox', { name: 'What to compare' }).selectOption('delta');
  await field(page, 'Values, between commas').fill('0.001');
  await field(page, 'Seeds').fill('1000');
  await button(page, 'Start comparison').click();
  await expect.poll(() => page.workers().length).toBeGreaterThan(1);
  await button(page, 'Cancel').click();
  await expect(page.getByText('stopped early')).toBeVisible();
  await expect.poll(() => page.workers().length).toBe(1);
});
