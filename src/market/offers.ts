import type { Market } from './market.js';
import { Offer } from './offer.js';
import { TIE } from './purchase.js';
import { reservesOf } from './reserves.js';
import { lowerEnvelope, type Step } from './steps.js';

/** Sellers may post ever new curves, so only this many combinations are remembered. */
const REMEMBERED_OFFERS = 4096;

/** A seller's curve, as everyone may see it. */
export interface PostedCurve {
  readonly name: string;
  readonly steps: readonly Step[];
}

/** A step as one seller's curve has it. */
interface OwnStep {
  readonly seat: number;
  readonly step: Step;
}

/** All the sellers' curves in one round. A seller's seat is her position in the lists; ours has seat 0. */
export class Offers {
  /** The cheapest way to each amount. The purchase rule picks from it what it would pick among all the curves. */
  readonly best: Offer;
  /** By type: the utility that our rivals offer her, or 0 if she would sooner walk away. */
  readonly reserves: readonly number[];
  readonly curves: readonly PostedCurve[];
  /** For each step of `best`: the sellers who post it. Every round looks here, and frozen lists are slow to search. */
  readonly #sellers: readonly { readonly step: Step; readonly posts: readonly OwnStep[] }[];
  readonly #seen: readonly (readonly PostedCurve[])[];

  constructor(
    market: Market,
    names: readonly string[],
    readonly all: readonly Offer[],
  ) {
    this.curves = Object.freeze(all.map(({ steps }, seat) => Object.freeze({ name: names[seat], steps })));
    this.#seen = all.map((_, seat) => Object.freeze(this.curves.toSpliced(seat, 1)));
    this.best = new Offer(market, lowerEnvelope(all.map(({ steps }) => steps)));
    this.reserves = reservesOf(market, all.slice(1));
    this.#sellers = [...this.best.steps].map((step) => ({ step, posts: postsOf(step, all) }));
  }

  /** Those who post a step of `best`. */
  sellersOf(step: Step): readonly OwnStep[] {
    let k = 0;
    while (this.#sellers[k].step !== step) k++;
    return this.#sellers[k].posts;
  }

  /** The curves of this seller's rivals. */
  seenFrom(seat: number): readonly PostedCurve[] {
    return this.#seen[seat];
  }
}

function postsOf({ upTo, price }: Step, all: readonly Offer[]): OwnStep[] {
  return all.flatMap(({ steps }, seat) => {
    const step = steps.find((own) => own.upTo === upTo && Math.abs(own.price - price) <= TIE);
    return step ? { seat, step } : [];
  });
}

/** The combinations that begin with some offers, by the offer that comes next. */
interface Known {
  next?: Map<Offer, Known>;
  offers?: Offers;
}

/** Joins the sellers' offers. Most rounds repeat a combination, and get the same object again. */
export function offersMaker(market: Market, names: readonly string[]): (all: readonly Offer[]) => Offers {
  let root: Known = {};
  let count = 0;
  let last: Offers | undefined;

  function find(all: readonly Offer[]): Offers {
    if (count === REMEMBERED_OFFERS) {
      root = {};
      count = 0;
    }
    let known = root;
    for (const offer of all) {
      known.next ??= new Map();
      let next = known.next.get(offer);
      if (!next) known.next.set(offer, (next = { next: undefined, offers: undefined }));
      known = next;
    }
    if (!known.offers) count++;
    known.offers ??= new Offers(market, names, [...all]);
    return known.offers;
  }

  return (all) => {
    for (let seat = 0; seat < all.length; seat++) if (all[seat] !== last?.all[seat]) last = find(all);
    return last as Offers;
  };
}
