import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { Block } from '../../../../agents/learners/any-buyers/adaptive/block.js';
import { Forecast } from '../../../../agents/learners/any-buyers/adaptive/forecast.js';
import { Window } from '../../../../agents/learners/any-buyers/adaptive/window.js';
import { adaptive } from '../../../../agents/learners/any-buyers/adaptive.js';
import { CURVES } from '../../../../bench/markets.js';
import { run } from '../../../../src/index.js';
import { createMarket } from '../../../../src/market/market.js';
import { flatOffers } from '../../../../src/market/offer.js';
import { MarketRun } from '../../../../src/games/solo/game.js';
import { PlannedMarket } from '../../../../src/games/planned-market.js';
import { resolveScenario } from '../../../../src/scenario/resolve.js';
import { SUITE_SCENARIOS } from '../../../../src/scenario/suite.js';
import { randomStream } from '../../../../src/support/random.js';
import { estimate } from '../../../../src/support/statistics.js';
import { quiet, table } from '../../../support/index.js';
import { amountsOf, tuples } from '../../../support/markets.js';

const marketOf = (...values) => ({
  size: 1,
  types: values.map((value, k) => ({ ...table(`t${k}`, [1, value]), budget: 1 })),
});
const swap = marketOf(1, 0.8, 0.05);

async function mean(field, source, learner, seeds, rounds = 1e5) {
  const values = [];
  for (const seed of amountsOf(seeds))
    values.push((await run(source, { ...quiet, engine: 'direct', learner, seed, rounds }).summary)[field]);
  return estimate(values).mean;
}

test.each(SUITE_SCENARIOS.slice(2, 5))("on %s it has at most twice ucb's regret, plus 5", async (source) => {
  const limit = 2 * (await mean('expectedRegret', source, 'ucb', 8)) + 5;
  expect(await mean('expectedRegret', source, 'adaptive', 8)).toBeLessThan(limit);
});

test.each(SUITE_SCENARIOS.slice(5))('on %s it earns 98% of what tracking does', async (source) => {
  expect(await mean('revenue', source, 'adaptive', 2)).toBeGreaterThan(
    0.98 * (await mean('revenue', source, 'tracking', 2)),
  );
});

const seasons = (...list) => ({
  kind: 'seasons',
  seasons: list.map(([rounds, ...weights]) => ({ rounds, weights })),
});

test.each([
  ['seasons as long as its lag', marketOf(1, 0.5), seasons([3, 1, 0], [3, 0, 1])],
  ['a type who comes only while it looks away', swap, seasons([19, 0, 1, 0], [15, 0, 0, 1], [15, 1, 0, 0])],
  [
    'a swap after a long time of low prices',
    marketOf(1, 0.5, 0.33, 0.25),
    seasons([7000, 3, 1, 3, 2], [13_000, 1, 2, 0, 0]),
  ],
])("it keeps to hedge's bound against %s", async (_, market, buyers) => {
  const bound = 2 * Math.sqrt((Math.E - 1) * 2e4 * Math.log(market.types.length));
  expect(await mean('regret', { market, buyers }, 'adaptive', 10, 2e4)).toBeLessThan(bound);
});

test("a window's likelihoods of all that a block can bring add up to 1", () => {
  const [high, middle, low] = flatOffers(createMarket(swap));
  const window = new Window(3, 50);
  const blockOf = (curve, types) => {
    const block = new Block(curve);
    for (const type of types) block.count(type);
    return block;
  };
  window.add(blockOf(low, [0, 2, 2, 1, 2]));
  window.add(blockOf(high, [0, 0, 1]));
  for (const [curve, outcomes] of [
    [high, 2],
    [middle, 3],
    [low, 3],
  ]) {
    const total = [...tuples(outcomes, 4)].reduce(
      (sum, types) => sum + window.likelihood(blockOf(curve, types)),
      0,
    );
    expect(total).toBeCloseTo(1, 12);
  }
});

test('its count of those who walk away is unbiased, even if they change unnoticed', () => {
  const market = createMarket(swap);
  const frontier = { candidates: flatOffers(market), grow: () => false };
  const typeIn = (round) => (round % 10 < 7 ? 0 : round > 1500 && round % 10 === 9 ? 1 : 2);
  const errors = amountsOf(300).map((seed) => {
    const learner = adaptive.create({
      market,
      frontier,
      rounds: 3000,
      note() {},
      random: randomStream(seed, 'test').next,
    });
    for (let round = 1; round <= 3000; round++) {
      const typeIndex = typeIn(round);
      learner.observe(
        learner.post(round).buys[typeIndex] ? { kind: 'sale', typeIndex } : { kind: 'no-sale' },
      );
    }
    return learner.save().arrivals[1] - 150;
  });
  const { ci95 } = estimate(errors);
  const half = (ci95[1] - ci95[0]) / 2;
  expect(Math.abs(ci95[0] + half)).toBeLessThan(2 * half);
  expect(half).toBeLessThan(30);
});

test('it copes with buyers who walk away from a curve that all should buy', async () => {
  expect((await run('noisy', { ...quiet, learner: 'adaptive', rounds: 3000 }).summary).sales).toBeGreaterThan(
    1000,
  );
});

const suiteFile = join(CURVES, '../cases/suite.json');

test.skipIf(!existsSync(suiteFile))('the bundled suite plays as its specification does', async () => {
  const specified = JSON.parse(readFileSync(suiteFile, 'utf8'));
  expect(SUITE_SCENARIOS).toEqual(Object.keys(specified));
  for (const name of SUITE_SCENARIOS) {
    const play = async (source) => (await run(source, { ...quiet, rounds: 2000, seed: 1 }).summary).types;
    expect(await play(name)).toEqual(await play(specified[name]));
  }
});

const misleading = seasons([96, 177, 48, 775], [84, 932, 25, 44]);

test('the safeguard holds it to the bound where the forecast alone loses in every season', async () => {
  expect(await mean('regret', { market: swap, buyers: misleading }, 'adaptive', 3)).toBeLessThan(
    2 * Math.sqrt((Math.E - 1) * 1e5 * Math.log(3)),
  );
});

test('after a change, the long windows forget at once', () => {
  const forecast = new Forecast(3);
  const block = new Block(flatOffers(createMarket(swap))[2]);
  for (let round = 0; round < 5100; round++) {
    block.open(block.curve);
    block.count(round < 5000 ? 0 : 1);
    forecast.add(block);
  }
  const [unfaded, long] = forecast.save().windows.map(([, , seen]) => seen[0]);
  expect([unfaded, long < 200]).toEqual([5000, true]);
});

test.each([
  ['adaptive', 'while it audits', seasons([9, 1, 0, 3], [8, 9, 0, 1]), 3001],
  ['adaptive', 'under its safeguard', misleading, 50_000],
  ['explore', 'once it has settled', seasons([9, 1, 0, 3], [8, 9, 0, 1]), 3001],
])('%s restores all that it saves %s', async (learner, _, buyers, rounds) => {
  const scenario = await resolveScenario({ market: swap, buyers, learner, rounds, seed: 1 });
  const planned = new PlannedMarket(scenario.spec);
  const played = new MarketRun(scenario, planned, { engine: 'direct' });
  played.play(rounds - 200);
  while (played.played < rounds - 20) {
    played.play(19);
    const checkpoint = played.checkpoint();
    const start = { round: checkpoint.round + 1, checkpoint };
    expect(new MarketRun(scenario, planned, { start }).checkpoint()).toEqual({ ...checkpoint, round: 0 });
  }
});
