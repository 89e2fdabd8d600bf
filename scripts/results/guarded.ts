import { join } from 'node:path';
import { run, stress, type Scenario } from '../../dist/src/index.js';
import { PlannedMarket } from '../../dist/src/games/planned-market.js';
import { sum } from '../../dist/src/market/weights.js';
import { resolveScenario } from '../../dist/src/scenario/resolve.js';
import { exponential, randomStream } from '../../dist/src/support/random.js';
import { grouped } from '../../dist/src/support/text.js';
import { contestsOf, showShare } from '../../dist/src/sweep/ranking.js';
import { guardedBound } from './bound.js';
import { inScratch, swept } from './measure.js';
import { fill, table } from './page.js';
import { STRESSED } from './suite.js';

const ROUNDS = 1e5;
const LEARNERS = ['guarded', 'adaptive', 'ucb', 'thompson', 'tracking', 'hedge'];
const MARKETS = 50;
/** The seeds for each market, by horizon. */
const HORIZONS = new Map([
  [100, 20],
  [1000, 10],
  [ROUNDS, 2],
]);
const SINGLE_RUNS = 100;
const QUICK = { log: false, engine: 'direct' } as const;

export async function wideExperiment(): Promise<void> {
  const { groups } = await swept('wide-suite', { learners: LEARNERS });
  const rows = contestsOf(groups, (group) => group).map((peers) => [
    peers[0].source ?? '',
    grouped(peers[0].rounds),
    ...peers.map((group) => showShare(group.benchmarkShare.mean)),
  ]);
  await fill('wide', table(['Scenario', 'Rounds', ...LEARNERS], rows));
}

/** Up to eight types with tables for curves, budgets up to a thousandfold apart, and one of four kinds of buyers. */
function randomMarket(seed: number): Scenario {
  const random = randomStream(seed, 'unseen markets').next;
  const top = 10 ** (-4 * random() * random());
  const decades = 3 * random();
  const types = Array.from({ length: 2 + Math.floor(7 * random()) }, (_, k) => {
    const values = [random(), random(), random(), 1].sort((a, b) => a - b);
    const points = values.map((value, step) => [10 ** (step + 1), value]);
    return {
      name: `type ${k}`,
      budget: top * 10 ** (-decades * random()),
      valuation: { kind: 'table', points },
    } as const;
  });
  const rarity = 1.5 * random();
  const mix = () => types.map(({ budget }) => exponential(random) ** 2 / budget ** rarity);
  const steady = () => ({ kind: 'stochastic', weights: mix() }) as const;
  const season = () => ({ rounds: Math.round(10 ** (1 + 3 * random())), weights: mix() });
  const kinds: Scenario['buyers'][] = [
    steady(),
    { kind: 'drift', from: mix(), to: mix() },
    { kind: 'phases', phases: [{ share: 0.3, buyers: steady() }, { buyers: steady() }] },
    { kind: 'seasons', seasons: [season(), season(), season()] },
  ];
  return { name: `market ${seed}`, market: { types }, buyers: kinds[seed % kinds.length], effort: 0.1 };
}

export async function unseenExperiment(): Promise<void> {
  const markets = Array.from({ length: MARKETS }, (_, k) => randomMarket(k + 1));
  const rows = [];
  for (const [rounds, seeds] of HORIZONS) {
    const { groups } = await swept(markets, { learners: LEARNERS, rounds: [rounds], seeds });
    const cells = LEARNERS.map((name) => {
      const shares = groups
        .filter(({ learner }) => learner === name)
        .map((group) => group.benchmarkShare.mean);
      return `${showShare(sum(shares) / MARKETS)} (${showShare(Math.min(...shares))})`;
    });
    rows.push([grouped(rounds), ...cells]);
  }
  await fill('unseen', table(['Rounds', ...LEARNERS], rows));
}

/** A long stretch of rich buyers, and then poor ones: many single runs of `hedge` pass the bound on its mean. */
const LATE_POOR: Scenario = {
  market: {
    types: [1, 0.5].map((value) => ({
      name: String(value),
      valuation: { kind: 'table', points: [[1, value]] },
    })),
  },
  buyers: {
    kind: 'phases',
    phases: [
      { share: 0.3, buyers: { kind: 'cycle', pattern: ['1'] } },
      { buyers: { kind: 'cycle', pattern: ['0.5'] } },
    ],
  },
};

export async function boundExperiment(): Promise<void> {
  const rows = [['rich, then poor', ...(await singleRuns(LATE_POOR))]];
  for (const source of STRESSED) {
    await inScratch(async (folder) => {
      const { scenario } = await stress(source, {
        learner: 'guarded',
        rounds: ROUNDS,
        out: join(folder, 'worst.yaml'),
      });
      rows.push([`the worst found on ${source}`, ...(await singleRuns(scenario))]);
    });
  }
  await fill(
    'bound',
    table(['Buyers', 'Bound', 'Mean regret', 'Highest regret', 'Runs within the bound'], rows),
  );
}

async function singleRuns(source: Scenario | string): Promise<string[]> {
  const { market, truth } = new PlannedMarket((await resolveScenario(source, { rounds: ROUNDS })).spec);
  const values = market.types.map(({ value }) => value(market.size));
  const { bound } = guardedBound(values, truth.startFrontier().candidates, ROUNDS);
  const regrets = [];
  for (let seed = 1; seed <= SINGLE_RUNS; seed++)
    regrets.push((await run(source, { ...QUICK, learner: 'guarded', rounds: ROUNDS, seed }).summary).regret);
  const within = regrets.filter((regret) => regret <= bound).length;
  return [
    ...[bound, sum(regrets) / SINGLE_RUNS, Math.max(...regrets)].map((figure) => grouped(figure)),
    `${within} of ${SINGLE_RUNS}`,
  ];
}
