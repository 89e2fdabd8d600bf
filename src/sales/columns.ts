import { bestBy } from '../market/weights.js';
import { InputError } from '../support/errors.js';
import { quote, quoteAll, suggest } from '../support/text.js';
import { filled, type Grid, type HeaderTest, type Row } from '../tables/grid.js';
import { openTable } from '../tables/open.js';
import { checkedSteps } from './list.js';
import { UNIT, type Fail } from './numbers.js';
import { keyOf, type SalesContext } from './quotes.js';

const OFFERS = ['curve', 'price'];
const OUTCOMES = ['amount', 'won'];
const OTHERS = ['type', 'count', 'payment'] as const;
/** How the header of `replay --csv` begins. */
const REPLAYED = 'round,type,amount,payment,buyer,curve,regret';
/** What may follow a name: "Won?", "Won (yes/no)", "Amount (rows)". */
const REMARK = /(?<=^won\??) ?\(\w+\/\w+\)$| ?\(rows\)$|[?:]$/i;
/** "Price (USD)". An amount in a currency is no amount of data. */
export const IN_CURRENCY = new RegExp(`(?<![Aa]mount ?|AMOUNT ?) ?[([](${UNIT.source})[)\\]]$`, 'u');
const DATE = /(^| )(date|datetime|timestamp)( |$)|^(day|time|when|created|quoted)( at| on)?$/;
const JSON_NAMES = { isKey: () => false, key: 'key', isValue: () => false, tuple: [], byShape: {} };

export type Role = 'curve' | 'price' | 'amount' | 'won' | 'date' | 'as' | 'seller' | (typeof OTHERS)[number];

/** A table of quotes, and what its columns mean. */
export interface Table {
  readonly grid: Grid;
  readonly header: Row;
  readonly rows: readonly Row[];
  readonly at: Readonly<Partial<Record<Role, number>>>;
  readonly tiers: readonly { readonly name: string; readonly upTo: number; readonly column: number }[];
  /** Whether `replay --csv` wrote it. */
  readonly isReplayed: boolean;
}

export async function openSales(path: string, context: SalesContext): Promise<Table> {
  const { names, size, tierColumns = {}, onNote } = context;
  const tierNames = Object.keys(tierColumns);
  const known = new Set([...OFFERS, ...OUTCOMES, ...OTHERS, ...tierNames.map(keyOf)]);
  const nameIn = (cell: string) =>
    known.has(keyOf(cell)) ? keyOf(cell) : keyOf(cell.replace(REMARK, '').replace(IN_CURRENCY, ''));
  const knownIn = (cells: readonly string[]) => cells.filter((cell) => known.has(nameIn(cell))).length;
  const isHeader = (cells: readonly string[]) => knownIn(cells) > 1;
  const grid = await gridOf(path, isHeader, onNote);
  if (grid.rows.length === 0)
    throw new InputError(
      `${path} has no table of quotes. Give it a header such as "price,won,type", and a row for each quote.`,
    );
  const header =
    grid.rows.find(({ cells }) => isHeader(cells)) ??
    bestBy(grid.rows, (row) => knownIn(row.cells) + Math.min(filled(row).length, 2));
  const fail: Fail = (problem) => {
    throw new InputError(`${grid.place(header.line)}: ${problem}`);
  };

  const keys = header.cells.map(nameIn);
  const find = (name: string) => {
    const column = keys.indexOf(keyOf(name));
    if (column !== keys.lastIndexOf(keyOf(name))) fail(`two columns are named ${quote(name)}. Rename one.`);
    return column < 0 ? undefined : column;
  };
  const tiers = tierNames.map((name) => ({
    name,
    upTo: tierColumns[name],
    column:
      find(name) ??
      fail(`--tier-columns names ${quote(name)}, which is no column. ${suggest(name, filled(header))}`),
  }));
  if (tiers.length > 0) {
    checkedSteps(
      tiers.map(({ upTo }) => ({ upTo, price: 0 })),
      size,
      (problem) => {
        throw new InputError(`--tier-columns: ${problem}`);
      },
    );
  }
  const isReplayed = keys.join().startsWith(REPLAYED);
  const offer = tiers.length > 0 ? [] : [keys.includes('curve') ? 'curve' : 'price'];
  const roles = [...offer, ...OUTCOMES, ...OTHERS, ...(isReplayed ? ['as', 'seller'] : [])];
  const at: Table['at'] = {
    ...Object.fromEntries(
      roles.flatMap((role) => (tierNames.map(keyOf).includes(role) ? [] : [[role, find(role)]])),
    ),
    date: keys.some((key) => DATE.test(key)) ? keys.findIndex((key) => DATE.test(key)) : undefined,
  };

  const lacks = (what: string, cure: string) =>
    fail(`none of the columns ${quoteAll(filled(header))} says ${what}. ${cure}`);
  if (tiers.length === 0 && (at.curve ?? at.price) === undefined)
    lacks(
      'what was offered',
      'Name one "curve" or "price", or name those of the tiers, as in --tier-columns small=100,full=5000.',
    );
  // JSON's lists of steps come as a row for each step, too.
  if (at.price !== undefined && keys.some((key) => /^up ?to$/.test(key)))
    fail(
      'each row is a step, and not a quote. Write the whole list of a quote in "curve", as in "100=20 5000=70".',
    );
  if ((at.amount ?? at.won) === undefined) lacks('what happened', 'Name one "amount" or "won".');
  if (at.type === undefined && names.length > 1) lacks("the buyer's type", 'Name one "type".');

  const used = new Set([...Object.values(at), ...tiers.map(({ column }) => column)]);
  const unused = header.cells.filter((cell, column) => cell !== '' && !used.has(column));
  const aside = [
    ...(unused.length > 0 ? [`the column${unused.length > 1 ? 's' : ''} ${quoteAll(unused)}`] : []),
    ...(grid.aside ?? []),
  ];
  if (aside.length > 0) onNote?.(`Left aside in ${path}: ${aside.join('; ')}.`);
  // Files that were joined repeat their header.
  const rows = grid.rows.filter(
    ({ line, cells }) => line > header.line && cells.some((cell, k) => cell !== (header.cells[k] ?? '')),
  );
  return { grid, header, rows, at, tiers, isReplayed };
}

/** A file's rows. In a workbook they are those of the one sheet with quotes. */
async function gridOf(path: string, isHeader: HeaderTest, onNote: SalesContext['onNote']): Promise<Grid> {
  const file = await openTable(path, JSON_NAMES, undefined, onNote, isHeader);
  if (!Array.isArray(file)) return file;
  const sheets = file.filter(({ rows }) => rows.length > 0);
  const withQuotes = sheets.filter(({ rows }) => rows.some(({ cells }) => isHeader(cells)));
  if (withQuotes.length > 1) {
    throw new InputError(
      `${path}: the sheets ${quoteAll(withQuotes.map(({ name }) => name))} each hold quotes. Move them all to one sheet, or save one as CSV.`,
    );
  }
  const sheet = withQuotes.at(0) ?? sheets.at(0);
  return {
    rows: sheet?.rows ?? [],
    place: (line) => `${path}, sheet ${quote(sheet?.name)}, row ${line}`,
    isTyped: true,
    aside: sheets.flatMap((other) => (other === sheet ? [] : `the sheet ${quote(other.name)}`)),
  };
}
