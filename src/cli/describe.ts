import type { PricesReport } from '../market/prices.js';
import type { Step } from '../market/steps.js';
import { roughSize } from '../planning/grids/count.js';
import { describeDepartures } from '../simulation/departures.js';
import type { Summary } from '../simulation/summary.js';
import { grouped, plural, printable } from '../support/text.js';

/** Aligned columns. `align` has an "l" or an "r" for each. */
export function columns(align: string, rows: readonly (readonly string[])[]): string {
  const cells = rows.map((row) => row.map(printable));
  const widths = [...align].map((_, c) =>
    cells.reduce((most, row) => Math.max(most, row[c]?.length ?? 0), 0),
  );
  const padded = (cell: string, c: number) =>
    align[c] === 'r' ? cell.padStart(widths[c]) : cell.padEnd(widths[c]);
  return cells.map((row) => `  ${row.map(padded).join('   ')}`.trimEnd()).join('\n');
}

export function paragraphs(...parts: (string | false | null | undefined)[]): string {
  return parts.filter(Boolean).join('\n\n');
}

export function purchase(amount: number, payment: number): string[] {
  return amount > 0 ? [grouped(amount), payment.toFixed(4)] : ['nothing', ''];
}

export function describePrices({
  kind,
  candidates,
  epsilon,
  method,
  size,
  log10Size,
  L,
  J,
}: PricesReport): string {
  const count = candidates === undefined ? '' : plural(candidates, 'candidate');
  if (size === undefined || log10Size === undefined) return [kind, count].filter(Boolean).join(', ');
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

function curvesSideBySide(last: readonly Step[], optimal: readonly Step[]): string {
  const cells = (steps: readonly Step[], k: number) => {
    if (k >= steps.length) return ['', ''];
    return k === MOST_STEPS_SHOWN ? ['...', ''] : [grouped(steps[k].upTo), steps[k].price.toFixed(4)];
  };
  const length = Math.min(MOST_STEPS_SHOWN + 1, Math.max(last.length, optimal.length));
  const rows = Array.from({ length }, (_, k) => [...cells(last, k), ...cells(optimal, k)]);
  return columns('rrrr', [['Last curve: up to', 'price', '  Optimal: up to', 'price'], ...rows]);
}

function benchmarkRemark({ behaviour, expectedRegret }: Summary): string {
  if (behaviour !== undefined) return 'from rational buyers';
  return expectedRegret === undefined ? 'in hindsight' : 'on average';
}

export function describeSummary(summary: Summary): string {
  const { name, learner, seed, rounds, sales, expectedRegret, types } = summary;
  const figure = (label: string, value: number, remark = '') => [label, grouped(value, 2), remark];
  const bound = `not proven: the best may earn up to ${grouped(summary.benchmarkUpperBound, 2)}`;
  const totals = [
    figure('Revenue', summary.revenue, `from ${plural(sales, 'sale')}`),
    figure('Best curve', summary.benchmark, !summary.proven ? bound : benchmarkRemark(summary)),
    figure(
      'Regret',
      summary.regret,
      rounds > 0 ? `${Number((summary.regret / rounds).toPrecision(2))} a round` : '',
    ),
    ...(expectedRegret === undefined
      ? []
      : [figure('Expected regret', expectedRegret, 'without the luck of the draw')]),
  ];
  const rows = types.map((type) => [
    type.name,
    ...[type.arrivals, type.sales].map((count) => grouped(count)),
    grouped(type.revenue, 2),
    ...purchase(type.amount, type.payment),
  ]);
  return paragraphs(
    printable(
      `${name}: ${learner}, ${plural(rounds, 'round')}${summary.complete ? '' : ' (incomplete)'}, seed ${seed}`,
    ) + `\nPrices: ${describePrices(summary.prices)}`,
    columns('lrl', totals),
    describeDepartures(summary).join('\n'),
    curvesSideBySide(summary.lastSteps, summary.optimalSteps),
    columns('lrrrrr', [
      [
        'Type',
        'Came',
        'Bought',
        'Paid',
        summary.behaviour === undefined ? 'Now buys' : 'The rule buys',
        'for',
      ],
      ...rows,
    ]),
    summary.log !== null && `Log: ${printable(summary.log)}`,
  );
}
