import type { Candidate } from '../../../src/market/offer.js';
import type { PostedCurve } from '../../../src/market/offers.js';
import { reservesOf } from '../../../src/market/reserves.js';
import { bestBy, sum } from '../../../src/market/weights.js';
import { describeLearner } from '../../../src/protocol/descriptors.js';
import { count, positive, unit } from '../../../src/protocol/fields.js';
import type { LearnerContext } from '../../../src/protocol/learner.js';

const DEFAULTS = { discount: 0.9, rate: 0.01, levels: 6 };
const MOST_LEVELS = 100;
/** The chance of a random level falls from 1 to this over the horizon. */
const LAST_EXPLORATION = 0.001;

interface State {
  /** Q(rivals' level, own level), row by row. */
  values: number[];
  /** The rivals' level as she last saw it, and as it was when she chose her own. */
  seen: number;
  answered: number;
  level: number;
  /** What that choice has earned so far. */
  earned: number;
}

/**
 * The sellers move in turn, and each keeps her level until her next move. Then Q(s, a) moves by `rate`
 * towards what `a` earned meanwhile, plus the discounted best Q of the new state.
 */
export const qLearning = describeLearner({
  name: 'q-learning',
  group: 'rivals',
  description:
    'Learns how high to price, given how high the rivals do; two of them may learn to keep prices high',
  options: {
    discount: unit
      .lt(1)
      .optional()
      .describe(`How much the earnings of the seller's next move count. Default: ${DEFAULTS.discount}.`),
    rate: positive.max(1).optional().describe(`The learning rate. Default: ${DEFAULTS.rate}.`),
    levels: count(2, MOST_LEVELS)
      .optional()
      .describe(`How many curves the seller picks among. Default: ${DEFAULTS.levels}.`),
  },
  uses: 'no list',
  create(context, { discount = DEFAULTS.discount, rate = DEFAULTS.rate, levels = DEFAULTS.levels }) {
    const { rivals = [], seat = 0, rounds, random, note } = context;
    const curves = ladderOf(context, levels);
    const levelOf = levelFinder(context, curves);
    const values = Array.from({ length: levels * levels }, () => 0);
    let state: State = { values, seen: levels - 1, answered: 0, level: -1, earned: 0 };
    const thoughts = () => ({ rivalsLevel: state.seen, level: state.level });

    function bestIn(row: number): number {
      let best = row;
      for (let k = row + 1; k < row + levels; k++) if (state.values[k] > state.values[best]) best = k;
      return best;
    }

    function move(round: number): void {
      const row = state.seen * levels;
      if (state.level >= 0) {
        const target = state.earned + discount * state.values[bestIn(row)];
        const chosen = state.answered * levels + state.level;
        state.values[chosen] += rate * (target - state.values[chosen]);
      }
      const explores = random() < LAST_EXPLORATION ** Math.min(1, (round - 1) / rounds);
      state.level = explores ? Math.floor(random() * levels) : bestIn(row) - row;
      state.answered = state.seen;
      state.earned = 0;
    }

    return {
      post(round) {
        if (state.level < 0 || round % (rivals.length + 1) === seat) move(round);
        note(thoughts);
        return curves[state.level];
      },
      observe(feedback) {
        if (feedback.kind === 'sale') state.earned += feedback.payment;
        if (feedback.rivals) state.seen = levelOf(feedback.rivals);
      },
      save: () => structuredClone(state),
      restore: (saved: State) => void (state = structuredClone(saved)),
    };
  },
});

/** Even multiples of her best lone curve. That curve is among them, and the highest is near the highest value. */
function ladderOf({ market, plan, evaluate }: LearnerContext, levels: number): Candidate[] {
  const { steps } = plan(market.types.map(() => 1));
  const highest = Math.max(...market.types.map(({ value }) => value(market.size)));
  const loneLevel = Math.round((levels * steps[steps.length - 1].price) / highest) || 1;
  const times = (factor: number) =>
    steps.map(({ upTo, price }) => ({ upTo, price: Math.min(1, factor * price) }));
  return Array.from({ length: levels }, (_, k) => evaluate(times((k + 1) / loneLevel)));
}

/** The rivals' level is the one of hers that leaves the buyers most nearly what the best rival leaves them. */
function levelFinder(
  { market }: LearnerContext,
  curves: readonly Candidate[],
): (rivals: readonly PostedCurve[]) => number {
  const own = curves.map((curve) => sum(reservesOf(market, [curve])));
  const known = new WeakMap<object, number>();
  return (rivals) => {
    let level = known.get(rivals);
    if (level !== undefined) return level;
    const theirs = sum(reservesOf(market, rivals));
    level = bestBy([...own.keys()], (k) => -Math.abs(own[k] - theirs));
    known.set(rivals, level);
    return level;
  };
}
