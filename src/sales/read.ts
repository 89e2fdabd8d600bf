import { isLog } from '../log/is-log.js';
import { WALKS_AWAY } from '../market/purchase.js';
import type { Step } from '../market/steps.js';
import { InputError } from '../support/errors.js';
import { LIMITS } from '../support/limits.js';
import { checkFile } from '../support/text-file.js';
import { csvText, quote } from '../support/text.js';
import { filled } from '../tables/grid.js';
import { openSales, type Table } from './columns.js';
import { newestEnd } from './dates.js';
import { RIVALS_NOTE, salesInLog } from './log.js';
import { Quotes, type Sales, type SalesContext } from './quotes.js';
import { RowReader } from './rows.js';

const TOTAL = /^(grand )?totals?:?$/i;
const RIVAL_CURVE = /^curve of (.+)/;

/** A seller's history of quotes, from a log or from a table in any format. docs/reference/sales.md describes it. */
export async function readSales(path: string, context: SalesContext): Promise<Sales> {
  checkFile(path, Infinity);
  if (isLog(path)) return salesInLog(path, context);
  checkFile(path, LIMITS.salesBytes);
  return salesInTable(path, await openSales(path, context), context);
}

function salesInTable(path: string, table: Table, context: SalesContext): Sales {
  const { grid, header, rows, isReplayed } = table;
  const { names, currency, onNote } = context;
  const reader = new RowReader(table, context);
  const quotes = new Quotes(names.length, reader.fail);
  const rivals = header.cells.flatMap((cell) => (isReplayed ? (RIVAL_CURVE.exec(cell)?.[1] ?? []) : []));
  // Some programs end every row with a delimiter.
  const width = Math.max(
    header.cells.length,
    rows.reduce((least, { cells }) => Math.min(least, cells.length), Infinity),
  );
  const dates: string[] = [];
  let first: readonly Step[] | undefined;
  let last: readonly Step[] | undefined;
  for (const row of rows) {
    reader.row = row;
    if (row.cells.length > width || row.cells.slice(header.cells.length).some(Boolean))
      reader.fail(
        `the row has more cells than the header. Put quotation marks around a cell that holds ${quote(grid.delimiter ?? ' ')}.`,
      );
    // Between spaces, an empty cell would shift those after it.
    if (!grid.delimiter && !grid.isTyped && row.cells.length < header.cells.length)
      reader.fail(
        'the row has fewer cells than the header. Fill the empty ones with "-", or save the table as CSV.',
      );
    if (row === rows.at(-1) && TOTAL.test(filled(row)[0]) && !names.includes(filled(row)[0]))
      reader.fail('the row is a total, and no quote. Remove it.');
    const steps = reader.steps();
    const count = reader.count();
    const isRivals = rivals.some((name) => csvText(name) === reader.cell('seller'));
    const step = isRivals ? WALKS_AWAY : reader.step(steps);
    const type = reader.type(step !== WALKS_AWAY && count > 0);
    if (!isRivals) reader.checkPayment(steps[step], count);
    if (count === 0) continue;
    quotes.add(quotes.of(steps), type, step, count);
    first ??= steps;
    last = steps;
    if (reader.cell('date')) dates.push(reader.cell('date'));
  }
  const { lists } = quotes;
  if (!first || !last) throw new InputError(`${path} has no quotes. Add a row for each, under the header.`);
  if (isReplayed && currency && lists.every(({ steps }) => steps.every(({ price }) => price <= 1))) {
    throw new InputError(
      `${path} is from "replay --csv", so its prices run from 0 to 1 and are not in ${quote(currency)}. Give the log itself.`,
    );
  }

  if (rivals.length > 0) onNote?.(`${path} ${RIVALS_NOTE}`);
  if (reader.between)
    onNote?.(
      `${grid.place(reader.between.line)}: no step ends at this amount. Each such sale counts for the step that covers it, at that step's whole price.`,
    );
  const newest = lists.length > 1 ? newestEnd(dates) : 'last';
  if (newest === 'first')
    onNote?.(`${path} runs from new to old, so the current list is that of its first row.`);
  if (!newest)
    onNote?.(`The dates in ${path} are in no clear order, so the current list is that of its last row.`);
  return { lists, current: newest === 'first' ? first : last };
}
