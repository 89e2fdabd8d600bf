import { showTotal, withCurrency } from '../../market/money.js';
import { describeCandidateRegret, describeDepartures } from '../../simulation/departures.js';
import { describeBetterLearner } from '../../simulation/recommendation.js';
import { describeNegativeRegret, describeRivalry, describeVerdict } from '../../simulation/verdict.js';
import { grouped, plural } from '../../support/text.js';
import type { RunData } from '../data.js';
import { figures, h } from './dom.js';

/** A run's verdict, its totals, and what to know before trusting them. */
export function headline(data: RunData): HTMLElement[] {
  const { name, learner, seed, size, types, totals, plannedRounds, live, failure, from, parent } = data;
  const { rivalry } = data;
  const best = rivalry ? 'reply' : 'curve';
  const progress = data.isStretch
    ? 'an early round'
    : `round ${grouped(totals.rounds)} of ${grouped(plannedRounds)}`;
  const notices = [
    data.isStretch &&
      `This page shows only rounds ${grouped(from)} to ${grouped(from - 1 + totals.rounds)}, and its figures count only those.`,
    !live &&
      !totals.complete &&
      `Incomplete: this run stops at ${progress}. ${failure ?? 'The resume command can finish it.'}`,
    !live &&
      !totals.proven &&
      !data.spreads &&
      `The best fixed ${best} is not proven: none earns over ${showTotal(totals.benchmarkUpperBound, data)}.`,
    parent &&
      `This run left ${parent.log} after round ${grouped(parent.at)}.${parent.run ? '' : ' That log is not at hand, so it is not shown.'}`,
    ...describeBetterLearner(data, totals),
    ...describeCandidateRegret(data),
    ...describeDepartures(data),
  ];
  const sentences = notices.flatMap((notice) => (notice ? h('p', {}, notice) : []));
  const { expectedRegret } = totals;
  const earnings = [
    ['sales', 'Sales', grouped(totals.sales)],
    ['revenue', withCurrency('Revenue', data), showTotal(totals.revenue, data)],
  ] as const;
  const against = rivalry ? `, against ${plural(rivalry.sellers.length - 1, 'rival')}` : '';
  return [
    h('h1', {}, name),
    h(
      'p',
      { class: 'verdict' },
      rivalry && `${describeRivalry(rivalry.sellers, data)} `,
      describeVerdict(data, totals),
    ),
    h(
      'p',
      { class: 'aside' },
      `${learner} sells ${plural(size, 'data point')} to ${plural(types.length, 'type')} of buyer${against}; seed ${seed}`,
    ),
    ...(sentences.length > 0 ? [h('div', { class: 'notice' }, ...sentences)] : []),
    figures([
      ['rounds', 'Rounds', grouped(totals.rounds)],
      // With rivals, the table of sellers has these.
      ...(rivalry ? [] : earnings),
      ['benchmark', `Benchmark: revenue of the best fixed ${best}`, showTotal(totals.benchmark, data)],
      ['regret', 'Regret', showTotal(totals.regret, data)],
      ...(expectedRegret === undefined
        ? []
        : [['expectedRegret', 'Expected regret', showTotal(expectedRegret, data)] as const]),
    ]),
    h('p', { class: 'aside' }, describeNegativeRegret(totals, data)),
  ];
}
