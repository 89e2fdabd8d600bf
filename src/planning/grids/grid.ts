import { InputError } from '../../support/errors.js';
import type { Market } from '../../market/market.js';
import type { GridSpec } from '../../market/prices.js';
import { grouped } from '../../support/text.js';
import { evenAmounts, wideningAmounts, wideningCost } from './amounts.js';
import type { Axis } from './axis.js';
import { constantsOf } from './constants.js';
import { countCurves, roughSize, type GridSize, type Shape } from './count.js';
import { bandedPrices, geometricPrices } from './prices.js';

export interface Grid extends GridSize {
  readonly amounts: Axis;
  readonly prices: Axis;
  readonly shape: Shape;
  readonly L: number;
  readonly J: number;
  readonly method: 'enumerated' | 'rounded';
}

/** A candidate takes memory for each type, so the limit falls in proportion past `TYPES_AT_FULL_LIMIT`. */
const MOST_ENUMERATED = 250_000;
const TYPES_AT_FULL_LIMIT = 6;
/** A size with more digits is far past the limit, and may be a formula rather than a number. */
const MOST_ENUMERATED_DIGITS = 7;
/** The diminishing grid's amounts are counted one by one, and this many take seconds. */
const MOST_AMOUNTS_COUNTED = 3e8;
/** Rounding noise in L and J, which are differences of values. */
const NOISE = 1e-9;

/** One of the paper's discretizations, measured but not listed. Refuses at once what cannot be served. */
export function createGrid(market: Market, spec: GridSpec): Grid {
  const constants = checkedConstants(market, spec);
  const { amounts, prices, shape } = axesOf(market, spec, constants);
  const label = `the ${spec.kind} grid at epsilon ${spec.epsilon}`;
  if (prices.count === 0) {
    throw new InputError(
      `prices.epsilon: ${label} has 0 curves, as its prices are all above 1. Use a smaller epsilon.`,
    );
  }
  const size = countCurves(amounts.count, prices.count, shape);
  const most = Math.floor(MOST_ENUMERATED / Math.max(1, market.types.length / TYPES_AT_FULL_LIMIT));
  const fits = size.log10Size < MOST_ENUMERATED_DIGITS && Number(size.size) <= most && amounts.count <= most;
  if (spec.method === 'enumerate' && !fits) {
    throw new InputError(
      `prices.method: ${label} has ${roughSize(size)} curves, and at most ${grouped(most)} can be ` +
        'enumerated. Use a larger epsilon, or method "round".',
    );
  }
  const method = fits && spec.method !== 'round' ? 'enumerated' : 'rounded';
  return { amounts, prices, shape, ...constants, ...size, method };
}

function checkedConstants(market: Market, spec: GridSpec): { L: number; J: number } {
  const least = constantsOf(market);
  for (const name of ['L', 'J'] as const) {
    const given = spec[name];
    if (given !== undefined && given < least[name] * (1 - NOISE)) {
      throw new InputError(
        `prices.${name}: the valuations break ${name} = ${given}; they need ${least[name]}. Raise it or leave it out.`,
      );
    }
  }
  return { L: spec.L ?? least.L, J: spec.J ?? least.J };
}

function axesOf(
  { size, types: { length: m } }: Market,
  { kind, epsilon }: GridSpec,
  { L, J }: { L: number; J: number },
): Pick<Grid, 'amounts' | 'prices' | 'shape'> {
  const amounts = evenAmounts(size, 1);
  const shape = { maxSteps: m };
  switch (kind) {
    case 'monotone':
      return { amounts, prices: bandedPrices(epsilon, m), shape };
    case 'smooth': {
      const gap = Math.min(size, Math.max(1, Math.floor((epsilon * size) / (m * L) + NOISE)));
      return { amounts: evenAmounts(size, gap), prices: bandedPrices(epsilon, m), shape };
    }
    case 'diminishing': {
      // Algorithm 2 leaves out the first band of prices.
      const prices = bandedPrices(epsilon, m, 2);
      if (J === 0) return { amounts: evenAmounts(size, size), prices, shape };
      const parts = 2 * J * m;
      checkCountable(size, epsilon, parts, prices, shape);
      return { amounts: wideningAmounts(size, epsilon, parts), prices, shape };
    }
    case 'hartline-koltun':
      return { amounts, prices: bandedPrices(epsilon, size), shape: 'any-prices' };
    case 'chawla':
      return { amounts, prices: geometricPrices(epsilon), shape: 'any-steps' };
  }
}

function checkCountable(size: number, epsilon: number, parts: number, prices: Axis, shape: Shape): void {
  const cost = wideningCost(size, epsilon, parts);
  if (cost > MOST_AMOUNTS_COUNTED) {
    const amounts = Math.min(size, Math.ceil(cost + parts / epsilon ** 2));
    const estimate = countCurves(amounts, prices.count, shape);
    throw new InputError(
      `prices.epsilon: the diminishing grid at epsilon ${epsilon} has about ${roughSize(estimate)} curves, ` +
        'on too many amounts to count. Use a larger epsilon, or the monotone grid, which allows every amount.',
    );
  }
}
