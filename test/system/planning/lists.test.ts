import { expect, test } from 'vitest';
import { curveFiles, typesIn } from '../../../bench/markets.js';
import { plan } from '../../../src/index.js';

const paths = curveFiles().filter((path) => typesIn(path) <= 12);

test.skipIf(paths.length === 0).each([
  [0.001, 0.993],
  [0.01, 0.95],
])('on real curves a margin of %d costs little', async (margin, share) => {
  for (const path of paths) {
    const found = await plan(path, { margin, effort: 0.2 });
    expect(found.guaranteedRevenue, path).toBeGreaterThan(share * found.upperBound);
  }
});
