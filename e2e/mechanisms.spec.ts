import { galleryFile } from '../src/testing/gallery.ts';
import { expect, exportedResult, openFile, openSolved, test } from './support.ts';

test('a mechanism is planned in the page, and one that starts in collision is refused by name', async ({
  page,
}) => {
  await openSolved(page, 'wam-maze');
  const { variables, path } = await exportedResult(page);
  expect(variables.slice(-3)).toEqual(['theta7', 'px', 'py']);
  expect(path.at(-1).slice(-2)).toEqual([expect.closeTo(0.823288, 4), expect.closeTo(0.18855, 4)]);

  const marble = { name: 'marble', type: 'sphere', radius: 0.01, xyz: [0.61, -0.13, -0.35] };
  await openFile(page, { ...galleryFile('wam-maze'), world: [marble] });
  await expect(page.getByRole('alert').filter({ hasText: 'link "peg" touches "marble"' })).toBeVisible();
});
