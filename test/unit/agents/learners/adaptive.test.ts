import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { Block } from '../../../../agents/learners/support/block.js';
import { Forecast } from '../../../../agents/learners/support/forecast.js';
import { Window } from '../../../../agents/learners/support/window.js';
import { CURVES } from '../../../../bench/markets.js';
import { run } from '../../../../src/index.js';
import { createMarket } from '../../../../src/market/market.js';
import { flatOffers } from '../../../../src/market/offer.js';
import { SoloGame } from '../../../../src/games/solo/game.js';
import { PlannedMarket } from '../../../../src/games/planned-market.js';
import { resolveScenario } from '../../../../src/scenario/resolve.js';
import { SUITE_SCENARIOS } from '../../../../src/scenario/suite.js';
import { quiet } from '../../../support/index.js';
import { tuples } from '../../../support/markets.js';
import { misleading, seasons, swap } from '../../../support/seasons.js';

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
  ['guarded', 'while it trusts its forecast', seasons([9, 1, 0, 3], [8, 9, 0, 1]), 3001],
  ['explore', 'once it has settled', seasons([9, 1, 0, 3], [8, 9, 0, 1]), 3001],
])('%s restores all that it saves %s', async (learner, _, buyers, rounds) => {
  const scenario = await resolveScenario({ market: swap, buyers, learner, rounds, seed: 1 });
  const planned = new PlannedMarket(scenario.spec);
  const played = new SoloGame(scenario, planned, { engine: 'direct' });
  played.play(rounds - 200);
  while (played.books.ledger.rounds < rounds - 20) {
    played.play(19);
    const checkpoint = played.checkpoint();
    const start = { round: checkpoint.round + 1, checkpoint };
    expect(new SoloGame(scenario, planned, { start }).checkpoint()).toEqual({ ...checkpoint, round: 0 });
  }
});
