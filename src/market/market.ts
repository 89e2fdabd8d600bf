import { valueAt, type Valuation } from './valuation.js';

/** A market as plain data. */
export interface MarketSpec {
  readonly size: number;
  readonly types: readonly {
    readonly name: string;
    readonly valuation: Valuation;
    readonly budget: number;
  }[];
}

export interface BuyerType {
  readonly name: string;
  readonly valuation: Valuation;
  readonly budget: number;
  /** What `amount` data points are worth to this type, budget included: v_i(n). */
  readonly value: (amount: number) => number;
}

export interface Market {
  /** How many data points the seller has: N. */
  readonly size: number;
  readonly types: readonly BuyerType[];
}

/** Frozen throughout, because plug-ins are handed the very object that the accounts use. */
export function createMarket(spec: MarketSpec): Market {
  const types = spec.types.map(({ name, valuation: given, budget }) => {
    const valuation = copyOf(given);
    // Frozen arrays are slow to search, so `value` reads a copy that nobody else can reach.
    const own = copyOf(given);
    return { name, valuation, budget, value: (amount: number) => budget * valueAt(own, amount) };
  });
  return deepFreeze({ size: spec.size, types });
}

/** structuredClone takes several times as long over a large table. */
function copyOf(given: Valuation): Valuation {
  if (given.kind !== 'table') return { ...given };
  const { points, band } = given;
  return {
    ...given,
    points: points.map((point) => [point[0], point[1]]),
    ...(band && { band: structuredClone(band) }),
  };
}

function deepFreeze<T>(value: T): T {
  if (typeof value === 'object' && value !== null) Object.values(value).forEach(deepFreeze);
  return Object.freeze(value);
}

export function typeNames(market: MarketSpec): string[] {
  return market.types.map((type) => type.name);
}
