import { join } from 'node:path';
import { plan, run, sweep } from '../dist/src/index.js';
import { typesIn } from './markets.js';
import { scratch, table, timed } from './measure.js';
import { marketFiles, nameOf } from './sources.js';

const MOST_TYPES_PLANNED = 12;
const MOST_TYPES_EXPLORED = 8;
const SEEDS = [1, 2, 3, 4, 5];
const EXPLORERS = ['explore', 'explore(revision=1)'];
const HARD_SEEDS = 20;
const HARD_CASES = [
  ['small-values', 3000],
  ['small-values', 1e5],
  ['sixteen-blind', 300],
  ['rare-rich-blind', 3000],
  ['rare-rich-blind', 1e5],
] as const;

const percent = (share: number) => `${(100 * share).toFixed(1)}%`;

export async function margins(): Promise<void> {
  const row = table(
    'Shares of the optimum',
    ...['Market', 'Sure at 0.001', 'Sure at 0.01', 'One price at 0.01', 'Three tiers', 'Both', 'Slowest, s'],
  );
  const terms = [
    { margin: 0.001 },
    { margin: 0.01 },
    { margin: 0.01, tiers: 1 },
    { tiers: 3 },
    { margin: 0.01, tiers: 3 },
  ];
  for (const file of marketFiles().filter((each) => typesIn(each) <= MOST_TYPES_PLANNED)) {
    const plans = [];
    for (const options of terms) plans.push(await timed(() => plan(file, options)));
    const shares = plans.map(
      ([, { guaranteedRevenue, revenue, optimum }]) => (guaranteedRevenue ?? revenue) / optimum,
    );
    row(nameOf(file), ...shares.map(percent), Math.max(...plans.map(([seconds]) => seconds)).toFixed(1));
  }
}

export async function exploring(): Promise<void> {
  await exploringRealCurves();
  await exploringHardMarkets();
}

async function exploringRealCurves(): Promise<void> {
  const row = table(
    '`explore` without beliefs: shares of the optimum',
    ...['Market', '10^5, mean', 'Least', 'Revision 1', '10^6, mean', 'Least', 'Revision 1'],
  );
  const files = marketFiles().filter((file) => typesIn(file) <= MOST_TYPES_EXPLORED);
  for (const source of ['three-tiers', 'digits', ...files]) {
    const cells = [];
    for (const rounds of [1e5, 1e6]) {
      const runs = [];
      for (const learner of EXPLORERS) {
        for (const seed of SEEDS) {
          const options = { learner, set: { beliefs: 'none' }, rounds, seed };
          runs.push(await run(source, { ...options, log: false, engine: 'direct' }).summary);
        }
      }
      cells.push(...sharesOf(runs));
    }
    row(nameOf(source), ...cells);
  }
}

/** A sweep finds each optimum once, which takes seconds for sixteen types. */
async function exploringHardMarkets(): Promise<void> {
  const row = table('`explore` on hard markets', 'Market', 'Rounds', 'Mean', 'Least', 'Revision 1');
  for (const [name, rounds] of HARD_CASES) {
    const out = join(scratch, `${name}-${rounds}`);
    const options = { learners: EXPLORERS, rounds: [rounds], seeds: HARD_SEEDS, workers: 1, out };
    const { runs } = await sweep(`test/support/blind/${name}.json`, options);
    row(name, rounds.toLocaleString('en'), ...sharesOf(runs));
  }
}

/** The mean and the least share of the latest revision, and the mean share of the first. */
function sharesOf(runs: readonly { learner: string; revenue: number; benchmark: number }[]): string[] {
  const [latest, first] = EXPLORERS.map((name) =>
    runs.filter(({ learner }) => learner === name).map(({ revenue, benchmark }) => revenue / benchmark),
  );
  const mean = (shares: number[]) => shares.reduce((total, share) => total + share) / shares.length;
  return [mean(latest), Math.min(...latest), mean(first)].map(percent);
}
