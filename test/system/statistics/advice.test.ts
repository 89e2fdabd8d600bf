import { expect, test } from 'vitest';
import { inventSeller, TIERS } from '../../../bench/sellers.js';
import { advise, resume, run, sweep } from '../../../src/index.js';
import { file, folder, quiet } from '../../support/index.js';

const mean = (values) => values.reduce((a, b) => a + b) / values.length;
const sellers = (seeds) =>
  Promise.all(
    [0.1, 0.4].flatMap((spread) =>
      seeds.map(async (seed) => ({ spread, seed, ...(await inventSeller('digits', { spread }, seed)) })),
    ),
  );

test('advice from 300 quotes beats the guessed list, and its ranges mostly hold the truth', async () => {
  const cases = [];
  for (const { guesses, guessed, earned, best, saveHistory } of await sellers([1, 2, 3, 4, 5, 6])) {
    const sales = saveHistory(file('quotes.csv'), 300);
    const { priceList, revenue } = await advise({ market: guesses }, { sales, tiers: TIERS, effort: 0.2 });
    const real = earned(priceList);
    cases.push({
      share: real / best,
      gain: (real - earned(guessed)) / best,
      isHeld: revenue.low <= real && real <= revenue.high,
    });
  }
  expect(mean(cases.map(({ share }) => share))).toBeGreaterThan(0.88);
  expect(mean(cases.map(({ gain }) => gain))).toBeGreaterThan(0.1);
  expect(cases.filter(({ isHeld }) => isHeld).length).toBeGreaterThanOrEqual(9);
});

const scenarioOf = ({ truth, guesses, spread, seed }) => ({
  market: truth,
  beliefs: guesses,
  behaviour: { kind: 'varied', spread },
  tiers: TIERS,
  effort: 0.05,
  seed,
});

test('bayes earns nearly all of the best over 10,000 rounds', async () => {
  const shares = [];
  for (const seller of await sellers([1, 2])) {
    const { benchmark, expectedRegret, scale } = await run(scenarioOf(seller), { ...quiet, rounds: 10_000 })
      .summary;
    shares.push(((benchmark - expectedRegret) * scale) / 10_000 / seller.best);
  }
  expect(mean(shares)).toBeGreaterThan(0.97);
});

test('bayes goes on from a checkpoint as if she had never stopped', async () => {
  const scenario = { ...scenarioOf((await sellers([1]))[1]), rounds: 150 };
  const log = file('run.jsonl');
  const stop = new AbortController();
  const cut = run(scenario, { log, signal: stop.signal });
  cut.events.subscribe(({ round }) => round === 61 && stop.abort());
  expect((await cut.summary).rounds).toBe(61);
  expect(await resume(log).summary).toEqual({ ...(await run(scenario, quiet).summary), log });
});

test('the saved scenario sweeps as it is, and each spread has its own benchmark', async () => {
  const [{ guesses, saveHistory }] = await sellers([1]);
  const out = file('fitted.yaml');
  await advise({ market: guesses }, { sales: saveHistory(file('quotes.csv'), 300), out, effort: 0.1 });
  const options = {
    learners: ['fixed', 'oracle'],
    rounds: [200],
    seeds: 2,
    effort: 0.02,
    workers: 1,
    out: folder(),
  };
  const { groups } = await sweep(out, { ...options, set: { 'behaviour.spread': [0.2, 0.9] } });
  const regrets = (name) =>
    groups.filter(({ learner }) => learner === name).map(({ expectedRegret }) => expectedRegret.mean);
  expect(regrets('oracle')).toEqual([0, 0]);
  expect(regrets('fixed').map(Math.sign)).toEqual([1, 1]);
});
