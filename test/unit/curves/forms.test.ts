import fc from 'fast-check';
import { expect, test } from 'vitest';
import { readAsAdvised, workbook } from '../../support/curves.js';
import { file } from '../../support/index.js';
import { between } from '../../support/markets.js';

// Scores are in thousandths until they are written, so that every form holds them exactly.

const NAMES = [
  'oak',
  'elm',
  'se_resnet',
  'time_net',
  'random forest',
  'café',
  'k-NN',
  'лес',
  'max_ent',
  'ResNet50',
];
const SIZES = [20, 50, 100, 250, 1000, 2500, 10_000, 40_000];
const REPEAT_OFFSETS = [-8, 2, 6];

const MEASURES = {
  share: { header: 'accuracy', write: (score) => `${score / 1000}` },
  foreign: { header: 'Genauigkeit', write: (score) => `${score / 1000}` },
  percent: { header: 'acc', write: (score) => `${score / 10}` },
  'percent sign': { header: 'f1', write: (score) => `${score / 10}%` },
  error: { header: 'Fehlerquote', write: (score) => `${(1000 - score) / 1000}` },
  unit: { header: 'rmse', write: (score) => `${(1000 - score) * 3 + 200}` },
};

const market = fc
  .tuple(
    fc.shuffledSubarray(NAMES, { minLength: 1, maxLength: 4 }),
    fc.subarray(SIZES, { minLength: 3, maxLength: 5 }),
  )
  .chain(([names, sizes]) => {
    const curve = fc.tuple(between(200, 400), fc.array(between(40, 110), { minLength: 5, maxLength: 5 }));
    const scoresOf = ([start, rises]) =>
      sizes.map((_, k) => rises.slice(0, k).reduce((a, b) => a + b, start));
    return fc
      .array(curve.map(scoresOf), { minLength: names.length, maxLength: names.length })
      .map((scores) => ({ names, sizes, scores }));
  });

const any = (...values) => fc.noBias(fc.constantFrom(...values));
const form = fc.record({
  measure: any(...Object.keys(MEASURES)),
  shape: any('long', 'wide', 'across', 'titled', 'pivot'),
  repeats: any('none', 'rows', 'columns', 'list', 'plus-minus', 'brackets'),
  extra: any('none', 'spread', 'bounds', 'average', 'train', 'time', 'gap'),
  format: any('csv', 'tsv', 'semicolons', 'markdown', 'aligned', 'json', 'xlsx', 'R'),
  sizeStyle: any('plain', 'thousands', 'mean'),
  sizeHeader: any('n', 'train_size', 'Anzahl'),
  typeHeader: any('model', 'Modell'),
  hasTitle: any(true, false),
});

/** The tables that show a market in a form, each with its title and its header rows. */
function tablesOf(
  { names, sizes, scores },
  { measure, shape, repeats, extra, sizeStyle, sizeHeader, typeHeader },
) {
  const { header, write } = MEASURES[measure];
  const size = (k) =>
    ({ plain: `${sizes[k]}`, thousands: sizes[k].toLocaleString('en-US'), mean: `${sizes[k] - 1}.6` })[
      sizeStyle
    ];
  const cell = (score) =>
    ({
      list: `[${REPEAT_OFFSETS.map((offset) => write(score + offset)).join(' ')}]`,
      'plus-minus': `${write(score)} ± 0.04`,
      brackets: `${write(score)} (0.04)`,
    })[repeats] ?? write(score);
  const runs = repeats === 'rows' ? REPEAT_OFFSETS : [0];
  const runHeader = repeats === 'rows' ? ['seed'] : [];
  const runCell = (r) => (repeats === 'rows' ? [`${r + 1}`] : []);

  /** One type's columns: the words that their headers add, and their cell for a score. */
  const columns = [
    ...(repeats === 'columns'
      ? REPEAT_OFFSETS.map((offset, r) => [`fold${r + 1}`, (score) => write(score + offset)])
      : [[extra === 'train' ? 'test' : '', cell]]),
    ...(extra === 'spread' ? [['std', (_, k) => `0.0${9 - k}`]] : []),
    ...(extra === 'time' ? [['time', (_, k) => `${sizes[k] / 8}`]] : []),
    ...(extra === 'train' && repeats !== 'columns' ? [['train', (_, k) => write(990 - k)]] : []),
    ...(extra === 'bounds'
      ? [
          ['min', 1],
          ['max', -1],
        ].map(([word, sign]) => [
          word,
          (score) => write(score - 20 * sign * (/error|unit/.test(measure) ? -1 : 1)),
        ])
      : []),
  ];
  const mean = sizes.map((_, k) =>
    Math.round(scores.reduce((total, own) => total + own[k], 0) / names.length),
  );
  const curves = [
    ...names.map((name, t) => [name, scores[t]]),
    ...(extra === 'average' && names.length > 1 ? [['Average', mean]] : []),
  ];
  const cellsOf = (own, k, offset, t) =>
    columns.map(([, cellFor]) =>
      extra === 'gap' && t === 0 && k === 1 ? 'nan' : cellFor(own[k] + offset, k),
    );
  const headers = (stem) => columns.map(([word]) => [stem, word].filter(Boolean).join('_'));
  const eachRow = (rowFor) =>
    sizes.flatMap((_, k) => runs.map((offset, r) => [size(k), ...runCell(r), ...rowFor(k, offset)]));
  const wideRows = () => eachRow((k, offset) => curves.flatMap(([, own], t) => cellsOf(own, k, offset, t)));

  if (shape === 'long') {
    const rows = curves.flatMap(([name, own], t) =>
      eachRow((k, offset) => cellsOf(own, k, offset, t)).map((row) => [name, ...row]),
    );
    return [{ head: [[typeHeader, sizeHeader, ...runHeader, ...headers(header)]], rows }];
  }
  if (shape === 'titled') {
    return curves.map(([title, own], t) => ({
      title,
      head: [[sizeHeader, ...runHeader, ...headers(header)]],
      rows: eachRow((k, offset) => cellsOf(own, k, offset, t)),
    }));
  }
  if (shape === 'wide')
    return [
      { head: [[sizeHeader, ...runHeader, ...curves.flatMap(([name]) => headers(name))]], rows: wideRows() },
    ];
  if (shape === 'pivot') {
    const level = (corner, nameFor) => [
      corner,
      ...runHeader.map(() => ''),
      ...curves.flatMap(([name]) => columns.map(([word]) => nameFor(name, word))),
    ];
    const head = [
      level(typeHeader, (name) => name),
      level('', (_, word) => word || 'mean'),
      [sizeHeader, ...runHeader, ...level('', () => '').slice(1 + runHeader.length)],
    ];
    return [{ head, rows: wideRows() }];
  }
  const rows = curves.flatMap(([name, own], t) =>
    runs.flatMap((offset, r) =>
      headers(name).map((label, c) => [
        label,
        ...runCell(r),
        ...sizes.map((_, k) => cellsOf(own, k, offset, t)[c]),
      ]),
    ),
  );
  return [{ head: [[typeHeader, ...runHeader, ...sizes.map((_, k) => size(k))]], rows }];
}

function fileOf(tables, { format, hasTitle }) {
  const title = hasTitle ? [['Learning curves']] : [];
  const rowsOf = ({ title: own, head, rows }) => [...(own ? [[own]] : []), ...head, ...rows, []];
  const grid = [...title, ...tables.flatMap(rowsOf)];
  const delimited = (rows, separator, cellFor = (cell) => (cell.includes(separator) ? `"${cell}"` : cell)) =>
    rows.map((row) => row.map(cellFor).join(separator)).join('\n');
  if (format === 'csv') return file('curves.csv', delimited(grid, ','));
  if (format === 'tsv') return file('curves.tsv', delimited(grid, '\t'));
  if (format === 'xlsx') return file('curves.xlsx', workbook({ Results: grid }));
  if (format === 'semicolons')
    return file(
      'curves.csv',
      delimited(grid, ';', (cell) =>
        cell.replace(/(?<=\d)[.,](?=\d)/g, (mark) => (mark === '.' ? ',' : ' ')),
      ),
    );
  if (format === 'R') {
    const numbered = tables.flatMap((table) =>
      rowsOf({ ...table, rows: table.rows.map((row, k) => [`${k + 1}`, ...row]) }),
    );
    return file(
      'curves.txt',
      delimited(numbered, ' ', (cell) => (/^[\d.]+$/.test(cell) ? cell : `"${cell}"`)),
    );
  }
  if (format === 'json') {
    const recordsOf = ({ head: [names], rows }) =>
      rows.map((row) =>
        Object.fromEntries(row.map((cell, c) => [names[c], /^[\d.]+$/.test(cell) ? Number(cell) : cell])),
      );
    return file(
      'curves.json',
      JSON.stringify(
        tables.length > 1
          ? Object.fromEntries(tables.map((table) => [table.title, recordsOf(table)]))
          : recordsOf(tables[0]),
      ),
    );
  }
  const texts = tables.map(({ title: own, head, rows }) => {
    const widths = head[0].map((_, c) => Math.max(...[...head, ...rows].map((row) => row[c].length)));
    const line = (row) =>
      format === 'markdown'
        ? `| ${row.join(' | ')} |`
        : row.map((cell, c) => cell.padStart(widths[c])).join('  ');
    const rule = format === 'markdown' ? [line(widths.map(() => '---'))] : [];
    return [
      ...(own ? [format === 'markdown' ? `## ${own}\n` : own] : []),
      line(head[0]),
      ...rule,
      ...head.slice(1).map(line),
      ...rows.map(line),
    ].join('\n');
  });
  return file(format === 'markdown' ? 'curves.md' : 'curves.txt', [...title.flat(), ...texts].join('\n\n'));
}

/** Forms that no program writes: a header of several rows needs cells that can be blank, and JSON keys have no order. */
function isWritable({ shape, format }) {
  if (shape === 'pivot') return format !== 'json' && format !== 'R';
  return !(shape === 'across' && (format === 'json' || format === 'R'));
}

test('a random market in a random form is read back exactly, at once or with the first advice', async () => {
  await fc.assert(
    fc.asyncProperty(market, form.filter(isWritable), async (given, how) => {
      const { curves, flags } = await readAsAdvised(fileOf(tablesOf(given, how), how));
      const [worst, best] = flags[flags.indexOf('--rescale') + 1]?.split(',').map(Number) ?? [];
      const valueOf = (score) =>
        how.measure === 'unit' ? (Number(MEASURES.unit.write(score)) - worst) / (best - worst) : score / 1000;
      const expected = given.scores.map((own, t) =>
        own
          .map((score, k) => [given.sizes[k], expect.closeTo(valueOf(score), 8)])
          .filter((_, k) => !(how.extra === 'gap' && t === 0 && k === 1)),
      );
      expect(Object.values(curves)).toEqual(expected);
      // A column keeps the word for its split, and a lone curve may be named after its file.
      if (given.names.length > 1)
        expect(Object.keys(curves).map((name) => name.replace(/_test$/, ''))).toEqual(given.names);
    }),
    { numRuns: 5 * fc.readConfigureGlobal().numRuns },
  );
});
