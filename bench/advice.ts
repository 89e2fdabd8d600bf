import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { advise, run } from '../src/index.js';
import { sum } from '../src/market/weights.js';
import { percent } from '../src/support/text.js';
import { CURVES } from './markets.js';
import { command, median, scratch, table, timed } from './measure.js';
import { inventSeller, SHAPES, TIERS, type Truth } from './sellers.js';

const REAL = ['car-m3', 'electricity-m4', 'letter-m6'].map((name) => join(CURVES, `${name}.csv`));
const MARKETS = REAL.every(existsSync) ? REAL : ['digits', 'three-tiers', 'bench/six-types.yaml'];
const SPREADS = [0.1, 0.4];
const SEEDS = 20;
/** For buyers whom the model does not describe. */
const FEWER_SEEDS = 5;
const QUOTES = 300;

const mean = (values: readonly number[]) => sum(values) / values.length;

async function* sellers(seeds: number, shape?: Truth['shape']) {
  for (const market of MARKETS)
    for (const spread of SPREADS)
      for (let seed = 1; seed <= seeds; seed++)
        yield { spread, seed, ...(await inventSeller(market, { spread, shape }, seed)) };
}

export async function advice(): Promise<void> {
  const row = table(
    'Advice from 300 quotes',
    ...[
      'Budgets',
      'Cases',
      'Guessed list',
      'Advised list',
      'At worst',
      'In the range',
      'Told of a bad fit',
      'Told of unsettled chains',
    ],
  );
  for (const shape of Object.keys(SHAPES) as (keyof typeof SHAPES)[]) {
    const cases: Record<'guessed' | 'share' | 'held' | 'misfit' | 'unsettled', number>[] = [];
    for await (const { guesses, guessed, earned, best, saveHistory } of sellers(
      shape === 'log-normal' ? SEEDS : FEWER_SEEDS,
      shape,
    )) {
      const sales = saveHistory(join(scratch, 'quotes.csv'), QUOTES);
      const { priceList, revenue, warnings } = await advise({ market: guesses }, { sales, tiers: TIERS });
      const real = earned(priceList);
      const isTold = (words: string) => Number(warnings.some((warning) => warning.includes(words)));
      cases.push({
        guessed: earned(guessed) / best,
        share: real / best,
        held: Number(real >= revenue.low && real <= revenue.high),
        misfit: isTold('badly'),
        unsettled: isTold('not settled'),
      });
    }
    const meanOf = (key: keyof (typeof cases)[number]) => percent(mean(cases.map((each) => each[key])));
    const least = percent(Math.min(...cases.map(({ share }) => share)));
    row(
      shape,
      cases.length,
      meanOf('guessed'),
      meanOf('share'),
      least,
      meanOf('held'),
      meanOf('misfit'),
      meanOf('unsettled'),
    );
  }
}

export async function adviceSpeed(): Promise<void> {
  const row = table(
    'The time of advise, with 6 types',
    'History',
    '1,000 quotes (s)',
    '10,000 quotes (s)',
    'Ratio',
  );
  const market = MARKETS[MARKETS.length - 1];
  const seller = await inventSeller(market, { spread: 0.4 }, 1);
  const budgets = seller.guesses.types.map(({ name, budget }) => `${name}=${budget}`).join();
  for (const [history, haggling] of Object.entries({ '3 lists': 0, 'a list for each quote': 0.15 })) {
    const seconds: number[] = [];
    for (const quotes of [1000, 10_000]) {
      const sales = seller.saveHistory(join(scratch, 'quotes.csv'), quotes, haggling);
      const args = ['advise', market, '--sales', sales, '--currency', 'USD', '--budgets', budgets];
      const times: number[] = [];
      for (let k = 0; k < 3; k++) times.push((await timed(() => command(args)))[0]);
      seconds.push(median(times));
    }
    row(history, ...seconds.map((time) => time.toFixed(1)), (seconds[1] / seconds[0]).toFixed(1));
  }
}

export async function bayes(): Promise<void> {
  const horizons = [100, 300, 1000, 10_000];
  const shares = horizons.map((): number[] => []);
  for await (const { truth, guesses, spread, seed, best } of sellers(SEEDS)) {
    const scenario = {
      market: truth,
      beliefs: guesses,
      behaviour: { kind: 'varied', spread },
      tiers: TIERS,
    } as const;
    // She is not told her horizon, so a shorter run is the start of a longer one.
    for (const [k, rounds] of horizons.entries()) {
      const options = { learner: 'bayes', rounds, seed, effort: 0.05, log: false } as const;
      const { benchmark, expectedRegret = NaN, scale = 1 } = await run(scenario, options).summary;
      shares[k].push(((benchmark - expectedRegret) * scale) / rounds / best);
    }
  }
  const row = table("bayes: her share of the best list's revenue", 'Rounds', 'Mean', 'At worst');
  horizons.forEach((rounds, k) => row(rounds, percent(mean(shares[k])), percent(Math.min(...shares[k]))));
}
