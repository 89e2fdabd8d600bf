import { execFileSync } from 'node:child_process';
import { statSync } from 'node:fs';
import { join } from 'node:path';
import { grouped } from '../src/support/text.js';
import { median, scratch, table } from './measure.js';

const REPEATS = 5;
const ROUNDS = { bare: 1e7, table: 1e7, replay: 1e7, xstate: 1e5 };

/** The modes take turns, and ratios are taken within a turn, so that a noisy machine slows all alike. */
export function engines(): void {
  const headings = [
    'Types',
    'Learner',
    'Bare loop',
    '`table`',
    '`xstate`',
    'Replay',
    '`table` / bare',
    '`table` / `xstate`',
    'Log bytes a round',
  ];
  const row = table('Rounds a second, log on', ...headings);
  const log = join(scratch, 'engines.jsonl');
  for (const [types, source] of [
    [3, 'three-tiers'],
    [6, 'bench/six-types.yaml'],
  ] as const) {
    for (const learner of ['ucb', 'ftpl', 'hedge']) {
      const measure = (mode: keyof typeof ROUNDS) => {
        const printed = execFileSync(process.execPath, [
          'bench/rounds.js',
          mode,
          source,
          learner,
          `${ROUNDS[mode]}`,
          log,
        ]);
        return JSON.parse(String(printed)) as { perSecond: number; revenue: number };
      };
      const turns = Array.from({ length: REPEATS }, () => {
        const [xstate, bare, table, replay] = (['xstate', 'bare', 'table', 'replay'] as const).map(measure);
        if (Math.abs(bare.revenue / table.revenue - 1) > 1e-9)
          throw new Error('the bare loop played another game');
        return [bare, table, xstate, replay].map(({ perSecond }) => perSecond);
      });
      row(
        types,
        `\`${learner}\``,
        ...[0, 1, 2, 3].map((mode) =>
          grouped(Number(median(turns.map((turn) => turn[mode])).toPrecision(2))),
        ),
        `${(100 * median(turns.map(([bare, table]) => table / bare))).toFixed(0)}%`,
        median(turns.map(([, table, xstate]) => table / xstate)).toFixed(0),
        (statSync(log).size / ROUNDS.table).toFixed(1),
      );
    }
  }
}
