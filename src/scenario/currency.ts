import type { MarketSpec } from '../market/market.js';
import { inMoney } from '../market/money.js';
import type { Fail } from '../protocol/descriptors.js';
import { believedSpec, type Spec } from '../protocol/spec.js';
import { LIMITS } from '../support/limits.js';
import { grouped } from '../support/text.js';

type Markets = Pick<Spec, 'market' | 'beliefs' | 'currency' | 'scale'>;

function withBudgets({ market, beliefs }: Markets, change: (budget: number) => number): Markets {
  const changed = ({ size, types }: MarketSpec) => ({
    size,
    types: types.map((type) => ({ ...type, budget: change(type.budget) })),
  });
  const believed = believedSpec(beliefs);
  return { market: changed(market), beliefs: believed ? changed(believed) : beliefs };
}

/** Divides budgets that are money by the largest, true or believed, so that all values run from 0 to 1. */
export function fromMoney(given: Markets, fail: Fail): Markets {
  const { market, beliefs, currency } = given;
  if (currency === undefined) return given;
  const types = [...market.types, ...(believedSpec(beliefs)?.types ?? [])];
  const scale = Math.max(...types.map(({ budget }) => budget));
  if (!(scale >= LIMITS.leastBudget && scale <= LIMITS.budget)) {
    fail(
      ['market', 'budgets'],
      `the largest is ${scale}. Use a currency in which it is from ${LIMITS.leastBudget} to ${grouped(LIMITS.budget)}.`,
    );
  }
  return { ...withBudgets(given, (budget) => budget / scale), currency, scale };
}

/** The market and the beliefs as a scenario's author would write them. */
export function toMoney(spec: Markets): { market: object; beliefs?: Spec['beliefs'] } {
  const { currency } = spec;
  if (currency === undefined) return { market: spec.market, beliefs: spec.beliefs };
  const { market, beliefs } = withBudgets(spec, (budget) => inMoney(budget, spec));
  return { market: { currency, ...market }, beliefs };
}
