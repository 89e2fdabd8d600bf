import { join } from 'node:path';
import iconv from 'iconv-lite';
import { expect, test } from 'vitest';
import { plan } from '../../../src/index.js';
import { adviceIn, read, readAsAdvised, readWithNotes, workbook } from '../../support/curves.js';
import { file } from '../../support/index.js';

/** A file among the cases, or one whose lines are divided by " / ". */
const pathOf = (given) =>
  given.includes(' / ')
    ? file('curves.csv', given.replaceAll(' / ', '\n'))
    : join('test/unit/curves/cases', given);
const lastPoints = (curves) =>
  Object.entries(curves)
    .map(([name, points]) => `${name} ${points.at(-1)[0]}:${Number(points.at(-1)[1].toFixed(3))}`)
    .join('; ');

test.each([
  ['runs-column.md', '--value-column Accuracy (mean ± std)', 'Accuracy (mean ± std) 800:0.8'],
  ['mean-std-header.csv', '', 'Accuracy (mean ± std) 500:0.8'],
  ['fraction-column.md', '--n-column labelled docs', 'score (mean±SD) 40:0.78'],
  ['precision-first.csv', '--value-column f1', 'bayes 1600:0.82; margin 1600:0.918'],
  ['difference-columns.csv', '--n-column pairs', 'alpha_seen 4000:0.65; beta_seen 4000:0.61'],
  ['errors-with-ratio.md', '--where title=Next hour --rescale 3100,0', 'trees 15000:0.313; net 15000:0.052'],
  [
    'params-and-tokens.csv',
    '--n-column train_tokens --rescale 3.2,0',
    'tiny 800000:0.078; base 800000:0.203; wide 800000:0.219',
  ],
  ['seed-pt.csv', '', 'seed-pt 5000:0.8'],
  ['acc1-acc5.csv', '--n-column samples_seen --value-column acc1', 'small 4000000:0.58; large 4000000:0.66'],
  [
    'digit-in-header.csv',
    '--n-column samples_seen --value-column acc1',
    'small 4000000:0.58; large 4000000:0.66',
  ],
  ['shift-jis.json', '', 'ソフト表 900:0.7; 線形 900:0.6'],
  ['n,k,oak / 10,5,0.5 / 20,5,0.6', '', 'oak 20:0.6'],
  ['n,guess,oak / 10,0.1,0.5 / 20,0.1,0.6', '', 'guess 20:0.1; oak 20:0.6'],
  ['n,Anteil,oak / 10,0.2,0.5 / 20,0.4,0.6 / 40,0.8,0.7', '', 'oak 40:0.7'],
  ['n,x,oak,elm / 1,0.05,0.5,0.45 / 2,0.02,0.6,0.58 / 3,0.09,0.7,0.61', '', 'oak 3:0.7; elm 3:0.61'],
  ['n,oak,elm,x / 1,0.5,0.4,1.25 / 2,0.6,0.5,1.2 / 3,0.7,0.61,1.15', '', 'oak 3:0.7; elm 3:0.61'],
  ['n,oak,elm,x / 1,0.5,0.4,25% / 2,0.6,0.55,9.1% / 3,0.7,0.61,14.8%', '', 'oak 3:0.7; elm 3:0.61'],
  ['n,a,b,c / 1,0.72,0.8,0.9 / 2,0.77,0.85,0.91 / 3,0.83,0.9,0.92', '', 'a 3:0.83; b 3:0.9; c 3:0.92'],
  ['n,Accuracy (SD),k / 10,0.5 (0.1),3 / 20,0.6 (0.1),3', '', 'Accuracy (SD) 20:0.6'],
  ['n,siemen,acc / 10,7,0.5 / 10,8,0.51 / 20,7,0.7 / 20,8,0.72', '--average siemen', 'curves 20:0.71'],
  ['model,n,auc,f1 / a,1,0.9,0.2 / a,2,0.89,0.5', '--value-column f1', 'a 2:0.5'],
  [
    'model,p,q,acc / a,10,100,0.5 / a,10,400,0.6 / b,90,100,0.6 / b,90,400,0.7',
    '--n-column q',
    'a 400:0.6; b 400:0.7',
  ],
  ['n,oak / 100,81 / 200,80', '--percent', 'oak 200:0.8'],
])('the first reading of %s', async (given, advice, expected) => {
  const { curves, flags } = await readAsAdvised(pathOf(given));
  expect([flags.join(' '), lastPoints(curves)]).toEqual([advice, expected]);
});

test.each([
  'console-report.txt',
  'two-line-header.txt',
  'type,amount,price / lab,100,20 / lab,5000,70 / shop,100,20 / shop,5000,70',
  'type,price,won / lab,20,1 / lab,90,0 / shop,20,1 / shop,90,0',
  'n,x / 1,500 / 2,900 / 3,300 / 4,700',
])('%s has no plausible reading, and is shown the clean form', async (given) => {
  const { message } = await read(pathOf(given)).catch((error) => error);
  expect([adviceIn(message), message]).toEqual([[], expect.stringContaining('\n  type,n,value\n')]);
});

test('types of one point each come with the flags for one curve', async () => {
  const path = pathOf('one-name-per-size-plain.csv');
  const { curves, notes } = await readWithNotes(path);
  expect([Object.keys(curves).length, notes]).toEqual([4, expect.stringMatching(/use: --average model$/)]);
  expect(Object.values(await read(path, { average: 'model' })).map(({ length }) => length)).toEqual([4]);
});

test.each([
  ['errors.xlsx', '2 spreadsheet errors ("#DIV/0!", "#REF!")', 'oak 1000:0.7; elm 5000:0.6'],
  ['uncached.xlsx', '3 formulas with no saved value', 'oak 5000:0.9'],
])('the failed formulas of %s are named', async (name, note, expected) => {
  const { curves, notes } = await readWithNotes(pathOf(name));
  expect([lastPoints(curves), notes]).toEqual([expected, expect.stringContaining(note)]);
  expect(notes).not.toContain('empty');
});

test('a spreadsheet error is no name of a type', async () => {
  const sheet = [
    ['type', 'n', 'value'],
    ['oak', '1', '0.5'],
    ['#REF!', '2', '0.6'],
  ];
  await expect(read(file('c.xlsx', workbook({ Runs: sheet })))).rejects.toThrow('row 3: a type needs a name');
});

test('a JSON object in a code page holds curves', async () => {
  const path = file('c.json', iconv.encode('{"ソフト表":{"100":0.5,"900":0.7}}', 'shift_jis'));
  expect(lastPoints(await read(path, { encoding: 'shift_jis' }))).toBe('ソフト表 900:0.7');
});

test.each([
  [{}, ['budgets', 'baseline']],
  [{ baseline: 0 }, ['budgets']],
  [{ budgets: { oak: 0.5 } }, ['baseline']],
  [{ budgets: { oak: 0.5 }, rescale: [0.1, 1] }, []],
  [{ types: [{ name: 'oak', valuation: { kind: 'table', points: [[1, 0.5]] } }] }, []],
])('a plan for the market %j says that it lacks %j', async (given, lacking) => {
  const market = given.types ? { types: given.types } : { curves: pathOf('n,oak / 1,0.5 / 2,0.6'), ...given };
  const notes = [];
  await plan({ market }, { onNote: (note) => notes.push(note) });
  expect(notes.flatMap((note) => /^No (\w+)/.exec(note)?.[1] ?? [])).toEqual(lacking);
});
