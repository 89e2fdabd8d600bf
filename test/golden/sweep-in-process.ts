import { readFileSync } from 'node:fs';
import { join } from 'node:path';

/**
 * A sweep plays its runs in child processes, which these tests do not start. So it is stopped once it has made its
 * folder, the runs are played here and saved there, and the same call then finds it finished and ranks them.
 * Replicate R has the seed R, and no run has a regret curve.
 */
export async function sweepInProcess(player, scenarios, design) {
  const { sweep, run } = player.api;
  const options = { ...design, out: player.path('sweep'), signal: AbortSignal.abort() };
  await sweep(scenarios, options);
  const manifest = JSON.parse(readFileSync(join(options.out, 'manifest.json'), 'utf8'));
  for (const [position, { source, learner, rounds, setting }] of manifest.cells.entries()) {
    const scenario = scenarios.find(({ name }) => name === source) ?? scenarios[0];
    for (let seed = 1; seed <= manifest.seeds; seed++) {
      const overrides = { learner, rounds, seed, set: setting, engine: player.engine, log: false };
      const summary = await run(scenario, overrides).summary;
      player.file(`sweep/runs/c${position + 1}-r${seed}.json`, JSON.stringify({ summary, curve: [] }));
    }
  }
  return { manifest, results: await sweep(scenarios, options) };
}

const KEYS_OF_TIES = [
  'place',
  'isTiedWithBest',
  'jointlyBehindBest',
  'seedsToTell',
  'benchmarkShare',
  'meanRankWithTies',
  'winsWithTies',
];

/** A sweep's results without the fields on ties, which the fixtures and the hashes are older than. */
export function asReleased(results) {
  return JSON.parse(
    JSON.stringify(results, (key, value) => (KEYS_OF_TIES.includes(key) ? undefined : value)),
  );
}

/** The same for the three tables of a folder. */
export function releasedTables([runs, curves, results]) {
  return [runs, curves, `${JSON.stringify(asReleased(JSON.parse(results)))}\n`];
}
