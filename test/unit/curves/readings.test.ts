import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import iconv from 'iconv-lite';
import { describe, expect, test } from 'vitest';
import { check } from '../../../src/index.js';
import { adviceIn, optionsOf, read, readAsAdvised, readWithNotes, workbook } from '../../support/curves.js';
import { cli } from '../../support/cli.js';
import { file, folder } from '../../support/index.js';

const CASES = 'test/unit/curves/cases';
const cases = Object.entries(JSON.parse(readFileSync(join(CASES, 'expected.json'), 'utf8')));
/** Lines are divided by " / " here, to keep each file on one. */
const saved = (text, name = 'curves.csv') => file(name, text.replaceAll(' / ', '\n'));
/** "oak 100:0.5 200:0.6; elm 100:0.4" */
const brief = (curves) =>
  Object.entries(curves)
    .map(([name, points]) => [name, ...points.map((point) => point.join(':'))].join(' '))
    .join('; ');
const refusalOf = (path, options) =>
  read(path, options).then(
    () => 'it was read',
    ({ message }) => message,
  );

test.each(cases.filter(([, { types }]) => types))('%s is read', async (name, { flags, types }) =>
  expect(await read(join(CASES, name), optionsOf(flags))).toEqual(types),
);

test.each(cases.filter(([, { refuse }]) => refuse))(
  '%s is refused, and every advice works',
  async (name, { flags = [], refuse }) => {
    const path = join(CASES, name);
    const message = await refusalOf(path, optionsOf(flags));
    expect(message).toContain(refuse);
    const readings = await Promise.all(adviceIn(message).map((words) => read(path, optionsOf(words))));
    expect(new Set(readings.map(brief)).size).toBe(readings.length);
    expect(readings.length).toBeGreaterThan(0);
  },
);

const OAK = 'oak 100:0.5 200:0.6';
const BOTH = `${OAK}; elm 100:0.3 200:0.4`;
const LONE = 'curves 100:0.5 200:0.6';

test.each([
  ['a noisy plateau', 'n,oak / 1,0.81 / 2,0.79 / 3,0.8 / 4,0.785', 'oak 1:0.81 2:0.79 3:0.8 4:0.785'],
  [
    'a rising curve with an error in its name',
    'n,focal_loss / 100,0.5 / 200,0.6',
    'focal_loss 100:0.5 200:0.6',
  ],
  [
    'buyers called low, average and high',
    'n,low,average,high / 1,0.2,0.5,0.8',
    'low 1:0.2; average 1:0.5; high 1:0.8',
  ],
  [
    'a model called mean',
    'model,n,acc / mean,1,0.1 / oak,1,0.5 / elm,1,0.7',
    'mean 1:0.1; oak 1:0.5; elm 1:0.7',
  ],
  ['names that differ in a sign, at the same sizes', 'n,C,C++ / 1,0.2,0.3', 'C 1:0.2; C++ 1:0.3'],
  ['a note that changes once', 'model,n,acc,gpu / oak,100,0.5,old / oak,200,0.6,new', OAK],
  ['a note between rows', 'n,acc / 100,0.5 / after lunch / 200,0.6', LONE],
  [
    'mean and std rows among folds',
    'n,fold,acc / 100,1,0.4 / 100,2,0.6 / 100,mean,0.5 / 100,std,0.1 / 200,1,0.6',
    LONE,
  ],
  ['a row for each statistic', 'n,stat,acc / 100,mean,0.5 / 100,std,0.1 / 200,mean,0.6 / 200,std,0.1', LONE],
  ["pandas's margins", 'n,oak,elm,All / 100,0.5,0.3,0.4 / 200,0.6,0.4,0.5 / All,0.55,0.35,0.45', BOTH],
  [
    'an average under any name',
    'n,a,b,Snitt / 1,0.21,0.41,0.31 / 2,0.31,0.53,0.42 / 3,0.41,0.65,0.53',
    'a 1:0.21 2:0.31 3:0.41; b 1:0.41 2:0.53 3:0.65',
  ],
  [
    "pandas's describe",
    'model,n,count,mean,std,min,25%,50%,75%,max / oak,100,3,0.5,0.1,0.4,0.45,0.5,0.55,0.6 / oak,200,3,0.6,0.1,0.5,0.55,0.6,0.65,0.7',
    OAK,
  ],
  ['folds numbered by pandas', ',0,1 / 100,0.45,0.55 / 200,0.55,0.65', LONE],
  ['numbered columns far apart', 'n,0,1 / 100,0.9,0.2', '0 100:0.9; 1 100:0.2'],
  ['runs in another language', 'n,Lauf 1,Lauf 2,Mittelwert / 100,0.4,0.6,0.5 / 200,0.5,0.7,0.6', LONE],
  ['seeds in rows under sizes across', 'seed,100,200 / 1,0.4,0.5 / 2,0.6,0.7', LONE],
  ['seeds in names', 'model,n,acc / oak_seed1,100,0.4 / oak_seed2,100,0.6 / oak_seed1,200,0.6', OAK],
  [
    'sizes in names',
    'run,n,acc / oak_100,100,0.5 / oak_200,200,0.6 / elm_100,100,0.3 / elm_200,200,0.4',
    BOTH,
  ],
  [
    'a by-product of each seed',
    'model,n,seed,acc,noise / oak,100,1,0.4,7 / oak,100,2,0.6,8 / oak,200,1,0.6,7 / oak,200,2,0.6,8',
    OAK,
  ],
  [
    'negative folds, which are averaged before they are cut off',
    'n,r2 / 100,[-0.8 0.2] / 200,[-0.2 0.6]',
    'curves 100:0 200:0.2',
  ],
  ['a list without quotes', 'n,acc / 100,[0.4, 0.6] / 200,[0.5, 0.7]', LONE],
  ['a spread in percent', 'n,acc / 100,50 ± 4% / 200,60% (4%)', LONE],
  [
    'tables side by side',
    'oak,,,elm, / n,acc,,n,acc / 100,0.5,,150,0.3 / 200,0.6,,250,0.4',
    `${OAK}; elm 150:0.3 250:0.4`,
  ],
  ['titles between rows', 'n,acc / oak / 100,0.5 / 200,0.6 / elm / 100,0.3 / 200,0.4', BOTH],
  ['tables with their own columns', 'n,oak / 100,0.5 / 200,0.6 /  / n,elm / 100,0.3 / 200,0.4', BOTH],
  ['merged cells', 'model,n,acc / oak,100,0.5 / ,200,0.6 / elm,100,0.3 / ,200,0.4', BOTH],
  [
    'merged cells in the header',
    'n,oak,,elm, / ,mean,std,mean,std / 100,0.5,0.1,0.3,0.1 / 200,0.6,0.1,0.4,0.1',
    BOTH,
  ],
  ["pandas's pivot with sizes across", ',acc,acc / n,100,200 / model,, / oak,0.5,0.6 / elm,0.3,0.4', BOTH],
  ['sizes across, in words', 'model,n=100,n=200,Average / oak,0.5,0.6,0.55 / elm,0.3,0.4,0.35', BOTH],
  ["R's write.csv", '"","n","oak" / "1",100,0.5 / "2",200,0.6', OAK],
  ["numpy's savetxt", '# n oak elm / 1.0e+02 5.0e-01 3.0e-01 / 2.0e+02 6.0e-01 4.0e-01', BOTH],
  [
    'aligned columns with a gap',
    '  n  big oak   elm / 100           0.3 / 200      0.6   0.4',
    'big oak 200:0.6; elm 100:0.3 200:0.4',
  ],
  [
    'a drawn table',
    '╒═════╤═════╕ / │ n │ oak │ / ╞═════╪═════╡ / │ 100 │ 0.5 │ / ├───┼───┤ / │ 200 │ 0.6 │',
    OAK,
  ],
  [
    'Markdown among prose',
    '# Notes / We ran 3 of 4. /  / | lr | 0.1 | / |---|---| / | epochs | 3 | /  / | n | **oak** | / |--:|:-:| / | 100 | 0.5 | / | 200 | **0.6** |',
    OAK,
  ],
])('reads %s', async (_, text, expected) => expect(brief(await read(saved(text)))).toBe(expected));

test.each([
  ['{"oak":{"100":0.5,"200":0.6},"elm":{"100":0.3,"200":0.4}}', BOTH],
  ['{"100":{"oak":0.5,"elm":0.3},"200":{"oak":0.6,"elm":0.4}}', BOTH],
  ['{"n":{"0":100,"1":200},"oak":{"0":0.5,"1":0.6}}', OAK],
  ['{"columns":["oak"],"index":[100,200],"data":[[0.5],[0.6]]}', OAK],
  ['{"schema":{"fields":[{"name":"n"}]},"data":[{"n":100,"oak":0.5},{"n":200,"oak":0.6}]}', OAK],
  [
    '{"seed":1,"oak":{"sizes":[100,200],"scores":[0.5,0.6]},"elm":{"sizes":[100,200],"scores":[0.3,0.4]}}',
    BOTH,
  ],
  ['{"train_sizes":[100,200],"test_scores":[[0.4,0.5],[0.6,0.7],[NaN,0.6]]}', LONE],
  ['[["oak",100,0.5],["oak",200,0.6]]', OAK],
  ['{"n":100,"acc":{"mean":0.5,"std":0.1}} / {"n":200,"acc":{"mean":0.6,"std":0.1}}', LONE],
])('reads the JSON %s', async (text, expected) =>
  expect(brief(await read(saved(text, 'curves.json')))).toBe(expected),
);

test.each([
  ['n,誤差 / 100,0.5 / 200,0.4', '--error-rate', '誤差 100:0.5 200:0.6'],
  [
    'n,oak / 1,0.693 / 2,0.69 / 3,0.685 / 4,0.68 / 5,0.67',
    '--error-rate',
    'oak 1:0.307 2:0.31 3:0.315 4:0.32 5:0.33',
  ],
  ['n,oak,elm,Verlust / 100,0.5,0.3,0.9 / 200,0.6,0.4,0.2', '--value-column oak,elm', BOTH],
  ['n,log_loss / 100,0.6 / 200,0.305', '--rescale 0.61,0', 'log_loss 100:0.016393443 200:0.5'],
  ['n,neg_mse / 100,-39 / 200,-10', '--rescale -40,0', 'neg_mse 100:0.025 200:0.75'],
  ['n,Accuracy (%) / 100,0.5 / 200,0.6', '--no-percent', LONE],
  ['n,Ошибка / 100,50 / 200,40', '--percent --error-rate', 'Ошибка 100:0.5 200:0.6'],
  ['n,entrenamiento,prueba / 100,0.8,0.5 / 200,0.9,0.6', '--value-column prueba', 'prueba 100:0.5 200:0.6'],
  ['model,n,acc / oak_train,100,0.9 / oak_test,100,0.5', '--where model=oak_test', 'oak_test 100:0.5'],
  [
    'n,oak_acc,oak_f1,elm_acc,elm_f1 / 100,0.5,0.4,0.3,0.2',
    '--value-column oak_acc,elm_acc',
    'oak_acc 100:0.5; elm_acc 100:0.3',
  ],
  [
    'n,dropout,oak / 100,0.1,0.5 / 100,0.5,0.3 / 200,0.1,0.6 / 200,0.5,0.4',
    '--type-column dropout',
    '0.1 100:0.5 200:0.6; 0.5 100:0.3 200:0.4',
  ],
  [
    'model,dataset,n,acc / oak,a,100,0.5 / oak,a,200,0.6 / oak,b,300,0.1 / oak,b,400,0.2 / elm,a,100,0.3 / elm,a,200,0.4',
    '--where dataset=a',
    BOTH,
  ],
  ['A / n,oak,elm / 100,0.5,0.3 / 200,0.6,0.4 / B / n,oak,elm / 100,0.1,0.1', '--where title=A', BOTH],
  ['n,acc / 100,0.5 / 200,0.6 / full,0.9', '--where n=100 --where n=200', LONE],
  [
    'k,"score, test","score, train" / 100,0.5,0.9 / 200,0.6,0.9',
    '--n-column k --value-column score, test',
    LONE,
  ],
])('%s is refused, and read with %s', async (text, advice, expected) => {
  const { curves, flags } = await readAsAdvised(saved(text));
  expect([flags.join(' '), brief(curves)]).toEqual([advice, expected]);
});

test('the scikit-learn tuple offers its test scores, and not those of training', async () => {
  const message = await refusalOf(
    saved('[[100,200],[[0.9,0.9],[0.9,0.9]],[[0.4,0.6],[0.5,0.7]]]', 'curves.json'),
  );
  expect(adviceIn(message)).toEqual([['--value-column', 'test_scores']]);
});

test('an option that would not help is never named', async () => {
  const message = await refusalOf(saved('n,acc / 100,50 / 200,60 / 300,oops'));
  expect(message).toMatch(/"oops" under "acc" is not a number/);
  expect(await refusalOf(saved('k,acc / 100,0.5 / 200,oops'))).toMatch(
    /usual name for the sample size[^-]*\nAlso, .*"oops"/,
  );
});

test.each([
  ['n,fold_1,fold_2 / 100,0.4,0.6', { valueColumn: ['fold_1', 'fold_2'] }, 'fold_1 100:0.4; fold_2 100:0.6'],
  ['n,a,b / 100,0.4,0.6', { valueColumn: ['a', 'b'], average: ['a', 'b'] }, 'curves 100:0.5'],
  ['n,acc,split / 100,0.4,run_0 / 100,0.6,run_1', { typeColumn: 'split' }, 'run_0 100:0.4; run_1 100:0.6'],
  ['model,n,acc / a,1,0.4 / b,1,0.6 / Average,1,0.5', { names: 'keep' }, 'a 1:0.4; b 1:0.6; Average 1:0.5'],
  ['n,mean,min,max / 1,0.5,0.4,0.6', { valueColumn: 'max' }, 'curves 1:0.6'],
  ['n,oak / 1,0.6 / 2,0.3', { errorRate: false }, 'oak 1:0.6 2:0.3'],
  ['model,set,n,acc / a,x,1,0.4 / a,y,1,0.6', { typeColumn: 'model,set' }, 'a x 1:0.4; a y 1:0.6'],
  ['n,mae / 1,120 / 2,60 / 3,10', { rescale: [100, 20], baseline: 0.25 }, 'curves 1:0 2:0.25 3:0.75'],
])('a guess about %s is overruled by %j', async (text, options, expected) =>
  expect(brief(await read(saved(text), options))).toBe(expected),
);

test('a range in which no score lies is refused', async () => {
  expect(await refusalOf(saved('n,acc / 1,50% / 2,60%'), { rescale: [50, 100] })).toContain(
    'all would be worth 0',
  );
  expect(await refusalOf(saved('n,acc / 1,0.5'), { rescale: [1] })).toContain(
    '--rescale: market.rescale: expected two different numbers',
  );
});

test('the account names all that was averaged or left aside', async () => {
  const text =
    'March / model,n,seed,acc,time,host / oak,0,1,0.1,1,x / oak,100,1,0.4,2,x / oak,100,2,0.6 ± 0.1,3,x / oak,200,1,,4,x / oak,200,1,0.9,4,y';
  const { notes } = await readWithNotes(saved(text), { where: { host: 'x' } });
  expect(notes.replace(/^Read \S+/, 'Read')).toBe(
    'Read 1 type from "model"; sizes from "n"; scores from "acc".\n' +
      'Averaged 2 scores into 1 point, over "seed". Left aside: the text "March"; 1 row with another "host"; the column "time"; ' +
      '1 empty score; 1 score at n = 0, since no data is worth nothing; the spreads in 1 cell.',
  );
});

test.each([
  ['windows-1251', 'случайный лес'],
  ['shift_jis', 'ランダムフォレスト'],
  ['gb18030', '随机森林和线性回归'],
  ['windows-1250', 'Dokładność sieci'],
  ['windows-1252', 'précision, Größe'],
])('the code page %s is guessed, and named', async (encoding, name) => {
  const { curves, notes } = await readWithNotes(
    file('c.csv', iconv.encode(`model;n;acc\n${name};5;0.5\n`, encoding)),
  );
  expect([Object.keys(curves), notes]).toEqual([[name], expect.stringContaining(`guessed: ${encoding}`)]);
});

describe('a workbook', () => {
  const table = (first, second) => [
    ['n', 'acc'],
    ['100', first],
    ['200', second],
  ];
  const path = file(
    'curves.xlsx',
    workbook({ Notes: [['hello']], oak: table('0.5', '0.6'), elm: table('0.3', '0.4') }),
  );

  test('with several tables offers them together, and each alone', async () => {
    expect(adviceIn(await refusalOf(path)).map((words) => words.join(' '))).toEqual([
      '--sheet oak,elm',
      '--sheet oak',
      '--sheet elm',
    ]);
    expect(brief(await read(path, { sheet: ['oak', 'elm'] }))).toBe(BOTH);
    const { curves, notes } = await readWithNotes(path, { sheet: 2 });
    expect([brief(curves), notes]).toEqual([LONE, expect.stringContaining('the sheets "Notes", "elm"')]);
  });

  test('names the sheet and the row of a bad cell', async () =>
    expect(await refusalOf(file('c.xlsx', workbook({ Runs: table('0.5', 'oops') })))).toContain(
      'sheet "Runs", row 3: "oops"',
    ));

  test.each([
    [' '.repeat(17 * 2 ** 20), 'unpacks to over 16 MB'],
    ['<row r="1048576"><c r="XFD1048576"><v>1</v></c></row>', 'spans over 16,000,000 cells'],
  ])('that is small only while it is packed is refused: %#', async (xml, message) =>
    expect(await refusalOf(file('c.xlsx', workbook({ Big: xml })))).toContain(message),
  );
});

describe('check', () => {
  test('gives the points before budgets and levelling', async () => {
    const { types } = await check(saved('n,oak / 1,0.4 / 2,0.8 / 3,0.7'), {
      set: { 'market.budgets.oak': 0.5 },
    });
    expect(types[0]).toMatchObject({
      value: 0.4,
      table: [
        [1, 0.4],
        [2, 0.8],
        [3, 0.7],
      ],
    });
  });

  test('shows the points, and saves a clean file that is read the same', async () => {
    const cwd = folder({ 'messy.csv': 'n;=oak;"a,b"\n100;50 ± 1;30\n1.000;60,5;40' });
    const checked = await cli(['check', 'messy.csv', '--percent', '--out', 'clean.csv'], cwd);
    expect(checked.stdout).toMatch(/=oak +100: 0.5 +1,000: 0.605/);
    expect(readFileSync(join(cwd, 'clean.csv'), 'utf8')).toBe(
      `type,n,value\n'=oak,100,0.5\n'=oak,1000,0.605\n"a,b",100,0.3\n"a,b",1000,0.4\n`,
    );
    expect((await cli(['check', 'clean.csv', '--json'], cwd)).json().types).toEqual(
      (await cli(['check', 'messy.csv', '--percent', '--json'], cwd)).json().types,
    );
    expect((await cli(['check', 'clean.csv', '--out', 'clean.csv'], cwd)).stderr).toContain('exists already');
  });

  test('says so if the clean file needs a flag', async () => {
    const notes = [];
    await check(saved('n,oak / 1,0.6 / 2,0.3'), {
      errorRate: false,
      out: file('clean.csv'),
      onNote: (note) => notes.push(note),
    });
    expect(notes.at(-1)).toMatch(/Read it with: --no-error-rate$/);
  });
});

test('a column without any score is named', async () => {
  const { notes } = await readWithNotes(saved('n,oak,elm / 100,0.5, / 200,0.6,nan'));
  expect(notes).toContain('the empty column "elm"');
});

test('a reading whose values would fall is not advised', async () => {
  const message = await refusalOf(saved('n,error / 100,0.2 / 200,0.5 / 400,0.7 / 800,0.8'));
  expect(adviceIn(message)).toEqual([['--no-error-rate']]);
});
