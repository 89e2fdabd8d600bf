import { showEstimate, showPrice, showTotal, withUnit } from '../../market/money.js';
import { sum } from '../../market/weights.js';
import { describeNegativeRegret } from '../../simulation/verdict.js';
import { stress, type StressOptions, type StressResult } from '../../stress/stress.js';
import { repeatCommand } from '../../sweep/repeat.js';
import { scaledBy } from '../../support/statistics.js';
import { grouped, percent, plural, printable } from '../../support/text.js';
import { columns, lines, paragraphs } from '../columns.js';
import type { JsonFlag } from '../flags.js';
import type { Terminal } from '../terminal.js';

export async function stressAction(
  terminal: Terminal,
  source: string,
  { json, ...options }: StressOptions & JsonFlag,
): Promise<void> {
  terminal.output(await stress(source, { ...options, ...terminal.reporting }), { json }, describeStress);
}

function describeStress({ learner, rounds, seed, buyers, scenario, plugIn, ...found }: StressResult): string {
  let left = 1;
  const rows = buyers.phases.map(({ share = left, buyers: phase }) => {
    left -= share;
    return [`${(100 * share).toFixed(1)}%`, describeBuyers(phase)];
  });
  const regret = showEstimate(scaledBy(found.scale ?? 1, { mean: found.regret, ci95: found.ci95 }), found);
  const command = repeatCommand(scenario, { learner: plugIn, set: found.set });
  return paragraphs(
    `The worst buyers found leave ${printable(learner)} with a regret of ${withUnit(regret, found)} in ${plural(rounds, 'round')}, ` +
      `or ${showPrice(found.regretPerRound, found)} a round.`,
    columns('rl', [['Of the run', 'Buyers'], ...rows]),
    lines(
      `The regret is the mean of ${found.confirmations.length} fresh seeds, with its 95% interval. The search had seed ${printable(String(seed))}.`,
      describeNegativeRegret(found, found),
      !found.proven &&
        `The benchmark is not proven: the regret may be up to ${showTotal(found.regretUpperBound, found)}. Raise --effort.`,
    ),
    `Saved. Run it with: ${printable(command)}`,
  );
}

function describeBuyers(buyers: StressResult['buyers']['phases'][number]['buyers']): string {
  if (buyers.kind === 'cycle') return `in turn: ${buyers.pattern.join(', ')}`;
  if (buyers.kind === 'stochastic') return `at random: ${mixOf(buyers)}`;
  const pace =
    buyers.growth === undefined
      ? ''
      : `, whose lengths keep changing by a factor of ${grouped(buyers.growth, 2)}`;
  const seasons = buyers.seasons.map((season) => `${plural(season.rounds, 'round')} of ${mixOf(season)}`);
  return `in seasons that repeat until this part ends${pace}: ${seasons.join('; then ')}`;
}

function mixOf({ weights }: { weights: Readonly<Record<string, number>> }): string {
  const total = sum(Object.values(weights));
  return Object.entries(weights)
    .map(([type, weight]) => `${percent(weight / total)} ${type}`)
    .join(', ');
}
