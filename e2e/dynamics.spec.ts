import { download, expect, exportedResult, openFile, openSolved, status, test } from './support.ts';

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

test('a swing-up from a disturbed start arrives with feedback and not without, and its gains export', async ({
  page,
}) => {
  await page.emulateMedia({ reducedMotion: 'reduce' });
  await page.goto('?problem=two-spheres');
  await expect(page.getByRole('group', { name: 'Path' })).toBeVisible();
  await expect(page.getByRole('group', { name: 'Replay' })).toHaveCount(0);
  await openFile(page, {
    kind: 'mechanism',
    links: [
      {
        name: 'bob',
        mass: 1,
        centreOfMass: [0, 0, -1],
        shapes: [{ type: 'capsule', radius: 0.05, from: [0, 0, 0], to: [0, 0, -1] }],
      },
    ],
    joints: [{ name: 'swing', parent: 'world', child: 'bob', axis: [0, 1, 0], torque: 4 }],
    dynamics: {},
    start: [0],
    goal: ['pi'],
  });
  const replay = page.getByRole('group', { name: 'Replay' });
  const ending = async (label: string) => {
    await replay.getByRole('combobox', { name: 'Motion played' }).selectOption({ label });
    await expect(replay).toContainText('from the goal');
    await page.getByRole('slider', { name: 'Path position' }).fill('1');
    const error = Number(/ends (\S+) from/.exec((await replay.textContent())!)![1]);
    return { error, picture: await page.locator('.scene canvas').screenshot() };
  };
  const [open, closed] = [await ending('Torques alone'), await ending('With feedback')];
  expect(open.error).toBeGreaterThan(0.1);
  expect(closed.error).toBeLessThan(0.01);
  expect(open.picture.equals(closed.picture)).toBe(false);

  await page.getByRole('button', { name: 'More formats' }).click();
  const saved = await download(page, page.getByRole('button', { name: 'Feedback gains as JSON' }));
  const { gains, actions, trial } = JSON.parse(saved.toString());
  expect(gains).toHaveLength(actions.length);
  expect(trial.openLoopError).toBeCloseTo(open.error, 2);
});
