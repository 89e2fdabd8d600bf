import { plan } from '../../dist/src/index.js';
import { against, ladder, regrets } from './measure.js';
import { fill, plot, plotOverRounds } from './page.js';

const HORIZONS = [1e3, 1e4, 1e5, 1e6];
const GAPS = { easy: () => 0.08, hard: (rounds: number) => 1 / Math.sqrt(rounds) };

export async function regretExperiments(): Promise<void> {
  const measured = await against(HORIZONS, (rounds) => regrets('digits', rounds));
  await fill(
    'rounds-digits',
    plotOverRounds('rounds-digits', 'Regret against T on the digits market', measured),
  );

  for (const [kind, gap] of Object.entries(GAPS)) {
    const byRounds = await against(HORIZONS, (rounds) => regrets(ladder(3, gap(rounds)), rounds));
    await fill(
      `rounds-${kind}`,
      plotOverRounds(`rounds-${kind}`, `Regret against T on the ${kind} ladder`, byRounds),
    );
    const byTypes = await against([2, 3, 4, 5, 6], (types) => regrets(ladder(types, gap(1e5)), 1e5));
    const axes = { x: 'Types, m', y: 'Expected regret', linearX: true };
    await fill(
      `types-${kind}`,
      plot(`types-${kind}`, `Regret against m on the ${kind} ladder`, byTypes, axes),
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
  await fill('trap', plotOverRounds('trap', 'Algorithm 4 crosses its own bound', lines));
}
