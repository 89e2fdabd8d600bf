import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { ExponentialWeights } from '../../../../agents/learners/support/exponential-weights.js';
import { Leader } from '../../../../agents/learners/support/leader.js';
import { run } from '../../../../src/index.js';
import { dot } from '../../../../src/market/weights.js';
import { beta, randomStream } from '../../../../src/support/random.js';
import { resolveScenario } from '../../../../src/scenario/resolve.js';
import { PlannedMarket } from '../../../../src/games/planned-market.js';
import { estimate } from '../../../../src/support/statistics.js';
import { eventsOf, LEARNERS, market, quiet, table } from '../../../support/index.js';
import { amountsOf, between, pricesOf, purchaseByDefinition } from '../../../support/markets.js';

/** A run's rounds, and its candidates with each type's purchase worked out from the definition. */
async function played(source, options) {
  const { market, prices } = new PlannedMarket((await resolveScenario(source, options)).spec);
  const describe = (steps) => {
    const list = pricesOf(steps, market.size);
    const purchases = market.types.map(({ value }) =>
      purchaseByDefinition(amountsOf(market.size).map(value), list, 1e-12),
    );
    return {
      steps,
      r: purchases.map(({ payment }) => payment),
      S: purchases.map(({ amount }) => amount > 0),
    };
  };
  const events = await eventsOf(run(source, { ...quiet, ...options }));
  const posts = events.filter(({ kind }) => kind === 'post');
  const types = events
    .filter(({ kind }) => kind === 'arrival')
    .map(({ type }) => market.types.findIndex(({ name }) => name === type));
  const P = prices.candidates.map(({ steps }) => describe(steps));
  return {
    P,
    m: market.types.length,
    rounds: posts.map(({ steps }, t) => ({ p: describe(steps), i: types[t] })),
  };
}

const T = 3000;
const settings = [
  ['the frontier', 'digits', { weights: [9, 1, 1, 1], set: { 'market.size': 200 } }],
  ['the trap', 'ftpl-trap', {}],
  ['a whole grid', 'ftpl-trap', { prices: 'monotone', epsilon: 0.05 }],
  [
    'a whole grid with steps',
    { market: { types: [table('a', [1, 0.4], [2, 0.45]), table('b', [1, 0.5], [2, 1])] }, seed: 2 },
    { prices: 'monotone', epsilon: 0.15, weights: [1, 9] },
  ],
];

describe.each(settings)('on %s', (_, source, options) => {
  test('ucb follows Algorithm 3 round by round', async () => {
    const { P, m, rounds } = await played(source, { ...options, learner: 'ucb', rounds: T });
    const Ti = Array(m).fill(0);
    const seen = Array(m).fill(0);
    rounds.forEach(({ p, i }, t) => {
      if (t === 0) expect(p.steps.map(({ price }) => price)).toEqual([0]);
      else {
        const q = Ti.map((count, k) => seen[k] / count + Math.sqrt(Math.log(T) / count));
        expect(dot(q, p.r)).toBe(Math.max(...P.map(({ r }) => dot(q, r))));
      }
      p.S.forEach((buys, k) => (Ti[k] += Number(buys)));
      if (p.S[i]) seen[i]++;
    });
    expect(new Set(rounds.map(({ p }) => JSON.stringify(p.steps))).size).toBeGreaterThan(2);
  });

  const highest = (P, q) => Math.max(...P.map(({ r }) => dot(q, r)));

  test('greedy posts the best curve for seen / couldBuy', async () => {
    const { P, m, rounds } = await played(source, { ...options, learner: 'greedy', rounds: 300 });
    const couldBuy = Array(m).fill(0);
    const seen = Array(m).fill(0);
    rounds.forEach(({ p, i }, t) => {
      const q = couldBuy.map((count, k) => seen[k] / count);
      if (t > 0) expect(dot(q, p.r)).toBe(highest(P, q));
      p.S.forEach((buys, k) => (couldBuy[k] += Number(buys)));
      if (p.S[i]) seen[i]++;
    });
  });

  test.each([
    ['thompson', 1],
    ['tracking', 1 - 1 / T ** (2 / 3)],
    [{ kind: 'tracking', window: 25 }, 1 - 1 / 25],
  ])('%j posts the best curve for its Beta draws', async (learner, retention) => {
    const { P, m, rounds } = await played(source, { ...options, learner, rounds: T, seed: 3 });
    const random = randomStream(3, 'learner').next;
    let couldBuy = Array(m).fill(0);
    let seen = Array(m).fill(0);
    for (const { p, i } of rounds) {
      const q = seen.map((count, k) => beta(random, count + 1, couldBuy[k] - count + m - 1));
      expect(dot(q, p.r)).toBe(highest(P, q));
      couldBuy = couldBuy.map((count, k) => count * retention + Number(p.S[k]));
      seen = seen.map((count, k) => count * retention + Number(k === i && p.S[i]));
    }
  });

  test('ftpl follows Algorithm 4 round by round, with a perturbation for every curve', async () => {
    const { P, m, rounds } = await played(source, { ...options, learner: 'ftpl', rounds: T, seed: 3 });
    const theta = Math.sqrt((1 + Math.log(P.length)) / (m * m * T));
    const random = randomStream(3, 'learner').next;
    const scores = P.map(() => -Math.log(1 - random()) / theta);
    for (const { p, i } of rounds) {
      expect(p.steps).toEqual(P[scores.indexOf(Math.max(...scores))].steps);
      P.forEach(
        ({ r }, k) => (scores[k] += p.S[i] ? r[i] : r.reduce((sum, paid, j) => sum + (p.S[j] ? 0 : paid), 0)),
      );
    }
  });
});

test('greedy keeps its estimate of a type while it turns her away', async () => {
  // After "low, high" it prices low out, and her share stays 1/2. High comes once more, so after t rounds
  // her share is 2 / t, and 0.3 (1/2 + 2 / t) overtakes 2 / t from t = 10 on.
  const twoTypes = { types: [table('low', [1, 0.3]), table('high', [1, 1])] };
  const buyers = () => ['low', 'high', 'high', ...Array(13).fill('low')];
  const { rounds } = await played({ market: twoTypes, buyers, rounds: 16 }, { learner: 'greedy' });
  const prices = rounds.map(({ p }) => p.steps[0].price);
  expect(prices).toEqual([0, 0.3, ...Array(8).fill(1), ...Array(6).fill(0.3)]);
});

test('hedge follows its formulas round by round', async () => {
  const { P, rounds } = await played('ftpl-trap', { learner: 'hedge', rounds: 20_000 });
  const eta = Math.sqrt(Math.log(3) / ((Math.E - 1) * 20_000));
  const random = randomStream(1, 'learner').next;
  const credit = [0, 0, 0];
  for (const { p, i } of rounds) {
    const weights = credit.map((total) => Math.exp(eta * total));
    const pi = weights.map((weight) => weight / weights.reduce((a, b) => a + b));
    let point = (random() - eta) / (1 - eta);
    expect(p.steps).toEqual(
      (point < 0 ? P.find(({ S }) => S.every(Boolean)) : P.find((_, k) => (point -= pi[k]) < 0)).steps,
    );
    const chance =
      eta +
      (1 - eta) *
        dot(
          pi,
          P.map(({ S }) => Number(S[i])),
        );
    if (p.S[i]) P.forEach(({ r }, k) => (credit[k] += r[i] / chance));
  }
});

test('ucb1 tries each arm, then always takes the highest index', async () => {
  const { P, rounds } = await played('ftpl-trap', {
    learner: 'ucb1',
    rounds: T,
    prices: 'monotone',
    epsilon: 0.2,
  });
  const pulls = P.map(() => 0);
  const earned = P.map(() => 0);
  rounds.forEach(({ p, i }, t) => {
    const indices = P.map((_, k) =>
      pulls[k] ? earned[k] / pulls[k] + Math.sqrt((2 * Math.log(t)) / pulls[k]) : Infinity,
    );
    const arm = indices.indexOf(Math.max(...indices));
    expect(p.steps).toEqual(P[arm].steps);
    pulls[arm]++;
    earned[arm] += p.r[i];
  });
});

test('exp3 draws from the mixture that its formulas give', async () => {
  const { P, rounds } = await played('ftpl-trap', { learner: 'exp3', rounds: T });
  const eta = Math.sqrt((3 * Math.log(3)) / ((Math.E - 1) * T));
  const random = randomStream(1, 'learner').next;
  const weights = [1, 1, 1];
  for (const { p, i } of rounds) {
    const u = random();
    const total = weights.reduce((a, b) => a + b);
    let point = (total * (u - eta)) / (1 - eta);
    const arm = u < eta ? Math.floor((3 * u) / eta) : weights.findIndex((weight) => (point -= weight) < 0);
    expect(p.steps).toEqual(P[arm].steps);
    weights[arm] *= Math.exp((eta * p.r[i]) / (3 * (eta / 3 + ((1 - eta) * weights[arm]) / total)));
  }
});

test('Leader finds the highest score however the weights move', () => {
  const vector = fc.array(between(0, 20), { minLength: 3, maxLength: 3 });
  fc.assert(
    fc.property(
      fc.array(vector, { minLength: 1, maxLength: 40, size: 'max' }),
      between(0, 1e6),
      (rows, seed) => {
        const candidates = rows.map((row) => ({ payments: row.map((value) => value / 20) }));
        const leader = new Leader(candidates);
        const random = randomStream(seed, 'walk').next;
        const weights = Float64Array.of(1, 1, 1);
        const isExact = amountsOf(300).every(() => {
          weights[Math.floor(3 * random())] *= 1 + (random() - 0.5) * 10 ** (-3 * random());
          return (
            dot(weights, leader.best(weights).payments) ===
            Math.max(...candidates.map(({ payments }) => dot(weights, payments)))
          );
        });
        expect(isExact).toBe(true);
      },
    ),
  );
});

test('a candidate whose weight has underflowed can come back', () => {
  const candidates = [
    [1, 0],
    [0, 1],
  ].map((payments) => ({ payments, buys: payments.map(Boolean) }));
  const weights = new ExponentialWeights({ candidates, grow: () => false });
  for (const type of [0, 1]) for (let k = 0; k < 4000; k++) weights.credit(type, 0.25);
  expect(weights.chanceOfSale(1)).toBeCloseTo(0.5, 12);
});

test('Beta draws have the right mean and variance', () => {
  const random = randomStream(1, 'beta').next;
  for (const [a, b] of [
    [1, 2],
    [0.5, 0.5],
    [30, 70],
  ]) {
    const draws = amountsOf(40_000).map(() => beta(random, a, b));
    const mean = a / (a + b);
    expect(estimate(draws).mean).toBeCloseTo(mean, 2);
    expect(
      estimate(draws.map((draw) => (draw - mean) ** 2)).mean / ((mean * (1 - mean)) / (a + b + 1)),
    ).toBeCloseTo(1, 1);
  }
});

describe('nothing leaks', () => {
  const posts = (events) => events.filter(({ kind }) => kind === 'post');

  test.each([...LEARNERS.slice(0, -1), { kind: 'fixed', steps: [{ upTo: 1, price: 0.9 }] }])(
    'swapping the types of buyers who walk away changes nothing for %j',
    async (learner) => {
      const { spec } = await resolveScenario('ftpl-trap');
      const play = (names) =>
        eventsOf(run({ market: spec.market, buyers: () => names, learner, rounds: 2000, seed: 1 }, quiet));
      const names = amountsOf(2000).map((k) => ['high', 'high', 'middle', 'high', 'low'][k % 5]);
      const events = await play(names);
      // At a price above 0.42 neither of the low types buys.
      const isShut = posts(events).map(({ steps }) => steps[0].price > 0.42);
      const swapped = names.map((name, t) =>
        isShut[t] ? ({ middle: 'low', low: 'middle' }[name] ?? name) : name,
      );
      expect(swapped).not.toEqual(names);
      const heard = (all) => all.filter(({ kind }) => ['post', 'sale', 'no-sale'].includes(kind));
      expect(heard(await play(swapped))).toEqual(heard(events));
    },
  );

  test('a learner is told the same whatever the mix, and nothing but the round when a buyer walks away', async () => {
    const told = [];
    const walkAways = new Set();
    const create = (context) => {
      told.push(JSON.stringify(context));
      return {
        post: () => [{ upTo: 10, price: 0.9 }],
        observe: (heard) => heard.kind === 'no-sale' && walkAways.add(Object.keys(heard).join()),
      };
    };
    for (const weights of [
      [1, 1, 1],
      [9, 0, 1],
    ])
      await run({ market, learner: { name: 'spy', create }, rounds: 50 }, { ...quiet, weights }).summary;
    expect(told[0]).toBe(told[1]);
    expect([...walkAways]).toEqual(['kind,round']);
  });
});

test('flat posts single prices, and settles on the best', async () => {
  // At equal weights 0.55 sells to two types of three, which beats 0.25 and 0.95.
  const { lastSteps } = await run({ market, learner: 'flat', seed: 1 }, quiet).summary;
  expect(lastSteps).toEqual([{ upTo: 10, price: 0.55 }]);
});

test.each(LEARNERS.slice(0, -1))('%s runs on one type, one point and one round', async (learner) => {
  const tiny = { types: [{ name: 'only', valuation: { kind: 'table', points: [[1, 0.5]] } }] };
  for (const rounds of [1, 50]) {
    const { revenue } = await run({ market: tiny, learner, rounds }, quiet).summary;
    expect(revenue).toBe(0.5 * (['ucb', 'greedy', 'flat'].includes(learner) ? rounds - 1 : rounds));
  }
});
