import { Offer } from '../market/offer.js';
import { optimum } from '../planning/optimum.js';
import type { Channel } from '../protocol/channel.js';
import type { Round } from '../protocol/messages.js';
import { learnerName } from '../protocol/spec.js';
import type { Setting } from '../run/setting.js';
import type { Spectator } from '../run/stage.js';
import type { Ledger } from '../simulation/ledger.js';
import { benchmarkOf, totalsOf, type Summary } from '../simulation/summary.js';
import { printable } from '../support/text.js';
import type { Frame, RunData } from './data.js';
import { brief, curveData, marketData } from './market-data.js';

/** A live page is redrawn often, so its best curve in hindsight gets only a few milliseconds of planning. */
const LIVE_WORK = 2e6;

type Sample = Omit<Frame, 'buyer' | 'curve' | 'regret'> & { readonly offer: Offer };

/** Keeps evenly spaced rounds of a run of any length: when it has too many, every other one goes. */
class Recorder {
  readonly #most: number;
  #samples: Sample[] = [];
  #stride = 1;
  #due = 1;
  #last: Round | undefined;
  /** Rounds in which each type could not have bought, up to when the curve last changed. */
  readonly #shutOut: number[];
  #since = 0;

  constructor(
    private readonly setting: Setting,
    rounds: Channel<Round>,
    private readonly ledger: Ledger,
    private readonly identify: (round: number) => string,
  ) {
    const { types } = setting.market;
    this.#most = Math.min(1000, Math.floor(12_000 / types.length));
    this.#shutOut = types.map(() => 0);
    rounds.listen((round) => this.#record(round));
  }

  /** The page's data so far or, given the summary, for good. */
  data(summary?: Summary): RunData {
    const { setting, ledger } = this;
    const { spec, market } = setting;
    const best = summary
      ? {
          offer: new Offer(market, summary.optimalSteps),
          upperBound: summary.benchmarkUpperBound / (summary.rounds || 1),
        }
      : (setting.expected ??
        optimum(
          market,
          ledger.arrivals.map((count) => count + 1e-9),
          { work: LIVE_WORK },
        ));
    const isSampled = !this.#last || this.#samples.at(-1)?.round === this.#last.round;
    const samples = isSampled || !this.#last ? this.#samples : [...this.#samples, this.#sample(this.#last)];
    const offers = [...new Set(samples.map(({ offer }) => offer))];
    return {
      kind: 'run',
      ...marketData(spec.name, market, best.offer),
      learner: printable(learnerName(spec.learner)),
      seed: printable(String(spec.seed)),
      plannedRounds: spec.rounds,
      live: !summary,
      totals: totalsOf(spec, ledger, best, summary?.complete ?? false),
      revenues: market.types.map((_, type) => ledger.revenueFrom(type)),
      stride: this.#stride,
      curves: offers.map(curveData),
      frames: samples.map(({ offer, ...sample }) => ({
        ...sample,
        buyer: this.identify(sample.round),
        curve: offers.indexOf(offer),
        regret: brief(benchmarkOf(spec, best.offer, sample.round, sample.arrivals) - sample.revenue),
      })),
    };
  }

  #record(round: Round): void {
    if (round.offer !== this.#last?.offer) this.#settle(round.round - 1);
    this.#last = round;
    if (round.round < this.#due) return;
    this.#samples.push(this.#sample(round));
    if (this.#samples.length > this.#most) {
      this.#stride *= 2;
      this.#samples = this.#samples.filter(
        (sample) => sample.round === 1 || sample.round % this.#stride === 0,
      );
    }
    this.#due = (Math.floor(round.round / this.#stride) + 1) * this.#stride;
  }

  #settle(round: number): void {
    const offer = this.#last?.offer;
    for (let type = 0; offer && type < this.#shutOut.length; type++) {
      if (!offer.choiceOf(type)) this.#shutOut[type] += round - this.#since;
    }
    this.#since = round;
  }

  #sample({ round, offer, type }: Round): Sample {
    const { revenue, expectedRegret, arrivals, purchases } = this.ledger;
    this.#settle(round);
    const couldBuy = this.#shutOut.map((count) => round - count);
    return {
      round,
      offer,
      type,
      revenue,
      expectedRegret,
      arrivals: [...arrivals],
      sales: [...purchases],
      couldBuy,
    };
  }
}

/** A spectator for a stage, and the recorder that it has once the run has begun. */
export function recording(): { spectator: Spectator; recorder?: Recorder } {
  const state: ReturnType<typeof recording> = {
    async spectator(setting, rounds, ledger) {
      const { identities } = await import('../../agents/buyers/identities.js');
      state.recorder = new Recorder(setting, rounds, ledger, identities(setting.spec.seed));
    },
  };
  return state;
}
