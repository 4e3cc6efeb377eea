import type { Locator, Page } from '@playwright/test';
import { ARM, LINKAGE } from '../src/store/robot/starters.ts';
import { handOf } from '../src/testing/starter-arm.ts';
import { expectUsable } from './axe.ts';
import { button, field, figure, openTab, solved, startWith } from './panel.ts';
import { pixelsOf, pull } from './scene-probe.ts';
import { download, expect, exportedResult, setWebGl, test } from './support.ts';

/** The colours of bodies in collision, of the starter's wall and of what is drawn over them, as they are lit. */
const [RED, WOOD, MINT] = ['#cc3640', '#b39b75', '#b0dcca'];
const DEGREE = Math.PI / 180;

const near = (values: readonly number[], digits = 4) => values.map((value) => expect.closeTo(value, digits));
const slider = (page: Page, name: string): Locator => page.getByRole('slider', { name, exact: true });
const select = (page: Page, name: string): Locator => page.getByRole('combobox', { name, exact: true });

/** Where the exported path ends, for polling. */
const goalOf = (page: Page) => async () => (await exportedResult(page)).path.at(-1);

test('the hand follows the pointer and the keys along and about each axis, and undo takes it back', async ({
  page,
}) => {
  await startWith(page, ARM);
  const [goal, before] = [goalOf(page), handOf(ARM.goal)];
  const length = await figure(page, 'Length');
  await pull(page, 'Move the goal along z', 0, -30);
  // The path follows before the pointer lets go.
  await expect.poll(() => figure(page, 'Length')).not.toBe(length);
  await page.mouse.up();
  const lifted = handOf(await goal());
  expect(lifted.slice(0, 11)).toEqual(near(before.slice(0, 11)));
  expect(lifted[11] - before[11]).toBeGreaterThan(0.03);
  await page.keyboard.press('Control+z');
  await expect.poll(goal).toEqual(near(ARM.goal));

  await button(page, 'Turn the goal about z').press('ArrowRight');
  const heading = (pose: readonly number[]): number => Math.atan2(pose[3], pose[0]);
  await expect.poll(async () => heading(handOf(await goal())) - heading(before)).toBeCloseTo(5 * DEGREE, 4);
  expect(handOf(await goal()).slice(9)).toEqual(near(before.slice(9)));

  await button(page, 'Move the start').press('Enter');
  await button(page, 'Move the start along x').press('ArrowLeft');
  await expect
    .poll(async () => handOf((await exportedResult(page)).path[0])[9])
    .toBeCloseTo(handOf(ARM.start)[9] - 0.01, 4);
});

test('a stop that is selected while another is still being moved keeps its own pose', async ({ page }) => {
  await page.clock.install();
  await startWith(page, ARM);
  await expect(button(page, 'Turn the goal about z')).toBeAttached();
  // With the clock stopped, the pause that ends a gesture of keys never comes.
  await page.clock.pauseAt(Date.now() + 3600_000);
  await button(page, 'Turn the goal about z').press('ArrowRight');
  await button(page, 'Move the start').press('Enter');
  await button(page, 'Move the start along x').press('ArrowLeft');
  await page.clock.resume();
  const [x, y, z] = handOf(ARM.start).slice(9);
  await expect
    .poll(async () => handOf((await exportedResult(page)).path[0]).slice(9))
    .toEqual(near([x - 0.01, y, z]));
});

test('bodies that touch turn red and are named, and a pose out of reach says so', async ({ page }) => {
  await startWith(page, ARM);
  await slider(page, 'waist').fill('0');
  await expect(page.getByText('In collision: link "hand" touches "wall".')).toBeVisible();
  await expect.poll(() => pixelsOf(page, RED)).toBeGreaterThan(500);
  await expectUsable(page);
  await button(page, 'Go back to it').click();
  await expect.poll(() => pixelsOf(page, RED)).toBe(0);
  expect(await goalOf(page)()).toEqual(near(ARM.goal));

  await pull(page, 'Move the goal', 220, -80);
  await expect(page.getByText(/^Out of reach by/)).toBeVisible();
  await page.mouse.up();
});

test('a constraint is drawn as a layer, and so are collision shapes', async ({ page }) => {
  // The layer is offered where what is drawn differs from what is tested.
  const decoration = { type: 'sphere', radius: 0.04, xyz: [0, 0.4, 0.04], color: '#c9a878', collide: false };
  await startWith(page, { ...ARM, world: [decoration] });
  await expect.poll(() => pixelsOf(page, WOOD)).toBeGreaterThan(30);
  await button(page, 'Constraints, obstacles and timing…').click();
  await select(page, 'Template').selectOption('plane');
  const bare = await pixelsOf(page, MINT);
  const added = async (): Promise<number> => (await pixelsOf(page, MINT)) - bare;
  await button(page, 'Add constraint').click();
  await expect.poll(added).toBeGreaterThan(3000);
  await page.getByRole('checkbox', { name: 'Constraints' }).uncheck();
  await expect.poll(added).toBeLessThan(300);
  await page.getByRole('checkbox', { name: 'Collision shapes' }).check();
  await expect.poll(added).toBeGreaterThan(500);
});

test('"New" offers a linkage, whose loop a slider keeps closed, and its obstacles are drawn', async ({
  page,
}) => {
  await startWith(page);
  await button(page, 'New problem').click();
  await button(page, 'a linkage').click();
  await slider(page, 'left_motor').fill('60');
  await expect.poll(async () => (await goalOf(page)())[0]).toBeCloseTo(60 * DEGREE, 5);
  const [a, b, c, d] = await goalOf(page)();
  const tip = (x: number, crank: number, rod: number): number[] => [
    x + 0.5 * Math.cos(crank) + 0.7 * Math.cos(crank + rod),
    0.5 * Math.sin(crank) + 0.7 * Math.sin(crank + rod),
  ];
  expect(tip(-0.2, a, b)).toEqual(near(tip(0.2, c, d)));
  await expect.poll(() => pixelsOf(page, WOOD)).toBeGreaterThan(300);
});

test.describe('without drawing', () => {
  test.beforeEach(({ page }) => setWebGl(page, null));

  test('joints are set in degrees or radians, with other solutions and via points', async ({ page }) => {
    await startWith(page);
    await button(page, 'New problem').click();
    await button(page, 'an arm').click();
    const goal = goalOf(page);
    await field(page, 'Value of spin').fill('30');
    await expect.poll(goal).toEqual(near(ARM.goal.with(5, 30 * DEGREE)));
    await button(page, 'Show radians').click();
    await expect(field(page, 'Value of spin')).toHaveValue('0.524');

    const first = await goal();
    await button(page, 'Other solution').press('Enter');
    await expect(page.getByText(/^Solution 2 of/)).toBeVisible();
    await expect.poll(goal).not.toEqual(near(first, 0));
    expect(handOf(await goal())).toEqual(near(handOf(first)));

    await button(page, 'Add via point').press('Enter');
    await expect(page.getByRole('tab', { name: 'Via 1' })).toHaveAttribute('aria-selected', 'true');
    await field(page, 'Value of shoulder').fill('-0.5');
    const passes = async () => (await exportedResult(page)).path.some((row) => Math.abs(row[1] + 0.5) < 1e-6);
    await expect.poll(passes).toBe(true);
    await button(page, 'Remove Via 1').press('Enter');
    await expect.poll(passes).toBe(false);
  });

  test('the forms lead to a timed motion that keeps a held object upright and clear of a ball', async ({
    page,
  }) => {
    await startWith(page, { ...ARM, goal: ARM.goal.with(4, 0.7) });
    await openTab(page, 'Edit');
    await page.getByText('Joints that move: 6 of 6').press('Enter');
    await page.getByRole('checkbox', { name: 'spin' }).press('Space');
    await expect(page.getByText('Joints that move: 5 of 6')).toBeVisible();
    await button(page, 'Put an object in the hand').press('Enter');
    await expect(select(page, 'Link')).toHaveValue('object');
    await button(page, 'Add constraint').press('Enter');
    await expect(page.getByText(/^Moved to fit: .*Goal/)).toBeVisible();
    await field(page, 'upright: tolerance in tilt').fill('2');
    await button(page, 'Remove wall').press('Enter');
    await button(page, 'Add sphere').press('Enter');
    const ball = { x: 0.56, y: 0, z: 0.25, radius: 0.06 };
    for (const [name, value] of Object.entries(ball))
      await field(page, `sphere 1: ${name}`).fill(String(value));
    await field(page, 'Margin').fill('0.02');
    await page.getByRole('checkbox', { name: 'Time the motion' }).press('Space');
    await field(page, 'Velocity (/s)').fill('0.8');
    await solved(page);
    await expect(page.getByRole('img', { name: 'Accelerations against their limits' })).toBeVisible();
    await expect(page.getByRole('img', { name: 'Velocities against their limits' })).toBeVisible();
    await expectUsable(page);

    await button(page, 'More formats').click();
    const [, ...lines] = (await download(page, button(page, 'Trajectory as CSV')))
      .toString()
      .trim()
      .split(/\r?\n/);
    const rows = lines.map((line) => line.split(',').map(Number));
    const hands = rows.map((row) => handOf([...row.slice(1, 6), 0]));
    const gaps = hands.map((hand) => Math.hypot(hand[9] - ball.x, hand[10] - ball.y, hand[11] - ball.z));
    expect(Math.max(...hands.map((hand) => Math.acos(Math.min(1, -hand[8]))))).toBeLessThan(2.01 * DEGREE);
    expect(Math.min(...gaps)).toBeGreaterThan(ball.radius + 0.02);
    expect(Math.max(...rows.flatMap((row) => row.slice(6, 11).map(Math.abs)))).toBeCloseTo(0.8, 2);
  });

  test('two hands keep the grip that they have at the start', async ({ page }) => {
    const goal = LINKAGE.start.map((angle, i) => angle + [-0.4, 0.1, -0.3, 0.3][i]);
    await startWith(page, { ...LINKAGE, world: [], loops: [], collision: { self: false }, goal });
    await openTab(page, 'Edit');
    await select(page, 'Template').selectOption('both hands');
    await select(page, 'Link').selectOption('left rod');
    await select(page, 'Other link').selectOption('right rod');
    await button(page, 'Add constraint').press('Enter');
    await expect(page.getByText(/^Moved to fit: .*Goal/)).toBeVisible();
    await solved(page);

    // The angle between the rods, and the distance between the knees.
    const grip = ([a, b, c, d]: number[]) => [
      a + b - c - d,
      Math.hypot(0.5 * (Math.cos(a) - Math.cos(c)) - 0.4, 0.5 * (Math.sin(a) - Math.sin(c))),
    ];
    const { path, length } = await exportedResult(page);
    expect(length).toBeGreaterThan(0.2);
    for (const row of path) expect(grip(row)).toEqual(near(grip(LINKAGE.start)));
  });

  test('a goal that a constraint cuts off can be reached by another solution', async ({ page }) => {
    // The box keeps the wrist from flipping.
    const tasks = [
      { link: 'hand', target: { rpy: [Math.PI, 0, 0] }, free: ['x', 'y', 'z', 'yaw'], within: { tilt: 0.1 } },
    ];
    await startWith(page, { ...ARM, tasks, obstacles: [{ box: { bend: [-0.2, 0.2] } }] });
    await field(page, 'Time limit (s)').fill('1');
    await button(page, 'Other solution').click();
    await button(page, 'Reach the hand’s pose by any solution').click();
    await solved(page);
    expect(handOf(await goalOf(page)())).toEqual(near(handOf(ARM.goal)));
  });

  test('a timed motion plays in real time', async ({ page }) => {
    await page.clock.install();
    await startWith(page, { ...ARM, timing: { velocity: 0.5, acceleration: 1 } });
    await page.clock.pauseAt(Date.now() + 3600_000);
    await button(page, 'Play the motion').click();
    await page.clock.runFor(1500);
    const seconds = await slider(page, 'Path position').getAttribute('aria-valuetext');
    expect(parseFloat(seconds!)).toBeCloseTo(1.5, 1);
  });

  test('an obstacle that is put on the robot is refused by name, and the poses can make way', async ({
    page,
  }) => {
    await startWith(page, ARM);
    await openTab(page, 'Edit');
    await page.getByRole('complementary').getByText('wall box').click();
    await field(page, 'wall: y').fill('0.36');
    await expect(page.getByRole('alert').filter({ hasText: 'touches "wall"' })).toBeVisible();
    await button(page, 'Move start and goal to free places nearby').click();
    await expect.poll(async () => (await exportedResult(page)).problem.world[1].xyz[1]).toBe(0.36);
    await solved(page);
  });
});
