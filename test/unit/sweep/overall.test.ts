import { expect, test } from 'vitest';
import { overallRanking } from '../../../src/sweep/overall.js';

test('a tie shares its ranks, and a contest that lacks a learner does not count', () => {
  const contest = (...losses) => losses.map((loss, k) => ({ label: 'abc'[k], loss, revenue: 1 }));
  expect(
    overallRanking([contest(1, 1, 2), contest(9, 0)]).map(({ meanRank, wins }) => [meanRank, wins]),
  ).toEqual([
    [1.5, 1],
    [1.5, 1],
    [3, 0],
  ]);
});
