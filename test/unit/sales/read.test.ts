import { readFileSync, truncateSync } from 'node:fs';
import { gzipSync } from 'node:zlib';
import fc from 'fast-check';
import { map } from 'rxjs';
import { describe, expect, test } from 'vitest';
import { History, tally } from '../../../src/inference/history.js';
import { stepsKey } from '../../../src/market/steps.js';
import { readSales } from '../../../src/sales/read.js';
import { cli } from '../../support/cli.js';
import { workbook } from '../../support/curves.js';
import { file, logOf, market } from '../../support/index.js';
import { fixedAt, scripted } from '../../support/rivals.js';

const names = ['lab', 'Café owner'];
const tierColumns = { small: 100, full: 5000 };
const TIERS = { tierColumns };

async function readPath(path, context = {}) {
  const notes = [];
  const sales = await readSales(path, { names, size: 5000, onNote: (note) => notes.push(note), ...context });
  const lines = sales.lists.flatMap(({ steps, outcomes }) =>
    outcomes.map(({ type, step, count }) => `${stepsKey(steps)} > ${step} by ${type ?? '?'} x${count}`),
  );
  return { ...sales, lines, notes: notes.join('\n') };
}

const read = (content, context?) => readPath(file('s.csv', content), context);

test('random histories survive every form', async () => {
  const cents = fc.option(fc.integer({ min: 0, max: 500_000 }), { freq: 3 });
  const quote = fc.record({
    prices: fc.tuple(cents, cents).filter((prices) => prices.some((price) => price !== null)),
    choice: fc.nat(5),
    type: fc.nat(1),
    count: fc.integer({ min: 1, max: 3000 }),
  });
  const formats = {};
  const local = (locale) => (value, digits) =>
    (formats[locale + digits] ??= new Intl.NumberFormat(locale, { minimumFractionDigits: digits })).format(
      value,
    );
  const joined = (delimiter) => (rows) =>
    rows
      .map((row) => row.map((cell) => (cell.includes(delimiter) ? `"${cell}"` : cell)).join(delimiter))
      .join('\r\n');
  const records = ([header, ...rows]) =>
    rows.map((row) => Object.fromEntries(row.map((cell, k) => [header[k], Number(cell) || cell || null])));
  const forms = [
    [String, joined(',')],
    [local('en'), (rows) => `\ufeffQuotes of 2025\n\n${joined(',')(rows)}`],
    [local('de'), (rows) => Buffer.from(joined(';')(rows), 'latin1')],
    [local('fr'), (rows) => Buffer.from(`\ufeff${joined('\t')(rows)}`, 'utf16le')],
    [String, (rows) => workbook({ Notes: [['none']], Quotes: rows })],
    [String, (rows) => JSON.stringify(records(rows))],
    [
      String,
      (rows) =>
        records(rows)
          .map((record) => JSON.stringify(record))
          .join('\n'),
    ],
    [
      local('en'),
      (rows) =>
        rows
          .toSpliced(1, 0, ['-', '-'])
          .map((row) => `| ${row.join(' | ')} |`)
          .join('\n'),
    ],
  ];
  const check = async (quotes, [spell, save], hasTiers) => {
    const history = new History();
    let current;
    const rows = quotes.map(({ prices, choice, type, count }) => {
      current = prices.flatMap((price, k) =>
        price === null ? [] : { upTo: [100, 5000][k], price: price / 100 },
      );
      const step = (choice % (current.length + 1)) - 1;
      tally(history.of(current), step < 0 ? undefined : type, step, count);
      const offered = hasTiers
        ? prices.map((price) => (price === null ? '' : spell(price / 100, 2)))
        : [current.map(({ upTo, price }) => `${spell(upTo)}=${spell(price, 2)}`).join('; ')];
      const outcome = step < 0 ? ['', ''] : [spell(current[step].upTo), names[type].toUpperCase()];
      return [...offered, ...outcome, spell(count)];
    });
    const header = [...(hasTiers ? ['Small', 'Full'] : ['Curve']), 'Amount', 'TYPE', 'count'];
    const found = await read(save([header, ...rows]), hasTiers ? TIERS : {});
    expect([found.lists, found.current]).toEqual([history.lists, current]);
  };
  await fc.assert(
    fc.asyncProperty(
      fc.array(quote, { minLength: 1, maxLength: 4 }),
      fc.constantFrom(...forms),
      fc.boolean(),
      check,
    ),
    { numRuns: Number(process.env.FUZZ_RUNS ?? 80) },
  );
});

describe('a table', () => {
  test.each([
    [
      'Price (USD),Won?,Type\n"$1,500",Won, LAB \n70,lost,lab\n70,0,n/a',
      {},
      ['5000:1500 > 0 by 0 x1', '5000:70 > -1 by 0 x1', '5000:70 > -1 by ? x1'],
    ],
    [
      'price;won\n12,5 €;true\n1.500 €;false',
      { names: ['all'], currency: 'EUR' },
      ['5000:12.5 > 0 by 0 x1', '5000:1500 > -1 by ? x1'],
    ],
    ['price,won\n1.125,no,\nprice,won,\n1.125,no,', { names: ['a'] }, ['5000:1.125 > -1 by ? x2']],
    ['| price | won |\n|-|-|\n| 7 | no |', { names: ['a'] }, ['5000:7 > -1 by ? x1']],
    ['who,price,won\nA 1 2 B,$7,no', { names: ['a'] }, ['5000:7 > -1 by ? x1']],
    [
      'small,full,amount,type\n90,70,Small,lab\n20,-,50,lab',
      TIERS,
      ['100:90 5000:70 > 0 by 0 x1', '100:20 > 0 by 0 x1'],
    ],
    [
      'price,won,type,count,payment\n69.6,y,lab,2,139.2\n69.6,y,lab,3,70\n5,y,,0,',
      {},
      ['5000:69.6 > 0 by 0 x5'],
    ],
  ])('%j is read', async (text, context, lines) => expect((await read(text, context)).lines).toEqual(lines));

  test.each([
    ['price,won,amount,type\n\n7,yes,0,lab', 's.csv:3: the quote was won, but its amount is 0'],
    [
      'price,won,amount,type,note\n7,no,,,"a\nb"\n7,no,5,lab,',
      's.csv:4: the quote was lost, but its amount is 5',
    ],
    ['curve,amount,type\n100=7,101,lab', ':2: the amount "101" is above'],
    ['price,amount,type\n7,6000,lab', 'pass --size 6000'],
    ['price,won,type\n7,yes,', ':2: the sale has no type'],
    ['price,won,type\n7,yes,lba', 'no type "lba". Did you mean "lab"?'],
    ['price,won,type\n7,,lab', '"won" is empty'],
    ['price,won,amount,type\n7,maybe,,lab', '"won" is "maybe"'],
    ['price,amount,type\n7,#REF!,lab', 'the amount "#REF!"'],
    ['price,won,type,payment\n70,yes,lab,69', 'the payment is "69", but the step up to 5,000 costs 70'],
    ['price,won,type,payment\n70,no,lab,70', 'nothing was sold'],
    ['curve,won,type\n1=2 3=4,yes,lab', 'which of its 2 tiers'],
    ['price,won,type\n-7,no,', 'is negative'],
    ['price,won,type\n,no,', 'the row has no price'],
    ['price,won,type,count\n7,no,,1.5', 'the count "1.5"'],
    ['price,won,type\n1.500,no,', '"1.500" could be 1500 or 1.5000'],
    ['price;won;type\n1,500;no;', '"1,500" could be'],
    ['price,won,type\n$7,no,\n€7,no,', ':3: "€7" is not in $'],
    ['Price (EUR),won,type\n7,no,', ':1: "EUR" is not in USD', { currency: 'USD' }],
    ['type,won,price,note\nlab,no,7,\nlab,no,1,500,', ':3: the row has more cells'],
    ['type,price,amount\n,7,0\nTotal,7,0', ':3: the row is a total'],
    ['Price (USD/row),won,type\n7,no,', 'says what was offered'],
    ['price,Amount (USD),type\n7,7,lab', 'says what happened'],
    ['price,won\n7,no', "says the buyer's type"],
    ['price,Price,won,type\n7,8,no,', 'two columns are named "price"'],
    ['[{"curve":[{"upTo":5,"price":7}],"amount":5,"type":"lab"}]', 'each row is a step'],
    ['smal,full,amount,type\n1,2,,', 'names "small", which is no column. Did you mean "smal"?', TIERS],
    ['small,full,amount,type\n1,2,,', 'pass --size 5000', { ...TIERS, size: 200 }],
    ['small,full,amount,type\n,2,small,lab', '"small" was bought, but has no price', TIERS],
    ['small,full,amount,type\n1,2,ful,lab', 'Did you mean "full"?', TIERS],
    ['| price | won | type |\n|-|-|-|\n| 7 | no |', ':3: the row has fewer cells'],
    ['price,won,type\n', 'has no quotes'],
    ['', 'has no table of quotes'],
    ['price,won,type,count\n7,no,,1e9\n7,no,,1', ':3: the history has over 1,000,000,000 quotes'],
  ])('%j is refused', (text, message, context = {}) => expect(read(text, context)).rejects.toThrow(message));

  test('in a workbook names its row, and is the only one', async () => {
    const rows = [['Quotes'], [], ['price', 'won', 'type'], ['7', 'yes', '']];
    await expect(read(workbook({ Q1: rows }))).rejects.toThrow('sheet "Q1", row 4: the sale has no type');
    await expect(read(workbook({ Q1: rows, Q2: rows }))).rejects.toThrow('"Q1", "Q2" each hold quotes');
  });

  test('says what was left aside, and what was assumed', async () => {
    const { notes } = await read('who,curve,price,amount,type\nA,100=7,7,100,lab\nB,100=7,7,60,lab');
    expect(notes).toMatch(/the columns "who", "price"\.\n.*s\.csv:3: no step ends at this amount/);
  });

  test.each([
    [['2025-01-02', '2025-03-01'], 2, /^$/],
    [['2025-03-01', '2025-01-02'], 1, /from new to old/],
    [['01/02/2025', '31/01/2025'], 1, /from new to old/],
    [['2/1/25', '1/31/25'], 1, /from new to old/],
    [['Mar 1 2025', 'Feb 2 2025'], 1, /from new to old/],
    [['01/02/2025', '02/01/2025'], 2, /no clear order/],
  ])('dated %j has the current price %d', async (dates, price, note) => {
    const found = await read(`Quote date,price,won,type\n${dates[0]},1,no,\n${dates[1]},2,no,`);
    expect(found.current).toEqual([{ upTo: 5000, price }]);
    expect(found.notes).toMatch(note);
  });

  test('past a limit is refused', async () => {
    const rows = Array.from({ length: 3907 }, (_, k) => `${k},no,`);
    const many = { names: Array.from({ length: 64 }, (_, k) => `t${k}`) };
    await expect(read(`price,won,type\n${rows.join('\n')}`, many)).rejects.toThrow(
      ':3908: the history has over 3,906 different',
    );
    const path = file('s.csv', '');
    truncateSync(path, 17 * 2 ** 20);
    await expect(readPath(path)).rejects.toThrow('over the limit of 16 MB');
  });
});

describe('a log', () => {
  const context = { names: ['high', 'mid', 'low'], size: 10 };
  const scenario = { market, rounds: 60, learner: fixedAt([3, 0.3], [10, 0.6]) };

  test('gives what the seller heard, and its CSV the same sales', async () => {
    const heard = [];
    const { steps } = scenario.learner;
    const log = await logOf({
      ...scenario,
      learner: scripted([steps], heard),
      rivals: [{ name: 'other', learner: fixedAt([10, 0.58]) }],
      behaviour: {
        name: 'modest',
        create: () => map(({ steps, round }) => ({ ...steps[round % 2], as: 'low' })),
      },
    });
    const history = new History();
    for (const { kind, type, amount } of heard) {
      const step = steps.findIndex(({ upTo }) => upTo === amount);
      tally(history.of(steps), kind === 'sale' ? context.names.indexOf(type) : undefined, step);
    }
    const found = await readPath(log, context);
    expect([found.lists, found.current]).toEqual([history.lists, steps]);
    expect(found.notes).toContain('has rivals');

    const { stdout } = await cli(['replay', log, '--csv']);
    const sold = ({ lines }) => lines.filter((line) => !line.includes('> -1'));
    expect(sold(found)).toEqual([expect.stringContaining('> 0 by 2')]);
    expect(sold(await read(stdout, context))).toEqual(sold(found));
    await expect(read(stdout, { ...context, currency: 'USD' })).rejects.toThrow('Give the log itself');
  });

  test('is in money, and must be of this market', async () => {
    const types = market.types.map((type) => ({ ...type, budget: 200 }));
    const log = await logOf({
      ...scenario,
      market: { types, currency: 'USD' },
      learner: fixedAt([10, 0.35]),
    });
    const inUsd = { ...context, currency: 'USD' };
    const zipped = file('run.jsonl.gz', gzipSync(readFileSync(log)));
    expect((await readPath(zipped, inUsd)).current).toEqual([{ upTo: 10, price: 70 }]);
    await expect(readPath(log, context)).rejects.toThrow('its prices are in "USD"');
    await expect(readPath(log, { ...inUsd, names })).rejects.toThrow('its types are "low", "mid", "high"');
    await expect(readPath(log, { ...inUsd, size: 5 })).rejects.toThrow('pass --size 10');
  });
});
