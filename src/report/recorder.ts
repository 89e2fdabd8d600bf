import type { Market } from '../market/market.js';
import type { Money } from '../market/money.js';
import { Offer } from '../market/offer.js';
import type { Id, Round } from '../protocol/messages.js';
import { learnerLabel } from '../protocol/spec.js';
import { buyerNames, type Identify } from '../games/buyer-names.js';
import { departuresOf } from '../games/departures.js';
import type { RunObserver } from '../lifecycle/control.js';
import type { PlannedMarket } from '../games/planned-market.js';
import type { Books } from '../simulation/books.js';
import { totalsOf, type Summary } from '../simulation/summary.js';
import { printable } from '../support/text.js';
import type { CurveData, Frame, RunData } from './data.js';
import { brief, curveData, marketData, typesData } from './market-data.js';

/** A live page is redrawn often, so its best curve in hindsight gets only a few milliseconds of planning. */
const LIVE_WORK = 2e6;
const MOST_FRAMES = 1000;
/** A frame has counts for every type, so with many types there are fewer frames. */
const MOST_TYPE_FRAMES = 12_000;
/** A stretch may have this many times as many, if it is then shown round by round. */
const STRETCH_FACTOR = 5;

interface Rounds {
  readonly from: number;
  readonly to: number;
}

type Sample = Omit<Frame, 'buyer' | 'curve' | 'regret'> & {
  readonly offer: Offer;
  readonly id?: Id;
  readonly earnedBy: (curve: Offer) => number;
};

/** Keeps evenly spaced rounds of a run of any length: when it has too many, every other one goes. */
class Recorder {
  readonly #most: number;
  #samples: Sample[] = [];
  #stride = 1;
  /** Rounds are counted here as the ledger counts them: from the first that is shown. */
  #due = 1;
  readonly #before: number;
  #last: Round | undefined;
  /** Rounds in which each type could not have bought, up to when the curve last changed. */
  readonly #shutOut: number[];
  #since = 0;

  constructor(
    private readonly planned: PlannedMarket,
    private readonly books: Books,
    private readonly identify: Identify,
    private readonly stretch?: Rounds,
  ) {
    const { types } = planned.market;
    const most = Math.min(MOST_FRAMES, Math.floor(MOST_TYPE_FRAMES / types.length));
    this.#before = (stretch?.from ?? 1) - 1;
    const length = stretch ? Math.min(stretch.to, planned.spec.rounds) - this.#before : Infinity;
    this.#most = length <= STRETCH_FACTOR * most ? length : most;
    this.#shutOut = types.map(() => 0);
    books.listen((round) => this.#record(round));
  }

  /** The page's data so far or, given the summary, for good. */
  data(summary?: Summary): RunData {
    const { planned } = this;
    const { ledger } = this.books;
    const { spec, market } = planned;
    const best = summary
      ? {
          offer: new Offer(market, summary.optimalSteps),
          upperBound: summary.benchmarkUpperBound / (summary.rounds || 1),
        }
      : planned.benchmark(ledger, LIVE_WORK);
    const isSampled = !this.#last || this.#samples.at(-1)?.round === this.#last.round;
    const samples = isSampled || !this.#last ? this.#samples : [...this.#samples, this.#sample(this.#last)];
    const offers = [...new Set(samples.map(({ offer }) => offer))];
    const positions = new Map(offers.map((offer, k) => [offer, k]));
    const believed = spec.beliefs && planned.prices?.market;
    return {
      kind: 'run',
      ...marketData(spec, market, best.offer),
      learner: printable(learnerLabel(spec)),
      seed: printable(String(spec.seed)),
      ...departuresOf(spec),
      plannedRounds: spec.rounds,
      live: !summary,
      isStretch: this.stretch !== undefined,
      from: this.#before + 1,
      prices: summary?.prices ?? planned.report,
      candidateRegret: summary?.candidateRegret,
      believed: believed && typesData(believed, best.offer.amounts),
      totals: totalsOf(ledger, best, summary?.complete ?? false),
      revenues: market.types.map((_, type) => ledger.revenueFrom(type)),
      stride: this.#stride,
      curves: offers.map((offer) => ({
        ...curveData(offer, spec),
        expected: believed && expectedOf(offer, believed, spec),
      })),
      frames: samples.map(({ offer, id, earnedBy, ...sample }) => ({
        ...sample,
        buyer: this.identify(sample.round, id),
        curve: positions.get(offer) ?? 0,
        regret: fine(earnedBy(best.offer) - sample.revenue),
        revenue: fine(sample.revenue),
        expectedRegret: sample.expectedRegret && fine(sample.expectedRegret),
      })),
    };
  }

  #record(round: Round): void {
    const count = round.round - this.#before;
    if (round.offer !== this.#last?.offer) this.#settle(count - 1);
    this.#last = round;
    if (count < this.#due) return;
    this.#samples.push(this.#sample(round));
    if (this.#samples.length > this.#most) {
      this.#stride *= 2;
      this.#samples = this.#samples.filter(
        (sample, k) => k === 0 || (sample.round - this.#before) % this.#stride === 0,
      );
    }
    this.#due = (Math.floor(count / this.#stride) + 1) * this.#stride;
  }

  #settle(round: number): void {
    const offer = this.#last?.offer;
    for (let type = 0; offer && type < this.#shutOut.length; type++) {
      if (!offer.choiceOf(type)) this.#shutOut[type] += round - this.#since;
    }
    this.#since = round;
  }

  #sample({ round, offer, type, id, step }: Round): Sample {
    const { rounds, revenue, expectedRegret, arrivals, purchases } = this.books.ledger;
    this.#settle(rounds);
    const couldBuy = this.#shutOut.map((count) => rounds - count);
    return {
      round,
      offer,
      id,
      earnedBy: this.books.ledger.demand(),
      type,
      amount: step?.upTo ?? 0,
      payment: brief(step?.price ?? 0),
      revenue,
      expectedRegret,
      arrivals: [...arrivals],
      sales: [...purchases],
      couldBuy,
    };
  }
}

/** Enough digits for the cents of any total that a tooltip shows. */
const fine = (total: number) => Number(total.toPrecision(12));

function expectedOf({ steps }: Offer, believed: Market, money: Money): CurveData['expected'] {
  const { amounts, payments } = curveData(new Offer(believed, steps), money);
  return { amounts, payments };
}

/** An observer of a run, and the recorder that it has once the run has begun. */
export function recording(stretch?: Rounds): { observer: RunObserver; recorder?: Recorder } {
  const state: ReturnType<typeof recording> = {
    async observer(planned, books) {
      state.recorder = new Recorder(planned, books, await buyerNames(planned.spec), stretch);
    },
  };
  return state;
}
