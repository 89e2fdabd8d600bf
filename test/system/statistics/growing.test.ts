import { expect, test } from 'vitest';
import { run } from '../../../src/index.js';
import { quiet } from '../../support/index.js';
import { fixed, lacking } from '../../support/growing.js';

const direct = { ...quiet, engine: 'direct' };

test.each(['ucb', 'thompson', 'adaptive', 'full-information'])(
  '%s finds the curve that its list lacks',
  async (learner) => {
    const play = (prices) => run(lacking, { ...direct, learner, prices, rounds: 1e6 }).summary;
    const grown = await play('frontier');
    const stuck = await play(fixed);
    expect(grown.lastSteps).toEqual(grown.optimalSteps);
    expect(grown.expectedRegret).toBeLessThan(stuck.expectedRegret / 5);
  },
);
