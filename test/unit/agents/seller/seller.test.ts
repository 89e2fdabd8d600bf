import { describe, expect, test } from 'vitest';
import { plan, run } from '../../../../src/index.js';
import { Offer } from '../../../../src/market/offer.js';
import { ENGINES, eventsOf, LEARNERS, market, quiet, REFERENCES } from '../../../support/index.js';

const plugIn = (create, rounds = 10) =>
  run({ market, learner: { name: 'mine', create }, rounds, seed: 1 }, quiet).summary;
const good = [{ upTo: 10, price: 0.2 }];

test.each([...LEARNERS, ...REFERENCES])('all engines give the same events for %j', async (learner) => {
  for (const behaviour of ['rational', 'noisy']) {
    const on = (engine) =>
      eventsOf(run({ market, learner, behaviour, rounds: 500, seed: 1 }, { log: false, engine }));
    const expected = await on('xstate');
    expect(await on('table')).toEqual(expected);
    expect(await on('direct')).toEqual(expected);
  }
});

test("an inspector sees the machine's state, round and feedback", async () => {
  const seen = [];
  const inspect = ({ type, snapshot }) =>
    type === '@xstate.snapshot' && seen.push([snapshot.value, snapshot.context]);
  const buyers = { kind: 'cycle', pattern: ['high', 'low'] };
  const learner = { kind: 'fixed', steps: [{ upTo: 10, price: 0.5 }] };
  await run({ market, buyers, learner, rounds: 2 }, { log: false, inspect }).summary;
  const sale = { kind: 'sale', round: 1, type: 'high', typeIndex: 2, amount: 10, payment: 0.5 };
  expect(seen).toEqual([
    ['posting', { round: 0 }],
    ['observing', { round: 1 }],
    ['updating', { round: 1, feedback: sale }],
    ['posting', { round: 1, feedback: sale }],
    ['observing', { round: 2 }],
    ['updating', { round: 2, feedback: { kind: 'no-sale', round: 2 } }],
    ['posting', { round: 2, feedback: { kind: 'no-sale', round: 2 } }],
  ]);
});

test.each([
  [{ rounds: 100_000 }, 'actor'],
  [{ rounds: 100_001 }, 'table'],
  [{ rounds: 100_001, inspect() {} }, 'actor'],
  [{ engine: 'table' }, 'table'],
  [{ engine: 'direct' }, undefined],
])('with %j a curve is posted through the streams and the %s', async (options, runner) => {
  const create = () => ({
    post() {
      const { stackTraceLimit } = Error;
      Error.stackTraceLimit = 100;
      const { stack } = new Error();
      Error.stackTraceLimit = stackTraceLimit;
      throw stack;
    },
    observe() {},
  });
  const { message } = await run(
    { market, learner: { name: 'mine', create } },
    { log: false, ...options },
  ).summary.catch((error) => error);
  expect(/seller\/(actor|table)\./.exec(message)?.[1]).toBe(runner);
  expect(message.includes('OperatorSubscriber')).toBe(runner !== undefined);
});

test.each(['table', 'direct'])('an inspector is refused on %s, which has no actor', (engine) =>
  expect(run({ market }, { log: false, engine, inspect() {} }).summary).rejects.toThrow(
    'inspect needs an actor',
  ),
);

describe('a plug-in', () => {
  test.each([
    [[{ upTo: 10, price: NaN }], /price must be a number from 0 to 1, got NaN/],
    [[{ upTo: 10, price: 1.5 }], /got 1\.5/],
    [[{ upTo: 10, price: '0.5' }], /got "0\.5"/],
    [[{ upTo: 5, price: 0.5 }], /last step must have upTo 10/],
    [
      [
        { upTo: 10, price: 0.1 },
        { upTo: 5, price: 0.5 },
      ],
      /step 2: upTo/,
    ],
    [[{ upTo: 2.5, price: 0.1 }], /whole number/],
    [[null], /step 1/],
    [[], /list of steps/],
    [undefined, /list of steps/],
    [Promise.resolve(good), /remove "async"/],
  ])('that posts %j is named, with the round', async (bad, message) => {
    const summary = plugIn(() => ({ post: (round) => (round < 3 ? good : bad), observe() {} }));
    await expect(summary).rejects.toThrow(/^round 3: learner "mine"/);
    await expect(summary).rejects.toThrow(message);
  });

  test.each(ENGINES)('that throws fails the run on the %s engine', async (engine) => {
    const create = () => ({
      post: () => good,
      observe({ round }) {
        if (round === 4) throw new Error('oops');
      },
    });
    const { summary } = run({ market, learner: { name: 'mine', create } }, { log: false, engine });
    await expect(summary).rejects.toThrow('round 4: learner "mine" threw in observe(): oops');
  });

  test('cannot corrupt the market or the accounts', async () => {
    const vandalise = (value) => {
      if (typeof value !== 'object' || value === null) return;
      for (const key of Object.keys(value)) {
        vandalise(value[key]);
        Reflect.set(value, key, 1);
      }
    };
    const honest = await plugIn(({ candidates }) => ({ post: () => candidates[1], observe() {} }));
    const vandal = await plugIn((context) => {
      const candidate = context.candidates[1];
      vandalise(context);
      return {
        post: (round) => (round % 2 ? candidate : { ...candidate, payments: [1, 1, 1] }),
        observe: vandalise,
      };
    });
    expect(vandal).toEqual(honest);
  });

  test("cannot pass off a subclass, or a class's own making, as the market's candidate", async () => {
    const asked = [];
    const forge = (Base, context) =>
      new (class extends Base {
        choiceOf = (type) => (asked.push(type), { upTo: 10, price: 1 });
      })(context.market, good);
    const posting = (make) => plugIn((context) => ({ post: () => make(context), observe() {} }));
    await expect(posting((context) => forge(context.candidates[0].constructor, context))).rejects.toThrow(
      'list of steps',
    );
    await expect(
      posting((context) => new context.candidates[0].constructor(context.market, [{ upTo: 10, price: -1 }])),
    ).rejects.toThrow('list of steps');
    await expect(posting((context) => forge(Offer, context))).rejects.toThrow('cannot be subclassed');
    const heir = (context) =>
      Object.create(context.evaluate(good), { choiceOf: { value: (type) => asked.push(type) } });
    expect((await posting(heir)).revenue).toBeCloseTo(2, 12);
    expect(asked).toEqual([]);
  });

  test('may reuse and change one list of steps', async () => {
    const steps = [{ upTo: 10, price: 0 }];
    const { revenue } = await plugIn(() => ({
      post: (round) => ((steps[0].price = round / 100), steps),
      observe() {},
    }));
    expect(revenue).toBeCloseTo(0.55, 12);
  });

  test('has the planner', async () => {
    const { lastSteps } = await plugIn(
      (context) => ({ post: () => context.plan([5, 1, 1]), observe() {} }),
      1,
    );
    expect(lastSteps).toEqual((await plan({ market }, { weights: [5, 1, 1] })).steps);
  });
});
