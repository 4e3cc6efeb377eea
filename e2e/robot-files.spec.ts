import { execFileSync } from 'node:child_process';
import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { resolve } from 'node:path';
import type { Page } from '@playwright/test';
import { zipSync } from 'fflate';
import { expectUsable } from './axe.ts';
import { button, openTab, solved, startWith } from './panel.ts';
import { pixelsOf } from './scene-probe.ts';
import { download, expect, exportedResult, openFile, openSolved, setWebGl, test } from './support.ts';

const HERON = 'public/problems/heron';
const JOINTS = ['pan', 'lift', 'elbow', 'wrist_1', 'wrist_2', 'wrist_3'];
/** The paint of its caps, as it is lit. */
const TEAL = '#3a9296';

/** As from a file manager, so that folders arrive as the browser's own entries. */
async function drop(page: Page, ...paths: string[]): Promise<void> {
  const session = await page.context().newCDPSession(page);
  const data = { items: [], files: paths.map((path) => resolve(path)), dragOperationsMask: 1 };
  for (const type of ['dragEnter', 'dragOver', 'drop'] as const)
    await session.send('Input.dispatchDragEvent', { type, x: 700, y: 300, data });
}

async function openZip(page: Page, bytes: Uint8Array): Promise<void> {
  const file = { name: 'robot.zip', mimeType: 'application/zip', buffer: Buffer.from(bytes) };
  await page.getByLabel('Open problem').setInputFiles(file);
}

async function heronIsSolved(page: Page): Promise<void> {
  await expect(page).toHaveTitle(/^heron/);
  await solved(page);
}

test('a zip of a package is drawn in its colours and planned, with a slider for each joint', async ({
  page,
}) => {
  await startWith(page);
  const paths = ['heron.urdf', ...readdirSync(`${HERON}/meshes`).map((name) => `meshes/${name}`)];
  await openZip(
    page,
    zipSync(Object.fromEntries(paths.map((path) => [`heron/${path}`, readFileSync(`${HERON}/${path}`)]))),
  );
  await heronIsSolved(page);
  for (const name of JOINTS) await expect(page.getByRole('slider', { name, exact: true })).toBeVisible();
  await expect(page.getByText('Hand: tool')).toBeVisible();
  await expect.poll(() => pixelsOf(page, TEAL)).toBeGreaterThan(50);
  const { variables, length } = await exportedResult(page);
  expect([variables, length > 1]).toEqual([JOINTS, true]);

  await expect(page.getByRole('slider', { name: /^[εαRk] / })).toHaveCount(0);
  await expect(page.getByText('Charts', { exact: true })).toHaveCount(0);
  await expect(button(page, 'Plan with AtlasRRT')).toBeAttached();
  await expectUsable(page);
  await button(page, 'More formats').click();
  await expect(button(page, 'Problem with its files')).toBeEnabled();
  await expect(page.getByRole('button', { name: /C\+\+|PLY|Trajectory/ })).toHaveCount(0);
});

test.describe('without drawing', () => {
  test.beforeEach(({ page }) => setWebGl(page, null));

  test('missing meshes are listed and can follow, and other files change nothing', async ({ page }) => {
    await startWith(page);
    await drop(page, `${HERON}/heron.urdf`);
    await expect(page.getByRole('alert').getByRole('list', { name: 'Missing files' })).toContainText(
      'forearm.stl',
    );
    await expect(page.getByText('needs files that did not come with it')).toBeVisible();
    await expectUsable(page);
    await drop(page, `${HERON}/meshes`);
    await heronIsSolved(page);
    await expect(page.getByText(/missing/i)).toHaveCount(0);

    const { problem } = await exportedResult(page);
    for (const [name, content] of [
      ['notes.txt', 'Buy milk'],
      ['package.json', '{ "name": "something else" }'],
      ['world.sdf', '<sdf version="1.7"><model name="box"/></sdf>'],
    ]) {
      await openFile(page, content, name);
      await expect(page.getByRole('alert').filter({ hasText: `${name} was not opened` })).toBeVisible();
    }
    expect((await exportedResult(page)).problem).toEqual(problem);
  });

  test('a robot that lacks only visual meshes is planned, and lists them once', async ({ page }) => {
    await startWith(page);
    const urdf = readFileSync(`${HERON}/heron.urdf`, 'utf8').replace(/<collision>.*?<\/collision>/gs, '');
    await openFile(page, urdf, 'heron.urdf');
    await heronIsSolved(page);
    await expect(page.getByText('passes through every obstacle')).toBeVisible();
    await page.getByText(/missing/i).click();
    await page.getByLabel('choose a folder…').setInputFiles(`${HERON}/meshes`);
    await expect(page.getByText(/missing/i)).toHaveCount(0);
  });

  test('a folder and a dropped obstacle outlive a reload, and travel as one zip', async ({ page }, info) => {
    await startWith(page);
    await drop(page, HERON);
    await heronIsSolved(page);
    await drop(page, `${HERON}/meshes/base.stl`);
    await openTab(page, 'Edit');
    await expect(button(page, 'Remove base')).toBeVisible();
    const { path, problem } = await exportedResult(page);
    // It is in millimetres.
    expect(problem.world).toMatchObject([{ type: 'mesh', file: 'base.stl', scale: 0.001 }]);

    await page.reload();
    await heronIsSolved(page);
    expect((await exportedResult(page)).path).toEqual(path);
    await button(page, 'Copy link').click();
    await expect(page.getByRole('alert').filter({ hasText: 'A link cannot hold' })).toBeVisible();

    await button(page, 'More formats').click();
    const zip = await download(page, button(page, 'Problem with its files'));
    writeFileSync(info.outputPath('heron.zip'), zip);
    const printed = execFileSync(process.execPath, ['dist/cli.js', 'plan', info.outputPath('heron.zip')], {
      stdio: 'pipe',
    });
    expect(JSON.parse(printed.toString()).path).toEqual(path);
    await page.evaluate(() => indexedDB.deleteDatabase('atlas-planner'));
    await startWith(page);
    await openZip(page, zip);
    await heronIsSolved(page);
    expect((await exportedResult(page)).path).toEqual(path);
  });

  test('a link holds a changed gallery robot, whose files come with the page', async ({ page }) => {
    await openSolved(page, 'shelf-reach');
    await button(page, 'Next seed').click();
    const { path } = await exportedResult(page);
    await button(page, 'Copy link').click();
    await expect(page).toHaveURL(/#link/);
    const link = page.url();
    await page.goto('about:blank');
    await page.goto(link);
    expect((await exportedResult(page)).path).toEqual(path);
  });

  test('the files that version 1 stored in the browser still open', async ({ page }) => {
    await startWith(page);
    const sample = JSON.parse(readFileSync('e2e/fixtures/storage-files-v1.json', 'utf8'));
    await page.evaluate(async ({ localStorage: items, indexedDB: stored }) => {
      for (const [key, item] of Object.entries(items)) localStorage.setItem(key, JSON.stringify(item));
      const opening = indexedDB.open(stored.database, stored.version);
      opening.onupgradeneeded = () => {
        const store = opening.result.createObjectStore(stored.store);
        for (const [name, files] of Object.entries<object>(stored['maps of bytes by path']))
          store.put(
            new Map(Object.entries(files).map(([path, text]) => [path, new TextEncoder().encode(text)])),
            name,
          );
      };
      await new Promise((done) => (opening.onsuccess = done));
    }, sample);
    await startWith(page);
    await button(page, 'Back to your work: Kept with its files').click();
    await expect(page).toHaveTitle(/^Kept with its files/);
    expect((await exportedResult(page)).path.at(-1)).toEqual([1]);
  });
});
