import { basename } from 'node:path';
import { expect, test } from 'vitest';
import { curveFiles, typesIn } from '../../../bench/markets.js';
import { plan } from '../../../src/index.js';

test.each(
  curveFiles()
    .filter((path) => typesIn(path) <= 12)
    .map((path) => [basename(path), path]),
)('on %s a margin costs little', async (_name, path) => {
  for (const [margin, share] of [
    [0.001, 0.993],
    [0.01, 0.95],
  ]) {
    const found = await plan(path, { margin, effort: 0.2 });
    expect(found.guaranteedRevenue).toBeGreaterThan(share * found.upperBound);
  }
});
