import { showEstimate, showMoney } from '../market/money.js';
import {
  contestsOf,
  contestTitle,
  describeRanking,
  labelOf,
  OVERALL_HEADINGS,
  overallRow,
  ranked,
  rankedOverall,
  showShare,
} from '../sweep/ranking.js';
import { groupInMoney, type Group } from '../sweep/results.js';
import type { SweepResult } from '../sweep/sweep.js';
import { describeGap, describeSweepVerdict, describeTies, HOW_COMPARED } from '../sweep/ties.js';
import { scaledBy } from '../support/statistics.js';
import { grouped, plural, printable, withMargin } from '../support/text.js';
import { columns, lines, paragraphs } from './columns.js';

export function describeSweep(result: SweepResult): string {
  const { groups, overall, runs, skipped, failures, out, complete } = result;
  const contests = contestsOf(groups.map(groupInMoney), (group) => group);
  const remarks = contests.flatMap(([group]) =>
    describeRanking(group).map((remark) => (group.source ? `${printable(group.source)}: ${remark}` : remark)),
  );
  const hasNegativeRegret = contests
    .flat()
    .some((group) => !group.revenue && showMoney(group.meanRegret, group).startsWith('-'));
  const counts = [
    `${plural(runs.length, 'run')} finished`,
    skipped > 0 && `${grouped(skipped)} of them earlier`,
    failures.length > 0 && `${grouped(failures.length)} failed`,
  ];
  return paragraphs(
    describeSweepVerdict(result, complete),
    ...contests.map(describeContest),
    overall && describeOverall(overall),
    lines(
      ...new Set(remarks),
      hasNegativeRegret && 'A negative regret means that the learner earned more than the benchmark.',
    ),
    (groups.length > 0 ? `Means with 95% intervals. ${HOW_COMPARED}\n` : '') +
      `${counts.filter(Boolean).join(', ')}. Results: ${printable(out)}`,
  );
}

function describeContest(peers: readonly Group[]): string {
  const rows = ranked(peers).map((group) => {
    const { runs, meanRegret, ci95, expectedRegret, candidateRegret, revenue, monopolyShare, place } = group;
    const share = monopolyShare && scaledBy(100, monopolyShare);
    return [
      labelOf(group),
      grouped(place),
      grouped(runs),
      showShare(group.benchmarkShare.mean),
      showEstimate(revenue ?? { mean: meanRegret, ci95 }, group),
      describeGap(group, peers),
      ...(share ? [withMargin(share.mean, share.ci95)] : []),
      expectedRegret ? showEstimate(expectedRegret, group) : '',
      candidateRegret ? showMoney(candidateRegret, group) : '',
    ];
  });
  const headings = [
    'Learner',
    'Place',
    'Runs',
    'Of the benchmark',
    peers[0].revenue ? 'Revenue' : 'Regret',
    'Behind the best',
    ...(peers[0].monopolyShare ? ['All sellers, % of a lone one'] : []),
    peers[0].expectedRegret ? 'Expected regret' : '',
    peers.some(({ candidateRegret }) => candidateRegret) ? 'Lost to its candidates' : '',
  ];
  const ties = describeTies(peers).map((sentence) => `  ${sentence}`);
  return [contestTitle(peers[0]), columns('lrrrrrrrr', [headings, ...rows]), ...ties].join('\n');
}

function describeOverall(overall: NonNullable<SweepResult['overall']>): string {
  if (overall.length === 0)
    return 'There is no overall ranking: no source had all the learners. Name them with --learner.';
  const rows = rankedOverall(overall).map(overallRow);
  return `Overall, with every table counting the same and ties sharing their ranks\n${columns('lrrrr', [OVERALL_HEADINGS, ...rows])}`;
}
