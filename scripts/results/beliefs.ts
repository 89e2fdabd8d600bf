import { plan } from '../../dist/src/index.js';
import { grouped, withMargin } from '../../dist/src/support/text.js';
import { against, ladder, regrets } from './measure.js';
import { fill, plotOverRounds, table } from './page.js';

const MARKETS = ['three-tiers', 'digits'];
const ERRORS = [0.001, 0.01, 0.03, 0.1];
const ROUNDS = 1e5;

export async function errorExperiment(): Promise<void> {
  const rows = [];
  for (const source of MARKETS) {
    const best = ROUNDS * (await plan(source)).optimum;
    for (const hasMargin of [false, true]) {
      const cells = [];
      for (const error of ERRORS) {
        const options = {
          learners: ['ucb'],
          margin: hasMargin ? error : 0,
          set: { 'beliefs.error': [error] },
        };
        const [{ mean, ci95 }] = await regrets(source, ROUNDS, options);
        cells.push(
          withMargin(100 - (100 * mean) / best, ci95 && [(100 * ci95[0]) / best, (100 * ci95[1]) / best]),
        );
      }
      rows.push([`${source}, ${hasMargin ? 'margin = error' : 'no margin'}`, ...cells]);
    }
  }
  await fill('errors', table(['Percent of the optimum', ...ERRORS.map((error) => `Error ${error}`)], rows));
}

export async function exploreExperiment(): Promise<void> {
  const measure = async (rounds: number) => {
    const estimates = [];
    for (const source of MARKETS) {
      for (const beliefs of ['none', { error: 0.01 }])
        estimates.push(
          ...(await regrets(source, rounds, { learners: ['explore'], set: { beliefs: [beliefs] } })),
        );
    }
    return estimates;
  };
  const labels = MARKETS.flatMap((source) => [`${source}, no beliefs`, `${source}, error 0.01`]);
  const lines = await against([1e3, 1e4, 1e5, 1e6], measure, labels);
  await fill('explore', plotOverRounds('explore', 'The regret of explore against T', lines));
}

export async function freeSampleExperiment(): Promise<void> {
  const learners = ['ucb', 'scripts/results/free-sample.ts', 'full-information'];
  const sources = {
    'three-tiers': 'three-tiers',
    digits: 'digits',
    'hard ladder, second point': ladder(3, 1 / Math.sqrt(ROUNDS), 2),
  };
  const rows = [];
  for (const [name, source] of Object.entries(sources)) {
    const estimates = await regrets(source, ROUNDS, { learners });
    rows.push([name, ...estimates.map(({ mean, ci95 }) => withMargin(mean, ci95))]);
  }
  await fill(
    'free-sample',
    table([`T = ${grouped(ROUNDS)}`, 'ucb', 'Free sample', 'full-information'], rows),
  );
}
