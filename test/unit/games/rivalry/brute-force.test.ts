import fc from 'fast-check';
import { expect, test } from 'vitest';
import { run } from '../../../../src/index.js';
import { residualMarket } from '../../../../src/market/reserves.js';
import { ReserveCounts } from '../../../../src/simulation/reserve-counts.js';
import { market, quiet, table } from '../../../support/index.js';
import {
  amountsOf,
  between,
  latticeValues,
  marketOf,
  powerLaw,
  pricesOf,
  tableFor,
  tuples,
} from '../../../support/markets.js';
import { playedRounds, scripted } from '../../../support/rivals.js';

// Values and prices are eighths, which doubles hold exactly, so every tie is a real one.
const TOP = 8;
const SIZE = 3;

const curveFor = (size) =>
  fc
    .array(between(0, TOP), { minLength: size, maxLength: size })
    .map((prices) => prices.map((price, k) => ({ upTo: k + 1, price: price / TOP })));
const seller = (size) =>
  fc.record({ size: fc.constant(size), curves: fc.array(curveFor(size), { minLength: 1, maxLength: 3 }) });
const tiny = fc.record({
  values: between(1, 3).chain((types) => latticeValues(SIZE, types, TOP)),
  ours: seller(SIZE),
  rivals: fc.array(between(1, SIZE).chain(seller), { minLength: 1, maxLength: 3 }),
  seed: between(1, 1000),
});

async function played({ values, ours, rivals, seed }) {
  const types = values.map((list, k) => table(`t${k}`, ...list.map((value, n) => [n + 1, value / TOP])));
  const scenario = {
    market: { types },
    learner: scripted(ours.curves),
    rivals: rivals.map(({ size, curves }, k) => ({ name: `r${k}`, size, learner: scripted(curves) })),
    rounds: 12,
    seed,
  };
  const { rounds, summary } = await playedRounds(scenario, { engine: 'direct' });
  const valued = rounds.map((round) => ({
    ...round,
    values: values[round.arrival.type.slice(1)].map((value) => value / TOP),
  }));
  return { rounds: valued, summary };
}

/** Every amount of every seller, with what it leaves the buyer. */
const optionsIn = (posts, values) =>
  posts.flatMap(({ seller: name, steps }) =>
    pricesOf(steps, steps.at(-1).upTo).map((payment, k) => ({
      seller: name,
      amount: k + 1,
      payment,
      utility: values[k] - payment,
    })),
  );

function bestOf(options) {
  const most = Math.max(0, ...options.map(({ utility }) => utility));
  const best = options.filter(({ utility }) => utility === most);
  return best.filter(({ amount }) => amount === Math.max(...best.map((each) => each.amount)));
}

/** What one price for each amount earns against the rivals' curves, or alone, if it wins every tie. */
function earnedBy(prices, rounds, hasRivals = true) {
  const steps = prices.map((price, k) => ({ upTo: k + 1, price }));
  return rounds.reduce((total, { posts, values }) => {
    const reserve = hasRivals ? (bestOf(optionsIn(posts.slice(1), values))[0]?.utility ?? 0) : 0;
    const [choice] = bestOf(optionsIn([{ steps }], values));
    return total + (choice?.utility >= reserve ? choice.payment : 0);
  }, 0);
}

const RISING = [...tuples(TOP + 1, SIZE)]
  .filter((list) => list.every((price, k) => !(price < list[k - 1])))
  .map((list) => list.map((price) => price / TOP));

test('the buyer takes the best step of any seller, and the books add up what she did', () =>
  fc.assert(
    fc.asyncProperty(tiny, async (drawn) => {
      const { rounds, summary } = await played(drawn);
      let surplus = 0;
      for (const { posts, values, sale } of rounds) {
        const best = bestOf(optionsIn(posts, values));
        const taken = best.find((each) => each.seller === sale?.seller);
        expect([sale?.amount, sale?.payment]).toEqual([best[0]?.amount, taken?.payment]);
        surplus += taken?.utility ?? 0;
      }
      expect(summary.buyerSurplus).toBe(surplus);
      for (const { name, sales, revenue, lastSteps } of summary.sellers) {
        const own = rounds.flatMap(({ sale }) => (sale?.seller === name ? sale.payment : []));
        expect([sales, revenue]).toEqual([own.length, own.reduce((a, b) => a + b, 0)]);
        expect(lastSteps).toEqual(rounds.at(-1).posts.find((post) => post.seller === name).steps);
      }
      expect(summary.sellers[0]).toMatchObject({
        name: 'ours',
        sales: summary.sales,
        revenue: summary.revenue,
      });
    }),
  ));

test('the benchmark is the best of all curves against what the rivals posted, and the share is of the best alone', () =>
  fc.assert(
    fc.asyncProperty(tiny, async (drawn) => {
      const { rounds, summary } = await played(drawn);
      expect(summary.benchmark).toBeCloseTo(Math.max(...RISING.map((prices) => earnedBy(prices, rounds))), 7);
      expect(summary).toMatchObject({ proven: true, regret: summary.benchmark - summary.revenue });
      const alone = Math.max(...RISING.map((prices) => earnedBy(prices, rounds, false)));
      const together = rounds.reduce((total, { sale }) => total + (sale?.payment ?? 0), 0);
      expect(summary.monopolyShare).toBeCloseTo(alone > 0 ? together / alone : 0, 7);
    }),
    { numRuns: Number(process.env.FUZZ_RUNS ?? 60) },
  ));

test('sellers with one curve share the buyers evenly, by a draw that leaves the buyers as they were', async () => {
  const learner = scripted([[{ upTo: 10, price: 0.1 }]]);
  const lone = { market, learner, rounds: 3000, seed: 1 };
  const { rounds, summary } = await playedRounds({
    ...lone,
    rivals: ['a', 'b'].map((name) => ({ name, learner })),
  });
  // Four standard deviations of a third of 3,000.
  for (const { sales } of summary.sellers) expect(Math.abs(sales - 1000)).toBeLessThan(104);
  expect(rounds.map(({ arrival }) => arrival)).toEqual(
    (await playedRounds(lone)).rounds.map(({ arrival }) => arrival),
  );
});

test('against ever new prices the true benchmark lies within a narrow gap', async () => {
  const values = { low: 0.5, high: 0.9 };
  const learner = {
    name: 'random',
    create: ({ random }) => ({ post: () => [{ upTo: 1, price: random() }], observe() {} }),
  };
  const types = Object.entries(values).map(([name, value]) => table(name, [1, value]));
  const { rounds, summary } = await playedRounds({
    market: { types },
    learner: 'match',
    rivals: [{ name: 'r', learner }],
    rounds: 3000,
    seed: 1,
  });
  // With one data point she pays up to her value or the rival's price, so the best price is one of those limits.
  const limits = rounds
    .map(({ posts, arrival }) => Math.min(values[arrival.type], posts[1].steps[0].price))
    .sort((a, b) => b - a);
  const truth = Math.max(...limits.map((price, k) => price * (k + 1)));
  const { benchmark, benchmarkUpperBound, proven, optimalSteps } = summary;
  const [{ price }] = optimalSteps;
  expect(benchmark).toBeLessThanOrEqual(
    price * limits.filter((limit) => limit >= price - 1e-12).length + 1e-9,
  );
  expect(benchmarkUpperBound).toBeGreaterThanOrEqual(truth);
  expect([proven, benchmark > 0.99 * truth, benchmarkUpperBound < 1.06 * truth]).toEqual([false, true, true]);
});

test('counted reserves stay few, and lose no buyer', () => {
  const counts = new ReserveCounts(2);
  const reserves = amountsOf(5000).map((k) => ((k * 7919) % 5000) / 5000);
  reserves.forEach((reserve, k) => counts.add(k % 2, reserve));
  expect(counts.ranges.length).toBeLessThanOrEqual(512);
  for (const { type, least, reserve, weight } of counts.ranges)
    expect(reserves.filter((each, k) => k % 2 === type && each >= least && each <= reserve)).toHaveLength(
      weight,
    );
});

test('a valuation less a reserve is exact at every whole amount', () =>
  fc.assert(
    fc.property(fc.oneof(tableFor(40), powerLaw), between(0, 1000), (valuation, thousandths) => {
      const whole = marketOf(40, [valuation]);
      const reserve = thousandths / 1000;
      const left = residualMarket(whole, [{ type: 0, reserve, weight: 1 }])?.market.types[0];
      for (const n of amountsOf(40))
        expect(left?.value(n) ?? 0).toBeCloseTo(Math.max(0, whole.types[0].value(n) - reserve), 11);
    }),
  ));

test('a run that is stopped before its first round has a summary', async () => {
  const stopped = run({ market, rivals: [{ name: 'r' }] }, { ...quiet, signal: AbortSignal.abort() });
  expect(await stopped.summary).toMatchObject({ rounds: 0, benchmark: 0, monopolyShare: 0, buyerSurplus: 0 });
});
