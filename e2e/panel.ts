import type { Locator, Page } from '@playwright/test';
import { expect, openFile, status } from './support.ts';

/** A unit sphere with a wall round its equator, open only near y = −1. */
export const SPHERE = {
  name: 'Walled sphere',
  variables: ['x', 'y', 'z'].map((name) => ({ name, min: -2, max: 2 })),
  constraints: ['x^2 + y^2 + z^2 = 1'],
  obstacles: [{ box: { y: [-0.8, 2], z: [-0.1, 0.1] } }],
  start: [0, 0, -1],
  goal: [0, 0, 1],
  planner: { delta: 0.05 },
};

/** Two walls with their gates on opposite sides, so that no lucky straight walk solves it. */
export const ZIGZAG = {
  ...SPHERE,
  obstacles: [{ box: { y: [-0.8, 2], z: [-0.5, -0.3] } }, { box: { y: [-2, 0.8], z: [0.3, 0.5] } }],
};

export function button(page: Page, name: string): Locator {
  return page.getByRole('button', { name, exact: true });
}

export function field(page: Page, name: string): Locator {
  return page.getByRole('textbox', { name, exact: true });
}

export async function openTab(page: Page, name: string): Promise<void> {
  await page.getByRole('tab', { name, exact: true }).click();
}

export async function solved(page: Page): Promise<void> {
  await expect(status(page)).toContainText('Solved');
}

/** Opens a sphere whose wall has no gate, and waits for it: a setting made sooner would go to the problem before. */
export async function openUnsolvable(page: Page): Promise<void> {
  await openFile(page, { ...SPHERE, name: 'Closed', obstacles: [{ box: { z: [-0.1, 0.1] } }] });
  await expect(page.getByRole('heading', { name: 'Closed' })).toBeVisible();
}

/** One of the live counts. */
export async function figure(page: Page, name: string): Promise<number> {
  const text = await status(page).locator(`dt:text-is("${name}") + dd`).innerText();
  return Number(text.replaceAll(',', ''));
}

/** Opens the page with a problem in place of the first gallery entry, which is slow to draw in software. */
export async function startWith(page: Page, problem: object = SPHERE): Promise<void> {
  const body = JSON.stringify(problem, null, 2);
  await page.context().route('**/problems/torus-passage.json', (route) => route.fulfill({ body }));
  await page.emulateMedia({ reducedMotion: 'reduce' });
  await page.goto('');
  await solved(page);
}
