import { showAmount, type Fitted } from '../market/fitted.js';
import { showPrice, showTotal, type Money } from '../market/money.js';
import { priceOf, shownSteps } from '../market/price-list.js';
import type { PricesReport } from '../market/prices.js';
import type { Step } from '../market/steps.js';
import { roughSize } from '../planning/grids/count.js';
import { describeLimits } from '../report/plan-figures.js';
import { describeCandidateRegret, describeDepartures, purchaseHeading } from '../simulation/departures.js';
import { describeBetterLearner } from '../simulation/recommendation.js';
import type { Standings, Summary } from '../simulation/summary.js';
import { describeNegativeRegret, describeRivalry, describeVerdict } from '../simulation/verdict.js';
import { isStream } from '../support/files.js';
import { grouped, listed, plural, printable, shellWord } from '../support/text.js';
import { columns, lines, paragraphs } from './columns.js';
import { describeSellers } from './describe-sellers.js';

/** To follow a heading. */
export function describeCurrency({ currency }: Money): string {
  return currency === undefined ? '' : `, in ${currency}`;
}

/** A line about the curves that the seller chooses among. The default ones need none. */
export function describePrices(prices: PricesReport): string | undefined {
  const { kind, candidates, grows, epsilon, method, size, log10Size, L, J } = prices;
  if (size === undefined || log10Size === undefined) {
    const limits = describeLimits(prices);
    return limits.length > 0
      ? `The seller plans with ${listed(limits)}. The benchmark has no such limit.`
      : undefined;
  }
  const count =
    candidates === undefined ? '' : `${plural(candidates, 'candidate')}${grows ? ' at first' : ''}`;
  const brief = (value = 0) => Number(value.toPrecision(5));
  const how =
    method === 'enumerated' ? 'enumerated' : `reached by rounding${count && ` the frontier to ${count}`}`;
  const exact = log10Size >= 12 && size.length <= 60 ? ` (exactly ${size})` : '';
  return (
    `Prices: ${kind} grid at epsilon ${brief(epsilon)}, ${how}\n` +
    `  ${roughSize({ size, log10Size })} curves${exact}; L = ${brief(L)}, J = ${brief(J)}`
  );
}

const MOST_STEPS_SHOWN = 25;

function curvesSideBySide(last: readonly Step[], optimal: readonly Step[], money: Money & Fitted): string {
  const cells = (steps: readonly Step[], k: number) => {
    if (k >= steps.length) return ['', ''];
    return k === MOST_STEPS_SHOWN
      ? ['...', '']
      : [showAmount(steps[k].upTo, money), showPrice(steps[k].price, money)];
  };
  const length = Math.min(MOST_STEPS_SHOWN + 1, Math.max(last.length, optimal.length));
  const rows = Array.from({ length }, (_, k) => [...cells(last, k), ...cells(optimal, k)]);
  return columns('rrrr', [['Last curve: up to', 'price', '  Best curve: up to', 'price'], ...rows]);
}

function benchmarkRemark(summary: Summary): string {
  const { proven, spreads, sellers, benchmarkUpperBound } = summary;
  const what = `revenue of the best fixed ${sellers ? 'reply' : 'curve'}`;
  if (proven) return what;
  return `${what} found${spreads ? '' : `; not proven: the best may earn up to ${showTotal(benchmarkUpperBound, summary)}`}`;
}

/** A log that went down a pipe cannot be read again. */
function describeLog(log: string): string {
  const drawing = isStream(log) ? '' : `\nDraw it with: datamarket report ${printable(shellWord(log))}`;
  return `Log: ${printable(log)}${drawing}`;
}

/** The verdict alone. With rivals, who earned most comes first. */
function describeOutcome(summary: Summary): string {
  const { sellers, rounds } = summary;
  if (rounds === 0) return 'No round was played.';
  return lines(sellers && describeRivalry(sellers, summary), describeVerdict(summary, summary));
}

/** For a command whose real output is its rows or its trace, which may be of a stretch. */
export function describeBriefly(summary: Summary): string {
  return `${plural(summary.rounds, 'round')}: ${describeOutcome(summary)}`;
}

export function describeSummary(summary: Summary): string {
  const { name, learner, seed, rounds, sales, expectedRegret, types } = summary;
  const figure = (label: string, value: number, remark = '') => [label, showTotal(value, summary), remark];
  const totals = [
    figure('Revenue', summary.revenue, `from ${plural(sales, 'sale')}`),
    figure('Benchmark', summary.benchmark, benchmarkRemark(summary)),
    figure(
      'Regret',
      summary.regret,
      rounds > 1 ? `${showPrice(summary.regret / rounds, summary)} a round` : '',
    ),
    ...(expectedRegret === undefined
      ? []
      : [figure('Expected regret', expectedRegret, 'without the luck of who came')]),
  ];
  const last = shownSteps(summary.lastSteps, summary);
  const purchaseOf = (amount: number) =>
    amount > 0 ? [showAmount(amount, summary), showPrice(priceOf(last, amount), summary)] : ['nothing', ''];
  const rows = types.map((type) => [
    type.name,
    ...[type.arrivals, type.sales].map((count) => grouped(count)),
    showTotal(type.revenue, summary),
    ...(summary.sellers ? [] : purchaseOf(type.amount)),
  ]);
  return paragraphs(
    describeOutcome(summary),
    lines(
      printable(
        `${name}: ${learner}, ${plural(rounds, 'round')}${summary.complete ? '' : ' (incomplete)'}, seed ${seed}${describeCurrency(summary)}`,
      ),
      describePrices(summary.prices),
    ),
    columns('lrl', totals),
    lines(
      describeNegativeRegret(summary, summary),
      ...describeBetterLearner(summary, summary),
      ...describeCandidateRegret(summary),
      ...describeDepartures(summary),
    ),
    summary.sellers && describeSellers(summary as Summary & Standings),
    curvesSideBySide(last, shownSteps(summary.optimalSteps, summary), summary),
    columns('lrrrrr', [
      summary.sellers
        ? ['Type', 'Came', 'Bought from us', 'Paid us']
        : ['Type', 'Came', 'Bought', 'Paid', purchaseHeading(summary, 'Now buys'), 'for'],
      ...rows,
    ]),
    summary.log !== null && describeLog(summary.log),
  );
}
