import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { run, stress } from '../../../src/index.js';
import { createMarket } from '../../../src/market/market.js';
import { flatOffers } from '../../../src/market/offer.js';
import { resolveScenario } from '../../../src/scenario/resolve.js';
import { startingScript } from '../../../src/stress/scripts.js';
import { randomStream } from '../../../src/support/random.js';
import { cli } from '../../support/cli.js';
import { eventsOf, file, market, quiet } from '../../support/index.js';

const rounds = 1e5;

test('the same seed gives the same scenario, and none is overwritten', async () => {
  const first = file('a.json');
  const second = file('b.json');
  const options = { rounds: 500, seed: 4, tries: 20 };
  for (const out of [first, second]) await stress({ market }, { ...options, out });
  expect(readFileSync(first, 'utf8')).toBe(readFileSync(second, 'utf8'));
  await expect(stress({ market }, { ...options, out: first })).rejects.toThrow('exists already');
});

test.each([
  ['noisy', 'worst.yaml'],
  ['bargain-hunters', 'worst.mjs'],
])('the scenario saved for %s keeps its behaviour', async (source, name) => {
  const { scenario, confirmations } = await stress(source, { rounds: 300, tries: 5, out: file(name) });
  const summary = await run(scenario, quiet).summary;
  expect(summary.behaviour).toMatch(/noisy|bargain/);
  expect(summary.regret).toBeCloseTo(confirmations[0].regret, 9);
});

test('the starting scripts have silent swaps, and seasons of any length that come faster or slower', async () => {
  const { spec } = await resolveScenario('silent-swap');
  const candidates = flatOffers(createMarket(spec.market));
  const search = { random: randomStream(1, 'test').next, types: 3, rounds, candidates };
  const scripts = Array.from({ length: 300 }, (_, k) => startingScript(search, k));
  const seasons = scripts.flat().flatMap(({ process }) => (process.seasons ? [process] : []));
  const lengths = seasons.filter(({ growth }) => growth === 1).map((process) => process.seasons[0].rounds);
  expect([Math.min(...lengths) < 10, Math.max(...lengths) > 10_000]).toEqual([true, true]);
  expect(new Set(seasons.map(({ growth }) => Math.sign(growth - 1)))).toEqual(new Set([-1, 0, 1]));
  const isSwap = ([first, second]) =>
    first.process.weights?.[2] > 0.1 && second?.process.weights?.[0] === first.process.weights[0];
  expect(scripts.filter(isSwap).length).toBeGreaterThan(5);
});

test('it says when its benchmark is not proven', async () => {
  const options = { rounds: 300, tries: 3, learner: 'hedge' };
  const proven = await stress('three-tiers', { ...options, out: file('a.yaml') });
  const unproven = await stress('three-tiers', { ...options, effort: 1e-9, out: file('b.yaml') });
  expect([proven.proven, unproven.proven]).toEqual([true, false]);
  expect(unproven.regretUpperBound).toBeGreaterThan(unproven.regret + 1e-3);
  const printed = await cli(['stress', 'three-tiers', '--rounds', '300', '--tries', '3', '--effort', '1e-9']);
  expect(printed.stdout).toContain('not proven');
});

test('seasons take turns, and their lengths change by the growth', async () => {
  const seasons = [
    { rounds: 1, weights: { low: 1 } },
    { rounds: 2, weights: { high: 1 } },
  ];
  const came = async (growth) =>
    (await eventsOf(run({ market, buyers: { kind: 'seasons', seasons, growth }, rounds: 12 }, quiet)))
      .flatMap((event) => (event.kind === 'arrival' ? event.type[0] : []))
      .join('');
  expect([await came(1), await came(2), await came(0.1)]).toEqual([
    'lhhlhhlhhlhh',
    'lhhhhllllhhh',
    'lhlhlhlhlhlh',
  ]);
});
