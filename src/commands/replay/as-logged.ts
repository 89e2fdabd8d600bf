import { awaitsForesight, firstForesight, tellingOracle } from '../../games/foresight.js';
import { PlannedMarket, preparedIn } from '../../games/planned-market.js';
import { checkPosted, SellerSide, type Start } from '../../games/seller-side.js';
import { isCode } from '../../games/seller.js';
import type { Tracer } from '../../games/trace.js';
import { loggedScenario } from '../../lifecycle/logged-code.js';
import { survey } from '../../log/survey.js';
import type { Round } from '../../protocol/messages.js';
import type { Spec } from '../../protocol/spec.js';
import { begins, turnsOf } from '../../protocol/turns.js';
import { codedTurns, type CodedTurn } from '../../scenario/resolve.js';
import type { RoundListener } from '../../simulation/books.js';
import { RunError } from '../../support/errors.js';
import { isStream } from '../../support/files.js';
import { grouped } from '../../support/text.js';
import { arrivalsIn, tracerFor, type ReplayedSeller, type Replaying, type SellerOptions } from './seller.js';

const CURE = 'Its code differs, or it draws on something other than its random stream.';

/** The logged seller. Her learner runs again only to be verified or traced. */
export async function asLogged(replaying: Replaying, options: SellerOptions): Promise<ReplayedSeller> {
  const { tape, window, show } = replaying;
  const { header, reader } = tape;
  const { spec, prices } = header;
  const planned = new PlannedMarket(spec, preparedIn(header), options.onProgress);
  const finish = () => ({ prices, log: reader.path, candidateRegret: tape.end?.candidateRegret });
  if (!options.verify && !options.trace) return { planned, finish, onRound: show };

  const start = options.verify ? startOfVerifying(spec, options) : await startOfTracing(replaying);
  const last = options.verify ? Infinity : window.to;
  const turns = await turnsWithLearners(replaying, options, { from: start.round, to: last });
  const tracer = await tracerFor(replaying, options);
  const side = new SellerSide(turns, planned, { start, note: tracer?.note });
  const trace = tracer && tracing(tracer, spec, side);
  const onRound: RoundListener = (round) => {
    if (round.round > side.skipped && trace && tracer.covers(round.round)) trace(round);
    else if (round.round <= last) {
      side.retrace(round, CURE);
      side.reveal(round.round, round.type);
    }
    show(round);
  };
  return { planned, finish, onRound };
}

/** The turns with the code of those who sell in these rounds. Who came and what she bought are in the log. */
async function turnsWithLearners(
  { tape: { header, reader }, readAhead }: Replaying,
  { scenario, plugIn }: SellerOptions,
  rounds: { from: number; to: number },
): Promise<readonly CodedTurn[]> {
  const named = { scenario, plugIn };
  const turns = codedTurns(await loggedScenario(reader.path, header, named, { ...rounds, learner: true }));
  if (!awaitsForesight(turns, rounds.from)) return turns;
  const whole = header.spec.history ? undefined : await readAhead();
  if (whole?.complete) return tellingOracle(turns, 0, arrivalsIn(whole));
  // The oracle of a branch or of an unfinished run knew of other buyers than its log holds.
  const first = await loggedScenario(reader.path, header, named, { to: 1, buyers: true });
  return tellingOracle(turns, 0, await firstForesight(first));
}

/** Plug-ins that a branch has replaced are left out, so that it can be verified without them. */
function startOfVerifying(spec: Spec, { onNote }: SellerOptions): Start {
  const learners = turnsOf(spec).filter((turn) => begins('learner', turn));
  const { after } =
    learners[learners.slice(0, -1).findLastIndex(({ learner }) => isCode(learner.learner)) + 1];
  if (after > 0) onNote?.(`Rounds up to ${grouped(after)} were sold by other code, and are not verified.`);
  return { round: after + 1 };
}

async function startOfTracing({ path, window }: Replaying): Promise<Start> {
  const round = window.from;
  return isStream(path) ? { round } : { round, checkpoint: (await survey(path, round - 1)).checkpoint };
}

/** Plays a logged round again under the tracer, with the buyer's part taken from the log. */
function tracing(tracer: Tracer, spec: Spec, side: SellerSide): RoundListener {
  let logged: Round;
  const exchange = tracer.exchange(
    spec,
    {
      strategy: side.strategy,
      arrivals: () => logged.type,
      behaviour(_round, _type, offer) {
        checkPosted(offer, logged, CURE);
        return offer.steps.find(({ upTo }) => upTo === logged.step?.upTo);
      },
    },
    (type) => {
      side.seller.reveal(type);
      return side.seller.learner.shown();
    },
  );
  return (round) => {
    logged = round;
    try {
      exchange.playRound(round.round);
    } catch (error) {
      throw new RunError(round.round, error);
    }
  };
}
