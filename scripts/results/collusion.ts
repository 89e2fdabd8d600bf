import { join } from 'node:path';
import { replay, run } from '../../dist/src/index.js';
import { estimate } from '../../dist/src/support/statistics.js';
import { grouped, withMargin } from '../../dist/src/support/text.js';
import { inScratch, SEEDS } from './measure.js';
import { fill, table } from './page.js';

const ROUNDS = 1e6;
const LAST_TENTH = { from: 0.9 * ROUNDS + 1 };
const LEARNERS = ['q-learning', 'q-learning(discount=0)'];

/** What two such sellers earn in the last tenth of a run, in percent of a lone seller's revenue. */
async function lateShare(learner: string, seed: number): Promise<number> {
  return inScratch(async (folder) => {
    const log = join(folder, 'run.jsonl');
    const set = { 'rivals.0.learner': learner };
    await run('collusion', { learner, set, seed, rounds: ROUNDS, engine: 'direct', log }).summary;
    const { monopolyShare = NaN } = await replay(log, LAST_TENTH).summary;
    return 100 * monopolyShare;
  });
}

export async function collusionExperiment(): Promise<void> {
  const rows = [];
  for (const learner of LEARNERS) {
    const shares = [];
    for (let seed = 1; seed <= SEEDS; seed++) shares.push(await lateShare(learner, seed));
    const { mean, ci95 } = estimate(shares);
    const extremes = [Math.min(...shares), Math.max(...shares)].map((share) => grouped(share, 1));
    rows.push([learner, withMargin(mean, ci95), ...extremes]);
  }
  await fill(
    'collusion',
    table(['Both sellers', "Share of a lone seller's revenue, %", 'Least', 'Most'], rows),
  );
}
