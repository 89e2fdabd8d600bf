import { spawnSync } from 'node:child_process';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { grouped } from '../src/support/text.js';
import { median, scratch, table, timed } from './measure.js';

const REPEATS = 3;
const TYPES = '"market":{"types":[{"name":"a","valuation":{"kind":"table","points":[[1,0.5]]}}]}';

const listOf = (count: number, item: (index: number) => string, separator = ',') =>
  Array.from({ length: count }, (_, index) => item(index)).join(separator);
const rowsOf = (count: number) =>
  `type,n,value\n${listOf(count, (k) => `t${k % 20},${Math.floor(k / 20) + 1},${(k / count).toFixed(5)}`, '\n')}`;

/** Inputs within the limits that are awkward for a parser: a description, a file name and its text. */
const AWKWARD: [string, string, () => string][] = [
  ['YAML with 60,000 keys', 'keys.yaml', () => listOf(60_000, (k) => `k${k}: 1`, '\n')],
  ['4 MB of JSON numbers', 'numbers.json', () => `[${listOf(2e6, () => '1')}]`],
  [
    'The same, as bad points of a table',
    'points.json',
    () =>
      `{${TYPES.replace(
        '[1,0.5]',
        listOf(2e6, () => '1'),
      )}}`,
  ],
  [
    'A valid 4 MB `cycle`, in JSON',
    'cycle.json',
    () => `{${TYPES},"buyers":{"kind":"cycle","pattern":[${listOf(1e6, () => '"a"')}]}}`,
  ],
  [
    'The same in YAML, with twice the names',
    'cycle.yaml',
    () => `{${TYPES},"buyers":{"kind":"cycle","pattern":[${listOf(2e6, () => 'a')}]}}`,
  ],
  [
    'CSV with 200,000 columns',
    'wide.csv',
    () => `n,${listOf(2e5, (k) => `m${k}`)}\n1,${listOf(2e5, () => '0.5')}`,
  ],
  [
    'CSV with 20,000 columns and 20,000 short rows',
    'ragged.csv',
    () => `n,${listOf(2e4, (k) => `m${k}`)}\n${listOf(2e4, (k) => `${k + 1},0.5`, '\n')}`,
  ],
  ['300 KB of blank CSV lines', 'blank.csv', () => rowsOf(20) + '\n'.repeat(3e5)],
  ['A title above 300,000 rows', 'title.csv', () => `Results\n${rowsOf(3e5)}`],
];

async function check(
  name: string,
  text: string,
): Promise<{ seconds: number; megabytes: number; isRead: boolean }> {
  const path = join(scratch, name);
  writeFileSync(path, text);
  const args = ['--import', './bench/peak.js', 'dist/src/cli/main.js', 'check', path];
  const turns = [];
  for (let turn = 0; turn < REPEATS; turn++)
    turns.push(
      await timed(() => spawnSync(process.execPath, args, { encoding: 'utf8', maxBuffer: Infinity })),
    );
  const [, { status, stderr }] = turns[0];
  if (status !== 0 && status !== 2) throw new Error(stderr);
  const megabytes = Number(/peak (\d+)/.exec(stderr)?.[1]) / 1024;
  return { seconds: median(turns.map(([seconds]) => seconds)), megabytes, isRead: status === 0 };
}

export async function inputs(): Promise<void> {
  const row = table('Awkward inputs', 'Input', 'Outcome', 'Seconds', 'Peak memory, MB');
  for (const [description, name, text] of AWKWARD) {
    const { seconds, megabytes, isRead } = await check(name, text());
    row(description, isRead ? 'read' : 'refused', seconds.toFixed(1), megabytes.toFixed(0));
  }
  // Start-up would flatter the ratio, so it is taken off both sides.
  const [startUp, small, large] = [20, 70_000, 700_000].map((rows) => () => check('rows.csv', rowsOf(rows)));
  const base = (await startUp()).seconds;
  const few = (await small()).seconds - base;
  const many = (await large()).seconds - base;
  console.log(
    `\nPast start-up, ${grouped(70_000)} rows take ${few.toFixed(2)} s, and ten times as many take ${(many / few).toFixed(1)} times as long.`,
  );
}
