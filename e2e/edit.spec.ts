import { readFileSync } from 'node:fs';
import { button, field, figure, openTab, solved, SPHERE, startWith } from './panel.ts';
import { expect, exportedResult, openFile, test } from './support.ts';

test('a new problem is built in the form, and the plan follows', async ({ page }) => {
  await startWith(page);
  await button(page, 'New problem').click();
  await field(page, 'Equation 1').fill('z = (x^2 - y^2)/2');
  await expect(page.locator('.katex mfrac')).toHaveCount(1);
  await solved(page);
  await expect(page.getByRole('alert')).toHaveCount(0);

  await button(page, 'Add condition').click();
  await field(page, 'Condition of obstacle 1').fill('abs(x) < 0.2 and yy < 1');
  await expect(page.getByRole('group', { name: 'Obstacle 1' })).toContainText('unknown name "yy"');
  await field(page, 'Condition of obstacle 1').fill('abs(x) < 0.2 and y < 1');
  await field(page, 'Maximum of y').fill('1.5');
  const { path } = await exportedResult(page);
  expect(path.filter(([x, y, z]) => Math.abs(z - (x * x - y * y) / 2) > 1e-4 || y > 1.5)).toEqual([]);
  expect(Math.min(...path.filter(([x]) => Math.abs(x) < 0.2).map(([, y]) => y))).toBeGreaterThanOrEqual(1);
});

test('a bad edit is marked in place, keeps the scene and the text over a reload, and can be undone', async ({
  page,
}) => {
  await startWith(page);
  const nodes = await figure(page, 'Nodes');
  await openTab(page, 'Edit');
  await openTab(page, 'JSON');
  const editor = field(page, 'Problem JSON');
  await editor.fill(JSON.stringify(SPHERE).replace('z^2', 'zz^2'));
  await expect(editor.locator('.cm-lintRange-error')).toHaveText('zz');
  await expect(page.getByRole('alert')).toContainText('constraints[0]');
  expect(await figure(page, 'Nodes')).toBe(nodes);

  await editor.press('Control+z');
  await expect(page.getByRole('alert')).toHaveCount(0);
  await button(page, 'Redo').click();
  await expect(page.getByRole('alert')).toBeVisible();

  await page.reload();
  await button(page, 'Show the text').click();
  await expect(editor).toContainText('zz^2');
  await solved(page);

  const mechanism = readFileSync('public/problems/four-bar.json', 'utf8');
  await openFile(page, mechanism.replace('"mechanism",', '"mechanism", "jionts": [],'));
  await expect(editor.locator('.cm-lintRange-error')).toHaveText('"jionts"');
});

test('an obstacle added in the scene is written into the text', async ({ page }) => {
  await startWith(page);
  await button(page, 'Add obstacle').click();
  expect((await exportedResult(page)).problem.obstacles).toHaveLength(2);
  await button(page, 'Undo').click();
  expect((await exportedResult(page)).problem.obstacles).toEqual(SPHERE.obstacles);
});

test('the scene of an older version does not write into a refused text', async ({ page }) => {
  await startWith(page);
  await openTab(page, 'Edit');
  await button(page, 'Add condition').click();
  await expect(field(page, 'Condition of obstacle 2')).toBeFocused();
  await expect(page.getByRole('alert')).toContainText('empty');
  await button(page, 'Move the goal').press('ArrowLeft');
  await expect(page.getByRole('alert')).toContainText('cannot change the text');
  await field(page, 'Condition of obstacle 2').fill('x > 0.9');
  expect((await exportedResult(page)).problem.goal).toEqual(SPHERE.goal);
});

test('work outlives a reload, a gallery entry and a link', async ({ page }) => {
  await startWith(page);
  const title = page.getByRole('heading', { level: 2 }).first();
  await button(page, 'Next seed').click();
  await openTab(page, 'Edit');
  await field(page, 'Name').fill('<b>Mine</b>');
  await page.reload();
  await expect(title).toHaveText('<b>Mine</b>');
  await button(page, 'Copy link').click();
  await expect(page).toHaveURL(/#link/);
  await page.reload();
  await expect(title).toHaveText('<b>Mine</b>');
  await button(page, 'Next seed').click();

  await button(page, 'Gallery').click();
  await page.getByRole('link', { name: /^Two-link planar arm/ }).click();
  await expect(page).toHaveURL(/\?problem=planar-arm$/);
  await page.goto(readFileSync('e2e/fixtures/link-v1.txt', 'utf8').trim());
  await expect(title).toHaveText('Kept since version 1');
  await button(page, 'Gallery').click();
  await button(page, '<b>Mine</b>').click();
  expect(await exportedResult(page)).toMatchObject({ seed: 3, problem: { name: '<b>Mine</b>' } });
});

test('what version 1 stored in the browser still opens', async ({ page }) => {
  await page.addInitScript(
    (items) =>
      Object.entries(items).forEach(([key, item]) => localStorage.setItem(key, JSON.stringify(item))),
    JSON.parse(readFileSync('e2e/fixtures/storage-v1.json', 'utf8')),
  );
  await startWith(page);
  await expect(page.locator('html')).toHaveAttribute('data-theme', 'dark');
  await button(page, 'Back to your work: Kept since version 1').click();
  expect(await exportedResult(page)).toMatchObject({ status: 'solved', seed: 7, settings: { k: 1.25 } });
});

test('a file opens in UTF-16 and by dropping, and one that is no text is refused', async ({ page }) => {
  await startWith(page);
  const choose = (buffer) =>
    page.getByLabel('Open problem').setInputFiles({ name: 'mine.json', mimeType: 'text/plain', buffer });
  await choose(Buffer.from(`\ufeff${JSON.stringify({ ...SPHERE, name: 'Sphère θ' })}`, 'utf16le'));
  expect((await exportedResult(page)).problem.name).toBe('Sphère θ');

  await choose(Buffer.from([0x89, 0x50, 0x4e, 0x47, 0xff]));
  await expect(page.getByRole('alert')).toContainText('mine.json was not opened');

  const dataTransfer = await page.evaluateHandle(
    (text) => {
      const transfer = new DataTransfer();
      transfer.items.add(new File([text], 'dropped.json'));
      return transfer;
    },
    JSON.stringify({ ...SPHERE, name: 'Dropped', start: [0, 0, -1.01] }),
  );
  await page.getByRole('main').dispatchEvent('drop', { dataTransfer });
  await expect(page).toHaveTitle(/^Dropped/);
  await expect(page.getByText('The start was moved by 0.01')).toBeVisible();
  await expect(page.getByRole('alert')).toHaveCount(0);
});
