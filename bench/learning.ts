import { run, type RunOptions } from '../dist/src/index.js';
import { grouped } from '../src/support/text.js';
import { mixesOf, typesIn } from './markets.js';
import { table } from './measure.js';
import { marketFiles, nameOf } from './sources.js';

const ROUNDS = 1e6;
const FIXED = { kind: 'frontier', grow: false } as const;

/** A run's expected regret, and its seconds: to its first round, without the benchmark's optimum, and from then on. */
async function play(source: string, options: RunOptions) {
  const began = performance.now();
  let planned = began;
  let first: number | undefined;
  const onProgress: RunOptions['onProgress'] = ({ task }) => {
    if (task === 'planning') planned = performance.now();
    if (task === 'rounds') first ??= performance.now();
  };
  const { expectedRegret = NaN } = await run(source, {
    rounds: ROUNDS,
    seed: 1,
    log: false,
    engine: 'direct',
    ...options,
    onProgress,
  }).summary;
  return {
    regret: grouped(expectedRegret, 1),
    start: ((first ?? NaN) - planned) / 1000,
    playing: (performance.now() - (first ?? NaN)) / 1000,
  };
}

export async function learning(): Promise<void> {
  const row = table(
    'A growing frontier against a fixed one',
    'Market',
    'Start, s',
    'Fixed: start, s',
    '`ucb`',
    'Fixed: `ucb`',
    '`adaptive`',
    '`guarded`',
    "`adaptive`'s speed / `hedge`'s",
    "`guarded`'s speed / `adaptive`'s",
  );
  for (const source of marketFiles()) {
    const [, weights] = mixesOf(typesIn(source));
    const growing = await play(source, { weights });
    const fixed = await play(source, { weights, prices: FIXED });
    const adaptive = await play(source, { weights, learner: 'adaptive' });
    const hedge = await play(source, { weights, learner: 'hedge' });
    const guarded = await play(source, { weights, learner: 'guarded' });
    const speed = (hedge.playing / adaptive.playing).toFixed(1);
    row(
      nameOf(source),
      growing.start.toFixed(1),
      fixed.start.toFixed(1),
      growing.regret,
      fixed.regret,
      adaptive.regret,
      guarded.regret,
      speed,
      (adaptive.playing / guarded.playing).toFixed(2),
    );
  }
}
