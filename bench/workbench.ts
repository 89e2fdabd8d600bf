import { execFileSync, spawn } from 'node:child_process';
import { statSync } from 'node:fs';
import { join } from 'node:path';
import { createInterface } from 'node:readline';
import { grouped } from '../src/support/text.js';
import { median, scratch, table } from './measure.js';

const CLI = 'dist/src/cli/main.js';
const START_REPEATS = 21;
const LOG_ROUNDS = 1e7;
/** Just before a checkpoint, which is the worst place: the learner must run again from the one before. */
const NEAR_THE_END = 38 * 2 ** 18 - 100;
const SERVED_ROUNDS = 100_000;
const SERVED_REPEATS = 5;
const EPISODES = 200;

function seconds(program: string, args: readonly string[], env = {}): number {
  const began = performance.now();
  execFileSync(program, args, { stdio: 'ignore', env: { ...process.env, ...env } });
  return (performance.now() - began) / 1000;
}

const command = (...args: (string | number)[]) => seconds(process.execPath, [CLI, ...args.map(String)]);

export function startUp(): void {
  const turns = Array.from({ length: START_REPEATS }, () => ({
    empty: seconds(process.execPath, ['-e', '0']),
    help: command('--help'),
    plan: command('plan', 'three-tiers'),
  }));
  const ms = (name: keyof (typeof turns)[0]) => (1000 * median(turns.map((turn) => turn[name]))).toFixed(0);
  const row = table('Start-up', '`node -e 0`, ms', '`--help`, ms', 'Ratio', '`plan three-tiers`, ms');
  row(ms('empty'), ms('help'), median(turns.map(({ help, empty }) => help / empty)).toFixed(1), ms('plan'));
}

export function workbench(): void {
  const row = table(
    'Near the end of a log of 10^7 rounds',
    'Learner',
    '`run`, s',
    '`branch`, s',
    'Trace, s',
    'Log, MB',
    'Report, MB',
  );
  const log = join(scratch, 'parent.jsonl');
  const megabytes = (path: string, digits: number) => (statSync(path).size / 1e6).toFixed(digits);
  for (const learner of ['guarded', 'ucb', 'adaptive', 'hedge', 'exp3', 'explore']) {
    const times = [
      command('run', 'three-tiers', '--learner', learner, '--rounds', LOG_ROUNDS, '--log', log, '--force'),
      command('branch', log, '--at', NEAR_THE_END, '--seed', 2, '--log', join(scratch, `${learner}.jsonl`)),
      command('replay', log, '--trace', '--from', NEAR_THE_END, '--to', NEAR_THE_END + 10),
    ];
    command('report', log, '--force');
    row(
      `\`${learner}\``,
      ...times.map((time) => time.toFixed(1)),
      megabytes(log, 0),
      megabytes(join(scratch, 'parent.html'), 2),
    );
  }
}

export async function python(): Promise<void> {
  ownLoop();
  insideSweep();
  await resets();
}

function insideSweep(): void {
  const row = table('`examples/ucb.py` in a sweep, start-up included', 'Source', 'Rounds a second');
  for (const source of ['trap', 'three-tiers', 'digits']) {
    const flags = ['--learner', './examples/ucb.py', '--rounds', SERVED_ROUNDS, '--seeds', 1, '--workers', 1];
    const times = Array.from({ length: SERVED_REPEATS }, (_, turn) =>
      command('sweep', source, ...flags, '--out', join(scratch, `python-${source}-${turn}`)),
    );
    row(`\`${source}\``, grouped(Number((SERVED_ROUNDS / median(times)).toPrecision(2))));
  }
}

async function resets(): Promise<void> {
  const row = table('Until the `start` line', 'Source', 'Fresh start, ms', 'Reset, ms', 'Share');
  for (const source of ['trap', 'three-tiers', 'digits']) {
    const turns = [];
    for (let turn = 0; turn < SERVED_REPEATS; turn++) turns.push(await waitsForStart(source));
    const fresh = median(turns.map(([first]) => first));
    const reset = median(turns.flatMap((waits) => waits.slice(1)));
    row(`\`${source}\``, fresh.toFixed(0), reset.toFixed(2), `${((100 * reset) / fresh).toFixed(2)}%`);
  }
}

/** The milliseconds before each episode of one process. */
async function waitsForStart(source: string): Promise<number[]> {
  const waits: number[] = [];
  let asked = performance.now();
  const { stdin, stdout } = spawn(process.execPath, [CLI, 'serve', source, '--episodes'], {
    stdio: ['pipe', 'pipe', 'ignore'],
  });
  for await (const line of createInterface(stdout)) {
    if ((JSON.parse(line) as { kind: string }).kind !== 'start') continue;
    waits.push(performance.now() - asked);
    asked = performance.now();
    if (waits.length === EPISODES) stdin.end();
    else stdin.write(`${JSON.stringify({ reset: true, seed: waits.length })}\n`);
  }
  return waits;
}

function ownLoop(): void {
  const flags = [
    'three-tiers',
    '--rounds',
    `${SERVED_ROUNDS}`,
    '--log',
    join(scratch, 'served.jsonl'),
    '--force',
  ];
  const turns = Array.from({ length: SERVED_REPEATS }, () => ({
    outside: seconds('python3', ['examples/learner.py', ...flags], {
      DATAMARKET: `"${process.execPath}" ${CLI}`,
    }),
    inside: command('run', ...flags, '--engine', 'table'),
  }));
  const perSecond = SERVED_ROUNDS / median(turns.map(({ outside }) => outside));
  const row = table(
    '`examples/learner.py`, start-up included',
    'Rounds a second',
    'Its time / that of `run`',
  );
  row(
    grouped(Number(perSecond.toPrecision(2))),
    median(turns.map(({ outside, inside }) => outside / inside)).toFixed(1),
  );
}
