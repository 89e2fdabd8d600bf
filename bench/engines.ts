import { execFileSync } from 'node:child_process';
import { rmSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { grouped } from '../src/support/text.js';
import { median, scratch, table } from './measure.js';

const REPEATS = 7;
/** In the order in which they run: `replay` reads the log that `table` wrote. */
const ROUNDS = { xstate: 1e5, direct: 1e7, bare: 1e7, table: 1e7, replay: 1e7 };
const MARKETS = [
  { types: 3, source: 'three-tiers' },
  { types: 6, source: 'bench/six-types.yaml' },
];
const SHOWN = ['bare', 'direct', 'table', 'xstate', 'replay'] as const;

type Mode = keyof typeof ROUNDS;
type Turn = Record<Mode, { perSecond: number; revenue: number }>;

function playTurn(source: string, learner: string, log: string): Turn {
  const measured = Object.entries(ROUNDS).map(([mode, rounds]) => {
    // Some file systems flush a file that is overwritten, which would be timed as the engine's work.
    if (mode !== 'replay') rmSync(log, { force: true });
    const printed = execFileSync(process.execPath, [
      'bench/rounds.js',
      mode,
      source,
      learner,
      `${rounds}`,
      log,
    ]);
    return [mode, JSON.parse(String(printed))];
  });
  const turn = Object.fromEntries(measured) as Turn;
  if (
    Math.abs(turn.bare.revenue / turn.table.revenue - 1) > 1e-9 ||
    turn.direct.revenue !== turn.table.revenue
  ) {
    throw new Error('the engines and the bare loop played different games');
  }
  return turn;
}

/** The modes take turns, and ratios are taken within a turn, so that a noisy machine slows all alike. */
export function engines(): void {
  const row = table(
    'Rounds a second, log on',
    ...['Types', 'Learner', 'Bare loop', '`direct`', '`table`', '`xstate`', 'Replay'],
    ...['`direct` / bare', '`table` / bare', 'Log bytes a round'],
    'Slowest / fastest: bare, `direct`, `table`',
  );
  const log = join(scratch, 'engines.jsonl');
  for (const { types, source } of MARKETS) {
    for (const learner of ['ucb', 'ftpl', 'hedge']) {
      const turns = Array.from({ length: REPEATS }, () => playTurn(source, learner, log));
      const speed = (mode: Mode) =>
        grouped(Number(median(turns.map((turn) => turn[mode].perSecond)).toPrecision(2)));
      const share = (mode: Mode) =>
        `${(100 * median(turns.map((turn) => turn[mode].perSecond / turn.bare.perSecond))).toFixed(0)}%`;
      const spread = (mode: Mode) => {
        const speeds = turns.map((turn) => turn[mode].perSecond);
        return (Math.max(...speeds) / Math.min(...speeds)).toFixed(2);
      };
      const spreads = (['bare', 'direct', 'table'] as const).map(spread).join(', ');
      const bytes = (statSync(log).size / ROUNDS.table).toFixed(1);
      row(types, `\`${learner}\``, ...SHOWN.map(speed), share('direct'), share('table'), bytes, spreads);
    }
  }
}
