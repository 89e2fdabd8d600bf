import { showTotal, withCurrency } from '../../market/money.js';
import { describeCandidateRegret, describeDepartures } from '../../simulation/departures.js';
import { describeBetterLearner } from '../../simulation/recommendation.js';
import { describeVerdict } from '../../simulation/verdict.js';
import { grouped, plural } from '../../support/text.js';
import { pricesOverTime } from '../charts/asking.js';
import { mixChart, revenueChart } from '../charts/buyers.js';
import { beliefsChart, priceChart } from '../charts/prices.js';
import { regretChart } from '../charts/regret.js';
import type { ParentData, RunData } from '../data.js';
import { column, FEW_TYPES, figures, h, pair, table, titled } from './dom.js';
import { Panel } from './panel.js';
import { Scrubber } from './scrubber.js';
import { SellersView } from './sellers-view.js';
import { storyOf } from './story.js';

/** Builds the page of a run, and returns the function that fills it, again and again for a live one. */
export function runView(main: HTMLElement): (data: RunData) => void {
  const [prices, beliefs, regret, expected, came, saw, revenue] = Array.from(
    { length: 7 },
    () => new Panel(),
  );
  const asked = new Panel();
  const sellers = new SellersView();
  const header = h('header');
  const body = h('div');
  const story = h('div', { id: 'story' });
  const thinned = h('p', { class: 'aside', id: 'thinned' });
  let data: RunData;
  const scrubber = new Scrubber((index) => {
    const frame = data.frames[index];
    const posted = data.curves[frame.curve];
    prices.show(priceChart(data, posted, frame));
    if (data.believed) beliefs.show(beliefsChart(data, data.believed, posted));
    regret.show(regretChart(data, 'regret', frame.round));
    if (hasExpected(data)) expected.show(regretChart(data, 'expectedRegret', frame.round));
    story.replaceChildren(...storyOf(data, frame));
  });

  /** Two to a row, with what is to be compared side by side. */
  function layOut(): HTMLElement[] {
    const isFew = data.types.length <= FEW_TYPES;
    const replay = data.believed
      ? [h('div', { class: 'level' }, pair(prices.element, beliefs.element)), pair(story, revenue.element)]
      : [pair(column(prices.element, !isFew && revenue.element), column(story, isFew && revenue.element))];
    const beside = [
      hasExpected(data) && expected.element,
      data.parent?.run && besideParent(data, data.parent.run),
    ];
    return [
      data.rivalry ? sellers.element : h('section', {}, asked.element),
      h('section', { 'aria-label': 'Replay' }, scrubber.element, thinned, ...replay),
      h('section', {}, beside.some(Boolean) ? pair(regret.element, ...beside) : regret.element),
      h('section', { class: 'level' }, pair(came.element, saw.element)),
    ];
  }

  main.replaceChildren(header, body);
  return (next) => {
    data = next;
    header.replaceChildren(...headline(data));
    if (data.frames.length === 0) return;
    if (!body.hasChildNodes()) body.append(...layOut());
    thinned.textContent =
      (data.stride > 1
        ? `The slider stops at one round in ${grouped(data.stride)}; totals count every round. To see a stretch round by round, use report --from and --to. `
        : '') + 'On the slider, arrow keys step and the space bar plays.';
    scrubber.setRounds(data.frames.map(({ round }) => round));
    sellers.show(data);
    if (!data.rivalry) asked.show(pricesOverTime(data));
    came.show(mixChart(data, 'came'));
    saw.show(mixChart(data, 'saw'));
    revenue.show(revenueChart(data));
  };
}

const hasExpected = ({ totals }: RunData) => totals.expectedRegret !== undefined;

function besideParent(data: RunData, parent: NonNullable<ParentData['run']>): HTMLElement {
  const row = (label: string, cell: (run: typeof parent) => string) => [label, cell(data), cell(parent)];
  const rows = [
    row('Learner', ({ learner }) => learner),
    row('Seed', ({ seed }) => seed),
    row('Rounds', ({ totals }) => grouped(totals.rounds)),
    row('Sales', ({ totals }) => grouped(totals.sales)),
    row('Revenue', ({ totals }) => showTotal(totals.revenue, data)),
    row(data.rivalry ? 'Best fixed reply' : 'Best curve', ({ totals }) => showTotal(totals.benchmark, data)),
    row('Regret', ({ totals }) => showTotal(totals.regret, data)),
  ];
  const caption = 'This branch beside its parent';
  return titled(caption, table(caption, ['At the end', 'This branch', 'Its parent'], rows));
}

function headline(data: RunData): HTMLElement[] {
  const { name, learner, seed, size, types, totals, plannedRounds, live, failure, behaviour, from, parent } =
    data;
  const { rivalry } = data;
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
      `The best ${rivalry ? 'fixed reply' : 'curve'} is not proven: none earns over ${showTotal(totals.benchmarkUpperBound, data)}.`,
    parent &&
      `This run left ${parent.log} after round ${grouped(parent.at)}.${parent.run ? '' : ' That log is not at hand, so it is not shown.'}`,
    ...describeBetterLearner(data, totals),
    ...describeCandidateRegret(data),
    ...describeDepartures(data),
  ];
  const sentences = notices.flatMap((notice) => (notice ? h('p', {}, notice) : []));
  const { expectedRegret } = totals;
  const best = rivalry ? 'Best fixed reply' : 'Best curve';
  const rationalLabel = expectedRegret === undefined ? `${best} in hindsight` : `${best}, on average`;
  const against = rivalry ? `, against ${plural(rivalry.sellers.length - 1, 'rival')}` : '';
  return [
    h('h1', {}, name),
    h('p', { class: 'verdict' }, describeVerdict(data, totals)),
    h(
      'p',
      { class: 'aside' },
      `${learner} sells ${plural(size, 'data point')} to ${plural(types.length, 'type')} of buyer${against}; seed ${seed}`,
    ),
    ...(sentences.length > 0 ? [h('div', { class: 'notice' }, ...sentences)] : []),
    figures([
      ['rounds', 'Rounds', grouped(totals.rounds)],
      ['sales', rivalry ? 'Our sales' : 'Sales', grouped(totals.sales)],
      ['revenue', withCurrency(rivalry ? 'Our revenue' : 'Revenue', data), showTotal(totals.revenue, data)],
      [
        'benchmark',
        behaviour === undefined || data.spreads ? rationalLabel : `${best}, from rational buyers`,
        showTotal(totals.benchmark, data),
      ],
      ['regret', 'Regret', showTotal(totals.regret, data)],
      ...(expectedRegret === undefined
        ? []
        : [['expectedRegret', 'Expected regret', showTotal(expectedRegret, data)] as const]),
    ]),
  ];
}
