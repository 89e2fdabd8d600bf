import { awaitsForesight, firstForesight, tellingOracle } from '../../games/foresight.js';
import type { GameOptions } from '../../games/game.js';
import { preparedIn } from '../../games/planned-market.js';
import { checkPosted, type Start } from '../../games/seller-side.js';
import { isCode } from '../../games/seller.js';
import { planMarket, startGame } from '../../games/start.js';
import { loggedScenario } from '../../lifecycle/logged-code.js';
import { survey } from '../../log/survey.js';
import { Answer } from '../../protocol/agents.js';
import type { Round } from '../../protocol/messages.js';
import { buyerIn, purchaseIn } from '../../protocol/rounds.js';
import type { Spec } from '../../protocol/spec.js';
import { begins, turnsOf } from '../../protocol/turns.js';
import { codedTurns, fromTurns, type CodedTurn } from '../../scenario/resolve.js';
import type { RoundListener } from '../../simulation/books.js';
import { isStream } from '../../support/files.js';
import { grouped } from '../../support/text.js';
import { arrivalsIn, tracerFor, type ReplayedSeller, type Replaying, type SellerOptions } from './seller.js';

const CURE = 'Its code differs, or it draws on something other than its random stream.';

/** The logged seller. Her learner runs again only to be verified or traced. */
export async function asLogged(replaying: Replaying, options: SellerOptions): Promise<ReplayedSeller> {
  const { tape, window, show } = replaying;
  const { header, reader } = tape;
  const { spec, prices } = header;
  const planned = planMarket(spec, preparedIn(header), options.onProgress);
  const finish = () => ({
    prices,
    log: reader.path,
    candidateRegret: tape.end?.candidateRegret,
    best: tape.best,
  });
  if (!options.verify && !options.trace) return { planned, finish, onRound: show };

  const start = options.verify ? startOfVerifying(spec, options) : await startOfTracing(replaying);
  const last = options.verify ? Infinity : window.to;
  const turns = await turnsWithLearners(replaying, options, { from: start.round, to: last });
  const tracer = await tracerFor(replaying, options);
  let logged: Round;
  const buyers = buyersAsLogged(() => logged);
  const game = startGame(fromTurns(spec, turns), planned, { start, tracer, buyers });
  const onRound: RoundListener = (round) => {
    logged = round;
    if (round.round >= start.round && tracer?.covers(round.round)) game.play(1);
    else if (round.round <= last) game.retrace(round, CURE);
    show(round);
  };
  return { planned, finish, onRound, release: () => game.endSellers() };
}

/** The turns with the code of those who sell in these rounds. Who came and what she bought are in the log. */
async function turnsWithLearners(
  { tape: { header, reader }, readAhead }: Replaying,
  { scenario, plugIn }: SellerOptions,
  rounds: { from: number; to: number },
): Promise<readonly CodedTurn[]> {
  const named = { scenario, plugIn };
  const turns = codedTurns(
    await loggedScenario(reader.path, header, named, { ...rounds, learner: true, rivals: true }),
  );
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

/** The buyers' part of a round that is played again, from the log. The sellers must have posted the logged curves. */
function buyersAsLogged(current: () => Round): GameOptions['buyers'] {
  return {
    arrivals: () => buyerIn(current()),
    behaviour(_round, _type, offer, _id, offers) {
      const logged = current();
      const posted = offers?.all ?? [offer];
      posted.forEach((each, seat) => checkPosted(each, logged, CURE, seat));
      const { seat, as } = logged;
      const step = posted[seat ?? 0].steps.find(({ upTo }) => upTo === purchaseIn(logged)?.upTo);
      return step && (seat ?? as) !== undefined ? new Answer(step, seat, as) : step;
    },
  };
}
