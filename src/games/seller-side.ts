import { learners } from '../../agents/learners/registry.js';
import type { Checkpoint } from '../log/format.js';
import { typeNames } from '../market/market.js';
import type { Offer } from '../market/offer.js';
import type { PricesReport } from '../market/prices.js';
import { sameSteps, type Step } from '../market/steps.js';
import type { Strategy } from '../protocol/agents.js';
import type { LearnerContext } from '../protocol/learner.js';
import type { Round } from '../protocol/messages.js';
import { feedbackFor, offerAt } from '../protocol/rounds.js';
import { sellerNames } from '../protocol/sellers.js';
import { fixedMix } from '../protocol/spec.js';
import { inRound } from '../protocol/turns.js';
import type { CodedTurn } from '../scenario/resolve.js';
import { RunError } from '../support/errors.js';
import { quote } from '../support/text.js';
import type { CandidateHistory } from './candidate-lists.js';
import { InTurns } from './in-turns.js';
import type { PlannedMarket } from './planned-market.js';
import { Seller } from './seller.js';

/** Where a run that has a log is taken up. */
export interface Start {
  /** The first round in which the agents must act. */
  readonly round: number;
  /** The log's last one before that round. */
  readonly checkpoint?: Checkpoint;
}

/** The list that a learner began with, as a summary and a log's header give it. */
export interface FirstList {
  readonly prices: PricesReport;
  readonly stored: readonly Offer[];
}

/** A seller, and the rounds of the run that came before her first. */
interface Tenure {
  readonly seller: Seller;
  readonly after: number;
  readonly list: FirstList;
}

/** The seller's side of a run, whoever sells in each round. */
export class SellerSide {
  readonly strategy: Strategy;
  /** The rounds that the learner need not see: another one played them, or a checkpoint covers them. */
  readonly skipped: number;
  /** That of the learner who sells in round `last`. */
  readonly list: FirstList;
  /** Whether anyone wants to hear `reveal`. */
  readonly hasReference: boolean;
  readonly #sellers: InTurns<Tenure>;
  readonly #seat: number;
  readonly #names: readonly string[];
  #current: Tenure;

  constructor(
    turns: readonly CodedTurn[],
    planned: PlannedMarket,
    options: { seat?: number; start?: Start; last?: number; note?: LearnerContext['note'] },
  ) {
    const { start: { round, checkpoint } = { round: 1 }, last = round, seat = 0, note } = options;
    this.#seat = seat;
    this.#names = typeNames(planned.market);
    this.hasReference = turns.some(
      ({ learner }) => learners.find(learner.learner.kind)?.group === 'reference',
    );
    this.#sellers = new InTurns(
      turns,
      ({ learner }) => learner.after,
      ({ learner: { after, ...learner }, code }, streams) => {
        const mix = fixedMix(inRound(turns, after + 1).buyers);
        const random = streams.named(seat > 0 ? `rival ${sellerNames(planned.spec)[seat]}` : 'learner');
        const seller = new Seller(planned, { ...learner, definition: code.learner, seat, random, note, mix });
        return { seller, after, list: { prices: planned.report, stored: planned.prices?.stored ?? [] } };
      },
    );
    // The price set reports every list that it has been asked for, so the learner of `last` asks first.
    const isReplaced = inRound(turns, last).learner.after >= round;
    this.list = this.#sellers.agentIn(isReplaced ? last : round).list;
    this.#current = this.#sellers.agentIn(round);
    const { seller, after } = this.#current;
    this.skipped = Math.max(after, checkpoint?.round ?? 0);
    if (checkpoint && checkpoint.round > after) seller.restore(checkpoint);
    this.strategy = this.#sellers.isAlone ? seller.learner : this.#inTurns();
  }

  get seller(): Seller {
    return this.#current.seller;
  }

  /** The seller's candidates, by the rounds of the run. */
  get candidates(): CandidateHistory {
    const { seller, after } = this.#current;
    return seller.candidates.map(({ round, offer }) => ({ round: round + after, offer }));
  }

  end(): void {
    this.#current.seller.learner.end();
  }

  /** Tells a reference seller who came in a round that she has played. */
  reveal(round: number, type: number): void {
    if (round > this.skipped) this.seller.reveal(type);
  }

  /** Takes the learner through a logged round, and fails with `cure` if it posts another curve. */
  retrace(logged: Round, cure: string): void {
    if (logged.round <= this.skipped) return;
    try {
      checkPosted(this.strategy.post(logged.round), logged, cure, this.#seat);
      this.strategy.observe(feedbackFor(this.#seat, logged, this.#names));
    } catch (error) {
      throw new RunError(logged.round, error);
    }
  }

  /** A learner that takes over counts its rounds from 1, as any learner does. */
  #inTurns(): Strategy {
    return {
      post: (round) => {
        const next = this.#sellers.play(round);
        if (next !== this.#current) this.end();
        this.#current = next;
        return this.seller.learner.post(round - this.#current.after);
      },
      observe: (feedback) => {
        const { seller, after } = this.#current;
        seller.learner.observe(after > 0 ? { ...feedback, round: feedback.round - after } : feedback);
      },
    };
  }
}

export function checkPosted({ steps }: Offer, logged: Round, cure: string, seat: number): void {
  const expected = offerAt(seat, logged).steps;
  if (sameSteps(steps, expected)) return;
  const who = seat > 0 ? `the rival ${quote(logged.offers?.curves[seat].name)}` : 'the learner';
  throw new Error(`${who} posts ${spelled(steps)}, but the log has ${spelled(expected)}. ${cure}`);
}

function spelled(steps: readonly Step[]): string {
  return steps.map(({ upTo, price }) => `${price} up to ${upTo}`).join(', ');
}
