import type { BoundedList, BoundsPlanner } from '../../../../src/protocol/planners.js';
import type { LearnerContext } from '../../../../src/protocol/learner.js';
import type { Knowledge } from './knowledge.js';
import { Questions } from './questions.js';
import type { Range } from './range.js';
import type { Stretch } from './stretch.js';

// Lengths are in units of T^(2/3) rounds, at which the cost of asking and of not knowing are alike.
const SURVEY_LENGTH = 1.5;
const COUNTING_LENGTH = 0.5;
const LONGEST_INQUIRY = 6;
const MOST_SURVEYED = 127;
const RESTARTS = 30;

/** One value to ask about: a type's gain at an amount or, without one, her whole value. */
interface Doubt {
  readonly type: number;
  readonly amount?: number;
}

/** Surveys the valuations roughly, and then asks closely about those on which the best list depends. */
export class Inquiry {
  readonly #questions: Questions;
  readonly #unit: number;

  constructor(
    private readonly context: LearnerContext,
    private readonly knowledge: Knowledge,
    private readonly planner: BoundsPlanner,
  ) {
    const { rounds } = context;
    this.#unit = rounds ** (2 / 3);
    this.#questions = new Questions(knowledge, rounds, Math.min(rounds / 2, LONGEST_INQUIRY * this.#unit));
  }

  *run(): Stretch<BoundedList | undefined> {
    if (this.knowledge.revision.findsScale) yield* this.#questions.aboutScale();
    yield* this.#survey();
    yield* this.#countBuyers();
    let list: BoundedList | undefined;
    while (!this.#questions.isOver) {
      list = this.#likeliestBest(list, 0);
      if (this.#doubtsAbout(list).length === 0) list = this.#likeliestBest(list, RESTARTS);
      const doubts = this.#doubtsAbout(list);
      if (doubts.length === 0) break;
      yield* this.#askOnce(doubts);
    }
    return list;
  }

  #likeliestBest(near: BoundedList | undefined, restarts: number): BoundedList {
    return this.planner(this.knowledge.estimates(), this.knowledge.weights, { near, restarts });
  }

  /** The width below which one more answer from this type is not worth waiting for. */
  readonly #finest = (type: number) => {
    const { revision, scale } = this.knowledge;
    return (revision.leastReturn * scale) / (this.knowledge.weight(type) ** 2 * this.context.rounds);
  };

  *#survey(): Stretch {
    const { context, knowledge } = this;
    const { surveyWidth, surveyShare } = knowledge.revision;
    const rough = surveyWidth / Math.cbrt(context.rounds);
    const precision = (type: number) => Math.max(rough * knowledge.scale, this.#finest(type));
    const length = Math.min(SURVEY_LENGTH * this.#unit, surveyShare * context.rounds);
    const believedBest = context.isBlind ? [] : context.plan(knowledge.weights).steps.map(({ upTo }) => upTo);
    for (const amount of new Set([knowledge.size, ...believedBest, ...spreadAmounts(knowledge.size)])) {
      // All the data is asked about however short the horizon, since every list ends there.
      if (amount < knowledge.size && this.#questions.rounds > length) return;
      knowledge.add(amount);
      yield* this.#questions.aboutGains(
        amount,
        (type) => this.#rangeOf({ type, amount }).width > precision(type),
        precision,
      );
    }
  }

  /** A short survey has seen too few buyers to know the mix. */
  *#countBuyers(): Stretch {
    const { knowledge } = this;
    const { steps } = this.planner(knowledge.bounds(), knowledge.weights, { restarts: RESTARTS });
    while (knowledge.counted < COUNTING_LENGTH * this.#unit && !this.#questions.isOver)
      yield* this.#questions.withSample(steps);
  }

  /** The values, still worth a question, that might make a type leave the list or take a smaller step. */
  #doubtsAbout({ steps, amounts }: BoundedList): Doubt[] {
    const { knowledge } = this;
    const doubts = amounts.flatMap((amount, type) => {
      const own = steps.find(({ upTo }) => upTo === amount);
      if (!own) return [];
      const surplus = knowledge.gainsAt(amount)[type].low - own.price;
      const mayLeave = surplus + knowledge.leastForOne(type) < 0;
      const rivals = steps
        .filter(({ upTo, price }) => upTo < amount && knowledge.gainsAt(upTo)[type].high - price > surplus)
        .map(({ upTo }) => upTo);
      if (!mayLeave && rivals.length === 0) return [];
      const asked = [amount, ...rivals, ...(mayLeave ? [knowledge.size, undefined] : [])];
      return asked.map((each): Doubt => ({ type, amount: each }));
    });
    return doubts.filter((doubt) => this.#rangeOf(doubt).width > this.#finest(doubt.type));
  }

  #rangeOf({ type, amount }: Doubt): Range {
    return (amount === undefined ? this.knowledge.wholes : this.knowledge.gainsAt(amount))[type];
  }

  /** One answer for each doubt, since any of them may change which list is the best. */
  *#askOnce(doubts: readonly Doubt[]): Stretch {
    // Unlike the width, this changes only with an answer, and not with the scale.
    const gapOf = (doubt: Doubt) => this.#rangeOf(doubt).high - this.#rangeOf(doubt).low;
    const before = new Map(doubts.map((doubt) => [doubt, gapOf(doubt)]));
    const isOpen = (doubt: Doubt) =>
      gapOf(doubt) === before.get(doubt) && this.#rangeOf(doubt).width > this.#finest(doubt.type);
    for (const doubt of doubts) {
      const { type, amount } = doubt;
      if (!isOpen(doubt)) continue;
      if (amount === undefined) yield* this.#questions.aboutWhole(type, this.#finest(type));
      else {
        const here = doubts.filter((other) => other.amount === amount);
        const isAsked = (each: number) => here.some((other) => other.type === each && isOpen(other));
        yield* this.#questions.aboutGains(amount, isAsked, this.#finest);
      }
    }
  }
}

/** Amounts between 1 and `size`, in an order that halves the gaps between them on a log scale. */
function spreadAmounts(size: number): number[] {
  return Array.from({ length: MOST_SURVEYED }, (_, k) => {
    const parts = 2 ** Math.floor(Math.log2(k + 1));
    const place = k + 1 - parts;
    return Math.round(size ** (1 - (place + 1 / 2) / parts));
  });
}
