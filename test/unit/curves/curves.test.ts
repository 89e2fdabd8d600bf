import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { CURVES } from '../../../bench/markets.js';
import { resolveScenario } from '../../../src/scenario/resolve.js';
import { read } from '../../support/curves.js';
import { file } from '../../support/index.js';

const parse = (content, options) => read(file('curves.csv', content), options);

const expected = {
  café: [
    [100, 0.25],
    [2000, 0.5],
  ],
  b: [
    [100, 0.125],
    [2000, 0.75],
  ],
};
const clean = 'type,n,value\ncafé,100,0.25\ncafé,2000,0.5\nb,100,0.125\nb,2000,0.75\n';

test.each([
  ['long', clean],
  ['wide', 'n,café,b\n100,0.25,0.125\n2000,0.5,0.75'],
  ['sizes across', 'model,100,2000\ncafé,0.25,0.5\nb,0.125,0.75'],
  ['tabs', clean.replaceAll(',', '\t')],
  ['semicolons and decimal commas', 'n;café;b\n100;0,25;0,125\n2.000;0,5;0,75'],
  ['dots for thousands and decimals', 'n,café,b\n100,0.25,0.125\n2.000,0.5,0.75'],
  ['a score that failed', 'n,café,b\n100,0.25 ± 0.1,0.125\n500,nan ± nan,nan (0.1)\n2000,0.5,0.75'],
  ['a separator line', 'sep=;\nn;café;b\n100;0.25;0.125\n2 000;0.5;0.75'],
  ['quoted thousands', 'n, café, b\n100, 0.25, 0.125\n"2,000", "0.5", 0.75'],
  ['quoted decimal commas', 'n,café,b\n100,"0,25","0,125"\n2k,"0,5","0,75"'],
  ['percent signs', 'n,café,b\n1e2,25%,12.5 %\n2000.0,50%,75%'],
  [
    'percent in the header',
    'Model,Train Size,Accuracy (%)\ncafé,100,25\ncafé,2000,50\nb,100,12.5\nb,2000,75',
  ],
  ['a mark and CRLF', `\ufeff${clean.replaceAll('\n', '\r\n')}`],
  ['UTF-16', Buffer.from(`\ufeff${clean}`, 'utf16le')],
  ['UTF-16 without a mark', Buffer.from(clean, 'utf16le').swap16()],
  ['a legacy code page', Buffer.from(clean, 'latin1')],
  ['a title, blanks and a footnote', `Results, March 2024\n\n,,\n${clean}\nb,500,\n\nSource: our own runs\n`],
  [
    'an index and unsorted rows',
    ',LEARNER, trainSize ,Score\n0,café,2000,0.5\n1,b,2000,0.75\n2,b,100,0.125\n3,café,100,0.25',
  ],
  ['repeated runs and n = 0', 'n,seed,café,b\n0,1,0,0.1\n100,1,0.125,0.125\n100,2,0.375,\n2000,1,0.5,0.75'],
  ['odd spaces', clean.replace('b,2000', '\u00a0b\u200b,2\u202f000')],
  ['two files joined', `${clean}${clean}`],
  [
    'spreads and times',
    'model,n,acc_mean,acc_std,fit_time\ncafé,100,0.25,0.1,3\ncafé,2000,0.5,0.1,9\nb,100,0.125,0,1\nb,2000,0.75,0,2',
  ],
])('reads %s', async (_, content) => expect(await parse(content)).toEqual(expected));

test.each([
  ['n,café,b\n0.1,0.25,0.125\n2,0.5,0.75', '--scale-n', { scaleN: 1000 }],
  ['n,café,b\n100,25,12.5\n2000,50,75', '--percent', { percent: true }],
  [
    'type,n,error\ncafé,100,0.75\ncafé,2000,0.5\nb,100,0.875\nb,2000,0.25',
    '--error-rate',
    { errorRate: true },
  ],
  [
    'n,café,b\n100,0.25,0.125\n200.000,0.5,0.75',
    '--decimal',
    { decimal: '.', scaleN: 1, where: { n: [100] } },
    { café: [[100, 0.25]], b: [[100, 0.125]] },
  ],
  [clean.replace('n,value', 'k,value'), '--n-column', { nColumn: 'k' }],
  [
    clean.replace('value', 'test_acc,train_acc').replace(/(\d)\n/g, '$1,1\n'),
    '--value-column',
    { valueColumn: 'Test Acc' },
  ],
  [
    clean.replace('type', 'model,tool').replace(/^(café|b)/gm, '$1,x'),
    '--type-column',
    { typeColumn: 'model' },
  ],
  [
    `${clean.replace('value', 'value,split').replace(/(\d)\n/g, '$1,test\n')}b,100,1,train`,
    '--where',
    { where: { split: 'test' } },
  ],
  [
    `${clean.replace('value', 'value,host').replace(/(\d)\n/g, '$1,x\n')}b,100,0.125,y`,
    '--average',
    { average: 'host' },
  ],
])(
  'an ambiguous file names the option that settles it: %#',
  async (content, flag, options, result = expected) => {
    await expect(parse(content)).rejects.toThrow(flag);
    expect(await parse(content, options)).toEqual(result);
  },
);

test('a baseline is subtracted, down to 0', async () => {
  expect((await parse(clean, { baseline: 0.25 })).b).toEqual([
    [100, 0],
    [2000, 0.5],
  ]);
});

test('an encoding can be named', async () => {
  const cyrillic = Buffer.concat([
    Buffer.from('n,'),
    Buffer.from([0xeb, 0xe5, 0xf1]),
    Buffer.from('\n5,0.5'),
  ]);
  expect(await parse(cyrillic, { encoding: 'windows-1251' })).toEqual({ лес: [[5, 0.5]] });
});

test.each([
  ['', /holds no table/],
  ['100 200 400\n0.5 0.6 0.7\n', /first row seems to hold the sizes/],
  [
    'type,n,accuracy\na,1,0.5\na,2,52\na,3,0.6\n',
    /:3: "52" under "accuracy" is above 1\. Correct it, or leave the cell empty\.$/,
  ],
  ['type,n,accuracy\na,1,-1\na,2,0.5\na,3,0.6\n', /:2: "-1" under "accuracy" is below 0/],
  ['\n"Two\nlines"\n\ntype,n,value\na,1,x\n', /no column holds scores/],
  ['\n"Two\nlines"\n\ntype,n,value\na,1,0.5\na,2,x\n', /:7: "x"/],
  ['type,n,value\n,1,0.5\n', /"type" is empty/],
  [
    Buffer.concat([Buffer.from(clean), Buffer.from('café,5,0.1', 'latin1')]),
    /:6: this line is not UTF-8, but line 2 is/,
  ],
  ['type,n,value\n', /no rows under the header/],
  ['a,100,0.5\na,200,0.6\n', /add a header/],
  ['type,n,value\na,1,0.5\na,2,inf\n', /:3: "inf" under "value" is not a number/],
  ['type,n,value\na,1,-0.5\n', /:2: "-0.5" under "value" is below 0/],
  ['type,n,value\na,1,0,5\n', /:2: 4 cells under a header of 3/],
  ['type,n,value\na,1,0.5\n,2,0.6\n', /:3: a type needs a name/],
  ['n;a\n1;0.5\n2;0,6\n', /different decimal marks/],
  [Buffer.from('PK\x03\x04\x14\0\0\0'), /save the table in it as CSV/],
])('refuses what it cannot read: %#', (content, message) => expect(parse(content)).rejects.toThrow(message));

const saved = join(CURVES, '..', 'curves-as-saved');

describe.skipIf(!existsSync(saved))('files as their authors saved them', () => {
  test.each([
    ['benchm-higgs-auc.csv', { scaleN: 1e6 }, /--scale-n/, 3, 'RF', [100, 0.656775]],
    ['benchm-rf-run.csv', { scaleN: 1e6, percent: true }, /--scale-n.*--percent/, 5, 'R', [10_000, 0.682]],
    ['caltech-ee148.csv', { valueColumn: 'test' }, /--value-column/, 1, 'caltech-ee148', [255, 0.9659]],
    [
      'skll-summary.tsv',
      { valueColumn: 'test_score_mean', where: { metric: 'spearman' } },
      /--value-column.*--where/,
      3,
      'RandomForestRegressor',
      [27, 0.816321155],
    ],
    ['cardiotox.csv', {}, undefined, 1, 'cardiotox', [120, 0.698]],
    ['cpi-coding.csv', {}, undefined, 6, 'milk', [66, 0.885560099]],
  ])('%s', async (name, options, refusal, types, type, first) => {
    if (refusal) await expect(read(join(saved, name))).rejects.toThrow(refusal);
    const curves = await read(join(saved, name), options);
    expect([Object.keys(curves).length, curves[type][0]]).toEqual([types, first]);
  });

  test('vtab-results.csv is refused', () =>
    expect(read(join(saved, 'vtab-results.csv'))).rejects.toThrow('no table of curves'));
});

test('an error rate becomes a value before the baseline is subtracted', async () => {
  const path = file('errors.csv', 'type,n,error\na,10,0.4\na,100,0.25\n');
  const { spec } = await resolveScenario(path, { errorRate: true, baseline: 0.5 });
  expect(spec.market.types[0].valuation.points.flat()).toEqual([10, expect.closeTo(0.1, 12), 100, 0.25]);
});
