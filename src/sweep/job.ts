import { LogFile } from '../log/file.js';
import { Offer } from '../market/offer.js';
import type { Sources, Spec } from '../protocol/spec.js';
import { loadCode } from '../scenario/code.js';
import { readModule } from '../scenario/modules/load.js';
import { RunControl, type RunObserver } from '../run/control.js';
import { fastestEngine } from '../run/engines.js';
import type { Prepared } from '../run/planned-market.js';
import { playFromStart } from '../run/play.js';
import { benchmarkOf, type Summary } from '../simulation/summary.js';
import { messageOf } from '../support/errors.js';
import { copiedPath } from './copies.js';

/** One run of a sweep, as plain data. */
export interface Job {
  readonly id: string;
  readonly spec: Spec;
  readonly sources: Sources;
  readonly prepared: Prepared;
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

/** What a worker thread does. */
export default async function runJob({ spec, sources, prepared, log, copies }: Job): Promise<Outcome> {
  let curveAgainst: (summary: Summary) => RegretPoint[] = () => [];
  const sampler: RunObserver = ({ market }, books) => {
    const { ledger } = books;
    const due = sampledRounds(spec.rounds);
    const samples: { arrivals: number[]; revenue: number; expectedRegret?: number }[] = [];
    books.listen(({ round }) => {
      if (round !== due[samples.length]) return;
      samples.push({
        arrivals: [...ledger.arrivals],
        revenue: ledger.revenue,
        expectedRegret: ledger.expectedRegret,
      });
    });
    curveAgainst = ({ optimalSteps }) => {
      const best = new Offer(market, optimalSteps);
      return samples.map(({ arrivals, revenue, expectedRegret }, k) => {
        const regret = benchmarkOf(spec, best, due[k], arrivals) - revenue;
        return { round: due[k], regret, ...(expectedRegret !== undefined && { expectedRegret }) };
      });
    };
  };
  try {
    const locate = (path: string) => (copies === undefined ? path : copiedPath(copies, path));
    const read = async (path?: string) => (path === undefined ? undefined : readModule(locate(path)));
    const { code, bundles } = await loadCode({
      scenario: await read(sources.scenario),
      learner: await read(sources.learner),
    });
    // What is at `log` can only be an earlier attempt at this same run.
    const openLog = log === undefined ? undefined : () => LogFile.create(log, true);
    const summary = await playFromStart(
      { spec, sources, code, bundles, locate },
      new RunControl({}, [sampler]),
      {
        engine: fastestEngine(spec),
        prepared,
        openLog,
      },
    );
    return { summary: { ...summary, log: null }, curve: curveAgainst(summary) };
  } catch (error) {
    return { error: messageOf(error) };
  }
}
