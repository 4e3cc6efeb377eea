import { expect, exportedResult, openSolved, status, test } from './support.ts';

test('the four-bar swings up within whatever limit the torque slider sets', async ({ page }) => {
  await openSolved(page, 'four-bar');
  for (const torque of [16, 4]) {
    await page.getByRole('slider', { name: 'τ torque limit' }).fill(String(torque));
    await expect(async () => {
      const { settings, path, times, actions } = await exportedResult(page);
      expect(settings.torque).toBe(torque);
      expect([times.length, actions.length + 1]).toEqual([path.length, path.length]);
      expect(Math.max(...actions.flat().map(Math.abs))).toBeLessThanOrEqual(torque);
    }).toPass();
  }
});

test('the plain planner reports its drift and no solution', async ({ page }) => {
  await openSolved(page, 'four-bar');
  await page.getByRole('combobox', { name: 'Planner' }).selectOption('kino-rrt');
  await expect(status(page)).toContainText('off the state manifold');
  await expect(status(page)).not.toContainText('Solved');
});
