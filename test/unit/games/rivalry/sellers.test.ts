import { map } from 'rxjs';
import { describe, expect, test } from 'vitest';
import { environment, plan, run, stress } from '../../../../src/index.js';
import { cli } from '../../../support/cli.js';
import { ENGINES, LEARNERS, market, quiet, table } from '../../../support/index.js';
import { fixedAt, playedRounds, scripted } from '../../../support/rivals.js';

const against = (...rivals) => ({ market, rivals, rounds: 300, seed: 1 });
const small = { name: 'small', size: 3, learner: fixedAt([3, 0.1]) };

test.each(ENGINES)(
  'on %s a seller hears her own sales and the public prices, and nothing else',
  async (engine) => {
    const heard = { ours: [], r: [] };
    const scenario = {
      ...against({
        name: 'r',
        learner: scripted([[{ upTo: 10, price: 0.5 }], [{ upTo: 10, price: 0.3 }]], heard.r),
      }),
      learner: scripted([[{ upTo: 10, price: 0.4 }]], heard.ours),
      buyers: { kind: 'population', size: 9 },
    };
    const { rounds } = await playedRounds(scenario, { engine });
    for (const name of ['ours', 'r']) {
      const expected = rounds.map(({ posts, sale }, k) => {
        const rivals = posts
          .filter(({ seller }) => seller !== name)
          .map(({ seller, steps }) => ({ name: seller, steps }));
        if (sale?.seller !== name) return { kind: 'no-sale', round: k + 1, rivals };
        const { type, amount, payment, id } = sale;
        return {
          kind: 'sale',
          round: k + 1,
          type,
          typeIndex: ['low', 'mid', 'high'].indexOf(type),
          amount,
          payment,
          id,
          rivals,
        };
      });
      expect(heard[name]).toStrictEqual(expected);
    }
    expect(new Set(rounds.map(({ sale }) => sale?.seller))).toEqual(new Set(['ours', 'r', undefined]));
    expect(() => heard.ours[0].rivals.pop()).toThrow(TypeError);
  },
);

test('each seller has her own data, beliefs, terms, random stream and machine', async () => {
  const told = [];
  const learner = {
    name: 'spy',
    create(context) {
      const { market: own, seat, rivals, candidates } = context;
      const steps = Math.max(...candidates.map((each) => each.steps.length));
      told[seat] = { size: own.size, rivals, steps, value: own.types[2].value(2), draw: context.random() };
      return { post: () => candidates[0], observe() {} };
    },
  };
  const actors = new Set();
  const inspect = ({ actorRef }) => actors.add(actorRef.id);
  const rivals = [
    { name: 'a', learner, size: 4, tiers: 1, beliefs: { error: 0.1 } },
    { name: 'b', learner, beliefs: { error: 0.1 } },
  ];
  await run({ ...against(...rivals), learner, rounds: 2 }, { log: false, inspect }).summary;
  expect(told).toMatchObject([
    { size: 10, rivals: ['a', 'b'], value: 0.5 },
    { size: 4, rivals: ['ours', 'b'], steps: 1 },
    { size: 10, rivals: ['ours', 'a'] },
  ]);
  expect(told[0].steps).toBeGreaterThan(1);
  for (const key of ['value', 'draw']) expect(new Set(told.map((each) => each[key])).size).toBe(3);
  expect([...actors]).toEqual(['ours', 'a', 'b']);
});

test.each([...LEARNERS, 'explore', 'full-information', 'reply', 'match', 'q-learning'])(
  '%j can be a rival, with the same events on every engine',
  async (learner) => {
    const scenario = {
      ...against({ name: 'r', learner }, small),
      learner: 'hedge',
      behaviour: { kind: 'noisy', spread: 0.1 },
      rounds: 120,
      effort: 0.01,
    };
    const [first, ...others] = await Promise.all(ENGINES.map((engine) => playedRounds(scenario, { engine })));
    for (const other of others) expect([other.events, other.summary]).toEqual([first.events, first.summary]);
    expect(first.summary.sellers.map(({ name }) => name)).toEqual(['ours', 'r', 'small']);
  },
);

test('a learner that assumes she is alone is said to, and one for rivals is not', async () => {
  async function notesOf(learner, rival) {
    const notes = [];
    await run(
      { ...against({ name: 'r', learner: rival }), learner, rounds: 1 },
      { ...quiet, onNote: (note) => notes.push(note) },
    ).summary;
    return notes.map((note) => note.split(':')[0]);
  }
  expect(await notesOf('ucb', 'hedge')).toEqual([
    'ucb assumes that there are no rivals',
    'hedge assumes that there are no rivals',
  ]);
  expect(await notesOf(undefined, fixedAt([10, 0.5]))).toEqual([]);
});

test('a learner for rivals says that she leaves a grid', async () => {
  const notes = [];
  await run(against(small), {
    ...quiet,
    prices: 'monotone',
    epsilon: 0.4,
    rounds: 1,
    onNote: (note) => notes.push(note),
  }).summary;
  expect(notes).toEqual([expect.stringContaining('reply does not keep to the monotone grid')]);
});

test("a lone seller's summary and events have no word of rivals, also when the list is empty", async () => {
  const { summary, events } = await playedRounds({ ...against(), rounds: 5 });
  expect(JSON.stringify([summary, events])).not.toMatch(
    /"(sellers?|rivals|buyerSurplus|monopolyShare|id|as)"/,
  );
  expect(summary.learner).toBe('ucb');
});

test("prices and beliefs in money are a rival's too", async () => {
  const types = [{ ...table('a', [10, 1]), budget: 100 }];
  const rivals = [
    { name: 'listed', learner: 'fixed(priceList=[{upTo: 10, price: 60}])' },
    { name: 'hopeful', learner: 'greedy', beliefs: { types: [{ ...types[0], budget: 400 }] } },
  ];
  const { scale, sellers } = await run({ market: { currency: 'USD', types }, rivals, rounds: 5 }, quiet)
    .summary;
  expect(sellers.map(({ lastSteps }) => scale * lastSteps[0].price)).toEqual([
    expect.closeTo(59.94, 6),
    60,
    400,
  ]);
});

test("--set reaches a rival's plug-in, and a fault names her", async () => {
  const learner = {
    name: 'mine',
    params: { price: 0.5 },
    create: ({ params }) => ({ post: () => [{ upTo: 10, price: params.price }], observe() {} }),
  };
  const withPrice = (price) =>
    run(against({ name: 'r', learner }), { ...quiet, set: { 'rivals.0.learner.price': price } }).summary;
  expect((await withPrice(0.25)).sellers[1].lastSteps).toEqual([{ upTo: 10, price: 0.25 }]);
  await expect(withPrice(2)).rejects.toThrow(
    'round 1: rival "r", learner "mine", in post(): step 1: price must be',
  );
});

describe('a behaviour among rivals', () => {
  const scenario = {
    ...against({ name: 'dear', learner: fixedAt([10, 0.6]) }, small),
    learner: fixedAt([10, 0.2]),
    rounds: 20,
  };
  const salesOf = async (answer) =>
    (
      await run({ ...scenario, behaviour: { name: 'b', create: () => map(answer) } }, quiet).summary
    ).sellers.map(({ sales }) => sales);

  test('sees every offer, and the cheapest way to each amount', async () => {
    const visits = [];
    await salesOf((visit) => void visits.push(visit));
    expect(visits[0].offers.map(({ name }) => name)).toEqual(['ours', 'dear', 'small']);
    expect(visits[0].steps).toEqual([
      { upTo: 3, price: 0.1 },
      { upTo: 10, price: 0.2 },
    ]);
  });

  test.each([
    [({ offers }) => offers[1].steps[0], [0, 20, 0]],
    [({ offers }) => ({ ...offers[1].steps[0] }), [0, 20, 0]],
    [({ steps }) => ({ ...steps[0] }), [0, 0, 20]],
    [({ steps }) => ({ ...steps[1], seller: 'ours' }), [20, 0, 0]],
  ])('may buy from any seller: %#', async (answer, sales) => expect(await salesOf(answer)).toEqual(sales));

  test.each([
    [({ steps }) => ({ ...steps[1], seller: 'dear' }), 'seller: "dear" }, which was not posted'],
    [({ steps }) => ({ ...steps[1], seller: 'deer' }), 'Did you mean "dear"?'],
    [() => ({ upTo: 10, price: 0 }), 'was not posted'],
  ])('cannot name its own price: %#', (answer, message) => expect(salesOf(answer)).rejects.toThrow(message));
});

test('a caller who sells is told of her rivals, and hears their curves', async () => {
  const { context, step, close } = await environment(against(small), { log: false });
  expect(context.rivals).toEqual(['small']);
  expect(step([{ upTo: 10, price: 1 }])).toEqual({
    kind: 'no-sale',
    round: 1,
    rivals: [{ name: 'small', steps: small.learner.steps }],
  });
  expect(close().sellers.map(({ learner, sales }) => [learner, sales])).toEqual([
    ['external', 0],
    ['fixed', 1],
  ]);
  const served = await cli(['serve', 'trap', '--no-log', '--set', 'rivals=[{name: r}]'], undefined, {
    input: '{"candidate": 0}\n',
  });
  const lines = served.stdout
    .trim()
    .split('\n')
    .map((line) => JSON.parse(line));
  expect(lines).toMatchObject([
    { rivals: ['r'] },
    { rivals: [{ name: 'r' }] },
    { kind: 'end', sellers: [{}, {}] },
  ]);
});

test.each([
  [{ learner: 'oracle' }, 'learner: oracle must know what will happen'],
  [{ rivals: [{ name: 'r', learner: 'oracle' }] }, 'rivals[0].learner: oracle must know'],
  [{ rivals: [{ name: 'ours' }] }, 'rivals[0].name: "ours" is the name of the scenario\'s own seller'],
  [{ rivals: [small, small] }, 'rivals[1].name: duplicate'],
  [{ rivals: [{ name: 'r', size: 11 }] }, 'rivals[0].size: the market has 10 data points'],
  [{ rivals: [{ ...small, size: 4 }] }, 'rivals[0].learner.steps: the last step must have upTo 4'],
  [
    { rivals: [{ name: 'r', learner: 'reply', beliefs: 'none' }] },
    'rivals[0].learner: reply needs valuations',
  ],
  [{ rivals: [{ name: 'r', tiers: 2 }], prices: 'monotone' }, 'rivals[0].tiers: it does not apply'],
  [{ rivals: [...'abcdefgh'].map((name) => ({ name })) }, 'rivals: too long: the limit is 7'],
])('%j is refused', (changes, message) =>
  expect(run({ ...against(small), ...changes }, quiet).summary).rejects.toThrow(message),
);

test('what is about a lone seller says so', async () => {
  await expect(stress(against(small))).rejects.toThrow("--set 'rivals=[]'");
  const notes = [];
  await plan(against(small), { onNote: (note) => notes.push(note) });
  expect(notes.join()).toContain('The plan is for a lone seller');
});
