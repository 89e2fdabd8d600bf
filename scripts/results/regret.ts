import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { plan, sweep, type Scenario } from '../../dist/src/index.js';
import type { Estimate } from '../../dist/src/support/statistics.js';
import { grouped, withMargin } from '../../dist/src/support/text.js';
import { fill, plot, slope, table, type Line } from './page.js';

const SEEDS = 20;
const LEARNERS = ['ucb', 'thompson', 'hedge', 'ftpl', 'ucb1', 'exp3'];
const HORIZONS = [1e3, 1e4, 1e5, 1e6];
const GAPS = { easy: () => 0.08, hard: (rounds: number) => 1 / Math.sqrt(rounds) };

/** One data point and equally likely types. Price 1 earns 1 / m, and each other sensible price `gap` less. */
function ladder(types: number, gap: number): Scenario {
  const value = (rank: number) => (rank === 1 ? 1 : (1 - types * gap) / rank);
  const ranks = Array.from({ length: types }, (_, k) => k + 1);
  return {
    market: {
      types: ranks.map((rank) => ({
        name: `type ${rank}`,
        valuation: { kind: 'table', points: [[1, value(rank)]] },
      })),
    },
    seed: types,
  };
}

/** Each learner's expected regret. */
async function regrets(source: Scenario | string, rounds: number, options = {}): Promise<Estimate[]> {
  const out = mkdtempSync(join(tmpdir(), 'datamarket-results-'));
  const { groups, failures } = await sweep(source, {
    learners: LEARNERS,
    rounds: [rounds],
    seeds: SEEDS,
    out,
    ...options,
  });
  rmSync(out, { recursive: true });
  if (failures.length > 0) throw new Error(failures[0].error);
  return groups.flatMap(({ expectedRegret }) => expectedRegret ?? []);
}

async function against(
  xs: readonly number[],
  measure: (x: number) => Promise<Estimate[]>,
  labels = LEARNERS,
): Promise<Line[]> {
  const columns = [];
  for (const x of xs) columns.push(await measure(x));
  return labels.map((label, row) => ({
    label,
    points: columns.map((column, k) => ({ x: xs[k], ...column[row] })),
  }));
}

function tableOf(lines: readonly Line[], symbol: string): string {
  return table(
    ['Learner', ...lines[0].points.map(({ x }) => `${symbol} = ${grouped(x)}`), 'Slope'],
    lines.map((line) => [
      line.label,
      ...line.points.map(({ mean, ci95 }) => withMargin(mean, ci95)),
      slope(line),
    ]),
  );
}

const y = 'Expected regret (log scale)';
const x = 'Rounds, T (log scale)';

export async function regretExperiments(): Promise<void> {
  const measured = await against(HORIZONS, (rounds) => regrets('digits', rounds));
  await fill(
    'rounds-digits',
    plot('rounds-digits', 'Regret against T on the digits market', measured, { x, y }),
    tableOf(measured, 'T'),
  );

  for (const [kind, gap] of Object.entries(GAPS)) {
    const byRounds = await against(HORIZONS, (rounds) => regrets(ladder(3, gap(rounds)), rounds));
    await fill(
      `rounds-${kind}`,
      plot(`rounds-${kind}`, `Regret against T on the ${kind} ladder`, byRounds, { x, y }),
      tableOf(byRounds, 'T'),
    );
    const byTypes = await against([2, 3, 4, 5, 6], (types) => regrets(ladder(types, gap(1e5)), 1e5));
    const axes = { x: 'Types, m', y, linearX: true };
    await fill(
      `types-${kind}`,
      plot(`types-${kind}`, `Regret against m on the ${kind} ladder`, byTypes, axes),
      tableOf(byTypes, 'm'),
    );
  }
}

export async function trapExperiment(): Promise<void> {
  const labels = ['ftpl on the monotone grid', "The paper's bound", 'hedge on the frontier'];
  const measure = async (rounds: number) => {
    const { epsilon = NaN, size } = (await plan('ftpl-trap', { prices: 'monotone', rounds })).prices;
    const bound = 2 * epsilon * rounds + 3 * 3 * Math.sqrt(rounds * Math.log(Number(size)));
    return [
      ...(await regrets('ftpl-trap', rounds, {
        learners: ['ftpl'],
        prices: { kind: 'monotone', method: 'enumerate' },
      })),
      { mean: bound, ci95: null },
      ...(await regrets('ftpl-trap', rounds, { learners: ['hedge'] })),
    ];
  };
  const lines = await against([1e4, 1e5, 1e6, 4e6], measure, labels);
  await fill('trap', plot('trap', 'Algorithm 4 crosses its own bound', lines, { x, y }), tableOf(lines, 'T'));
}
