import type { Market } from '../market/market.js';
import type { Money } from '../market/money.js';
import { Offer } from '../market/offer.js';
import type { Round } from '../protocol/messages.js';
import { purchaseIn } from '../protocol/rounds.js';
import { sellersOf } from '../protocol/sellers.js';
import { learnerLabel } from '../protocol/spec.js';
import { buyerNames, type Identify } from '../games/buyer-names.js';
import { departuresOf } from '../games/departures.js';
import type { RunObserver } from '../lifecycle/control.js';
import type { PlannedMarket } from '../games/planned-market.js';
import type { Books } from '../simulation/books.js';
import type { RivalryLedger } from '../simulation/rivalry-ledger.js';
import { totalsOf, type Summary } from '../simulation/summary.js';
import { printable } from '../support/text.js';
import type { CurveData, Frame, RunData } from './data.js';
import { Evidence } from './evidence.js';
import { brief, curveData, fine, marketData, typesData } from './market-data.js';
import { Periods } from './periods.js';
import { curvesData, rivalryData } from './rivalry-data.js';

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
  readonly played: Round;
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
  readonly #evidence: Evidence;
  readonly #periods: Periods;

  constructor(
    private readonly planned: PlannedMarket,
    private readonly books: Books,
    private readonly identify: Identify,
    private readonly stretch?: Rounds,
  ) {
    const { types } = planned.market;
    // A frame has every seller's curve.
    const sellers = sellersOf(planned.spec).length;
    const most = Math.floor(Math.min(MOST_FRAMES, MOST_TYPE_FRAMES / types.length) / sellers);
    this.#before = (stretch?.from ?? 1) - 1;
    const length = stretch ? Math.min(stretch.to, planned.spec.rounds) - this.#before : Infinity;
    this.#most = length <= STRETCH_FACTOR * most ? length : most;
    this.#evidence = new Evidence(types.length);
    this.#periods = new Periods(sellers);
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
    const postings = new Map(samples.map(({ played }) => [postedIn(played), played]));
    const positions = new Map([...postings.keys()].map((posted, k) => [posted, k]));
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
      rivalry: spec.rivals && rivalryData(planned, ledger as RivalryLedger, LIVE_WORK, summary),
      periods: this.#periods.data,
      totals: totalsOf(ledger, best, summary?.complete ?? false),
      revenues: market.types.map((_, type) => ledger.revenueFrom(type)),
      stride: this.#stride,
      curves: [...postings.values()].map(({ offer, offers }) => ({
        ...(offers ? curvesData(offers, spec) : curveData(offer, spec)),
        expected: believed && expectedOf(offer, believed, spec),
      })),
      frames: samples.map(({ played, earnedBy, ...sample }) => ({
        ...sample,
        buyer: this.identify(sample.round, played.id),
        curve: positions.get(postedIn(played)) ?? 0,
        regret: fine(earnedBy(best.offer) - sample.revenue),
        revenue: fine(sample.revenue),
        expectedRegret: sample.expectedRegret && fine(sample.expectedRegret),
      })),
    };
  }

  #record(round: Round): void {
    const count = round.round - this.#before;
    this.#evidence.record(round);
    this.#periods.record(round);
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

  #sample(played: Round): Sample {
    const { round, type, as, seat } = played;
    const step = purchaseIn(played);
    const { revenue, expectedRegret, arrivals, purchases } = this.books.ledger;
    return {
      round,
      played,
      earnedBy: this.books.ledger.demand(),
      type,
      as,
      seat,
      amount: step?.upTo ?? 0,
      payment: brief(step?.price ?? 0),
      revenue,
      expectedRegret,
      arrivals: [...arrivals],
      sales: [...purchases],
      heard: this.#evidence.heard(purchases),
      couldBuy: this.#evidence.couldBuy(),
    };
  }
}

const postedIn = ({ offer, offers }: Round) => offers ?? offer;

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
