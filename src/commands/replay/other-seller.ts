import { foresees } from '../../../agents/learners/registry.js';
import type { Header } from '../../log/format.js';
import type { Sources, Spec } from '../../protocol/spec.js';
import { hasBuyersCode } from '../../scenario/code.js';
import type { RoundListener } from '../../simulation/books.js';
import { InputError } from '../../support/errors.js';
import { resolveChanges } from '../../scenario/changes.js';
import { codeForOtherSeller } from '../../lifecycle/logged-code.js';
import { departuresOf } from '../../games/departures.js';
import { fastestEngine } from '../../games/engines.js';
import { MarketRun } from '../../games/solo/game.js';
import { PlannedMarket, preparedIn } from '../../games/planned-market.js';
import { closeAccounts, failureOf } from '../../lifecycle/live-run.js';
import { CHECKPOINT_ROUNDS, logOpener, RunLog } from '../../lifecycle/run-log.js';
import { arrivalsIn, tracerFor, type Replaying, type Selling, type SellingOptions } from './selling.js';

/** Another learner, who meets the logged buyers. */
export async function withOtherSeller(replaying: Replaying, options: SellingOptions): Promise<Selling> {
  const { tape, path, show, readAhead } = replaying;
  const { header, reader } = tape;
  const { learner, onNote, onProgress, force } = options;
  if (options.verify)
    throw new InputError(
      '--verify runs the logged learner, so drop --learner. Name its file with --plug-in.',
    );
  if (departuresOf(header.spec).reactive) {
    throw new InputError(
      `${reader.path}: its arrivals react to prices, so another learner would have met other buyers. ` +
        'Use "run" on the scenario, with --learner.',
    );
  }
  const other = await resolveChanges(header.spec, { learner }, header.spec.rounds);
  const hindsight = foresees(other.spec.learner) ? arrivalsIn(await readAhead()) : undefined;
  const spec = withLearner(header.spec, other.spec, hindsight);
  const sources = sourcesOf(header, other.sources);
  const code = {
    ...(await codeForOtherSeller(reader.path, header, options)).code,
    learner: other.code.learner,
  };
  const openLog = logOpener(spec, { log: options.log ?? false, force }, [
    path,
    ...sources.files.map((file) => file.path),
  ]);
  const planned = new PlannedMarket(spec, preparedIn(header), onProgress);
  let type = 0;
  const run = new MarketRun({ spec, sources, code }, planned, {
    engine: fastestEngine(spec),
    arrivals: () => type,
    hindsight,
    tracer: await tracerFor(replaying, options),
    onNote,
  });
  run.books.listen(show);

  const file = openLog?.();
  const log = file && RunLog.begin(file, run, { sources });
  const onRound: RoundListener = (logged) => {
    type = logged.type;
    try {
      run.play(1);
      if (log && run.played % CHECKPOINT_ROUNDS === 0) log.checkpoint();
    } catch (error) {
      throw failureOf(error, run, log);
    }
  };
  let candidateRegret: number | undefined;
  return {
    planned,
    prices: run.prices,
    log: file?.path ?? null,
    onRound,
    finish() {
      run.close();
      // The same buyers have the same best curve.
      if (tape.best) candidateRegret = closeAccounts(run, log, undefined, tape.best).candidateRegret;
    },
    close() {
      log?.flush();
      file?.close();
    },
    candidateRegret: () => candidateRegret,
  };
}

function withLearner(logged: Spec, { learner, label }: Spec, told: readonly number[] | undefined): Spec {
  const { history, rounds } = logged;
  const learners = [{ after: 0, rounds, learner, label, told }];
  return { ...logged, learner, label, history: history && { ...history, learners } };
}

/** The logged buyers' code and files, and the new learner's. */
function sourcesOf({ spec, sources }: Header, own: Sources): Sources {
  const paths = new Set(own.files.map(({ path }) => path));
  return {
    scenario: hasBuyersCode(spec) ? sources.scenario : undefined,
    learner: own.learner,
    files: [
      ...sources.files.filter(({ path }) => !paths.has(path) && path !== sources.learner),
      ...own.files,
    ],
  };
}
