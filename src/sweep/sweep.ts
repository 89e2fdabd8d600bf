import { realpathSync } from 'node:fs';
import { hostname } from 'node:os';
import { PlannedMarket } from '../run/planned-market.js';
import { cautionFor } from '../run/seller.js';
import { checkTimeLimit, type TimeLimitOptions } from '../run/time-limit.js';
import { loadDraft } from '../scenario/load.js';
import type { Source } from '../scenario/types.js';
import { digest } from '../support/random.js';
import { claimFolder } from './claim.js';
import { designSweep, seedOf, type Cell, type CellLabel, type Design, type DesignOptions } from './design.js';
import { runId, type SweepFolder } from './folder.js';
import type { Executor, Job } from './job.js';
import { preparer } from './prepare.js';
import { repeatCommand } from './repeat.js';
import { resultsIn, type Group, type SweepRun } from './results.js';
import { localExecutor, workerCount } from './runners/pool.js';
import { writeTables } from './tables.js';

const OWNER_DIGITS = 16;

export interface SweepOptions extends DesignOptions, TimeLimitOptions {
  /** Runs at a time on this machine. Default: one for each core. */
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

/** A run that the folder has no result for. */
interface Pending {
  readonly id: string;
  readonly cell: Cell;
  readonly seed: number;
}

/** Runs learners x horizons x settings x seeds, and says who wins. */
export async function sweep(source: Source, options: SweepOptions = {}): Promise<SweepResult> {
  const { logs = false, queue: url, timeLimit } = options;
  const workers = workerCount(options.workers);
  checkTimeLimit(timeLimit);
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
  const queue =
    url === undefined ? undefined : await (await import('./queue/submit.js')).openQueue(url, design, onNote);

  const [folder, release] = claimFolder(design, { out: options.out, logs, onNote });
  try {
    // The same folder on the same machine finds its jobs again after a restart; no other sweep can.
    const owner = digest(folder.manifest.identity, hostname(), realpathSync(folder.path)).slice(
      0,
      OWNER_DIGITS,
    );
    const pending = pendingRuns(design, folder);
    const errors = await playAll(pending, folder, queue?.(owner) ?? localExecutor(workers), options);

    const { runs, groups } = resultsIn(folder);
    writeTables(folder, runs, groups);
    const failures = pending.flatMap(({ id, cell: { learner, rounds, setting, overrides }, seed }) => {
      const error = errors.get(id);
      if (error === undefined) return [];
      const command = repeatCommand(typeof source === 'string' ? source : 'SCENARIO', {
        ...overrides,
        seed,
        timeLimit,
      });
      return [{ id, learner, rounds, setting, seed, error, command }];
    });
    const total = design.cells.length * design.seeds;
    return {
      out: folder.path,
      complete: runs.length === total,
      skipped: total - pending.length,
      groups,
      runs,
      failures,
    };
  } finally {
    release();
  }
}

function pendingRuns({ cells, seeds, seed }: Design, folder: SweepFolder): Pending[] {
  const pending: Pending[] = [];
  cells.forEach((cell, index) => {
    for (let replicate = 1; replicate <= seeds; replicate++) {
      const id = runId(index + 1, replicate);
      if (!folder.read(id)) pending.push({ id, cell, seed: seedOf(seed, cell, replicate) });
    }
  });
  return pending;
}

/** Saves each result as it comes, and gives the errors of the runs that failed, by id. */
async function playAll(
  pending: readonly Pending[],
  folder: SweepFolder,
  execute: Executor,
  { timeLimit, signal, onProgress }: SweepOptions,
): Promise<Map<string, string>> {
  const prepare = preparer(onProgress);
  const cells = new Set(pending.map(({ cell }) => cell));
  const prepared = new Map([...cells].map((cell) => [cell, prepare(cell.scenario.spec)]));
  function* jobs(): Generator<Job> {
    for (const { id, cell, seed } of pending) {
      const { spec, sources, bundles } = cell.scenario;
      yield {
        id,
        spec: { ...spec, seed },
        sources,
        bundles,
        prepared: prepared.get(cell) ?? {},
        log: folder.logOf(id),
        timeLimit,
      };
    }
  }

  const total = folder.manifest.cells.length * folder.manifest.seeds;
  const errors = new Map<string, string>();
  let done = total - pending.length;
  onProgress?.({ task: 'runs', done, total });
  const onOutcome: Parameters<Executor>[1] = ({ id }, outcome) => {
    if ('error' in outcome) errors.set(id, outcome.error);
    else folder.write(id, outcome);
    done++;
    onProgress?.({ task: 'runs', done, total });
  };
  await execute(jobs(), onOutcome, signal);
  return errors;
}
