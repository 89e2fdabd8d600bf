import { groupBy, map, mergeMap, scan } from 'rxjs';
import { describe, expect, test } from 'vitest';
import { personNames } from '../../../../agents/buyers/identities.js';
import { run } from '../../../../src/index.js';
import { ENGINES, LEARNERS, market, quiet, table } from '../../../support/index.js';
import { amountsOf } from '../../../support/markets.js';
import { playedRounds, scripted } from '../../../support/rivals.js';

const distinct = (rounds, ...keys) =>
  new Set(rounds.map(({ arrival }) => keys.map((key) => arrival[key]).join())).size;

describe('a population', () => {
  const buyers = { kind: 'population', size: 50, weights: [1, 1, 1] };

  test.each(ENGINES)('on %s has so many people, each with one name and one type', async (engine) => {
    const { rounds } = await playedRounds({ market, buyers, rounds: 2000, seed: 1 }, { engine });
    expect([['id'], ['buyer'], ['id', 'buyer', 'type']].map((keys) => distinct(rounds, ...keys))).toEqual([
      50, 50, 50,
    ]);
    const people = (name) =>
      distinct(
        rounds.filter(({ arrival }) => arrival.type === name),
        'id',
      );
    expect(['low', 'mid', 'high'].map(people)).toEqual([17, 17, 16]);
    expect(
      rounds.every(({ sale, arrival }) => !sale || (sale.id === arrival.id && sale.buyer === arrival.buyer)),
    ).toBe(true);
  });

  test('is measured as stochastic buyers are, at the mix of its people', async () => {
    const [own, drawn] = await Promise.all(
      [buyers, { kind: 'stochastic', weights: [17, 17, 16] }].map(
        (each) => run({ market, buyers: each, rounds: 99, seed: 1 }, quiet).summary,
      ),
    );
    expect(own).toMatchObject({
      learner: 'ucb',
      benchmark: expect.closeTo(drawn.benchmark, 9),
      expectedRegret: expect.any(Number),
    });
  });
});

test('no two of many people have one name', () => {
  const nameOf = personNames(1);
  const ids = [...amountsOf(50_000), ...amountsOf(300).flatMap((k) => [`${k}`, -k, `customer ${k}`])];
  expect(new Set(ids.map(nameOf)).size).toBe(ids.length);
  expect(new Set(amountsOf(50).map((id) => nameOf(id).split(' ').at(-1))).size).toBeGreaterThan(40);
});

test("an author's arrivals may give ids, and her behaviour can keep a memory for each", async () => {
  const heard = [];
  const behaviour = {
    name: 'second visit',
    create: () => (visits) =>
      visits.pipe(
        groupBy(({ id }) => id),
        mergeMap((own) => own.pipe(scan(({ count }, visit) => ({ count: count + 1, visit }), { count: 0 }))),
        map(({ count, visit }) => (count === 2 ? visit.choice : undefined)),
      ),
  };
  const people = ['ann', 7, 'ann', 'ann', 7].map((id) => ({ type: 'high', id }));
  const scenario = {
    market,
    behaviour,
    learner: scripted([[{ upTo: 10, price: 0.5 }]], heard),
    rounds: 5,
    seed: 1,
  };
  for (const buyers of [() => people, { name: 'a', create: () => map(({ round }) => people[round - 1]) }]) {
    await run({ ...scenario, buyers }, quiet).summary;
    expect(heard.splice(0).map((feedback) => feedback.id)).toEqual([
      undefined,
      undefined,
      'ann',
      undefined,
      7,
    ]);
  }
});

test.each([[undefined], [1.5], [''], ['x'.repeat(201)], [{}]])('the id %j is refused', (id) =>
  expect(run({ market, buyers: () => [{ type: 'low', id }], rounds: 1 }, quiet).summary).rejects.toThrow(
    /round 1: the buyers generator gave buyer 1 the id .*whole number/,
  ),
);

describe('a buyer who gives another type', () => {
  const posing = (as) => ({ name: 'posing', create: () => map(({ choice }) => choice && { ...choice, as }) });
  const scenario = {
    market,
    behaviour: posing('low'),
    buyers: { kind: 'cycle', pattern: ['high', 'low'] },
    rounds: 2,
    seed: 1,
  };

  test('is heard as that type, and booked as her own', async () => {
    const heard = [];
    const { rounds, summary } = await playedRounds({
      ...scenario,
      learner: scripted([[{ upTo: 10, price: 0.1 }]], heard),
    });
    expect(heard).toStrictEqual(
      [1, 2].map((round) => ({ kind: 'sale', round, type: 'low', typeIndex: 0, amount: 10, payment: 0.1 })),
    );
    expect(rounds.map(({ sale }) => [sale.type, sale.as])).toEqual([
      ['high', 'low'],
      ['low', undefined],
    ]);
    expect(summary.types.map(({ sales }) => sales)).toEqual([1, 0, 1]);
  });

  test('must give a known one', () =>
    expect(run({ ...scenario, behaviour: posing('lo'), learner: 'ucb' }, quiet).summary).rejects.toThrow(
      'as: "lo", which is unknown. Did you mean "low"?',
    ));

  test.each([...LEARNERS, 'explore', 'reply'])('does not break %j', async (learner) => {
    const buyers = { kind: 'stochastic' };
    const { complete, revenue } = await run({ ...scenario, learner, buyers, rounds: 1500 }, quiet).summary;
    expect([complete, revenue > 0]).toEqual([true, true]);
  });
});

describe('a patient buyer', () => {
  const prices = [0.8, 0.5, 0.8, 0.8, 0.8, 0.53];
  async function buys(ids, options) {
    const scenario = {
      market: { types: [table('only', [1, 1])] },
      learner: scripted(prices.map((price) => [{ upTo: 1, price }])),
      buyers: () => ids.map((id) => (id === undefined ? 'only' : { type: 'only', id })),
      behaviour: { kind: 'patient', ...options },
      rounds: ids.length,
    };
    return (await playedRounds(scenario)).rounds.map(({ sale }) => Number(sale !== undefined)).join('');
  }

  test('waits after a sale for a deal about as good, and others do not', async () => {
    expect(await buys([1, 1, 1, 2, 1, 1], { memory: 1 })).toBe('110101');
    expect(await buys([1, 1, 1, 2, 1, 1], { memory: 1, tolerance: 0.05 })).toBe('110100');
  });

  // She remembers 0.5 as 0.25 and then as 0.125, and the usual deal is 0.2.
  test('forgets, and without an id shares the memory of her type', async () =>
    expect(await buys([undefined, undefined, undefined, undefined], { memory: 0.5 })).toBe('1101'));
});
