import { frozenSteps, type Step } from '../../../../src/market/steps.js';
import { bestBy, sum } from '../../../../src/market/weights.js';
import type { Knowledge } from './knowledge.js';
import type { Range } from './range.js';
import type { Stretch } from './stretch.js';

/** One point is seldom worth much, so the first question about it is this share of the scale, and later ones double. */
const FIRST_SURCHARGE = 1 / 64;
/** A type is taken to refuse a price when the odds against her absence being chance are at least these. */
const LEAST_ODDS = 20;
/** The search for the scale lowers its price by this factor in each round, and starts again below the least. */
const DESCENT = 3;
const LEAST_PRICE = 1e-9;

/** Puts questions to the buyers, one a round, until round `deadline`. */
export class Questions {
  rounds = 0;

  constructor(
    private readonly knowledge: Knowledge,
    private readonly horizon: number,
    private readonly deadline: number,
  ) {}

  get isOver(): boolean {
    return this.rounds >= this.deadline;
  }

  /** Lowers one price for all the data until somebody pays. It has no deadline: until then, nothing can be sold. */
  *aboutScale(): Stretch {
    for (let price = 1 / DESCENT; ; price = (price < LEAST_PRICE ? 1 : price) / DESCENT) {
      const feedback = yield [{ upTo: this.knowledge.size, price }];
      this.rounds++;
      if (feedback.kind === 'sale') return this.knowledge.learnPayment(feedback.typeIndex, price);
    }
  }

  /** One round with a free sample before these steps. Everyone buys, so the buyer is counted. */
  *withSample(steps: readonly Step[]): Stretch<{ type: number; amount: number } | undefined> {
    const feedback = yield [{ upTo: 1, price: 0 }, ...steps.filter(({ upTo }) => upTo > 1)];
    this.rounds++;
    if (feedback.kind !== 'sale') return undefined;
    this.knowledge.count(feedback.typeIndex);
    return { type: feedback.typeIndex, amount: feedback.amount };
  }

  /** Narrows each type's gain at one amount, for as long as she `isAsked`. `precision` is the width aimed at. */
  *aboutGains(
    amount: number,
    isAsked: (type: number) => boolean,
    precision: (type: number) => number,
  ): Stretch {
    const { knowledge } = this;
    const gains = knowledge.gainsAt(amount);
    const rest = amount < knowledge.size ? [{ upTo: knowledge.size, price: 1 }] : [];
    while (!this.isOver) {
      const open = knowledge.types.filter(isAsked);
      if (open.length === 0) return;
      // Nobody knows who will come, so the price is the one that tells most on average.
      const price = bestBy(
        open.map((type) => gains[type].question(precision(type))),
        (each) => sum(open.map((type) => knowledge.weight(type) * shareSettled(gains[type], each))),
      );
      const sale = yield* this.withSample([{ upTo: amount, price }, ...rest]);
      if (sale) knowledge.learnGain(sale.type, amount, price, sale.amount === amount);
    }
  }

  /** Posts one price for all the data, until this type buys or has stayed away for too long. */
  *aboutWhole(asked: number, precision: number): Stretch {
    const { knowledge } = this;
    const { wholes } = knowledge;
    const whole = wholes[asked];
    const cautious = whole.low + Math.max(FIRST_SURCHARGE * knowledge.scale, knowledge.leastForOne(asked));
    const price = Math.min(whole.question(precision), whole.believed === undefined ? cautious : Infinity);
    const curve = frozenSteps([{ upTo: knowledge.size, price }]);
    for (let waited = 1; whole.straddles(price) && !this.isOver; waited++) {
      const feedback = yield curve;
      this.rounds++;
      wholes.forEach((range, type) => {
        if (!range.straddles(price)) return;
        if (feedback.kind === 'sale' && feedback.typeIndex === type) knowledge.learnPayment(type, price);
        else if (waited >= this.#patience(type)) range.high = price;
      });
    }
  }

  /** The more a wrong "no" would cost, the longer she is waited for. */
  #patience(type: number): number {
    const { wholes, scale } = this.knowledge;
    const weight = this.knowledge.weight(type);
    const odds = (weight ** 2 * wholes[type].width * this.horizon) / scale;
    return Math.log(Math.max(LEAST_ODDS, odds)) / weight;
  }
}

/** The share of a range that either answer at this price rules out. */
function shareSettled({ low, reach, width }: Range, price: number): number {
  return Math.max(0, Math.min(price - low, reach - price)) / width;
}
