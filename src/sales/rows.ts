import { WALKS_AWAY } from '../market/purchase.js';
import type { Step } from '../market/steps.js';
import { InputError } from '../support/errors.js';
import { LIMITS } from '../support/limits.js';
import { grouped, quote, quoteAll, suggest } from '../support/text.js';
import type { Row } from '../tables/grid.js';
import { isMissing, isSheetError } from '../tables/numbers.js';
import { IN_CURRENCY, type Role, type Table } from './columns.js';
import { checkedSteps, pairsIn, readAmount } from './list.js';
import { markOf, mayBeOneCurrency, readPrice, readWhole, UNIT, type Fail, type MarkFor } from './numbers.js';
import { keyOf, typeNamed, type SalesContext } from './quotes.js';

const WON =
  /^(y|yes|t|true|1(\.0+)?|w|won|win|closed won|sold|sale|bought|accepted|ja|oui|s[ií]|wahr|vrai|[✓✔✅])$/;
const LOST =
  /^(n|no|f|false|0(\.0+)?|l|lost|loss|closed lost|not sold|no sale|declined|rejected|nein|non|falsch|faux|[✗✘❌])$/;
/** A payment may be off by half a cent, or by this share of its price. */
const ROUNDING = 0.00501;

/** Reads the cells of one row at a time, and refuses it by its place. */
export class RowReader {
  row: Row;
  /** The first row whose amount lies inside a step. */
  between?: Row;
  readonly #units = new Set<string>();
  readonly #lists = new Map<string, Step[]>();
  #proven?: { readonly mark: ReturnType<MarkFor> };

  constructor(
    private readonly table: Table,
    private readonly context: SalesContext,
  ) {
    this.row = table.header;
    const { currency = '' } = context;
    if (UNIT.exec(currency)?.[0] === currency) this.#units.add(currency);
    for (const cell of this.#offered(table.header)) this.#checkUnit(IN_CURRENCY.exec(cell)?.[1] ?? '');
  }

  readonly fail = (problem: string, row = this.row): never => {
    throw new InputError(`${this.table.grid.place(row.line)}: ${problem}`);
  };

  /** Empty if the table has no such column. */
  cell(role: Role): string {
    const column = this.table.at[role];
    return column === undefined ? '' : (this.row.cells[column] ?? '');
  }

  /** The same object for every row that spells it alike. */
  steps(): Step[] {
    const cells = this.#offered(this.row);
    const key = cells.join('\n');
    const steps = this.#lists.get(key) ?? this.#stepsIn(cells);
    this.#lists.set(key, steps);
    return steps;
  }

  count(): number {
    return this.table.at.count === undefined
      ? 1
      : readWhole('count', this.cell('count'), this.#markFor, this.fail);
  }

  /** The position of the step that was bought, or `WALKS_AWAY`. */
  step(steps: readonly Step[]): number {
    const amount = this.#amount(steps);
    const isWon = this.#isWon() ?? Boolean(amount);
    if (!isWon && amount)
      this.fail(
        `the quote was lost, but its amount is ${grouped(amount)}. Correct "won", or empty the amount.`,
      );
    if (!isWon) return WALKS_AWAY;
    if (amount === 0) this.fail('the quote was won, but its amount is 0. Correct "won", or give the amount.');
    if (amount === undefined && steps.length > 1)
      this.fail(
        `the quote was won, but does not say which of its ${steps.length} tiers was bought. Give that in "amount".`,
      );
    const step = steps.findIndex(({ upTo }) => upTo >= (amount ?? 0));
    if (step < 0) {
      const cure = this.table.at.price === undefined ? 'or the list' : `or pass --size ${amount}`;
      this.fail(
        `the amount ${quote(this.cell('amount'))} is above the list's last step, ${grouped(steps[steps.length - 1].upTo)}. Correct it, ${cure}.`,
      );
    }
    if (amount && amount < steps[step].upTo) this.between ??= this.row;
    return step;
  }

  type(isSale: boolean): number | undefined {
    const { names } = this.context;
    const name = this.cell('as') || this.cell('type');
    if (!isMissing(name) || names.some((known) => keyOf(known) === keyOf(name)))
      return typeNamed(name, names, this.fail);
    if (isSale && names.length > 1) this.fail(`the sale has no type. Give one of ${quoteAll(names)}.`);
    return isSale ? 0 : undefined;
  }

  /** A row with a count may give one buyer's payment, or the total. */
  checkPayment(bought: Step | undefined, count: number): void {
    const text = this.cell('payment');
    if (isMissing(text)) return;
    const paid = this.#price(text);
    if (!bought && paid > 0)
      this.fail(
        `nothing was sold, but the payment is ${quote(text)}. Say what was sold, or empty the payment.`,
      );
    const fits = (due: number) =>
      Math.abs(paid - due) <= ROUNDING * Math.max(1, due) || (paid > 0 && paid === Math.round(due));
    if (!bought || fits(bought.price) || fits(bought.price * count)) return;
    this.fail(
      `the payment is ${quote(text)}, but the step up to ${grouped(bought.upTo)} costs ${bought.price}. Correct one; after a discount, the list should have the price that she was offered.`,
    );
  }

  #offered({ cells }: Row): string[] {
    const { at, tiers } = this.table;
    const column = at.curve ?? at.price;
    return (column === undefined ? tiers.map((tier) => tier.column) : [column]).map((k) => cells[k] ?? '');
  }

  /** Each step's amount and price, as written. */
  #pairs(cells: readonly string[], fail: Fail): (readonly [string, string])[] {
    const { at, tiers } = this.table;
    return cells.flatMap((cell, k) => {
      if (isEmpty(cell)) return [];
      return at.curve === undefined
        ? [[String(tiers[k]?.upTo ?? 'all'), cell] as const]
        : pairsIn(cell, fail);
    });
  }

  #stepsIn(cells: readonly string[]): Step[] {
    const { size } = this.context;
    const steps = this.#pairs(cells, this.fail).map(([amount, price]) => ({
      upTo: readAmount(amount, size, this.#markFor, this.fail),
      price: this.#price(price),
    }));
    if (steps.length === 0)
      this.fail('the row has no price. Give what was offered, or remove the row if it is no quote.');
    return checkedSteps(steps, size, this.fail);
  }

  #price(text: string): number {
    const price = readPrice(text, this.#markFor, this.fail);
    this.#checkUnit(text);
    return price;
  }

  #checkUnit(text: string): void {
    const unit = UNIT.exec(text)?.[0];
    if (unit === undefined || this.#units.has(unit)) return;
    const other = [...this.#units].find((known) => !mayBeOneCurrency(known, unit));
    if (other)
      this.fail(
        `${quote(text)} is not in ${other}, as the market or an earlier price is. Give all prices in the market's currency.`,
      );
    this.#units.add(unit);
  }

  /** The mark that other prices prove, or else the one that such a file surely has. */
  readonly #markFor: MarkFor = (text) => {
    const { grid } = this.table;
    this.#proven ??= { mark: markOf(this.#allPrices()) };
    const { mark } = this.#proven;
    // A program writes 1.125, but never 1.500.
    const isComputed = (grid.isTyped ?? grid.delimiter === ',') && /^\d+\.\d+[1-9]$/.test(text);
    if (isComputed && mark !== ',') return '.';
    if (isComputed && grid.isTyped) return undefined;
    return mark ?? (text.includes(',') && grid.delimiter !== ';' ? '.' : undefined);
  };

  /** As written, in as many different lists as a history may have. */
  #allPrices(): string[] {
    const byList = new Map<string, string[]>();
    for (const row of this.table.rows) {
      const cells = this.#offered(row);
      if (byList.size > LIMITS.lists) break;
      if (byList.has(cells.join())) continue;
      const pairs = this.#pairs(cells, (problem) => this.fail(problem, row));
      byList.set(
        cells.join(),
        pairs.map(([, price]) => price),
      );
    }
    return [...byList.values()].flat();
  }

  #amount(steps: readonly Step[]): number | undefined {
    const text = this.cell('amount');
    const { tiers } = this.table;
    const tier = tiers.find(({ name }) => keyOf(name) === keyOf(text));
    if (tier && !steps.some(({ upTo }) => upTo === tier.upTo))
      this.fail(`the tier ${quote(text)} was bought, but has no price. Give it one, or correct the amount.`);
    if (tier || isEmpty(text)) return tier?.upTo;
    if (tiers.length > 0 && !/\d|^all$/i.test(text))
      this.fail(
        `the amount ${quote(text)} is no number and no tier. ${suggest(
          text,
          tiers.map(({ name }) => name),
        )}`,
      );
    return readAmount(text, this.context.size, this.#markFor, this.fail);
  }

  #isWon(): boolean | undefined {
    const word = keyOf(this.cell('won'));
    if (WON.test(word) || LOST.test(word)) return WON.test(word);
    if (isEmpty(word) && this.table.at.amount !== undefined) return undefined;
    return this.fail(
      `"won" is ${word ? quote(this.cell('won')) : 'empty'}. Write yes or no, or remove the row if the quote is still open.`,
    );
  }
}

/** A failed formula or a question mark stands for something unknown, which is not the same as nothing. */
function isEmpty(cell: string): boolean {
  return isMissing(cell) && cell !== '?' && !isSheetError(cell);
}
