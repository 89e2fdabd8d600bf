import { foresees } from '../../../agents/learners/registry.js';
import { departuresOf } from '../../games/departures.js';
import { fastestEngine } from '../../games/engines.js';
import { preparedIn } from '../../games/planned-market.js';
import { RunControl } from '../../lifecycle/control.js';
import { LiveRun } from '../../lifecycle/live-run.js';
import { loggedScenario } from '../../lifecycle/logged-code.js';
import type { Person } from '../../protocol/agents.js';
import { buyerIn } from '../../protocol/rounds.js';
import { fixedMix, type Sources, type Spec } from '../../protocol/spec.js';
import { begins, withTurns } from '../../protocol/turns.js';
import { resolveChanges } from '../../scenario/changes.js';
import { hasScenarioCode } from '../../scenario/code.js';
import { codedTurns, fromTurns, type CodedTurn, type Resolved } from '../../scenario/resolve.js';
import { InputError } from '../../support/errors.js';
import { arrivalsIn, tracerFor, type ReplayedSeller, type Replaying, type SellerOptions } from './seller.js';

/** Another learner, who meets the logged buyers. */
export async function withOtherSeller(replaying: Replaying, options: SellerOptions): Promise<ReplayedSeller> {
  const { tape, path, show, readAhead } = replaying;
  const { header, reader } = tape;
  const { learner, scenario: given, log = false, force, onNote, onProgress } = options;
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
  const other = await resolveChanges(header.spec, { learner, onNote }, header.spec.rounds);
  // An oracle is told the mix if there is one, as in a run of her own.
  const isTold = foresees(other.spec.learner) && (header.spec.history || !fixedMix(header.spec));
  const told = isTold ? arrivalsIn(await readAhead()) : undefined;
  // The log has no answers to another seller's curves, so the behaviour and the rivals play again.
  const logged = await loggedScenario(
    reader.path,
    header,
    { scenario: given },
    { behaviour: true, rivals: true },
  );
  const scenario = withLearner(logged, other, told);

  let buyer: number | Person = 0;
  const tracer = await tracerFor(replaying, options);
  const game = { engine: fastestEngine(scenario.spec), buyers: { arrivals: () => buyer }, tracer };
  const opening = { scenario, game, prepared: preparedIn(header), target: { log, force, reads: path } };
  const run = await LiveRun.open(opening, new RunControl({ onNote, onProgress }));
  run.game.books.listen(show);
  return {
    planned: run.game.planned,
    begin: () => run.begin(),
    onRound(round) {
      buyer = buyerIn(round);
      run.play(1);
    },
    finish() {
      // The same buyers have the same best curve, unless rivals have answered other prices.
      const known = header.spec.rivals ? undefined : tape.best;
      return { ...run.close(known), best: known };
    },
    release: () => run.release(),
  };
}

/** The logged turns, all sold by the other learner. */
function withLearner(logged: Resolved, other: Resolved, told: readonly number[] | undefined): Resolved {
  const { rounds, history } = logged.spec;
  const learner = { after: 0, rounds, learner: other.spec.learner, label: other.spec.label };
  const turns = codedTurns(logged)
    .filter((turn) => begins('seed', turn) || begins('buyers', turn))
    .map((turn): CodedTurn => {
      const sources = sourcesOf(turn, logged.spec, other.sources);
      const code = { ...turn.code, learner: other.code.learner };
      const bundles = { scenario: turn.bundles?.scenario, learner: other.bundles?.learner };
      const isUntrusted = turn.isUntrusted && sources.scenario !== undefined && !bundles.scenario;
      return { ...turn, learner, sources, code, bundles, isUntrusted };
    });
  const informed = turns.map((turn) => ({ ...turn, learner: { ...learner, told } }));
  // Only a branch's spec keeps what an oracle was told. Any other finds it again from its buyers.
  const spec = withTurns(logged.spec, history ? informed : turns, rounds);
  return fromTurns(spec, informed);
}

/** The logged buyers' code and files, and the new learner's. */
function sourcesOf({ buyers, sources }: CodedTurn, spec: Spec, own: Sources): Sources {
  const paths = new Set(own.files.map(({ path }) => path));
  return {
    scenario: hasScenarioCode({ ...spec, buyers: buyers.buyers }) ? sources.scenario : undefined,
    learner: own.learner,
    files: [
      ...sources.files.filter(({ path }) => !paths.has(path) && path !== sources.learner),
      ...own.files,
    ],
  };
}
