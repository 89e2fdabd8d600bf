import { showPrice, showTotal, withCurrency } from '../../market/money.js';
import { describeDepartures } from '../../simulation/departures.js';
import { grouped, plural } from '../../support/text.js';
import { lookOf } from '../charts/chart.js';
import { mixChart, regretChart, revenueChart } from '../charts/history.js';
import { priceChart } from '../charts/prices.js';
import type { Frame, RunData } from '../data.js';
import { figures, h, Panel, swatched, table } from './dom.js';
import { Scrubber } from './scrubber.js';

/** Builds the page of a run, and returns the function that fills it, again and again for a live one. */
export function runView(main: HTMLElement): (data: RunData) => void {
  const [prices, regret, came, saw, revenue] = Array.from({ length: 5 }, () => new Panel());
  const header = h('header');
  const story = h('div', { id: 'story' });
  const thinned = h('p', { class: 'aside', id: 'thinned' });
  let data: RunData;
  const scrubber = new Scrubber((index) => {
    const frame = data.frames[index];
    prices.show(priceChart(data, data.curves[frame.curve], frame));
    regret.show(regretChart(data, frame.round));
    story.replaceChildren(...storyOf(data, frame));
  });
  const pair = (...children: HTMLElement[]) => h('div', { class: 'pair' }, ...children);
  const body = h(
    'div',
    {},
    h('section', { 'aria-label': 'Replay' }, scrubber.element, thinned, pair(prices.element, story)),
    h('section', {}, pair(regret.element, revenue.element)),
    h('section', { class: 'level' }, pair(came.element, saw.element)),
  );
  main.replaceChildren(header, body);

  return (next) => {
    data = next;
    header.replaceChildren(...headline(data));
    body.hidden = data.frames.length === 0;
    if (body.hidden) return;
    thinned.textContent =
      (data.stride > 1
        ? `This run is thinned: the slider stops at one round in ${grouped(data.stride)}. Totals count every round. `
        : '') + 'On the slider, arrow keys step and the space bar plays.';
    scrubber.setRounds(data.frames.map(({ round }) => round));
    came.show(mixChart(data, 'came'));
    saw.show(mixChart(data, 'saw'));
    revenue.show(revenueChart(data));
  };
}

function headline(data: RunData): HTMLElement[] {
  const { name, learner, seed, size, types, totals, plannedRounds, live, failure, behaviour } = data;
  const progress = `round ${grouped(totals.rounds)} of ${grouped(plannedRounds)}`;
  const notices = [
    live && `Live: ${progress}.`,
    !live &&
      !totals.complete &&
      `Incomplete: this run stops at ${progress}. ${failure ?? 'The resume command can finish it.'}`,
    !live &&
      !totals.proven &&
      `The best curve is not proven: none earns over ${showTotal(totals.benchmarkUpperBound, data)}.`,
    ...describeDepartures(data),
  ];
  const { expectedRegret } = totals;
  const rationalLabel = expectedRegret === undefined ? 'Best curve in hindsight' : 'Best curve, on average';
  return [
    h('h1', {}, name),
    h(
      'p',
      { class: 'aside' },
      `${learner} sells ${plural(size, 'data point')} to ${plural(types.length, 'type')} of buyer; seed ${seed}`,
    ),
    ...notices.flatMap((notice) => (notice ? h('p', { class: 'notice' }, notice) : [])),
    figures([
      ['rounds', 'Rounds', grouped(totals.rounds)],
      ['sales', 'Sales', grouped(totals.sales)],
      ['revenue', withCurrency('Revenue', data), showTotal(totals.revenue, data)],
      [
        'benchmark',
        behaviour === undefined ? rationalLabel : 'Best curve, from rational buyers',
        showTotal(totals.benchmark, data),
      ],
      ['regret', 'Regret', showTotal(totals.regret, data)],
      ...(expectedRegret === undefined
        ? []
        : [['expectedRegret', 'Expected regret', showTotal(expectedRegret, data)] as const]),
    ]),
  ];
}

/** What the round's buyer did, and what the seller learns from that. */
function outcomeOf(data: RunData, { curve, type, amount, payment }: Frame): string {
  const { types, curves, behaviour } = data;
  const { amounts, payments } = curves[curve];
  if (amount > 0) {
    return `buys ${plural(amount, 'point')} for ${showPrice(amount === amounts[type] ? payments[type] : payment, data)}. The sale tells the seller her type.`;
  }
  if (behaviour !== undefined) return 'walks away. The seller is not told her type.';
  const refusers = types.filter((_, other) => amounts[other] === 0).map(({ name }) => name);
  const who =
    refusers.length > 3 ? `one of the ${refusers.length} types that do not buy` : refusers.join(' or ');
  return `walks away. The seller is not told her type, and can only deduce that it was ${who}.`;
}

function storyOf(data: RunData, frame: Frame): HTMLElement[] {
  const { types, curves, behaviour } = data;
  const { amounts, payments } = curves[frame.curve];
  const { name } = types[frame.type];
  const percent = (part: number, whole: number) =>
    whole > 0 ? `${((100 * part) / whole).toFixed(1)}%` : 'none';
  const rows = types.map((type, i) => [
    swatched(lookOf(i).colour, type.name),
    amounts[i] > 0 ? grouped(amounts[i]) : 'nothing',
    amounts[i] > 0 ? showPrice(payments[i], data) : '',
    percent(frame.sales[i], frame.couldBuy[i]),
    percent(frame.arrivals[i], frame.round),
  ]);
  return [
    h('h2', {}, `Round ${grouped(frame.round)}`),
    h(
      'p',
      { class: 'event' },
      h('strong', { id: 'buyer' }, frame.buyer),
      ` (${name}) ${outcomeOf(data, frame)}`,
    ),
    table(
      'Each type in this round',
      ['Type', behaviour === undefined ? 'Would buy' : 'The rule buys', 'For', 'Share seen', 'True share'],
      rows,
    ),
    h(
      'p',
      { class: 'aside' },
      "Share seen is the seller's evidence so far: sales to a type, over the rounds in which she would have bought.",
    ),
  ];
}
