import type { Market } from '../market/market.js';
import { Offer } from '../market/offer.js';
import type { Sources, Spec } from '../protocol/spec.js';
import { loadCode, type Code } from '../scenario/code.js';
import type { Bundles } from '../scenario/modules/load.js';
import { RunControl, type RunObserver } from '../lifecycle/control.js';
import { fastestEngine } from '../games/engines.js';
import type { Prepared } from '../games/planned-market.js';
import { LiveRun } from '../lifecycle/live-run.js';
import type { Summary } from '../simulation/summary.js';
import { messageOf } from '../support/errors.js';
import { copiedPath } from './copies.js';

/** One run of a sweep, as plain data. */
export interface Job {
  readonly id: string;
  readonly spec: Spec;
  readonly sources: Sources;
  /** Its modules as they were when the sweep began, whatever is edited meanwhile. */
  readonly bundles?: Bundles;
  readonly prepared: Prepared;
  /** In seconds. Whoever starts the run's process keeps it. */
  readonly timeLimit?: number;
  /** Where to write a full log, if one is wanted. */
  readonly log?: string;
  /** The folder that holds a worker's copies of the files in `sources`. */
  readonly copies?: string;
}

export interface RegretPoint {
  readonly round: number;
  /** Against the run's final best curve. */
  readonly regret: number;
  readonly expectedRegret?: number;
}

export interface RunRecord {
  readonly summary: Summary;
  readonly curve: readonly RegretPoint[];
}

export type Outcome = RunRecord | { readonly error: string };

/** Runs jobs somewhere, and reports each outcome once. It returns early if the signal is aborted. */
export type Executor = (
  jobs: Iterator<Job>,
  onOutcome: (job: Job, outcome: Outcome) => void,
  signal: AbortSignal | undefined,
) => Promise<void>;

/** Fifty evenly spaced rounds, and thirty evenly spaced on a log axis. */
function sampledRounds(rounds: number): number[] {
  const even = Array.from({ length: 50 }, (_, k) => Math.ceil((rounds * (k + 1)) / 50));
  const early = Array.from({ length: 30 }, (_, k) => Math.round(rounds ** (k / 30)));
  return [...new Set([...even, ...early])].sort((a, b) => a - b);
}

/** Follows a run, and afterwards gives its regret at the sampled rounds. */
function regretSampler(spec: Spec): {
  observer: RunObserver;
  curveAgainst: (summary: Summary) => RegretPoint[];
} {
  const due = sampledRounds(spec.rounds);
  const samples: { earnedBy: (curve: Offer) => number; revenue: number; expectedRegret?: number }[] = [];
  let market: Market;
  return {
    observer(planned, books) {
      const { ledger } = books;
      market = planned.market;
      books.listen(({ round }) => {
        if (round !== due[samples.length]) return;
        samples.push({
          earnedBy: ledger.demand(),
          revenue: ledger.revenue,
          expectedRegret: ledger.expectedRegret,
        });
      });
    },
    curveAgainst({ optimalSteps }) {
      const best = new Offer(market, optimalSteps);
      return samples.map(({ earnedBy, revenue, expectedRegret }, k) => {
        const regret = earnedBy(best) - revenue;
        return { round: due[k], regret, ...(expectedRegret !== undefined && { expectedRegret }) };
      });
    },
  };
}

/**
 * Plays a job in this process. `onPause` is called between bursts of rounds, and fails the run by throwing.
 * `held` is for a run in the caller's process, which has code that is in no file, and nobody else to time it.
 */
export async function runJob(
  job: Job,
  onPause: () => void,
  held: { code?: Code; timeLimit?: number } = {},
): Promise<Outcome> {
  const { spec, sources, bundles = {}, prepared, log, copies } = job;
  const { observer, curveAgainst } = regretSampler(spec);
  const locate = (path: string) => (copies === undefined ? path : copiedPath(copies, path));
  // What is at `log` can only be an earlier attempt at this same run.
  const target = { log: log ?? false, force: true };
  try {
    const loaded = await loadCode(bundles);
    const scenario = {
      spec,
      sources,
      locate,
      isUntrusted: copies !== undefined,
      ...loaded,
      code: { ...held.code, ...loaded.code },
    };
    const control = new RunControl({ onProgress: onPause }, [observer]);
    const game = { engine: fastestEngine(spec) };
    const summary = await LiveRun.during(
      { scenario, game, prepared, target, timeLimit: held.timeLimit },
      control,
    );
    return { summary: { ...summary, log: null }, curve: curveAgainst(summary) };
  } catch (error) {
    return { error: messageOf(error) };
  }
}
