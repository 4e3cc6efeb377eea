import { expect, test } from '@playwright/test';
import { SPHERE } from '../src/testing/sphere.ts';

test('the library holds 200 problems and plans on them all at once', async ({ page }) => {
  await page.route('**/library/*', (route) => {
    const name = route.request().url().split('/').at(-1);
    return route.fulfill(name ? { path: `dist/${name}` } : { contentType: 'text/html', body: '' });
  });
  await page.goto('library/');
  const statuses = await page.evaluate(
    async ([address, file]) => {
      const { load, plan } = (await import(address)) as typeof import('../src/engine/index.ts');
      const problems = Array.from({ length: 200 }, () => load(file));
      const slow = { planner: 'atlas-birrt-star', iterations: 40, settings: { smooth: true } };
      const results = await Promise.all([
        ...problems.map((problem) => plan(problem)),
        ...problems.map((_, seed) => plan(problems[0], { ...slow, seed })),
      ]);
      return results.map(({ status }) => status);
    },
    ['/library/index.js', SPHERE] as const,
  );
  expect(statuses.slice(0, 200)).toEqual(Array(200).fill('solved'));
  expect(statuses.slice(200).filter((status) => !['solved', 'iteration-limit'].includes(status))).toEqual([]);
});
