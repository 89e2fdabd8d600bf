import { showAmount, type Fitted } from '../market/fitted.js';
import { inMoney, showPrice, showTotal, type Money } from '../market/money.js';
import { priceOf, printableSteps } from '../market/price-list.js';
import type { PricesReport } from '../market/prices.js';
import type { Step } from '../market/steps.js';
import { roughSize } from '../planning/grids/count.js';
import { describeCandidateRegret, describeDepartures, purchaseHeading } from '../simulation/departures.js';
import { describeBetterLearner } from '../simulation/recommendation.js';
import type { Standings, Summary } from '../simulation/summary.js';
import { describeVerdict } from '../simulation/verdict.js';
import { isStream } from '../support/files.js';
import { grouped, plural, printable, shellWord } from '../support/text.js';
import { columns, paragraphs } from './columns.js';
import { describeSellers } from './describe-sellers.js';

/** To follow a heading. */
export function describeCurrency({ currency }: Money): string {
  return currency === undefined ? '' : `, in ${currency}`;
}

export function describePrices({
  kind,
  candidates,
  grows,
  margin,
  tiers,
  epsilon,
  method,
  size,
  log10Size,
  L,
  J,
}: PricesReport): string {
  const count =
    candidates === undefined ? '' : `${grows ? 'growing from ' : ''}${plural(candidates, 'candidate')}`;
  if (size === undefined || log10Size === undefined)
    return [kind, count, margin && `margin ${margin}`, tiers && `at most ${plural(tiers, 'step')}`]
      .filter(Boolean)
      .join(', ');
  const brief = (value = 0) => Number(value.toPrecision(5));
  const how =
    method === 'enumerated' ? 'enumerated' : `reached by rounding${count && ` the frontier to ${count}`}`;
  const exact = log10Size >= 12 && size.length <= 60 ? ` (exactly ${size})` : '';
  return (
    `${kind} grid at epsilon ${brief(epsilon)}, ${how}\n` +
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
  return columns('rrrr', [['Last curve: up to', 'price', '  Optimal: up to', 'price'], ...rows]);
}

function benchmarkRemark({ behaviour, spreads, sellers, expectedRegret }: Summary): string {
  if (behaviour !== undefined && !spreads) return `${sellers ? 'in hindsight, ' : ''}from rational buyers`;
  return expectedRegret === undefined ? 'in hindsight' : 'on average';
}

/** A log that went down a pipe cannot be read again. */
function describeLog(log: string): string {
  const drawing = isStream(log) ? '' : `\nDraw it with: datamarket report ${printable(shellWord(log))}`;
  return `Log: ${printable(log)}${drawing}`;
}

export function describeSummary(summary: Summary): string {
  const { name, learner, seed, rounds, sales, expectedRegret, types } = summary;
  const figure = (label: string, value: number, remark = '') => [label, showTotal(value, summary), remark];
  const bound = `not proven: the best may earn up to ${showTotal(summary.benchmarkUpperBound, summary)}`;
  const totals = [
    figure('Revenue', summary.revenue, `from ${plural(sales, 'sale')}`),
    figure(
      summary.sellers ? 'Best reply' : 'Best curve',
      summary.benchmark,
      summary.proven || summary.spreads ? benchmarkRemark(summary) : bound,
    ),
    figure(
      'Regret',
      summary.regret,
      rounds > 0 ? `${Number((inMoney(summary.regret, summary) / rounds).toPrecision(2))} a round` : '',
    ),
    ...(expectedRegret === undefined
      ? []
      : [figure('Expected regret', expectedRegret, 'without the luck of the draw')]),
  ];
  const last = printableSteps(summary.lastSteps, summary);
  const purchaseOf = (amount: number) =>
    amount > 0 ? [showAmount(amount, summary), showPrice(priceOf(last, amount), summary)] : ['nothing', ''];
  const rows = types.map((type) => [
    type.name,
    ...[type.arrivals, type.sales].map((count) => grouped(count)),
    showTotal(type.revenue, summary),
    ...(summary.sellers ? [] : purchaseOf(type.amount)),
  ]);
  return paragraphs(
    describeVerdict(summary, summary),
    printable(
      `${name}: ${learner}, ${plural(rounds, 'round')}${summary.complete ? '' : ' (incomplete)'}, seed ${seed}${describeCurrency(summary)}`,
    ) + `\nPrices: ${describePrices(summary.prices)}`,
    columns('lrl', totals),
    [
      ...describeBetterLearner(summary, summary),
      ...describeCandidateRegret(summary),
      ...describeDepartures(summary),
    ].join('\n'),
    summary.sellers && describeSellers(summary as Summary & Standings),
    curvesSideBySide(last, printableSteps(summary.optimalSteps, summary), summary),
    columns('lrrrrr', [
      summary.sellers
        ? ['Type', 'Came', 'Bought from us', 'Paid us']
        : ['Type', 'Came', 'Bought', 'Paid', purchaseHeading(summary, 'Now buys'), 'for'],
      ...rows,
    ]),
    summary.log !== null && describeLog(summary.log),
  );
}
