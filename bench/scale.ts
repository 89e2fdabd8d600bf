import { statSync } from 'node:fs';
import { join } from 'node:path';
import { Tape } from '../dist/src/log/tape.js';
import { command, scratch, table, timed } from './measure.js';

export async function memory(): Promise<void> {
  const row = table('Peak memory, MB', 'Command', 'Small', 'Ten times larger', 'Ratio');
  const log = (rounds: string) => join(scratch, `${rounds}.jsonl`);
  const sweep = (seeds: string) => [
    'sweep',
    'three-tiers',
    '--rounds',
    '1e4',
    '--seeds',
    seeds,
    '--out',
    join(scratch, `s${seeds}`),
  ];
  const cases: [string, (size: string) => string[], string[]?][] = [
    ['`run`, 10^6 rounds', (rounds) => ['run', 'three-tiers', '--rounds', rounds, '--log', log(rounds)]],
    ['`replay`', (rounds) => ['replay', log(rounds)]],
    ['`replay --events` into a slow pipe', (rounds) => ['replay', log(rounds), '--events']],
    ['`report`', (rounds) => ['report', log(rounds)]],
    ['`sweep`, 100 runs', sweep, ['100', '1000']],
  ];
  for (const [name, args, sizes = ['1e6', '1e7']] of cases) {
    const peaks = [];
    for (const size of sizes) peaks.push((await command(args(size), name.includes('slow'))).megabytes);
    row(name, ...peaks.map((peak) => peak.toFixed(0)), (peaks[1] / peaks[0]).toFixed(2));
  }
}

/** One run of 10^8 rounds, checked against whole counts of each price paid. */
export async function long(): Promise<void> {
  const log = join(scratch, 'long.jsonl');
  const [seconds, { megabytes, output }] = await timed(() =>
    command(['run', 'three-tiers', '--rounds', '1e8', '--log', log, '--json']),
  );
  const tape = await Tape.open(log);
  const counts = new Map<number, number>();
  for await (const record of tape.records()) {
    if (record.kind !== 'rounds') continue;
    tape.play(record, ({ step }) => {
      const price = step?.price ?? 0;
      counts.set(price, (counts.get(price) ?? 0) + 1);
    });
  }
  // Prices scaled by a power of two are whole numbers, so this sum is exact.
  const exact =
    Number([...counts].reduce((sum, [price, count]) => sum + BigInt(price * 2 ** 80) * BigInt(count), 0n)) /
    2 ** 80;
  const error = Math.abs((JSON.parse(output) as { revenue: number }).revenue / exact - 1);
  const row = table('10^8 rounds', 'Seconds', 'Peak memory, MB', 'Log, MB', 'Relative error of revenue');
  row(
    seconds.toFixed(0),
    megabytes.toFixed(0),
    (statSync(log).size / 1e6).toFixed(0),
    error.toExponential(0),
  );
}

export async function workers(): Promise<void> {
  const row = table(
    'A sweep of 80 runs of 10^6 rounds, set-up included',
    '1 worker, s',
    '2 workers, s',
    'Ratio',
  );
  const args = ['sweep', 'three-tiers', '--learner', 'ucb,hedge', '--rounds', '1e6', '--seeds', '40'];
  const seconds = [];
  for (const count of ['1', '2']) {
    seconds.push(
      (await timed(() => command([...args, '--workers', count, '--out', join(scratch, `w${count}`)])))[0],
    );
  }
  row(...seconds.map((value) => value.toFixed(1)), (seconds[0] / seconds[1]).toFixed(2));
}
