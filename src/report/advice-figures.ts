import type { Advice } from '../commands/advise/types.js';
import { inGroups } from '../inference/fit.js';
import { topPrice } from '../inference/history.js';
import type { Range } from '../inference/range.js';
import { showAmount } from '../market/fitted.js';
import { currencyDecimals, withUnit } from '../market/money.js';
import { listDecimals } from '../market/price-list.js';
import type { Step } from '../market/steps.js';
import { sum } from '../market/weights.js';
import { grouped, plural, printable, wholePercent } from '../support/text.js';

/** No model is surer than this. */
const SUREST = 0.99;

export interface Table {
  readonly headings: readonly string[];
  readonly rows: readonly (readonly string[])[];
}

/** Lists of about one price, and what became of their quotes. */
export interface FitGroup extends Omit<Advice['fit'][number], 'priceList'> {
  readonly label: string;
}

/** Advice in words and tables, the same for the terminal and the page. */
export interface AdviceFigures {
  readonly verdict: string;
  /** What the advice rests on. */
  readonly basis: string;
  /** Which list counts as the current one. */
  readonly current: string;
  readonly warnings: readonly string[];
  readonly list: Table;
  readonly trial: Table;
  readonly revenues: Table;
  readonly types: Table;
  readonly purchases: Table;
  readonly fit: Table;
  readonly groups: readonly FitGroup[];
  /** Those that its money is written with. */
  readonly decimals: number;
}

export function adviceFigures(advice: Advice): AdviceFigures {
  const { priceList, revenue, current, types, fit } = advice;
  const money = moneyIn(advice);
  const within = ({ low, high }: Range, show: (value: number) => string) => `${show(low)} to ${show(high)}`;
  const ranged = (range: Range, show = money) => [show(range.mean), within(range, show)];
  const groups = groupsOf(advice);
  const count = (figure: 'quotes' | 'sales') => sum(fit.map((list) => list[figure]));
  return {
    verdict:
      `The advised list should earn about ${withUnit(money(revenue.mean), advice)} per quote, against ${money(current.revenue.mean)} ` +
      `for your current one, and the chance that it earns more is ${showChance(current.chanceBetter)}.`,
    decimals: decimalsOf(advice),
    basis: `${plural(count('quotes'), 'quote')} on ${plural(fit.length, 'list')}, with ${plural(count('sales'), 'sale')}`,
    current: `Your current list is the latest in the history: ${current.priceList.map(({ upTo, price }) => `${grouped(upTo)}=${money(price)}`).join(' ')}.`,
    warnings: [...advice.warnings, ...aboutTheFit(advice)].map(printable),
    list: listTable(priceList, advice),
    trial: listTable(advice.trialList, advice),
    revenues: {
      headings: ['Revenue per quote', 'Expected', '90% range'],
      rows: [
        ['Advised list', ...ranged(revenue)],
        ['Current list', ...ranged(current.revenue)],
        ['Trial list', ...ranged(advice.trialRevenue)],
      ],
    },
    types: {
      headings: ['Type', 'Share', '90% range', 'Budget', '90% range', 'Spread', '90% range'],
      rows: types.map(({ name, weight, budget, spread }) => [
        printable(name),
        ...ranged(weight, wholePercent),
        ...ranged(budget),
        ...ranged(spread, (value) => value.toFixed(2)),
      ]),
    },
    purchases: {
      headings: ['Type', ...chanceHeadings(priceList)],
      rows: types.map(({ name, chances }) => [printable(name), ...chanceCells(chances)]),
    },
    fit: {
      headings: ['Prices quoted', 'Quotes', 'Sales', 'The model expects'],
      rows: groups.map(({ label, quotes, sales, expectedSales }) => [
        label,
        grouped(quotes),
        grouped(sales),
        grouped(expectedSales),
      ]),
    },
    groups,
  };
}

export function chanceHeadings(steps: readonly Step[]): string[] {
  return ['Buy nothing', ...steps.map(({ upTo }) => `Buy ${grouped(upTo)}`)];
}

export function chanceCells(chances: readonly number[]): string[] {
  return [1 - sum(chances), ...chances].map(wholePercent);
}

function showChance(chance: number): string {
  if (chance > SUREST) return `over ${wholePercent(SUREST)}`;
  return chance < 1 - SUREST ? `under ${wholePercent(1 - SUREST)}` : wholePercent(chance);
}

/** Advice is in money already. It has the currency's decimals, and more only if an advised price does. */
function decimalsOf(advice: Advice): number {
  return listDecimals([...advice.priceList, ...advice.trialList], currencyDecimals(advice));
}

function moneyIn(advice: Advice): (amount: number) => string {
  const decimals = decimalsOf(advice);
  return (amount) => grouped(amount, decimals);
}

function listTable(steps: readonly Step[], advice: Advice): Table {
  const money = moneyIn(advice);
  return {
    headings: ['Up to', 'Price'],
    rows: steps.map(({ upTo, price }) => [showAmount(upTo, advice), money(price)]),
  };
}

function groupsOf(advice: Advice): FitGroup[] {
  const money = moneyIn(advice);
  const priceOf = ({ priceList }: Advice['fit'][number]) => topPrice(priceList);
  return inGroups(advice.fit, priceOf).map((lists) => ({
    label:
      lists.length === 1
        ? lists[0].priceList.map(({ price }) => money(price)).join(' / ')
        : `${plural(lists.length, 'list')}, up to ${money(Math.max(...lists.map(priceOf)))}`,
    quotes: sum(lists.map(({ quotes }) => quotes)),
    sales: sum(lists.map(({ sales }) => sales)),
    expectedSales: sum(lists.map(({ expectedSales }) => expectedSales)),
  }));
}

function aboutTheFit(advice: Advice): string[] {
  const { fittedFrom, lowRevenue = 0 } = advice;
  if (fittedFrom === undefined) return [];
  return [
    `Values past ${grouped(fittedFrom)} points were fitted, not measured, and the ranges leave that doubt out. ` +
      `If the values are all at the low end of their band, the advised list earns about ${moneyIn(advice)(lowRevenue)} per quote.`,
  ];
}
