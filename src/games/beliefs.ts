import type { MarketSpec } from '../market/market.js';
import { valueAt, type Valuation } from '../market/valuation.js';
import { firstRunOf } from '../protocol/turns.js';
import type { Spec } from '../protocol/spec.js';
import { randomStream } from '../support/random.js';

/** A hair under 1, so that rounding cannot lift a capped value above it. */
const HIGHEST_VALUE = 1 - 1e-14;

/** The market that the seller is told of. Undefined if she is told none. */
export function believedMarket(spec: Spec): MarketSpec | undefined {
  const { market, beliefs } = spec;
  if (beliefs === undefined) return market;
  if (beliefs === 'none') return undefined;
  if ('types' in beliefs) return beliefs;
  const random = randomStream(firstRunOf(spec).seed, 'beliefs').next;
  const types = market.types.map((type) => {
    const drawn = 1 + beliefs.error * (2 * random() - 1);
    const top = type.budget * valueAt(type.valuation, market.size);
    const factor = drawn > 1 ? Math.min(drawn, HIGHEST_VALUE / top) : drawn;
    // In the valuation itself: a factor in the budget would leave the true valuation for a learner to read.
    return { ...type, valuation: scaled(type.valuation, factor) };
  });
  return { size: market.size, types };
}

function scaled(valuation: Valuation, factor: number): Valuation {
  if (valuation.kind !== 'table')
    return { ...valuation, alpha: factor * valuation.alpha, beta: factor * valuation.beta };
  const { points, band } = valuation;
  return {
    kind: 'table',
    points: points.map(([amount, value]) => [amount, factor * value]),
    ...(band && { band: band.map(([amount, low, high]) => [amount, factor * low, factor * high]) }),
  };
}
