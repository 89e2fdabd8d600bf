import { describe, expect, test } from 'vitest';
import { sweep } from '../../../src/index.js';
import { describeSweepVerdict, describeWinner } from '../../../src/sweep/ties.js';
import { cli } from '../../support/cli.js';
import { file, folder, table } from '../../support/index.js';

// One price earns 0.45 a buyer. The best list sells 1 point for 0.4 and 2 for 0.8, and earns 0.6.
const types = [table('low', [1, 0.4], [2, 0.4]), table('high', [1, 0.5], [2, 0.9])];
const inTurn = { kind: 'cycle', pattern: ['low', 'high'] };
const fixedAt = (price) => ({ kind: 'fixed', steps: [{ upTo: 2, price }] });
const source = (rest = {}) =>
  file('two.json', JSON.stringify({ market: { types }, rounds: 10, seed: 1, ...rest }));
const printed = async (...args) => (await cli(args)).stdout;
const firstLine = (text) => text.split('\n')[0];

describe('plan', () => {
  const BEST = 'The best possible price list earns';

  test.each([
    [[], `${BEST} 0.600000 per buyer, 33.3% more than the best single price.`],
    [['--weights', '0,1'], `${BEST} 0.900000 per buyer, the same as the best single price.`],
    [
      ['--list', '2=0.4'],
      `${BEST} 0.600000 per buyer, 33.3% more than the best single price and 50% more than your list.`,
    ],
    [
      ['--list', '2=0.001'],
      `${BEST} 0.600000 per buyer, 33.3% more than the best single price and 59,900% more than your list.`,
    ],
    [
      ['--list', '2=1'],
      `${BEST} 0.600000 per buyer, 33.3% more than the best single price and more than your list (which earns nothing).`,
    ],
    [
      ['--tiers', '1', '--round-prices', '0.2'],
      'Within your limits, the best possible price list earns 0.400000 per buyer, 11.1% less than the best single price.',
    ],
  ])('%j opens with its verdict', async (flags, verdict) => {
    expect(firstLine(await printed('plan', source(), ...flags))).toBe(verdict);
  });

  test('claims no proof that it lacks, and no gain over nothing', async () => {
    const varied = await printed('plan', source({ behaviour: 'varied' }), '--effort', '0.05');
    expect(varied).toMatch(/^The best price list found earns [^]*Upper bound on revenue/);
    const worthless = source({ market: { types: [table('none', [2, 0])] } });
    expect(firstLine(await printed('plan', worthless))).toBe(
      'No price list earns anything from these buyers.',
    );
  });

  test('prints the best revenue once, and apart from the list only if that earns less', async () => {
    expect((await printed('plan', source())).match(/0\.600000/g)).toHaveLength(1);
    const limited = await printed('plan', source(), '--tiers', '1');
    expect(limited).toMatch(/best of all curves +0.600000 +the planned list earns 25% less/);
    expect(limited).not.toMatch(/Upper bound|Revenue from the best single price/);
  });

  test('with a margin, speaks of that margin and not of 1%', async () => {
    const text = await printed('plan', source(), '--margin', '0.2');
    expect(text).toContain('up to 20% off, this list earns no less.');
    expect(text).not.toContain(' 1% off');
  });
});

describe('a run', () => {
  test.each([
    [0.3, 'ours earned most, 3.00 more than other'],
    [0.9, 'other earned most, 4.00 more than ours'],
  ])('against a rival at 0.4, with a price of %d, says that %s', async (price, lead) => {
    const rivals = [{ name: 'other', learner: fixedAt(0.4) }];
    const text = await printed('run', source({ buyers: inTurn, learner: fixedAt(price), rivals }));
    expect(firstLine(text)).toBe(`Of the 2 sellers, ${lead}.`);
  });

  test('explains a regret only if it is negative', async () => {
    expect(await printed('run', 'changing-crowd', '--no-log', '--engine', 'direct')).toContain(
      'The regret is negative because',
    );
    expect(await printed('run', source({ buyers: inTurn, learner: fixedAt(0.4) }))).not.toContain('negative');
  });

  test('has a verdict when nothing can be earned', async () => {
    const text = await printed('run', source({ market: { types: [table('none', [2, 0])] } }));
    expect(text).toMatch(
      /^ucb earned nothing, which is also what the best fixed price curve earns on average.\n/,
    );
  });

  test('is traced under its verdict alone, and compared under who earned most', async () => {
    const cwd = folder();
    for (const price of [0.4, 0.9])
      await cli(['run', source({ buyers: inTurn, learner: fixedAt(price) }), '--log', `${price}.jsonl`], cwd);
    for (const flag of ['--trace', '--csv'])
      expect((await cli(['replay', '0.4.jsonl', flag, '--to', '2'], cwd)).stderr).toBe(
        '2 rounds: fixed earned 66.7% of what the best fixed price curve would have earned.\n',
      );
    // Eight rounds at 0.4 and two at the best list's 0.6 earn 4.4 of 6.
    expect(
      firstLine((await cli(['branch', '0.4.jsonl', '--at', '8', '--learner', 'oracle'], cwd)).stdout),
    ).toMatch(/^This branch, which ends with oracle, earned 73.3% of/);
    expect(firstLine((await cli(['report', '0.4.jsonl', '0.9.jsonl'], cwd)).stdout)).toBe(
      'fixed (0.9.jsonl) earned most, 0.50 (12.5%) more than fixed (0.4.jsonl), and the comparison is fair.',
    );
  });
});

describe('a sweep', () => {
  // Every buyer pays up to 1, and no price above 0.5 is posted.
  const learner = {
    name: 'at',
    params: { p: 0 },
    create: ({ params }) => ({ post: () => [{ upTo: 1, price: Math.min(0.5, params.p) }], observe() {} }),
  };
  const named = (name) => ({ name, market: { types: [table('only', [1, 1])] }, rounds: 8, learner });
  const swept = (prices, seeds, names = ['a'], rounds = [8]) =>
    sweep(names.map(named), { set: { 'learner.p': prices }, seeds, rounds, out: folder() });
  const TOO_FEW = 'it takes at least two finished seeds to name a winner.';

  test.each([
    [[0.25, 0.5], 2, 'at(p=0.5) won, ahead of at(p=0.25).'],
    [[0.25, 0.5, 1], 2, 'at(p=0.5) and at(p=1) tied for first place: the seeds do not tell them apart.'],
    [[0.25, 0.5], 1, `at(p=0.5) leads, but ${TOO_FEW}`],
    [[0.25, 0.5, 1], 1, `at(p=0.5) and at(p=1) are level, but ${TOO_FEW}`],
    [[0.25], 2, expect.stringMatching(/ earned 25.0% of the benchmark, with no other learner to compare.$/)],
  ])('of the prices %j with %i seeds has one contest', async (prices, seeds, verdict) => {
    const result = await swept(prices, seeds);
    expect([describeWinner(result.groups), describeSweepVerdict(result, true)]).toEqual([verdict, verdict]);
  });

  test.each([
    [[0.25, 0.5], 2, 'at(p=0.5) leads overall, and was best or tied in 2 of 2 comparisons.'],
    [[0.25, 0.5, 1], 2, 'at(p=0.5) and at(p=1) tied for the lead over 2 comparisons.'],
    [[0.25, 0.5], 1, `No learner leads overall, since ${TOO_FEW}`],
  ])('of the prices %j with %i seeds has two sources, or two horizons', async (prices, seeds, verdict) => {
    expect(describeSweepVerdict(await swept(prices, seeds, ['a', 'b']), true)).toBe(verdict);
    expect(describeSweepVerdict(await swept(prices, seeds, ['a'], [4, 8]), true)).toBe(verdict);
  });

  test('that is incomplete says so, and counts only the contests that have every learner', async () => {
    const { groups } = await swept([0.25, 0.5], 2, ['a'], [4, 8]);
    expect(describeSweepVerdict({ groups: groups.slice(1) }, false)).toBe(
      'at(p=0.5) leads overall, and was best or tied in 1 of 1 comparison; the sweep is incomplete.',
    );
    expect(describeSweepVerdict({ groups: [] }, false)).toBe('No run has finished.');
  });
});

test('stress opens with the regret that its JSON has', async () => {
  const args = ['stress', source(), '--tries', '2'];
  const { regret } = (await cli([...args, '--json'])).json();
  expect(await printed(...args)).toMatch(
    `The worst buyers found leave ucb with a regret of ${regret.toFixed(2)} ± `,
  );
});
