import type { MarketSpec } from '../market/market.js';
import type { RivalSpec, Spec } from './spec.js';

/** The name of the scenario's own seller, where she has rivals. */
export const OURS = 'ours';

/** Every seller by her seat: ours, and then the rivals. */
export function sellersOf({
  learner,
  label,
  beliefs,
  margin,
  tiers,
  rivals = [],
}: Spec): (RivalSpec & Pick<Spec, 'label'>)[] {
  return [{ name: OURS, learner, label, beliefs, margin, tiers }, ...rivals];
}

export function sellerNames(spec: Spec): string[] {
  return sellersOf(spec).map(({ name }) => name);
}

/** The market as far as this seller's data goes. */
export function marketOf({ size }: Pick<RivalSpec, 'size'>, market: MarketSpec): MarketSpec {
  return { size: size ?? market.size, types: market.types };
}
