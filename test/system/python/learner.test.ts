import { resolve } from 'node:path';
import { describe, expect, test } from 'vitest';
import { environment, run } from '../../../src/index.js';
import { file, market, quiet } from '../../support/index.js';
import { inPython, python } from './support.js';

const steps = [{ upTo: 10, price: 0.5 }];
const START = {
  kind: 'start',
  size: 10,
  types: ['élève'],
  rounds: 2,
  candidates: [{ steps, amounts: [10], payments: [0.5], buys: [true] }],
  learnerSeed: 7,
  params: {},
};
const SALE = { kind: 'sale', round: 1, type: 'élève', typeIndex: 0, amount: 10, payment: 0.5 };
const END = { kind: 'end' };

const learner = ({ params = '', init = 'pass', post = '[(10, 0.5)]', observe = 'pass' }) =>
  file(
    'mine.py',
    `import datamarket, json, os
print("loaded")
class Mine:
    def __init__(self, market, random${params}):
        self.market, self.random = market, random
        ${init}
    def post(self, round):
        return ${post}
    def observe(self, feedback):
        ${observe}
datamarket.run(Mine)`,
  );

const told = (path, ...lines) =>
  inPython([path], { input: lines.map((line) => `${JSON.stringify(line)}\n`).join('') });

describe.skipIf(!python)('a learner on the package', () => {
  test('writes a curve for each round and nothing else, and hears every round', () => {
    const path = learner({
      init: 'os.write(1, b"raw\\n")',
      post: 'self.market.candidates[0] if round == 1 else [datamarket.Step(10, 0.5)]',
      observe: 'print(ascii(feedback))',
    });
    const noSale = { kind: 'no-sale', round: 2, rivals: [{ name: 'other', steps }] };
    const { status, stdout, stderr } = told(path, START, { ...SALE, id: 4 }, noSale, END);
    expect(status).toBe(0);
    expect(stdout.trim().split('\n').map(JSON.parse)).toEqual([{ candidate: 0 }, { steps }]);
    expect(stderr.trim().split('\n')).toEqual([
      'loaded',
      'raw',
      "Sale(round=1, type='\\xe9l\\xe8ve', type_index=0, amount=10, payment=0.5, id=4, rivals={}, kind='sale')",
      "NoSale(round=2, rivals={'other': (Step(up_to=10, price=0.5),)}, kind='no-sale')",
    ]);
  });

  test.each([[[END]], [[SALE, END]], [[]]])('ends quietly when the run ends early: %j', (lines) =>
    expect(told(learner({}), START, ...lines)).toMatchObject({ status: 0, stderr: 'loaded\n' }),
  );

  test('draws by its seed', () => {
    const path = learner({ post: '[(10, self.random.random())]' });
    const [first, again, other] = [1, 1, 2].map(
      (learnerSeed) => told(path, { ...START, learnerSeed }).stdout,
    );
    expect(again).toBe(first);
    expect(other).not.toBe(first);
  });

  test.each([
    [{ rate: 2, any: 'x' }, 0, '2.0 5 False x'],
    [{ rte: 2 }, 1, 'no parameter rte. Did you mean rate?'],
    [{ market: 2 }, 1, 'It has rate, window, bold, any.'],
    [{ rate: true }, 1, 'rate must be a number, not true. Give a value such as 0.5.'],
    [{ window: 2.5 }, 1, 'write its default as 5.0.'],
    [{ bold: 1 }, 1, 'bold must be true or false'],
  ])('takes the parameters %j', (params, status, said) => {
    const declared = ', rate=0.5, window=5, bold=False, any=None';
    const path = learner({ params: declared, init: 'print(rate, window, bold, any)' });
    expect(told(path, { ...START, params })).toMatchObject({ status, stderr: expect.stringContaining(said) });
  });

  test.each([
    [{ post: 'None' }, [START], 'None is not a curve. Post one of market.candidates'],
    [{ post: '[{"upTo": 10, "price": 1}]' }, [START], '(up_to, price) pairs'],
    [{ params: ', rate' }, [START], 'parameters with defaults'],
    [{}, [{ ...START, params: { rate: 1 } }], 'Declare it with a default'],
    [{ init: 'market.value(0, 1)' }, [START], 'told no valuations'],
    [{}, [], 'Try: datamarket run trap --learner'],
  ])('is told the cure for a mistake: %j', (parts, lines, cure) =>
    expect(told(learner(parts), ...lines)).toMatchObject({
      status: 1,
      stderr: expect.stringContaining(cure),
    }),
  );

  test('values each amount as the market does', async () => {
    const law = {
      name: 'law',
      budget: 0.5,
      valuation: { kind: 'power-law', alpha: 0.9, beta: 1, gamma: 0.5 },
    };
    const { context, close } = await environment(
      { market: { size: 12, types: [...market.types, law] } },
      quiet,
    );
    close();
    const { types } = context.market;
    const valuations = types.map(({ valuation, budget }) => ({ ...valuation, budget }));
    const init = 'print(json.dumps([market.value(t, n) for t in (0, "mid", 2, "law") for n in range(13)]))';
    const { stderr } = told(learner({ init }), {
      ...START,
      types: types.map(({ name }) => name),
      valuations,
    });
    expect(JSON.parse(stderr.split('\n')[1])).toEqual(
      types.flatMap(({ value }) => Array.from({ length: 13 }, (_, n) => expect.closeTo(value(n), 14))),
    );
  });

  test.each([
    ['trap', 1],
    ['three-tiers', 2],
    ['mistaken', 3],
    ['noisy', 4],
    ['flip', 5],
  ])('Algorithm 3 earns exactly what ucb does on %s, with seed %i', async (source, seed) => {
    const options = { ...quiet, seed, rounds: 2000, effort: 0.1, set: { 'prices.grow': false } };
    const ours = await run(source, { ...options, learner: 'ucb' }).summary;
    const theirs = await run(source, { ...options, learner: resolve('examples/ucb.py') }).summary;
    expect(ours.revenue).toBeGreaterThan(0);
    expect([theirs.revenue, theirs.types]).toEqual([ours.revenue, ours.types]);
  });
});
