import { filter, lastValueFrom, map, take, tap, toArray } from 'rxjs';
import { expect, test } from 'vitest';
import { plan, run } from '../../../src/index.js';
import { createMarket } from '../../../src/market/market.js';
import { flatOffer, Offer } from '../../../src/market/offer.js';
import { Ledger } from '../../../src/simulation/ledger.js';
import { eventsOf, market, quiet } from '../../support/index.js';

const scenario = { market, rounds: 5000, seed: 1 };
const created = createMarket({ size: 10, types: market.types.map((type) => ({ ...type, budget: 1 })) });
const total = (values) => values.reduce((a, b) => a + b, 0);

test('stochastic regret is eq. 3, and expected regret sums what each curve falls short by', async () => {
  const weights = [0.5, 0.3, 0.2];
  const started = run(scenario, { ...quiet, weights, learner: 'hedge' });
  const events = await eventsOf(started);
  const summary = await started.summary;
  const best = await plan(scenario, { weights });
  const paid = events.flatMap(({ payment }) => payment ?? []);
  const shortfalls = events.flatMap(({ steps }) =>
    steps ? best.revenue - new Offer(created, steps).revenue(weights) : [],
  );
  expect(summary.sales).toBe(paid.length);
  expect(summary.regret).toBeCloseTo(5000 * best.revenue - total(paid), 8);
  expect(summary.expectedRegret).toBeCloseTo(total(shortfalls), 8);
  expect({ kind: 'end', ...summary }).toMatchObject(events.at(-1));
});

test('adversarial regret is eq. 4', async () => {
  const summary = await run(
    { ...scenario, buyers: { kind: 'cycle', pattern: ['low', 'low', 'low', 'high'] } },
    quiet,
  ).summary;
  expect(summary.benchmark).toBeCloseTo(5000 * (await plan(scenario, { weights: [3, 0, 1] })).revenue, 8);
  expect(summary).toMatchObject({ learner: 'hedge', regret: summary.benchmark - summary.revenue });
  expect(summary).not.toHaveProperty('expectedRegret');
});

test('ten million payments add up without drift', () => {
  const ledger = new Ledger(3);
  const offer = flatOffer(created, 0.1);
  for (let round = 1; round <= 1e7; round++) ledger.record({ round, offer, type: 0, step: offer.steps[0] });
  expect(ledger.revenue).toBe(1e6);
});

test('unsubscribing stops the run at the end of that round', async () => {
  const started = run(scenario, quiet);
  const rounds = started.events.pipe(
    filter(({ kind }) => kind === 'post'),
    map(({ round }) => round),
    take(3),
    toArray(),
  );
  expect(await lastValueFrom(rounds)).toEqual([1, 2, 3]);
  expect(await started.summary).toMatchObject({ rounds: 3, complete: false });
});

test('one subscriber leaving does not stop the others', async () => {
  const started = run(scenario, quiet);
  started.events.pipe(take(1)).subscribe();
  expect(await eventsOf(started)).toHaveLength(3 * 5000 + 2);
});

test('a signal stops the run, also before it begins', async () => {
  const controller = new AbortController();
  const started = run(scenario, { ...quiet, signal: controller.signal });
  started.events.subscribe(({ round }) => round === 7 && controller.abort());
  expect(await started.summary).toMatchObject({ rounds: 7, complete: false });
  expect(await run('flip', { ...quiet, signal: controller.signal }).summary).toMatchObject({
    rounds: 0,
    regret: 0,
  });
});

const explode = ({ round }) => {
  if (round === 5) throw new Error('oops');
};

test.each([
  ['a subscriber', (events) => events.subscribe(explode)],
  ['an observer', (events) => events.subscribe({ next: explode })],
  [
    'a subscriber after a pipe',
    (events) =>
      events
        .pipe(filter(Boolean))
        .pipe(map((event) => event))
        .subscribe(explode),
  ],
  ['an operator', (events) => events.pipe(tap(explode)).subscribe()],
])('a throw in %s fails the run with its round', async (_, subscribe) => {
  const started = run(scenario, quiet);
  subscribe(started.events);
  await expect(started.summary).rejects.toMatchObject({
    name: 'RunError',
    round: 5,
    message: 'round 5: oops',
  });
});

test.each([
  ['complete', (events) => events.subscribe({ complete: () => explode({ round: 5 }) })],
  ['a subscriber after toArray', (events) => events.pipe(toArray()).subscribe(() => explode({ round: 5 }))],
  [
    'an operator after toArray',
    (events) =>
      events
        .pipe(
          toArray(),
          tap(() => explode({ round: 5 })),
        )
        .subscribe(),
  ],
])('a throw in %s fails the run too', async (_, subscribe) => {
  const started = run(scenario, { ...quiet, rounds: 9 });
  subscribe(started.events);
  await expect(started.summary).rejects.toMatchObject({ name: 'RunError', message: 'round 9: oops' });
});

test('a failure reaches the subscribers too', () =>
  expect(eventsOf(run({ market: {} }, quiet))).rejects.toThrow('market'));

test('a slow reader holds the run back', async () => {
  let seen = 0;
  let isWaiting = false;
  const pace = async () => {
    isWaiting = true;
    await new Promise((resolve) => setTimeout(resolve, 1));
    isWaiting = false;
  };
  const started = run(scenario, { ...quiet, pace });
  started.events.subscribe(() => (seen += Number(!isWaiting)));
  await started.summary;
  expect(seen).toBe(3 * 5000 + 2);
});

test('a benchmark that the planner could not prove is marked so, in a run and in a plan', async () => {
  const rushed = await plan('three-tiers', { effort: 1e-9 });
  const summary = await run('three-tiers', { ...quiet, effort: 1e-9, rounds: 10 }).summary;
  const { revenue: optimum } = await plan('three-tiers');
  expect([rushed.proven, summary.proven]).toEqual([false, false]);
  expect(rushed.upperBound).toBeGreaterThan(optimum);
  expect(summary.benchmarkUpperBound).toBeGreaterThan(10 * optimum);
});
