import { expect, test } from 'vitest';
import { plan, run } from '../../../../src/index.js';
import { market, quiet, table } from '../../../support/index.js';
import { amountsOf, pricesOf } from '../../../support/markets.js';
import { fixedAt, playedRounds, scripted } from '../../../support/rivals.js';

const direct = { ...quiet, engine: 'direct' };
const summaryOf = (learner, rival, more = {}) =>
  run({ market, learner, rivals: [{ name: 'r', ...rival }], rounds: 20_000, seed: 1, ...more }, direct)
    .summary;
const onePoint = { types: amountsOf(6).map((k) => table(`t${k}`, [1, k / 6])) };

test.each([[[1, 1, 1]], [[20, 1, 1]], [[1, 30, 2]], [[1, 0, 40]]])(
  'reply finds the mix %j, and earns nearly the benchmark against a fixed rival',
  async (weights) => {
    const buyers = { kind: 'stochastic', weights };
    const { revenue, benchmark } = await summaryOf(
      'reply',
      { size: 3, learner: fixedAt([3, 0.19]) },
      { buyers },
    );
    expect(revenue / benchmark).toBeGreaterThan(0.985);
    expect(revenue).toBeLessThan(benchmark);
  },
);

test('reply undercuts by her tick, and stays put where nothing is to be earned', async () => {
  const rival = {
    learner: scripted([
      [{ upTo: 1, price: 0.1 }],
      [{ upTo: 1, price: 0.1 }],
      [{ upTo: 1, price: 0 }],
      [{ upTo: 1, price: 0 }],
    ]),
    name: 'r',
  };
  const { rounds } = await playedRounds({
    market: onePoint,
    learner: { kind: 'reply', tick: 0.2 },
    rivals: [rival],
    rounds: 5,
    seed: 1,
  });
  for (const { posts } of rounds.slice(1)) expect(posts[0].steps[0].price).toBeCloseTo(0.08, 9);
});

test('two who reply drive the price to nearly nothing, unless one has more data', async () => {
  expect((await summaryOf('reply', {})).monopolyShare).toBeLessThan(0.005);
  // At the rival's price of 0, the top type still pays for what the rest of the data adds: 0.95 - 0.5.
  const { lastSteps } = await summaryOf(
    'reply',
    { size: 2 },
    { buyers: { kind: 'cycle', pattern: ['high'] } },
  );
  expect(lastSteps.at(-1).price).toBeGreaterThan(0.4);
});

test('reply undercuts by more while she is undercut again, and by her tick once the rival stops', async () => {
  const falling = amountsOf(60).map((round) => [{ upTo: 1, price: 0.16 - 0.001 * Math.min(round, 20) }]);
  const { rounds } = await playedRounds({
    market: onePoint,
    rivals: [{ name: 'r', learner: scripted(falling) }],
    rounds: 60,
    seed: 1,
  });
  const shareIn = (round) => rounds[round - 1].posts[0].steps[0].price / 0.14;
  expect(shareIn(21)).toBeLessThan(0.99);
  expect(shareIn(40)).toBeCloseTo(0.999, 9);
});

test('reply keeps to her tiers', async () => {
  const { rounds } = await playedRounds({
    market,
    tiers: 1,
    rivals: [{ name: 'r', learner: 'hedge' }],
    rounds: 100,
    seed: 1,
  });
  expect(new Set(rounds.map(({ posts }) => posts[0].steps.length))).toEqual(new Set([1]));
});

test("match posts, for each amount, the least of her own best price and the rivals' last ones", async () => {
  const rivals = [
    { name: 'a', learner: 'hedge' },
    { name: 'b', learner: 'q-learning', size: 3 },
  ];
  const { rounds } = await playedRounds({ market, learner: 'match', rivals, rounds: 60, seed: 1 });
  const { steps: alone } = await plan({ market });
  expect(rounds[0].posts[0].steps).toEqual(alone);
  rounds.slice(1).forEach(({ posts }, before) => {
    const lists = [alone, ...rounds[before].posts.slice(1).map(({ steps }) => steps)].map((steps) =>
      pricesOf(steps, steps.at(-1).upTo),
    );
    expect(pricesOf(posts[0].steps, 10)).toEqual(
      amountsOf(10).map((n) => Math.min(...lists.map((list) => list[n - 1] ?? 1))),
    );
  });
});

test('match, with less data, sells all that she has for the price of that much elsewhere', async () => {
  const { sellers } = await summaryOf(
    fixedAt([2, 0.05], [10, 0.1]),
    { size: 3, learner: 'match' },
    { rounds: 2 },
  );
  expect(sellers[1].lastSteps).toEqual([
    { upTo: 2, price: 0.05 },
    { upTo: 3, price: 0.1 },
  ]);
});

test('q-learning moves in her turn, among even multiples of her best curve', async () => {
  const { rounds } = await playedRounds({
    market: onePoint,
    learner: 'q-learning',
    rivals: [{ name: 'r', learner: 'q-learning' }],
    rounds: 400,
    seed: 1,
  });
  const levels = [0, 1].map((seat) =>
    rounds.map(({ posts }) => Number((6 * posts[seat].steps[0].price).toFixed(9))),
  );
  expect(new Set(levels.flat())).toEqual(new Set(amountsOf(6)));
  const movesOf = (list) =>
    new Set(list.flatMap((level, k) => (k > 0 && level !== list[k - 1] ? (k + 1) % 2 : [])));
  expect(levels.map(movesOf)).toEqual([new Set([0]), new Set([1])]);
});

test('q-learning learns to undercut a fixed rival by one level', async () => {
  // At 3/6 she would share 4 buyers in 6, and earn 1/6. At 2/6 she has 5 in 6, and earns 10/36.
  const { lastSteps } = await summaryOf(
    { kind: 'q-learning', discount: 0 },
    { learner: fixedAt([1, 0.5]) },
    { market: onePoint, rounds: 1e5 },
  );
  expect(lastSteps[0].price).toBeCloseTo(2 / 6, 9);
});
