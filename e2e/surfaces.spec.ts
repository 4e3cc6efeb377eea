import { expectUsable } from './axe.ts';
import { button, field, solved, startWith } from './panel.ts';
import { watchGpu } from './scene-probe.ts';
import { expect, exportedResult, status, test } from './support.ts';

const worst = (path, residual) => Math.max(...path.map((row) => Math.abs(residual(...row))));

test('whatever surface is typed is planned on at once, and undo takes it back whole', async ({ page }) => {
  await startWith(page);
  await button(page, 'New problem').click();
  const equation = field(page, 'Equation 1');
  await expect(equation).toHaveValue('x^2 + y^2 + z^2 = 1');
  const sphere = await exportedResult(page);

  await equation.fill('x^{2}-y^{2}-\\frac{z^{2}}{4}=1');
  const { path } = await exportedResult(page);
  expect(worst(path, (x, y, z) => x * x - y * y - (z * z) / 4 - 1)).toBeLessThan(1e-4);
  await button(page, 'Undo').click();
  expect((await exportedResult(page)).path).toEqual(sphere.path);

  await equation.fill(
    String.raw`{\displaystyle {\begin{aligned}x&=v\cos u\\y&=v\sin u\\z&={\frac {u}{3}}\end{aligned}}}`,
  );
  const helicoid = await exportedResult(page);
  expect(helicoid.variables).toEqual(['x', 'y', 'z', 'v', 'u']);
  expect(worst(helicoid.path, (x, y, z) => x * Math.sin(3 * z) - y * Math.cos(3 * z))).toBeLessThan(1e-4);
  await expect(page.getByRole('alert')).toHaveCount(0);

  await equation.fill(String.raw`r=1+0.3\cos 3\theta`);
  await button(page, 'Use polar coordinates').click();
  const fluted = await exportedResult(page);
  expect(
    worst(fluted.path, (x, y) => Math.hypot(x, y) - 1 - 0.3 * Math.cos(3 * Math.atan2(y, x))),
  ).toBeLessThan(1e-4);
});

test('an unknown name becomes a slider, and the path follows it', async ({ page }) => {
  await startWith(page);
  await button(page, 'New problem').click();
  await field(page, 'Equation 1').fill('f(x,y) = axy');
  await expect(page.getByRole('alert')).toContainText('Equation 1: unknown name');
  await expect(page.getByRole('alert')).not.toContainText('line');
  await expectUsable(page, '.panel');
  await button(page, 'Add slider a').click();
  await page.getByRole('slider', { name: 'Slider of a' }).fill('-0.5');
  const { path } = await exportedResult(page);
  expect(worst(path, (x, y, z) => z + 0.5 * x * y)).toBeLessThan(1e-4);

  await button(page, 'Gallery').click();
  await expect(page.getByRole('listitem').filter({ hasText: 'My problem' })).toContainText(
    'f(x,y) = axy; a = -0.5',
  );
});

test('an end that the user placed stays, over the new surface, with the offer to move it', async ({
  page,
}) => {
  const gpu = await watchGpu(page);
  await startWith(page);
  await button(page, 'New problem').click();
  await field(page, 'y at the start').fill('0.8');
  await solved(page);
  const before = await gpu();
  await field(page, 'Equation 1').fill('z = 1.5');
  await expect(status(page)).toContainText('Nothing to plan');
  await expect(field(page, 'z at the start')).toHaveValue('0');
  await expect(field(page, 'z at the goal')).toHaveValue('1.5');
  expect((await gpu()).frames).toBeGreaterThan(before.frames);
  await page.getByRole('button', { name: 'Move start and goal' }).click();
  await solved(page);
  await expect(field(page, 'z at the start')).toHaveValue('1.5');
});

test('on a phone the scene stays in sight while one types', async ({ page }) => {
  await page.setViewportSize({ width: 360, height: 420 });
  await startWith(page);
  await button(page, 'New problem').click();
  await field(page, 'z at the goal').focus();
  await expect(field(page, 'z at the goal')).toBeInViewport();
  await expect(page.locator('.scene canvas')).toBeInViewport({ ratio: 0.95 });
});

test('Back and Forward go from problem to problem, edits and all', async ({ page }) => {
  await startWith(page);
  await button(page, 'New problem').click();
  await field(page, 'Name').fill('Mine');
  await button(page, 'Gallery').click();
  await page.getByRole('link', { name: /^Two-link planar arm/ }).click();
  await expect(page).toHaveURL(/planar-arm$/);
  await page.goBack();
  await expect(page).toHaveTitle(/^Mine/);
  await page.goBack();
  await expect(page).toHaveTitle(/^Walled sphere/);
  await page.reload();
  await solved(page);
  await page.goForward();
  await expect(page).toHaveTitle(/^Mine/);
  await page.goForward();
  await expect(page).toHaveTitle(/^Two-link planar arm/);
});
