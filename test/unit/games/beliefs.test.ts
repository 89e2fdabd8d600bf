import { readFileSync, writeFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { countingLearner } from '../../../agents/learners/support/counters.js';
import { plan, replay, resume, run, stress } from '../../../src/index.js';
import { guaranteedRevenue } from '../../../src/market/guarantee.js';
import { cli } from '../../support/cli.js';
import { file, LEARNERS, market, quiet, REFERENCES, reportData, table } from '../../support/index.js';
import { base, BELIEFS, inDollars, otherMarket } from '../../support/beliefs.js';

async function contextOf(scenario) {
  let seen;
  const create = (context) => {
    seen = context;
    return { post: () => [{ upTo: context.market.size, price: 0 }], observe() {} };
  };
  await run({ ...base, ...scenario, rounds: 1, learner: { name: 'spy', create } }, quiet).summary;
  return seen;
}

describe('nothing of the truth reaches a learner', () => {
  const truths = [market, { types: market.types.map(({ name }, k) => table(name, [10, 0.2 * (k + 1)])) }];

  test.each([{}, { margin: 0.02, tiers: 2 }, { prices: { kind: 'monotone', epsilon: 0.2 } }])(
    'with a believed market and %j',
    async (terms) => {
      const told = await Promise.all(
        truths.map(async (truth) => {
          const context = await contextOf({ market: truth, beliefs: otherMarket, ...terms });
          return JSON.stringify([
            context,
            context.plan([1, 2, 3]),
            context.evaluate([{ upTo: 10, price: 0.5 }]),
          ]);
        }),
      );
      expect(told[0]).toBe(told[1]);
      const [{ market: believed }, , flat] = JSON.parse(told[0]);
      expect(believed.types.map(({ name }) => name)).toEqual(['low', 'mid', 'high']);
      expect(flat.buys).toEqual([false, true, true]);
    },
  );

  test('without beliefs', async () => {
    const context = await contextOf({ beliefs: 'none' });
    const types = [{ name: 'low' }, { name: 'mid' }, { name: 'high' }];
    expect(JSON.parse(JSON.stringify(context))).toEqual({
      market: { size: 10, types },
      isBlind: true,
      rounds: 1,
      params: {},
    });
    const [type] = context.market.types;
    const peeks = [
      () => type.value(1),
      () => type.valuation,
      () => type.budget,
      () => context.candidates,
      context.plan,
      context.evaluate,
    ];
    for (const peek of peeks) expect(peek).toThrow(/--learner explore/);
  });

  test('through the oracle, who knows only the mix', async () => {
    const { lastSteps } = await run({ ...base, beliefs: otherMarket, learner: 'oracle' }, quiet).summary;
    expect(lastSteps).toEqual((await plan({ market: otherMarket })).steps);
  });

  test('an error multiplies each valuation by one seeded draw, up to a value of 1', async () => {
    const truth = (await contextOf({})).market.types;
    const factors = [];
    for (let seed = 0; seed < 40; seed++) {
      const { types } = (await contextOf({ seed, beliefs: { error: 0.2 } })).market;
      types.forEach(({ value, budget }, k) => {
        expect(value(2) / truth[k].value(2)).toBeCloseTo(value(10) / truth[k].value(10), 12);
        expect(value(10)).toBeLessThanOrEqual(1);
        expect(budget).toBe(1);
      });
      factors.push(types[0].value(10) / truth[0].value(10));
    }
    expect(Math.min(...factors)).toBeCloseTo(0.82, 1);
    expect(Math.max(...factors)).toBeCloseTo(1.18, 1);
  });
});

test("a run's candidates keep to the tiers, and show no payment that the margin could take away", async () => {
  const { candidates, market: told } = await contextOf({ margin: 0.1, tiers: 2 });
  expect(Math.max(...candidates.map(({ steps }) => steps.length))).toBe(2);
  for (const { steps, payments } of candidates)
    expect(guaranteedRevenue(told, steps, [1, 1, 1], 0.1)).toBeCloseTo(
      payments[0] + payments[1] + payments[2],
      12,
    );
  const close = { types: [table('a', [10, 0.5]), table('b', [10, 0.495])] };
  const flats = (await contextOf({ market: close, margin: 0.02 })).candidates.map(
    ({ steps }) => steps[0].price,
  );
  expect(flats).toEqual([0.98 * 0.495]);
});

test.each([...LEARNERS, 'explore', ...REFERENCES])(
  '%j runs on wrong beliefs, against the true optimum',
  async (learner) => {
    const truth = await run(base, quiet).summary;
    for (const beliefs of BELIEFS.slice(1)) {
      const summary = await run({ ...base, beliefs, learner, margin: 0.01 }, quiet).summary;
      expect(summary).toMatchObject({ benchmark: truth.benchmark, beliefs: 'mistaken', complete: true });
      expect(summary.revenue).toBeGreaterThan(0.3 * truth.benchmark);
    }
  },
);

test.each([
  [{ beliefs: 'none', learner: 'ucb' }, /learner: ucb needs valuations.*--learner explore/],
  [
    { beliefs: 'none', learner: { name: 'mine', create: ({ candidates }) => candidates } },
    /"mine".*candidates needs valuations/,
  ],
  [{ beliefs: 'nothing' }, /beliefs: expected one of "none"/],
  [{ beliefs: { error: 1 } }, /beliefs.error: must be below 1/],
  [{ beliefs: { error: 0.1, ...otherMarket } }, /either an error or a market/],
  [{ beliefs: { ...otherMarket, size: 11 } }, /beliefs.size: the market has 10 data points/],
  [{ beliefs: { types: otherMarket.types.slice(1) } }, /Give those of the market: "low", "mid", "high"/],
])('refuses %j', (scenario, message) =>
  expect(run({ ...base, ...scenario }, quiet).summary).rejects.toThrow(message),
);

describe.each(BELIEFS)('with beliefs %j', (beliefs) => {
  const scenario = inDollars(beliefs);

  test('a log verifies, resumes and is drawn', async () => {
    const log = file('run.jsonl');
    const whole = await run(scenario, { log }).summary;
    expect(await replay(log, { verify: true }).summary).toEqual(whole);
    writeFileSync(log, `${readFileSync(log, 'utf8').split('\n').slice(0, 2).join('\n')}\n`);
    expect(await resume(log).summary).toEqual(whole);
    expect(await reportData(log)).toMatchObject({ beliefs: whole.beliefs, currency: 'USD', scale: 90 });
    const other = replay(log, { learner: 'hedge' }).summary;
    if (beliefs === 'none') await expect(other).rejects.toThrow(/hedge needs valuations/);
    else
      expect((await other).revenue).toBe(
        (await run(scenario, { ...quiet, learner: 'hedge' }).summary).revenue,
      );
  });

  test('the scenario that stress saves repeats its regret', async () => {
    const found = await stress(scenario, { rounds: 1000, tries: 4, out: file('worst.yaml') });
    const again = await run(found.scenario, quiet).summary;
    expect(again.regret).toBeCloseTo(found.confirmations[0].regret, 9);
    expect(again.scale).toBe(90);
  });
});

test('a margin saves a mistaken seller', async () => {
  const shares = async (margin) => {
    const runs = [1, 2, 3].map((seed) => run('mistaken', { ...quiet, seed, margin, rounds: 1e4 }).summary);
    return (await Promise.all(runs)).map(({ expectedRegret, benchmark }) => 1 - expectedRegret / benchmark);
  };
  expect(Math.min(...(await shares(0.01)))).toBeGreaterThan(0.95);
  expect(Math.min(...(await shares(0)))).toBeLessThan(0.9);
});

test('the ways out that a refusal names work', async () => {
  const args = ['run', 'blind', '--rounds', '100', '--no-log'];
  const { status, stderr } = await cli([...args, '--learner', 'ucb']);
  expect(status).toBe(2);
  expect(
    (await cli([...args, '--learner', 'ucb', '--set', /--set (\S+)\./.exec(stderr)[1]])).stdout,
  ).toContain('goes by beliefs');
  expect((await cli([...args, '--learner', /Use --learner (\w+)/.exec(stderr)[1]])).stdout).toContain(
    'is told no valuations',
  );
});

test('a sale that the seller did not think possible does not lift a share above 1', async () => {
  const context = await contextOf({});
  const candidates = [context.evaluate([{ upTo: 10, price: 0.9 }])];
  const learner = countingLearner(context, {
    frontier: { candidates, grow: () => false },
    weigh: (_, weights) => weights.fill(1),
  });
  for (const typeIndex of [0, 0, 2]) {
    learner.post(1);
    learner.observe({ kind: 'sale', typeIndex });
  }
  expect(learner.save()).toEqual([
    [0, 0, 3],
    [0, 0, 1],
  ]);
});
