import { expect, test } from 'vitest';
import { extensionFigures, realFiles } from '../../../bench/extension-figures.js';

const files = realFiles();

test.skipIf(files.length === 0).each([
  [4, 1, 0.007],
  [16, 1, 0.025],
  [4, 1 / 2, 0.007],
  [16, 1 / 4, 0.025],
])('real curves seen up to 1/%d of their size are fitted well at %d of it', async (reach, share, most) => {
  const { error, held } = await extensionFigures(files, reach, share);
  expect(error).toBeLessThanOrEqual(most);
  expect(held).toBeGreaterThanOrEqual(0.8);
  expect(held).toBeLessThanOrEqual(0.95);
});
