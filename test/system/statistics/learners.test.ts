import { describe, expect, test } from 'vitest';
import { run } from '../../../src/index.js';
import { estimate } from '../../../src/support/statistics.js';
import { quiet } from '../../support/index.js';
import { amountsOf } from '../../support/markets.js';

describe('performance', () => {
  const mean = async (source, options, field, seeds = 10) =>
    estimate(
      await Promise.all(
        amountsOf(seeds).map(
          async (seed) =>
            (await run(source, { ...quiet, engine: 'direct', ...options, seed }).summary)[field],
        ),
      ),
    ).mean;

  test('on the trap ftpl loses about 0.05 a round, and hedge keeps to its bound', async () => {
    expect((await mean('ftpl-trap', {}, 'expectedRegret', 1)) / 1e6).toBeCloseTo(0.05, 2);
    expect(await mean('ftpl-trap', { learner: 'hedge' }, 'expectedRegret', 1)).toBeLessThan(
      2 * Math.sqrt((Math.E - 1) * 1e6 * Math.log(3)),
    );
  });

  test('on the trap thompson has at most half the regret of ucb', async () => {
    const regret = (learner) => mean('ftpl-trap', { learner, rounds: 1e5 }, 'expectedRegret', 20);
    expect(await regret('thompson')).toBeLessThan((await regret('ucb')) / 2);
  });

  test('tracking beats the best fixed curve when the mix flips', async () => {
    expect(await mean('flip', {}, 'regret', 3)).toBeLessThan(0);
  });

  test('the oracle has no regret, and full information soon has none', async () => {
    expect(await mean('ftpl-trap', { learner: 'oracle', rounds: 1000 }, 'expectedRegret', 1)).toBe(0);
    expect(await mean('flip', { learner: 'oracle', rounds: 1000 }, 'regret', 1)).toBeCloseTo(0, 9);
    expect(
      await mean('ftpl-trap', { learner: 'full-information', rounds: 1e5 }, 'expectedRegret'),
    ).toBeLessThan(10);
    expect(await mean('flip', { learner: 'full-information' }, 'regret', 3)).toBeLessThan(
      Math.sqrt((1e5 * Math.log(3)) / 2),
    );
  });
});
