import { expect, test } from 'vitest';
import * as api from '../../src/index.js';
import { withPlayer } from './player.js';
import { singlePoint } from './scenarios.js';
import { sweepInProcess } from './sweep-in-process.js';

const CHEAP = 'fixed(steps=[{upTo: 1, price: 0.4}])';
const DEAR = 'fixed(steps=[{upTo: 1, price: 0.6}])';
const SCENARIOS = [
  { name: 'poor', market: singlePoint(0.5) },
  { name: 'rich', market: singlePoint(1) },
];

// Each wins once. Only the cheap one sells to the poor, and from the rich it earns 0.4 where the dear one earns 0.6.
test.each([
  ['first', [CHEAP, DEAR]],
  ['last', [DEAR, CHEAP]],
])('of two equal mean ranks the larger share leads, when it is named %s', async (_place, learners) => {
  const design = { learners, rounds: [10], seeds: 1 };
  const { results } = await withPlayer(api, 'direct', (player) => sweepInProcess(player, SCENARIOS, design));
  expect(results.overall).toMatchObject([
    { learner: CHEAP, meanRank: 1.5, meanShare: expect.closeTo((1 + 0.4 / 0.6) / 2, 9) },
    { learner: DEAR, meanRank: 1.5, meanShare: expect.closeTo((0 + 1) / 2, 9) },
  ]);
});
