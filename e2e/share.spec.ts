import { execFileSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { decodeLink } from '../src/store/saved/link.ts';
import { button, field, figure, openUnsolvable, solved, SPHERE, startWith } from './panel.ts';
import { download, expect, exportedResult, openFile, openSolved, setWebGl, status, test } from './support.ts';

test('a copied link gives the same path and camera', async ({ page, context }) => {
  await context.grantPermissions(['clipboard-read', 'clipboard-write']);
  await startWith(page);
  await page.getByRole('combobox', { name: 'Planner' }).selectOption('tb-rrt');
  await field(page, 'Seed').fill('42');
  await field(page, 'Value of δ step').fill('0.04');
  const shared = await exportedResult(page);
  await page.mouse.move(1000, 300);
  await page.mouse.down();
  await page.mouse.move(940, 330);
  await page.mouse.up();
  const copy = async () => {
    await button(page, 'Copy link').click();
    await expect(page.getByText('The link is copied')).toBeVisible();
    return page.evaluate(() => navigator.clipboard.readText());
  };
  const link = await copy();
  await expect(page).toHaveURL(link);
  const content = await decodeLink(new URL(link).hash);
  expect(content.view.camera).not.toBeNull();

  await page.goto('about:blank');
  await page.goto(link);
  await solved(page);
  expect(await exportedResult(page)).toMatchObject({ planner: 'tb-rrt', seed: 42, path: shared.path });
  expect(await decodeLink(new URL(await copy()).hash)).toEqual(content);
  await button(page, 'Next seed').click();
  await expect(page).not.toHaveURL(/#link/);
});

test('the command line repeats what the page exports, to the last digit', async ({ page }) => {
  // Drawing would take most of the time.
  await setWebGl(page, null);
  for (const id of ['two-link-arm', 'wam-maze', 'four-bar', 's-hole']) {
    await openSolved(page, id);
    const result = await exportedResult(page);
    const printed = execFileSync(process.execPath, ['dist/cli.js', 'plan', '-', '--seed', `${result.seed}`], {
      input: JSON.stringify(result),
    });
    expect(JSON.parse(printed.toString()).path).toEqual(result.path);
  }
});

test('a damaged link and an unknown gallery entry each get a message and a working page', async ({
  page,
}) => {
  await startWith(page);
  const link = readFileSync('e2e/fixtures/link-v1.txt', 'utf8');
  await page.goto(`?problem=nothing`);
  await expect(page.getByRole('alert')).toContainText('no problem called "nothing"');
  await page.goto(`./${link.slice(0, 200)}`);
  await expect(page.getByRole('alert')).toContainText('This link is damaged');
  await solved(page);
});

test('an export that is asked for during a new search is saved once, unless another problem opens', async ({
  page,
}) => {
  const saved: string[] = [];
  page.on('download', (file) => saved.push(file.suggestedFilename()));
  const exportButton = button(page, 'Export path JSON');
  await setWebGl(page, null);
  await startWith(page);
  await openUnsolvable(page);
  await expect(exportButton).toBeDisabled();
  await field(page, 'Time limit (s)').fill('0.05');
  await expect(status(page)).toContainText('No path found');

  await field(page, 'Time limit (s)').fill('600');
  await exportButton.dblclick();
  await expect(exportButton).toHaveAttribute('aria-busy', 'true');
  expect(JSON.parse((await download(page, button(page, 'Stop'))).toString()).status).toBe('cancelled');

  await field(page, 'Seed').fill('8');
  await exportButton.click();
  await openFile(page, { ...SPHERE, name: 'Open' });
  await solved(page);
  await exportedResult(page);
  expect(saved).toEqual(['closed-path.json', 'open-path.json']);
});

test('every export holds what the page shows', async ({ page }) => {
  await startWith(page);
  await field(page, 'Value of k border factor').fill('1.2');
  const { path, stats } = await exportedResult(page);
  await button(page, 'More formats').click();
  const saved = (name) => download(page, button(page, name));
  const lines = async (name) => (await saved(name)).toString().trim().split(/\r?\n/);
  const numbers = (rows, separator) => rows.map((row) => row.split(separator).map(Number));

  const [heading, ...rows] = await lines('Path as CSV');
  expect([heading, numbers(rows, ',')]).toEqual(['x,y,z', path]);
  expect(numbers(await lines('Path as OMPL matrix'), ' ')).toEqual(path);
  expect(JSON.parse((await saved('Problem as JSON')).toString())).toMatchObject({
    ...SPHERE,
    planner: { k: 1.2 },
  });
  expect((await saved('Problem as C++')).toString()).toContain('#include <ompl/');
  const ply = (await saved('Atlas as PLY')).toString();
  const [corners, triangles] = [...ply.matchAll(/^element \w+ (\d+)/gm)].map((match) => Number(match[1]));
  // A polygon has two more corners than triangles.
  expect((corners - triangles) / 2).toBe(stats.charts);
  const png = await saved('View as PNG');
  expect(png.subarray(1, 4).toString()).toBe('PNG');
  expect(png.length).toBeGreaterThan(20_000);
});

test('an exported result is replayed as it is, unless its path is wrong', async ({ page }) => {
  await startWith(page);
  const result = await exportedResult(page);
  // Planning again with this seed would give another path.
  await openFile(page, { ...result, seed: 99 });
  await expect(status(page)).toContainText('Replaying');
  expect((await exportedResult(page)).path).toEqual(result.path);
  expect(await figure(page, 'Length')).toBeCloseTo(result.length, 2);

  await openFile(page, { ...result, path: result.path.with(5, [0, 0, 0]) });
  await expect(page.getByRole('alert')).toContainText(/path/);
});
