import { foresees } from '../../../agents/learners/registry.js';
import { survey } from '../../log/survey.js';
import { historyOf } from '../../protocol/history.js';
import type { Round } from '../../protocol/messages.js';
import type { Spec } from '../../protocol/spec.js';
import type { RoundListener } from '../../simulation/books.js';
import { RunError } from '../../support/errors.js';
import { isStream } from '../../support/files.js';
import { grouped } from '../../support/text.js';
import { hindsightFor } from '../../games/buyers.js';
import { codeForVerify } from '../../lifecycle/logged-code.js';
import { PlannedMarket, preparedIn } from '../../games/planned-market.js';
import { isCode } from '../../games/seller.js';
import { checkPosted, Sellers, type Start } from '../../games/sellers.js';
import type { Tracer } from '../../games/trace.js';
import { arrivalsIn, tracerFor, type Replaying, type Selling, type SellingOptions } from './selling.js';

const CURE = 'Its code differs, or it draws on something other than its random stream.';

/** The logged seller. Her learner runs again only to be verified or traced. */
export async function asLogged(replaying: Replaying, options: SellingOptions): Promise<Selling> {
  const { tape, window, show, readAhead } = replaying;
  const { header, reader } = tape;
  const { spec } = header;
  const planned = new PlannedMarket(spec, preparedIn(header), options.onProgress);
  const selling = {
    planned,
    prices: header.prices,
    log: reader.path,
    candidateRegret: () => tape.end?.candidateRegret,
  };
  if (!options.verify && !options.trace) return { ...selling, onRound: show };

  const scenario = { ...header, ...(await codeForVerify(reader.path, header, options)) };
  const whole = foresees(spec.learner) && !spec.history ? await readAhead() : undefined;
  // The oracle of an unfinished run knew of more buyers than its log holds.
  const hindsight = whole?.complete ? arrivalsIn(whole) : await hindsightFor(scenario);
  const tracer = await tracerFor(replaying, options);
  const start = options.verify ? startOfVerifying(spec, options) : await startOfTracing(replaying);
  const sellers = new Sellers(scenario, planned, { hindsight, start, note: tracer?.note });
  const trace = tracer && tracing(tracer, spec, sellers);
  const last = options.verify ? Infinity : window.to;
  const onRound: RoundListener = (round) => {
    if (round.round > sellers.skipped && trace && tracer.covers(round.round)) trace(round);
    else if (round.round <= last) sellers.retrace(round, CURE);
    show(round);
  };
  return { ...selling, onRound, finish() {} };
}

/** A branch names the code of its last learner only. */
function startOfVerifying(spec: Spec, { onNote }: SellingOptions): Start {
  const { learners } = historyOf(spec);
  const { after } = learners[learners.slice(0, -1).findLastIndex(isCode) + 1];
  if (after > 0) onNote?.(`Rounds up to ${grouped(after)} were sold by other code, and are not verified.`);
  return { round: after + 1 };
}

async function startOfTracing({ path, window }: Replaying): Promise<Start> {
  const round = window.from;
  return isStream(path) ? { round } : { round, checkpoint: (await survey(path, round - 1)).checkpoint };
}

/** Plays a logged round again under the tracer, with the buyer's part taken from the log. */
function tracing(tracer: Tracer, spec: Spec, sellers: Sellers): RoundListener {
  let logged: Round;
  const exchange = tracer.exchange(
    spec,
    {
      strategy: sellers.strategy,
      arrivals: () => logged.type,
      behaviour(_round, _type, offer) {
        checkPosted(offer, logged, CURE);
        return offer.steps.find(({ upTo }) => upTo === logged.step?.upTo);
      },
    },
    (type) => {
      sellers.current.reveal(type);
      return sellers.current.learner.shown();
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
