import { showTotal } from '../../market/money.js';
import { grouped } from '../../support/text.js';
import { pricesOverTime } from '../charts/asking.js';
import { mixChart, revenueChart, sawEveryone } from '../charts/buyers.js';
import { beliefsChart, priceChart } from '../charts/prices.js';
import { regretChart } from '../charts/regret.js';
import { FEW_TYPES } from '../charts/theme.js';
import type { ParentData, RunData } from '../data.js';
import { column, h, pair, table, titled } from './dom.js';
import { Panel } from './panel.js';
import { headline } from './run-header.js';
import { Scrubber } from './scrubber.js';
import { SellersView } from './sellers-view.js';
import { storyOf } from './story.js';

/**
 * Builds the page of a run, and returns the function that fills it, again and again for a live one. Given a live run's
 * `controls`, that function puts the slider among them, so that the page has only one set.
 */
export function runView(main: HTMLElement): (data: RunData, controls?: HTMLElement) => void {
  const asked = new Panel();
  const prices = new Panel();
  const beliefs = new Panel();
  const revenue = new Panel();
  const regret = new Panel();
  const expected = new Panel();
  const came = new Panel();
  const saw = new Panel();
  const sellers = new SellersView();
  const header = h('header');
  const body = h('div');
  const replayControls = h('div');
  const story = h('div', { id: 'story' });
  const thinned = h('p', { class: 'aside hint', id: 'thinned' });
  const mixes = pair(came.element);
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

  /** Two to a row, with what is to be compared side by side. Many types make both the table and the bars tall. */
  function layOut(): HTMLElement[] {
    const isMany = data.types.length > FEW_TYPES;
    const replay =
      data.believed || isMany
        ? [
            h('div', { class: 'level' }, pair(prices.element, data.believed && beliefs.element)),
            pair(story, revenue.element),
          ]
        : [pair(prices.element, column(story, revenue.element))];
    const beside = [
      hasExpected(data) && expected.element,
      data.parent?.run && besideParent(data, data.parent.run),
    ];
    return [
      data.rivalry ? sellers.element : h('section', {}, asked.element),
      h('section', { class: isMany ? '' : 'level' }, mixes),
      h('section', { 'aria-label': 'Replay' }, replayControls, thinned, ...replay),
      h('section', { class: 'level' }, pair(regret.element, ...beside)),
    ];
  }

  main.replaceChildren(header, body);
  return (next, controls = replayControls) => {
    data = next;
    header.replaceChildren(...headline(data));
    if (data.frames.length === 0) return;
    if (!body.hasChildNodes()) body.append(...layOut());
    if (!controls.contains(scrubber.element)) controls.append(scrubber.element);
    thinned.textContent =
      'Move the slider to see any round. ' +
      (data.stride > 1
        ? `It stops at one round in ${grouped(data.stride)}; to see a stretch round by round, use report --from and --to.`
        : '');
    scrubber.setRounds(data.frames.map(({ round }) => round));
    sellers.show(data);
    if (!data.rivalry) asked.show(pricesOverTime(data));
    revenue.show(revenueChart(data));
    if (!sawEveryone(data)) {
      if (!saw.element.isConnected) mixes.append(saw.element);
      saw.show(mixChart(data, 'saw'));
    }
    came.show(mixChart(data, 'came'));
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
    row('Benchmark', ({ totals }) => showTotal(totals.benchmark, data)),
    row('Regret', ({ totals }) => showTotal(totals.regret, data)),
  ];
  const caption = 'This branch beside its parent';
  return titled(caption, table(caption, ['At the end', 'This branch', 'Its parent'], rows));
}
