// npm run quotes writes scenarios/data/simulated-quotes.csv, the invented history that docs/tutorials/real-data.md starts from.
import { writeFileSync } from 'node:fs';
import { run } from '../src/index.js';

const SIZE = 60_000;
const TIERS = { small: 100, medium: 1000, full: SIZE };
const QUOTES_PER_LIST = 100;
const LISTS = [
  { quarter: 'Q1', prices: [300, 600, 900] },
  { quarter: 'Q2', prices: [400, 850, 1300] },
  { quarter: 'Q3', prices: [200, 400, 600] },
];

/** The truth, which the tutorial's reader does not know. */
const SIMULATED_MARKET = {
  market: {
    curves: 'scenarios/data/digits.csv',
    baseline: 0.1,
    size: SIZE,
    extend: true,
    currency: 'USD',
    budgets: { 'nearest-mean': 700, 'naive-bayes': 1300, logistic: 1600, 'nearest-neighbour': 3000 },
  },
  buyers: { kind: 'stochastic', weights: [4, 2, 2, 2] },
  behaviour: { kind: 'varied', spread: 0.35 },
} as const;

const rows = [['simulated quote', 'quarter', ...Object.keys(TIERS), 'type', 'amount'].join()];
for (const { quarter, prices } of LISTS) {
  const priceList = Object.values(TIERS).map((upTo, k) => ({ upTo, price: prices[k] }));
  const learner = { kind: 'fixed', priceList } as const;
  const quotes = run(SIMULATED_MARKET, { learner, rounds: QUOTES_PER_LIST, seed: quarter, log: false });
  quotes.events.subscribe((event) => {
    if (event.kind === 'sale') rows.push([rows.length, quarter, ...prices, event.type, event.amount].join());
    if (event.kind === 'no-sale') rows.push([rows.length, quarter, ...prices, '', 0].join());
  });
  await quotes.summary;
}
writeFileSync('scenarios/data/simulated-quotes.csv', `${rows.join('\n')}\n`);
