import { RunError } from '../support/errors.js';
import type { LogFile } from '../log/file.js';
import { LOG_FORMAT, LOG_VERSION, pack, type Header } from '../log/format.js';
import { RoundWriter } from '../log/writer.js';
import type { PricesReport } from '../market/prices.js';
import type { Arrivals } from '../protocol/agents.js';
import type { Ledger } from '../simulation/ledger.js';
import { summarise, totalsOf, type Summary } from '../simulation/summary.js';
import type { Resolved } from '../scenario/resolve.js';
import type { Reporting } from '../scenario/types.js';
import { createArrivals } from './cast.js';
import { packBenchmark, Setting, type Prepared } from './setting.js';
import { Simulation, type EngineOptions } from './simulation.js';
import type { Stage } from './stage.js';

/** `resume` runs the learner again for at most this many rounds, if the learner can save itself. */
const CHECKPOINT_ROUNDS = 2 ** 18;

/** A run that is ready for its next round. */
export interface Underway {
  readonly setting: Setting;
  readonly simulation: Simulation;
  readonly arrivals: Arrivals;
  /** Follows `simulation.rounds` already. */
  readonly ledger: Ledger;
  readonly prices: PricesReport;
  readonly log?: { readonly file: LogFile; readonly writer: RoundWriter };
}

interface PerformOptions extends EngineOptions, Reporting {
  readonly prepared?: Prepared;
  /** Called once the planning is done, so that an interrupted plan leaves no file. */
  readonly openLog?: () => LogFile;
  /** The scenario as the log should give it, if its files have been moved. */
  readonly logged?: Pick<Header, 'spec' | 'sources'>;
}

/** Plays a scenario from its first round. */
export async function perform(scenario: Resolved, stage: Stage, options: PerformOptions): Promise<Summary> {
  const setting = new Setting(scenario.spec, options.prepared, options.onProgress);
  const ledger = setting.createLedger();
  const simulation = new Simulation(scenario, setting, options);
  simulation.rounds.listen((round) => ledger.record(round));
  const { report: prices, stored } = setting.prices;
  const underway = { setting, simulation, ledger, prices, arrivals: createArrivals(scenario) };
  if (!options.openLog) return finish(underway, stage);

  const header: Header = {
    spec: scenario.spec,
    sources: scenario.sources,
    ...options.logged,
    prices,
    candidates: stored.map(({ steps }) => pack(steps)),
    best: setting.expected && packBenchmark(setting.expected),
  };
  const file = options.openLog();
  try {
    file.cut();
    file.write({ kind: 'header', format: LOG_FORMAT, version: LOG_VERSION, ...header });
    const writer = new RoundWriter(file, ledger, stored, stored.length);
    return await finish({ ...underway, log: { file, writer } }, stage);
  } finally {
    file.close();
  }
}

/** Plays the rounds that are left, or until the stage is aborted, and closes the accounts. */
export async function finish(run: Underway, stage: Stage): Promise<Summary> {
  const { setting, simulation, arrivals, ledger, prices, log } = run;
  const { spec, market } = setting;
  const { exchange } = simulation;
  const saveCheckpoint = () => {
    log?.writer.flush();
    const checkpoint = log && simulation.checkpoint();
    if (checkpoint) log.file.write(checkpoint);
  };

  if (log) simulation.rounds.listen((round) => log.writer.record(round));
  await stage.begin(setting, simulation.rounds, ledger);
  try {
    while (exchange.played < spec.rounds) {
      await stage.pause(exchange.played, spec.rounds);
      const untilCheckpoint = CHECKPOINT_ROUNDS - (exchange.played % CHECKPOINT_ROUNDS);
      exchange.play(
        arrivals,
        Math.min(stage.pacer.slice, untilCheckpoint, spec.rounds - exchange.played),
        stage,
      );
      if (exchange.played === spec.rounds) break;
      if (stage.aborted || exchange.played % CHECKPOINT_ROUNDS === 0) saveCheckpoint();
      if (stage.aborted) break;
    }
    log?.writer.flush();

    const best = setting.benchmark(ledger);
    const totals = totalsOf(spec, ledger, best, exchange.played === spec.rounds);
    const { rounds, sales, revenue } = totals;
    if (totals.complete) log?.file.write({ kind: 'end', rounds, sales, revenue, best: packBenchmark(best) });
    stage.onEnd?.(totals);
    return summarise({ spec, market, prices, log: log?.file.path ?? null }, ledger, best, totals);
  } catch (error) {
    // The rounds before a failure stay in the log.
    log?.writer.flush();
    const failure = error instanceof RunError ? error : new RunError(exchange.played, error);
    failure.log = log?.file.path;
    throw failure;
  }
}
