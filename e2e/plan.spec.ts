import { button, field, figure, openUnsolvable, solved, SPHERE, startWith, ZIGZAG } from './panel.ts';
import { expect, exportedResult, openFile, openSolved, status, test } from './support.ts';

test('a bare address grows a run on the torus, and exports a path that keeps to it', async ({ page }) => {
  await page.goto('');
  await expect.poll(() => figure(page, 'Nodes'), { intervals: [50] }).toBeGreaterThan(0);
  const early = await figure(page, 'Nodes');
  await solved(page);
  await page.emulateMedia({ reducedMotion: 'reduce' });
  await button(page, 'Hold the motion').click();
  const { path, stats, length } = await exportedResult(page);
  expect(stats.nodes).toBeGreaterThan(early);
  expect(await figure(page, 'Nodes')).toBe(stats.nodes);

  expect([path[0], path.at(-1)]).toEqual([
    [-230, 0, 0],
    [230, 0, 0],
  ]);
  const offTube = path.map(([x, y, z]) => Math.abs(Math.hypot(Math.hypot(x, y) - 200, z) - 30));
  expect(Math.max(...offTube)).toBeLessThan(2e-4);
  const steps = path.slice(1).map((row, i) => Math.hypot(...row.map((value, axis) => value - path[i][axis])));
  expect(Math.max(...steps)).toBeLessThanOrEqual(4);
  expect(steps.reduce((sum, step) => sum + step)).toBeCloseTo(length, 6);
  const inWalls = path.filter(([x]) => Math.abs(x) < 15);
  expect(inWalls.length).toBeGreaterThan(0);
  expect(inWalls.filter(([, y, z]) => !(y >= 214 && y <= 221 && z >= 0))).toEqual([]);
});

test('each slider replans, with the effect that its line describes', async ({ page }) => {
  await startWith(page);
  await expect(page.getByRole('status')).toHaveCount(1);
  const before = await exportedResult(page);
  const chartsPerNode = ({ stats }) => stats.charts / stats.nodes;
  const afterMoving = async (symbol, key) => {
    await page.getByRole('slider', { name: new RegExp(`^${symbol}`, 'i') }).press(key);
    const result = await exportedResult(page);
    await page.keyboard.press('Control+z');
    return result;
  };
  for (const [symbol, setting] of [
    ['ε', 'epsilon'],
    ['α', 'alpha'],
    ['R', 'radius'],
  ]) {
    const after = await afterMoving(symbol, 'Home');
    expect(after.settings[setting]).toBeLessThan(before.settings[setting]);
    expect(chartsPerNode(after)).toBeGreaterThan(1.5 * chartsPerNode(before));
  }
  const tight = await afterMoving('k', 'Home');
  expect(tight.settings.k).toBe(1);
  expect(tight.stats.holes).toBeGreaterThan(before.stats.holes);
  const fine = await afterMoving('δ', 'PageDown');
  expect(fine.length / fine.path.length).toBeLessThan(0.9 * (before.length / before.path.length));
});

test('the panel sets numbers, seed and planner, and explains what it refuses or ignores', async ({
  page,
}) => {
  await startWith(page);
  const before = await exportedResult(page);
  await button(page, 'Next seed').click();
  await field(page, 'Value of k border factor').fill('1.234');
  const after = await exportedResult(page);
  expect(after).toMatchObject({ seed: 2, settings: { k: 1.234 } });
  expect(after.path).not.toEqual(before.path);

  await field(page, 'Value of R chart radius').fill('-1');
  await expect(page.getByRole('alert')).toContainText('planner.radius');
  await button(page, 'Restore defaults').click();
  await expect(page.getByRole('alert')).toHaveCount(0);

  await page.getByRole('combobox', { name: 'Planner' }).selectOption('cbirrt');
  for (const name of [/^ε/, /^α/, /^R/, /^k/]) {
    await expect(page.getByRole('slider', { name })).toBeDisabled();
    await expect(page.getByRole('slider', { name })).toHaveAccessibleDescription(/CBiRRT has no charts/);
  }
  expect((await exportedResult(page)).planner).toBe('cbirrt');
});

test('a run can be scrubbed back, reset, stepped and played again, and its charts inspected', async ({
  page,
}) => {
  await startWith(page);
  const all = await figure(page, 'Nodes');
  await button(page, 'Inspect a chart').click();
  const details = page.getByRole('region', { name: 'Chart details' });
  await expect(details).toContainText(/Chart 0.*x.=.0, y.=.0, z.=.-1/);
  const neighbour = details.getByRole('button', { name: /^Chart/ }).first();
  const name = await neighbour.innerText();
  await neighbour.click();
  await expect(details.locator('strong')).toHaveText(name);
  await expect(details.getByRole('button', { name: 'Chart 0', exact: true })).toBeVisible();

  await page.getByRole('slider', { name: 'Timeline' }).press('PageDown');
  await expect(status(page)).toContainText('Paused');
  expect(await figure(page, 'Nodes')).toBeLessThan(all);
  await button(page, 'Reset').click();
  expect(await figure(page, 'Nodes')).toBe(0);
  await button(page, 'Step').click();
  await expect.poll(() => figure(page, 'Nodes')).toBeGreaterThan(0);
  expect(await figure(page, 'Nodes')).toBeLessThan(all / 2);
  await button(page, 'Run').click();
  await page.getByRole('combobox', { name: 'Pace' }).selectOption('instant');
  await solved(page);
  expect(await figure(page, 'Nodes')).toBe(all);
});

test('a planner that runs out of time says so in plain words', async ({ page }) => {
  await startWith(page);
  await openUnsolvable(page);
  await field(page, 'Time limit (s)').fill('0.05');
  await expect(status(page)).toContainText(/No path found.*ran out of time/);
  await expect(status(page)).not.toContainText(/solved/i);
  expect((await exportedResult(page)).status).toBe('timeout');
});

test('a surface opens with its charts, and a manifold of more dimensions with auto', async ({ page }) => {
  await startWith(page);
  expect((await exportedResult(page)).planner).toBe('atlas-rrt');
  await openFile(page, { ...SPHERE, constraints: [] });
  await expect(page.getByRole('combobox', { name: 'Planner' })).toHaveValue('auto');
});

test('smoothing shortens the path, and an optimising planner plots its falling cost', async ({ page }) => {
  await startWith(page, ZIGZAG);
  const rough = await figure(page, 'Length');
  await page.getByRole('checkbox', { name: /smooth/i }).check();
  await expect.poll(() => figure(page, 'Length')).toBeLessThan(0.9 * rough);

  await page.getByLabel('Open problem').setInputFiles('public/problems/torus-corridor.json');
  await expect(page.getByRole('img', { name: 'Cost against time' }).locator('.series')).toBeVisible();
  await expect(button(page, 'Run')).toBeVisible();
  const [first, last] = (await page.getByText(/\d → \d/).innerText()).split(' → ').map(Number);
  expect(last).toBeLessThan(first);
  expect(last).toBeCloseTo((await exportedResult(page)).cost, 2);
});

test('the scrubber moves through a motion, and along the plots of joints and torques', async ({ page }) => {
  await openSolved(page, 'four-bar');
  const { times } = await exportedResult(page);
  const scrubber = page.getByRole('slider', { name: 'Path position' });
  await scrubber.fill('0.5');
  await expect(scrubber).toHaveAttribute('aria-valuetext', `${(times.at(-1) / 2).toFixed(2)} s`);
  for (const name of ['Joints along the path', 'Torques against their limits']) {
    await expect(page.getByRole('img', { name }).locator('.plot-marker')).toHaveAttribute(
      'style',
      /left: 50%/,
    );
  }
  await page.getByRole('combobox', { name: 'Space shown' }).selectOption('state');
  const [first, second] = ['First axis', 'Second axis'].map((name) => page.getByRole('combobox', { name }));
  const axes = [await first.inputValue(), await second.inputValue()];
  await first.selectOption(axes[1]);
  await expect(second).toHaveValue(axes[0]);
});

test('"Why k?" closes its hole as k grows', async ({ page }) => {
  await startWith(page);
  await button(page, 'Why k?').click();
  const dialog = page.getByRole('dialog', { name: 'Why k?' });
  await expect(dialog).toContainText('A hole of 8.7°');
  await dialog.getByRole('slider', { name: 'Border factor k' }).fill('1.2');
  await expect(dialog).toContainText('No hole');
  await page.keyboard.press('Escape');
  await expect(button(page, 'Why k?')).toBeFocused();
});
