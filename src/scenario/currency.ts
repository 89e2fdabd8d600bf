import type { MarketSpec } from '../market/market.js';
import { inMoney } from '../market/money.js';
import { roomFor } from '../market/varied.js';
import type { Fail } from '../protocol/descriptors.js';
import { believedSpec, spreadsOf, type Spec } from '../protocol/spec.js';
import { LIMITS } from '../support/limits.js';
import { grouped } from '../support/text.js';

/** Where budgets vary, the scale is at least this many times any believed budget, so that it seldom tells of a true one. */
const ROOM_ABOVE_BELIEFS = 32;

type Believer = Pick<Spec, 'beliefs'>;
type Markets<Rival extends Believer> = Pick<Spec, 'market' | 'beliefs' | 'currency' | 'scale'> & {
  readonly rivals?: readonly Rival[];
};

function withBudgets<Rival extends Believer>(
  { market, beliefs, rivals }: Markets<Rival>,
  change: (budget: number) => number,
): Markets<Rival> {
  const changed = ({ size, types }: MarketSpec) => ({
    size,
    types: types.map((type) => ({ ...type, budget: change(type.budget) })),
  });
  const believing = (given: Spec['beliefs']) => {
    const believed = believedSpec(given);
    return believed ? changed(believed) : given;
  };
  return {
    market: changed(market),
    beliefs: believing(beliefs),
    rivals: rivals?.map((rival) => ({ ...rival, beliefs: believing(rival.beliefs) })),
  };
}

/**
 * Divides budgets that are money by the largest, true or believed, so that all values run from 0 to 1. Where budgets
 * vary the best price may lie above them all, and the scale is a power of two that leaves room for it.
 */
export function fromMoney<Rival extends Believer>(
  given: Markets<Rival>,
  behaviour: Spec['behaviour'],
  fail: Fail,
): Markets<Rival> {
  const { market, rivals = [], currency } = given;
  if (currency === undefined) return given;
  const believed = [given, ...rivals].flatMap(({ beliefs }) => believedSpec(beliefs)?.types ?? []);
  const largest = Math.max(...[...market.types, ...believed].map(({ budget }) => budget));
  if (!(largest >= LIMITS.leastBudget && largest <= LIMITS.budget)) {
    fail(
      ['market', 'budgets'],
      `the largest is ${largest}. Use a currency in which it is from ${LIMITS.leastBudget} to ${grouped(LIMITS.budget)}.`,
    );
  }
  const needed = spreadsOf({ market, behaviour })
    ?.map((spread, type) => market.types[type].budget * roomFor(spread))
    .concat(believed.map(({ budget }) => budget * ROOM_ABOVE_BELIEFS));
  const scale = needed ? 2 ** Math.ceil(Math.log2(Math.max(...needed))) : largest;
  return { ...withBudgets(given, (budget) => budget / scale), currency, scale };
}

/** The market and the beliefs as a scenario's author would write them. */
export function toMoney(spec: Spec): { market: object } & Pick<Spec, 'beliefs' | 'rivals'> {
  const { currency } = spec;
  if (currency === undefined) return { market: spec.market, beliefs: spec.beliefs, rivals: spec.rivals };
  const { market, ...sellers } = withBudgets(spec, (budget) => inMoney(budget, spec));
  return { market: { currency, ...market }, ...sellers };
}
