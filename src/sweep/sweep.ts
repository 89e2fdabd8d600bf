import { realpathSync } from 'node:fs';
import { hostname } from 'node:os';
import { PlannedMarket } from '../games/planned-market.js';
import { cautionsFor } from '../games/cautions.js';
import { checkTimeLimit, type TimeLimitOptions } from '../lifecycle/time-limit.js';
import type { Source } from '../scenario/types.js';
import { InputError } from '../support/errors.js';
import { digest } from '../support/random.js';
import { claimFolder, type Claim } from './claim.js';
import { designSweep, seedOf, type Cell, type CellLabel, type DesignOptions } from './design.js';
import { runId, type SweepFolder } from './folder.js';
import { callersExecutor, hasHeldCode } from './held-code.js';
import type { Executor, Job } from './job.js';
import { preparer } from './prepare.js';
import { repeatCommand } from './repeat.js';
import { resultsIn, type Results } from './results.js';
import { localExecutor, workerCount } from './runners/pool.js';
import { writeTables } from './tables.js';

const OWNER_DIGITS = 16;

export interface SweepOptions extends DesignOptions, TimeLimitOptions {
  /** Runs at a time on this machine. Default: one for each core. */
  readonly workers?: number;
  /** A redis:// URL. The runs then go to whoever runs `worker` on it. */
  readonly queue?: string;
  /** The sweep's folder. One that holds a part of this sweep is extended. Default: one in `sweeps/`, named after it. */
  readonly out?: string;
  /** Keep every run's full log. */
  readonly logs?: boolean;
  /** Stops the sweep. Finished runs are kept, and the same call continues it. */
  readonly signal?: AbortSignal;
}

export interface SweepResult extends Results {
  readonly out: string;
  /** Whether every run has finished. */
  readonly complete: boolean;
  /** How many runs were in the folder already. */
  readonly skipped: number;
  readonly failures: readonly (CellLabel & { id: string; seed: number; error: string; command: string })[];
}

/** A run that the folder has no result for. */
interface Pending {
  readonly id: string;
  readonly cell: Cell;
  readonly seed: number;
}

/** Runs sources x learners x horizons x settings x seeds, and says who wins. */
export async function sweep(
  source: Source | readonly Source[],
  options: SweepOptions = {},
): Promise<SweepResult> {
  const { logs = false, queue: url, timeLimit } = options;
  const workers = workerCount(options.workers);
  checkTimeLimit(timeLimit);
  const noted = new Set<string>();
  const onNote = (note: string) => {
    if (!noted.has(note)) options.onNote?.(note);
    noted.add(note);
  };
  const wanted = await designSweep(source, { ...options, onNote });
  for (const { scenario } of wanted.cells) {
    // A grid that cannot be served is refused now, before there is a folder.
    void new PlannedMarket(scenario.spec);
    cautionsFor(scenario.spec).forEach(onNote);
  }
  if (url !== undefined && wanted.cells.some(hasHeldCode)) {
    throw new InputError(
      "a queue's workers cannot be handed a function. Export the scenario from a module and sweep its path, or leave out the queue.",
    );
  }
  const queue =
    url === undefined ? undefined : await (await import('./queue/submit.js')).openQueue(url, wanted, onNote);

  const claim = claimFolder(wanted, { out: options.out, logs, onNote });
  const { design, numbers, folder, release } = claim;
  try {
    // The same folder on the same machine finds its jobs again after a restart; no other sweep can.
    const owner = digest(folder.manifest.identity, hostname(), realpathSync(folder.path)).slice(
      0,
      OWNER_DIGITS,
    );
    removeRunsOfHeldCode(claim, onNote);
    const pending = pendingRuns(claim);
    const total = design.cells.length * design.seeds;
    const errors = await playAll(pending, folder, queue?.(owner) ?? localExecutor(workers), {
      ...options,
      total,
    });

    const whole = resultsIn(folder);
    writeTables(folder, whole);
    const isWhole = total === folder.manifest.cells.length * folder.manifest.seeds;
    const results = isWhole ? whole : resultsIn(folder, { numbers, seeds: design.seeds });
    const hasSources = design.cells.some((cell) => cell.source !== design.cells[0].source);
    const failures = pending.flatMap(({ id, cell, seed }) => {
      const error = errors.get(id);
      if (error === undefined) return [];
      const { learner, rounds, setting, path = 'SCENARIO', overrides } = cell;
      const command = repeatCommand(path, { ...overrides, seed, timeLimit });
      return [
        { id, ...(hasSources && { source: cell.source }), learner, rounds, setting, seed, error, command },
      ];
    });
    return {
      out: folder.path,
      complete: results.runs.length === total,
      skipped: total - pending.length,
      ...results,
      failures,
    };
  } finally {
    release();
  }
}

/** All go before any is played again, so that a sweep which is stopped does not mix old code's runs with new. */
function removeRunsOfHeldCode({ design, numbers, folder }: Claim, onNote: (note: string) => void): void {
  const ids = design.cells
    .flatMap((cell, index) => (hasHeldCode(cell) ? numbers[index] : []))
    .flatMap((number) => Array.from({ length: design.seeds }, (_, k) => runId(number, k + 1)))
    .filter((id) => folder.read(id));
  if (ids.length === 0) return;
  onNote(
    `${folder.path} has runs of code that was passed as an object, and may have changed since, so they are played again. To keep finished runs, export the scenario from a module and sweep its path.`,
  );
  for (const id of ids) folder.remove(id);
}

function pendingRuns({ design: { cells, seeds }, numbers, folder }: Claim): Pending[] {
  const pending: Pending[] = [];
  cells.forEach((cell, index) => {
    for (let replicate = 1; replicate <= seeds; replicate++) {
      const id = runId(numbers[index], replicate);
      if (!folder.read(id))
        pending.push({ id, cell, seed: seedOf(cell, replicate, folder.rules.pairsVariants) });
    }
  });
  return pending;
}

/** Saves each result as it comes, and gives the errors of the runs that failed, by id. */
async function playAll(
  pending: readonly Pending[],
  folder: SweepFolder,
  execute: Executor,
  { timeLimit, signal, onProgress, total }: SweepOptions & { total: number },
): Promise<Map<string, string>> {
  const prepare = preparer(onProgress);
  const cells = new Set(pending.map(({ cell }) => cell));
  const prepared = new Map([...cells].map((cell) => [cell, prepare(cell.scenario.spec)]));
  function* jobs(runs: readonly Pending[]): Generator<Job> {
    for (const { id, cell, seed } of runs) {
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

  const errors = new Map<string, string>();
  let done = total - pending.length;
  onProgress?.({ task: 'runs', done, total });
  const onOutcome: Parameters<Executor>[1] = ({ id }, outcome) => {
    if ('error' in outcome) errors.set(id, outcome.error);
    else folder.write(id, outcome);
    done++;
    onProgress?.({ task: 'runs', done, total });
  };
  const held = pending.filter(({ cell }) => hasHeldCode(cell));
  const code = new Map(held.map(({ id, cell }) => [id, cell.scenario.code]));
  await execute(jobs(pending.filter(({ id }) => !code.has(id))), onOutcome, signal);
  await callersExecutor(({ id }) => code.get(id))(jobs(held), onOutcome, signal);
  return errors;
}
