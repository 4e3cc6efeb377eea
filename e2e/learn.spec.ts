import { expectUsable } from './axe.ts';
import { button, field, figure, openTab, solved, startWith, ZIGZAG } from './panel.ts';
import { pixelsOf } from './scene-probe.ts';
import { download, expect, exportedResult, openSolved, test } from './support.ts';

test('the tour is offered once, runs on the scene, and Help leads to it and to the manual', async ({
  page,
}) => {
  await startWith(page);
  await button(page, 'Take the tour').click();
  const tour = page.getByRole('region', { name: 'Tour' });
  await expect(tour).toContainText('The manifold');
  await expect.poll(() => figure(page, 'Nodes')).toBe(0);
  await page.keyboard.press('Enter');
  await expect(tour).toContainText('A chart');
  await expect.poll(() => figure(page, 'Charts')).toBe(1);
  await expectUsable(page, '.stage');
  await page.keyboard.press('Enter');
  await expect(page.getByRole('checkbox', { name: /Start tree/ })).not.toBeChecked();
  await page.keyboard.press('Escape');
  await expect(page.getByRole('checkbox', { name: /Start tree/ })).toBeChecked();
  await solved(page);

  await page.reload();
  await button(page, 'Help').click();
  await expect(button(page, 'Take the tour')).toHaveCount(1);
  await expectUsable(page, 'dialog');
  await page.goto((await page.getByRole('link', { name: 'Manual' }).getAttribute('href'))!);
  await page.locator('a[href="page.html"]').first().click();
  await expect(page.getByRole('heading', { level: 1 })).toHaveText('The page');
});

test('the fine step shows one move at a time, and says why a chart opens', async ({ page }) => {
  await startWith(page, ZIGZAG);
  await field(page, 'Value of R chart radius').fill('0.12');
  await solved(page);
  await button(page, 'Reset').click();
  await button(page, 'Explain').click();
  const lesson = page.getByRole('region', { name: 'Move by move' });
  const title = lesson.locator('strong');
  const titles = [
    'A root',
    'A root',
    'A new chart',
    'A new chart',
    'Sample',
    'Nearest node',
    'Step in the tangent plane',
  ];
  for (const expected of titles) {
    await expect(title).toHaveText(expected);
    await button(page, 'Next move').click();
  }
  await expect(title).toHaveText('Projection');
  expect(await figure(page, 'Nodes')).toBe(3);
  // One step of δ = 0.05 from the centre.
  await expect(lesson.getByRole('group', { name: 'Share of each limit used' })).toContainText('R42%');
  await expectUsable(page, '.lesson');
  await expect(async () => {
    await button(page, 'Next event').click();
    await expect(title).toHaveText('R ends the chart', { timeout: 300 });
  }).toPass({ intervals: [0] });
  await expect(lesson).toContainText('more than R = 0.12');
});

test('sliders say what they decide, and charts take the colour of their limit', async ({ page }) => {
  await startWith(page, ZIGZAG);
  const slider = (name) => page.getByRole('slider', { name });
  await field(page, 'Value of δ step').fill('0.04');
  await expect(slider(/^δ/)).toHaveAccessibleDescription(/moved ε to 0.08 and R to 0.32/);
  await field(page, 'Value of ε chart error').fill('0.005');
  await expect(slider(/^ε/)).toHaveAccessibleDescription(/decides (9\d|100)%/);
  await expect(slider(/^α/)).toHaveAccessibleDescription(/decides nothing/);

  await button(page, 'Why ε?').click();
  const dialog = page.getByRole('dialog', { name: 'Why ε?' });
  await expect(dialog).toContainText('ε ends this chart');
  await dialog.getByRole('slider', { name: 'Chart error ε' }).fill('0.45');
  await expect(dialog).toContainText('raising it changes nothing');
  await expectUsable(page, 'dialog');
  const svg = (await download(page, button(page, 'Save as SVG: Why ε'))).toString();
  expect(svg).toMatch(/^<svg[^>]*xmlns=.*α ends it/s);
  expect(svg).not.toContain('var(');
  await dialog.getByRole('checkbox', { name: /by the limit/ }).check();
  await page.keyboard.press('Escape');
  await expect(page.getByRole('checkbox', { name: /Charts ended by ε/ })).toBeChecked();
  expect(await pixelsOf(page, '#6fbfa5')).toBeGreaterThan(500);
});

test('the robot takes the pose of the state under the pointer', async ({ page }) => {
  await openSolved(page, 'two-link-arm');
  const [workspace, states] = [0, 1].map((i) => page.locator('.scene canvas').nth(i));
  await expect(states).toBeVisible();
  await expectUsable(page, '.stage');
  const resting = await workspace.screenshot();
  await states.hover();
  await expect.poll(async () => resting.equals(await workspace.screenshot())).toBe(false);
  await page.mouse.move(0, 0);
  await expect.poll(async () => resting.equals(await workspace.screenshot())).toBe(true);
  const space = page.getByRole('combobox', { name: 'Space shown' });
  await space.selectOption('workspace');
  await expect(states).toHaveCount(0);

  // Moves are shown among states, and the robot comes back afterwards.
  await button(page, 'Help').click();
  await button(page, 'Move by move').click();
  await expect(page.getByRole('region', { name: 'Move by move' })).toContainText('A root');
  await expect(space).toHaveValue('state');
  await button(page, 'Close: Move by move').click();
  await expect(space).toHaveValue('workspace');
});

test('two planners stand side by side on one timeline, also in a link', async ({ page }) => {
  await startWith(page, ZIGZAG);
  await page.getByRole('combobox', { name: 'Planner' }).selectOption('cbirrt');
  const alone = await exportedResult(page);
  await button(page, 'Undo').click();
  await openTab(page, 'Compare');
  await page.getByRole('combobox', { name: 'Right' }).selectOption('CBiRRT');
  await button(page, 'Side by side').click();
  const [left, right] = ['AtlasRRT', 'CBiRRT'].map((name) => page.getByRole('group', { name }));
  await expect(right).toContainText(`length ${Number(alone.length.toPrecision(4))}`);
  await expect(left).toContainText('length');
  await expectUsable(page, '.stage');
  await button(page, 'Reset').click();
  for (const side of [left, right]) await expect(side.getByText('0 nodes', { exact: true })).toBeVisible();

  await button(page, 'Copy link').click();
  await expect(page).toHaveURL(/#link/);
  const link = page.url();
  await page.goto('about:blank');
  await page.goto(link);
  await button(page, 'Close the second run').click();
  await expect(page.locator('.scene canvas')).toHaveCount(1);
});
