import { describe, expect, test, vi } from 'vitest';
import { setup } from 'xstate';
import { actorEngine, tableEngine } from '../../agents/seller/engines.js';
import { plan, run } from '../../src/index.js';
import { eventsOf, LEARNERS, market, quiet, REFERENCES } from '../support/index.js';

const desk = () => ({ post: vi.fn(), observe: vi.fn(), update: vi.fn() });
const plugIn = (create, rounds = 10) =>
  run({ market, learner: { name: 'mine', create }, rounds, seed: 1 }, quiet).summary;
const good = [{ upTo: 10, price: 0.2 }];

test.each([...LEARNERS, ...REFERENCES])('both engines give the same events for %j', async (learner) => {
  const on = (engine) => eventsOf(run({ market, learner, rounds: 500, seed: 1 }, { log: false, engine }));
  expect(await on('table')).toEqual(await on('xstate'));
});

test.each([
  ['xstate', actorEngine],
  ['table', tableEngine],
])('%s refuses a message out of order', (_, engine) => {
  const calls = desk();
  const machine = engine()(calls);
  machine.post();
  expect(machine.update).toThrow('"update" out of order');
  expect(calls.update).not.toHaveBeenCalled();
});

test('the table is read from the machine that it is given', () => {
  const actions = { a: ({ context }) => context.desk.update(), b: ({ context }) => context.desk.post() };
  const machine = (post) =>
    setup({ actions }).createMachine({
      initial: 'x',
      states: { x: { on: { post } } },
      on: { '*': { actions: 'b' } },
    });
  const calls = desk();
  tableEngine(machine({ actions: 'a' }))(calls).post();
  expect([calls.update.mock.calls.length, calls.post.mock.calls.length]).toEqual([1, 0]);
  expect(() => tableEngine(machine({ actions: 'a', guard: () => true }))).toThrow('unguarded');
});

test('the actor is open to inspection', async () => {
  const states = [];
  const inspect = (event) => event.type === '@xstate.snapshot' && states.push(event.snapshot.value);
  await run({ market, rounds: 1 }, { log: false, inspect }).summary;
  expect(states).toEqual(['posting', 'observing', 'updating', 'posting']);
});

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

  test.each(['xstate', 'table'])('that throws fails the run on the %s engine', async (engine) => {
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
