import type { Crowd, Demand } from '../market/varied.js';
import type { Random } from '../support/random.js';
import type { Likelihood } from './likelihood.js';
import { priorGain } from './prior.js';

/** A change to one crowd: to its shift, and to the logarithms of its spread and its weight. */
export interface Proposal {
  readonly shift: number;
  readonly spread: number;
  /** Or the weight that keeps her sales as they are, since a history pins those down far better than either. */
  readonly weight: number | 'same sales';
}

/** What the history makes of one crowd. */
interface Judged {
  readonly known: number;
  readonly walking: Float64Array;
  readonly buying: number;
}

/** One demand, which moves by Metropolis steps. A step changes one type, and works out only her part again. */
export class Chain {
  readonly #crowds: Crowd[];
  readonly #judged: Judged[];
  /** The chance of a lost quote on each list, and the log chance of them all. */
  #lost: Float64Array;
  #ofLost: number;
  #spareWalking: Float64Array;
  #spareLost: Float64Array;

  constructor(
    private readonly likelihood: Likelihood,
    start: Demand,
  ) {
    const perList = () => new Float64Array(likelihood.lost.length);
    this.#crowds = [...start];
    this.#judged = start.map((crowd, type) => this.#judge(type, crowd, perList()));
    this.#lost = perList().map((_, list) =>
      start.reduce((total, { weight }, type) => total + weight * this.#judged[type].walking[list], 0),
    );
    this.#ofLost = likelihood.ofLost(this.#lost);
    this.#spareWalking = perList();
    this.#spareLost = perList();
  }

  get demand(): Demand {
    return [...this.#crowds];
  }

  crowd(type: number): Crowd {
    return this.#crowds[type];
  }

  get logLikelihood(): number {
    return this.#crowds.reduce(
      (total, { weight }, type) =>
        total + this.#judged[type].known + this.likelihood.known[type] * Math.log(weight),
      this.#ofLost,
    );
  }

  /** `other` gives or takes the weight that `type` gains or loses. The history counts `trust` times. */
  step(type: number, other: number, proposal: Proposal, trust: number, random: Random): void {
    const { likelihood } = this;
    const old = this.#crowds[type];
    const was = this.#judged[type];
    const moved = {
      weight: old.weight,
      shift: old.shift + proposal.shift,
      spread: old.spread * Math.exp(proposal.spread),
    };
    const judged = this.#judge(type, moved, this.#spareWalking);
    const factor = proposal.weight === 'same sales' ? was.buying / judged.buying : Math.exp(proposal.weight);
    if (other !== type) moved.weight *= factor;
    const gained = moved.weight - old.weight;
    const giver = this.#crowds[other];
    if (gained >= giver.weight) return;

    const lost = this.#spareLost;
    const givers = this.#judged[other].walking;
    for (let list = 0; list < lost.length; list++) {
      const change = moved.weight * judged.walking[list] - old.weight * was.walking[list];
      lost[list] = this.#lost[list] + change - gained * givers[list];
    }
    const ofLost = likelihood.ofLost(lost);
    const growth = Math.log(moved.weight / old.weight);
    const ofTypes =
      likelihood.known[type] * growth + likelihood.known[other] * Math.log1p(-gained / giver.weight);
    const better = judged.known - was.known + ofLost - this.#ofLost + ofTypes;
    // The weight moves on a log scale, where a flat mix has a density in proportion to it: hence `growth`.
    if (!(Math.log(random()) < trust * better + priorGain(this.#crowds, type, moved) + growth)) return;

    this.#crowds[other] = { weight: giver.weight - gained, shift: giver.shift, spread: giver.spread };
    this.#crowds[type] = moved;
    this.#judged[type] = judged;
    this.#spareWalking = was.walking;
    this.#spareLost = this.#lost;
    this.#lost = lost;
    this.#ofLost = ofLost;
  }

  #judge(type: number, crowd: Crowd, walking: Float64Array): Judged {
    const { likelihood } = this;
    return {
      known: likelihood.ofKnown(type, crowd),
      walking,
      buying: likelihood.walking(type, crowd, walking),
    };
  }
}
