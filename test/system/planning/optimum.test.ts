import { readFileSync } from 'node:fs';
import { basename, join } from 'node:path';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { curveFiles, CURVES } from '../../../bench/markets.js';
import { solveWithHighs } from '../../../bench/peer.js';
import { plan } from '../../../src/index.js';
import { optimum } from '../../../src/planning/optimum.js';
import * as m from '../../support/markets.js';

test('matches HiGHS on larger tables', () => {
  fc.assert(
    fc.property(
      m.cases(m.between(20, 2000), m.between(3, 7), m.tableFor),
      ({ size, valuations, weights }) => {
        const market = m.marketOf(size, valuations);
        expect(
          Math.abs(optimum(market, weights).revenue - solveWithHighs(market, weights).revenue),
        ).toBeLessThan(2e-6);
      },
    ),
    { numRuns: fc.readConfigureGlobal().numRuns / 10 },
  );
});

describe.skipIf(curveFiles().length === 0)('real learning curves', () => {
  test.each(curveFiles().map((path) => basename(path)))('%s has its published optimum', async (name) => {
    const known = JSON.parse(readFileSync(join(CURVES, 'optima.json'), 'utf8'))[name];
    const { revenue, proven } = await plan(join(CURVES, name));
    expect(revenue).toBeCloseTo(known, 7);
    expect(proven).toBe(true);
  });
});
