import { join } from 'node:path';
import { stress } from '../../dist/src/index.js';
import { PlannedMarket } from '../../dist/src/games/planned-market.js';
import { resolveScenario } from '../../dist/src/scenario/resolve.js';
import { undominated } from '../../dist/agents/learners/support/leader.js';
import { grouped, withMargin } from '../../dist/src/support/text.js';
import {
  contestsOf,
  OVERALL_HEADINGS,
  overallRow,
  rankedOverall,
  showShare,
} from '../../dist/src/sweep/ranking.js';
import { inScratch, swept } from './measure.js';
import { fill, table } from './page.js';

const ROUNDS = 1e5;
const SHOWN = ['guarded', 'adaptive', 'ucb', 'thompson', 'tracking', 'hedge'];
const OTHERS = ['greedy', 'flat', 'ftpl', 'ucb1', 'exp3'];
export const STRESSED = ['trap', 'silent-swap', 'easy-ladder', 'flip', 'three-tiers'];
const STRESSED_LEARNERS = ['adaptive', 'ucb', 'tracking', 'hedge'];

export async function suiteExperiment(): Promise<void> {
  const { groups, overall = [] } = await swept('suite', {
    learners: [...SHOWN, ...OTHERS],
    rounds: [ROUNDS],
  });
  const rows = contestsOf(groups, (group) => group).map((peers) => [
    peers[0].source ?? '',
    ...peers.slice(0, SHOWN.length).map(({ expectedRegret, meanRegret, ci95 }) => {
      const shown = expectedRegret ?? { mean: meanRegret, ci95 };
      return withMargin(shown.mean, shown.ci95);
    }),
    showShare(
      peers[0].benchmarkShare.mean / Math.max(...peers.slice(1).map((peer) => peer.benchmarkShare.mean)),
    ),
  ]);
  await fill(
    'suite',
    table(['Scenario', ...SHOWN, "guarded's revenue over the best other's"], rows),
    table(OVERALL_HEADINGS, rankedOverall(overall).map(overallRow)),
  );
}

export async function stressExperiment(): Promise<void> {
  const rows = [];
  for (const source of STRESSED) {
    const { prices } = new PlannedMarket((await resolveScenario(source, { rounds: ROUNDS })).spec);
    const experts = undominated(prices?.startFrontier().candidates ?? []).length;
    const cells = [source, grouped(2 * Math.sqrt((Math.E - 1) * ROUNDS * Math.log(experts)))];
    for (const learner of STRESSED_LEARNERS) {
      const { regret, ci95 } = await inScratch((folder) =>
        stress(source, { learner, rounds: ROUNDS, out: join(folder, 'worst.yaml') }),
      );
      cells.push(withMargin(regret, ci95));
    }
    rows.push(cells);
  }
  await fill('stress', table(['Market', "hedge's bound", ...STRESSED_LEARNERS], rows));
}
