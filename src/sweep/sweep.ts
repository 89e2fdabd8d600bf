import { realpathSync } from 'node:fs';
import { hostname } from 'node:os';
import { join } from 'node:path';
import { digest } from '../support/random.js';
import { loadDraft } from '../scenario/load.js';
import { PlannedMarket } from '../run/planned-market.js';
import { cautionFor } from '../run/seller.js';
import type { Source } from '../scenario/types.js';
import { slug } from '../support/text.js';
import { designSweep, identityOf, seedOf, type Cell, type CellLabel, type DesignOptions } from './design.js';
import { runId, SweepFolder } from './folder.js';
import type { Job } from './job.js';
import { preparer } from './prepare.js';
import { repeatCommand } from './repeat.js';
import { resultsIn, type Group, type SweepRun } from './results.js';
import { writeTables } from './tables.js';
import { threadExecutor, workerCount } from './threads.js';

export interface SweepOptions extends DesignOptions {
  /** Threads on this machine. Default: one for each core. */
  readonly workers?: number;
  /** A redis:// URL. The runs then go to whoever runs `worker` on it. */
  readonly queue?: string;
  /** The sweep's folder. Default: one in `sweeps/` that is named after this sweep. */
  readonly out?: string;
  /** Keep every run's full log. */
  readonly logs?: boolean;
  /** Stops the sweep. Finished runs are kept, and the same call continues it. */
  readonly signal?: AbortSignal;
}

export interface SweepResult {
  readonly out: string;
  /** Whether every run has finished. */
  readonly complete: boolean;
  /** How many runs were in the folder already. */
  readonly skipped: number;
  readonly groups: readonly Group[];
  readonly runs: readonly SweepRun[];
  readonly failures: readonly (CellLabel & { id: string; seed: number; error: string; command: string })[];
}

/** Runs learners x horizons x settings x seeds, and says who wins. */
export async function sweep(source: Source, options: SweepOptions = {}): Promise<SweepResult> {
  const { logs = false, onProgress, signal } = options;
  const workers = workerCount(options.workers);
  const noted = new Set<string>();
  const onNote = (note: string) => {
    if (!noted.has(note)) options.onNote?.(note);
    noted.add(note);
  };
  const design = await designSweep(await loadDraft(source, onNote), { ...options, onNote });
  for (const { scenario } of design.cells) {
    // A grid that cannot be served is refused now, before there is a folder.
    void new PlannedMarket(scenario.spec);
    const caution = cautionFor(scenario.spec);
    if (caution) onNote(caution);
  }
  const queue = options.queue === undefined ? undefined : await import('./queue/submit.js');
  await queue?.checkQueue(options.queue ?? '', design);

  const { name, seed, seeds, cells } = design;
  const identity = identityOf(design, logs);
  const out = options.out ?? join('sweeps', `${slug(name)}-${identity.slice(0, 8)}`);
  const labels = cells.map(({ learner, rounds, setting }) => ({ learner, rounds, setting }));
  const [folder, release] = SweepFolder.claim(out, { identity, name, seed, seeds, logs, cells: labels });
  try {
    const pending = new Map<string, { index: number; cell: Cell; seed: number }>();
    cells.forEach((cell, index) => {
      for (let replicate = 1; replicate <= seeds; replicate++) {
        const id = runId(index + 1, replicate);
        if (!folder.read(id)) pending.set(id, { index, cell, seed: seedOf(seed, cell, replicate) });
      }
    });
    const prepare = preparer(onProgress);
    const unfinished = new Set([...pending.values()].map(({ cell }) => cell));
    const prepared = new Map([...unfinished].map((cell) => [cell, prepare(cell.scenario.spec)]));
    function* jobs(): Generator<Job> {
      for (const [id, { cell, seed }] of pending) {
        const { spec, sources } = cell.scenario;
        yield {
          id,
          spec: { ...spec, seed },
          sources,
          prepared: prepared.get(cell) ?? {},
          log: folder.logOf(id),
        };
      }
    }

    const total = cells.length * seeds;
    const skipped = total - pending.size;
    const errors = new Map<string, string>();
    let done = skipped;
    onProgress?.({ task: 'runs', done, total });
    // The same folder on the same machine finds its jobs again after a restart; no other sweep can.
    const owner = digest(identity, hostname(), realpathSync(out)).slice(0, 16);
    const execute = queue?.queueExecutor(options.queue ?? '', owner, onNote) ?? threadExecutor(workers);
    await execute(
      jobs(),
      ({ id }, outcome) => {
        if ('error' in outcome) errors.set(id, outcome.error);
        else folder.write(id, outcome);
        onProgress?.({ task: 'runs', done: ++done, total });
      },
      signal,
    );

    const { runs, groups } = resultsIn(folder);
    writeTables(folder, runs, groups);
    const failures = [...pending].flatMap(([id, { index, cell, seed }]) => {
      const error = errors.get(id);
      if (error === undefined) return [];
      const command = repeatCommand(typeof source === 'string' ? source : 'SCENARIO', {
        ...cell.overrides,
        seed,
      });
      return [{ id, ...labels[index], seed, error, command }];
    });
    return { out, complete: runs.length === total, skipped, groups, runs, failures };
  } finally {
    release();
  }
}
