import { showEstimate, showMoney } from '../../market/money.js';
import { scaledBy } from '../../support/statistics.js';
import { grouped, plural, printable, withMargin } from '../../support/text.js';
import {
  describeRanking,
  OVERALL_HEADINGS,
  overallRow,
  ranked,
  rankedOverall,
  showShare,
} from '../../sweep/ranking.js';
import {
  describeGap,
  describeSweepVerdict,
  describeTies,
  describeWinner,
  HOW_COMPARED,
  verdictOn,
} from '../../sweep/ties.js';
import { chartsOfContest, contestsIn, type Contest } from '../charts/contests.js';
import type { GroupData, SweepData } from '../data.js';
import { h, pair, swatched, table, titled } from './dom.js';
import { Panel } from './panel.js';
import { RunList } from './run-list.js';

export function sweepView(main: HTMLElement, data: SweepData): void {
  const contests = contestsIn(data);
  const panels: Panel[] = [];
  const standings = h('div', { id: 'standings' });
  const grid = h('div', { id: 'grid' });
  const top = pair();
  const charts = pair();
  const runs = new RunList(data.hasCommands);
  const winner = h('p', { id: 'winner' });
  const choice = h('select', {}, ...contests.map(({ title }) => h('option', {}, title)));

  function show(): void {
    const contest = contests[choice.selectedIndex];
    const hasHorizons = contests.some((other) => other !== contest && other.place === contest.place);
    const drawn = chartsOfContest(data, contest).filter(({ name }) => hasHorizons || name !== 'horizons');
    while (panels.length < drawn.length) panels.push(new Panel());
    winner.textContent = describeWinner(contest.peers);
    standings.replaceChildren(...standingsOf(contest.peers));
    if (data.overall) grid.replaceChildren(gridOf(contests, contest));
    top.replaceChildren(standings, panels[0].element);
    charts.replaceChildren(...panels.slice(1, drawn.length).map(({ element }) => element));
    drawn.forEach((chart, k) => {
      panels[k].zoomTo(undefined);
      panels[k].show(chart);
    });
    runs.show(contest.peers);
  }

  choice.onchange = show;
  const isComplete = data.runs >= data.plannedRuns;
  const missing = `Incomplete: ${grouped(data.runs)} of ${grouped(data.plannedRuns)} runs have finished.`;
  main.replaceChildren(
    h(
      'header',
      {},
      h('h1', {}, data.name),
      h('p', { class: 'verdict' }, describeSweepVerdict(data, isComplete)),
      h(
        'p',
        { class: 'aside' },
        `A sweep of ${plural(data.runs, 'run')}, with ${plural(data.seeds, 'seed')} for each learner`,
      ),
      !isComplete && h('p', { class: 'notice' }, missing),
    ),
    ...(data.overall ? [h('section', { class: 'column' }, overallOf(data.overall), grid)] : []),
    h('section', {}, contests.length > 1 && h('div', {}, h('label', {}, 'Show ', choice), winner), top),
    h('section', { class: 'level' }, charts),
    h('section', {}, runs.element),
  );
  show();
}

function standingsOf(peers: readonly GroupData[]): HTMLElement[] {
  const [first] = peers;
  const hasLosses = peers.some(({ candidateRegret }) => candidateRegret);
  const rows = ranked(peers).map((group) => {
    const { name, series, place, meanRegret, ci95, expectedRegret, candidateRegret, revenue, monopolyShare } =
      group;
    const share = monopolyShare && scaledBy(100, monopolyShare);
    return [
      swatched(series, `${place}. ${name}`),
      showShare(group.benchmarkShare.mean),
      showEstimate(revenue ?? { mean: meanRegret, ci95 }, group),
      ...(expectedRegret ? [showEstimate(expectedRegret, group)] : []),
      describeGap(group, peers),
      ...(share ? [withMargin(share.mean, share.ci95)] : []),
      ...(hasLosses ? [showMoney(candidateRegret ?? 0, group)] : []),
    ];
  });
  const remarks = [...describeTies(peers), HOW_COMPARED, ...describeRanking(first)];
  const headings = [
    'Learner',
    'Of the benchmark',
    first.revenue ? 'Revenue' : 'Regret',
    ...(first.expectedRegret ? ['Expected regret'] : []),
    'Behind the best',
    ...(first.monopolyShare ? ['All sellers, % of a lone one'] : []),
    ...(hasLosses ? ['Lost to its candidates'] : []),
  ];
  return [
    h('h2', {}, `Ranking, by mean ${first.revenue ? 'revenue' : 'regret'} with 95% intervals`),
    table('Ranking', headings, rows),
    ...remarks.map((sentence) => h('p', { class: 'aside' }, sentence)),
  ];
}

function overallOf(overall: NonNullable<SweepData['overall']>): HTMLElement | undefined {
  const rows = rankedOverall(overall).map((row) => [
    swatched(row.series, row.learner),
    ...overallRow(row).slice(1),
  ]);
  return rows.length > 0
    ? titled(
        'Overall, with every contest counting the same and ties sharing their ranks',
        table('Overall', OVERALL_HEADINGS, rows),
      )
    : undefined;
}

/** Learners by sources, at the chosen setting. Sources may have horizons of their own, so each shows its nearest. */
function gridOf(contests: readonly Contest[], chosen: Contest): HTMLElement {
  const [{ rounds, shared }] = chosen.peers;
  const alike = contests
    .map(({ peers }) => peers)
    .filter(([first]) => JSON.stringify(first.shared) === JSON.stringify(shared));
  const sources = [...new Set(alike.map(([first]) => first.source))].flatMap((source) => {
    const own = alike.filter(([first]) => first.source === source);
    return [ranked(own.find(([first]) => first.rounds === rounds) ?? own[0])];
  });
  const learners = [...new Map(sources.flat().map((group) => [group.series, group])).values()].sort(
    (a, b) => a.series - b.series,
  );
  const cellOf = (peers: readonly GroupData[], series: number) => {
    const group = peers.find((peer) => peer.series === series);
    if (!group) return '';
    const merit = 1 - (group.place - 1) / Math.max(1, peers.length - 1);
    const text = verdictOn(group, peers) ?? showMoney(group.behindBest?.mean ?? NaN, group);
    return h('span', { class: 'cell', style: `--merit: ${merit}` }, text);
  };
  const rows = learners.map(({ name, series }) => [
    swatched(series, name),
    ...sources.map((peers) => cellOf(peers, series)),
  ]);
  const headings = ['Learner', ...sources.map(([{ source = '' }]) => printable(source))];
  return titled(
    'Learners by sources: how far each is behind the best, shaded by place',
    table('Learners by sources', headings, rows),
  );
}
