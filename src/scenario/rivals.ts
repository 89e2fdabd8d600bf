import type { MarketSpec } from '../market/market.js';
import type { Fail } from '../protocol/descriptors.js';
import { marketOf, OURS } from '../protocol/sellers.js';
import type { RivalSpec, Spec } from '../protocol/spec.js';
import { grouped, quote } from '../support/text.js';
import { resolveBeliefs } from './beliefs.js';
import { resolveLearner } from './learner.js';
import type { Surroundings } from './market.js';
import { defaultLearner, type Overridden } from './overrides.js';
import type { RivalInput } from './types.js';

export type RivalTerms = Omit<RivalSpec, 'learner'>;

/** All of each rival but her learner, which must wait for the currency's scale. Believed budgets are still money. */
export async function resolveRivalTerms(
  inputs: readonly RivalInput[],
  truth: MarketSpec,
  currency: string | undefined,
  around: Surroundings,
): Promise<RivalTerms[]> {
  const rivals: RivalTerms[] = [];
  for (const [k, { name, size, beliefs, margin, tiers }] of inputs.entries()) {
    const fail: Fail = (path, message) => around.fail(['rivals', k, ...path], message);
    if (name === OURS)
      fail(['name'], `${quote(OURS)} is the name of the scenario's own seller. Choose another.`);
    if (rivals.some((other) => other.name === name))
      fail(['name'], `duplicate name ${quote(name)}. Give each rival her own.`);
    if ((size ?? 0) > truth.size) {
      fail(
        ['size'],
        `the market has ${grouped(truth.size)} data points, and no rival can have more. Lower it, or raise market.size.`,
      );
    }
    const own: Surroundings = {
      ...around,
      fail,
      flagThatSet: (path) => around.flagThatSet?.(['rivals', k, ...path]),
    };
    const believed = await resolveBeliefs(beliefs, marketOf({ size }, truth), currency, own);
    rivals.push({ name, size, beliefs: believed, margin: margin === 0 ? undefined : margin, tiers });
  }
  return rivals;
}

/** The rivals with their learners. Undefined if there are none. */
export function resolveRivals(
  inputs: readonly RivalInput[],
  {
    market,
    scale,
    rivals = [],
  }: Pick<Spec, 'market' | 'scale'> & { readonly rivals?: readonly RivalTerms[] },
  overridden: Overridden,
): RivalSpec[] | undefined {
  if (rivals.length === 0) return undefined;
  return rivals.map(({ name, ...terms }, k) => {
    const input = inputs[k].learner ?? defaultLearner({ beliefs: terms.beliefs, rivals });
    const own = { market: marketOf(terms, market), beliefs: terms.beliefs, scale };
    return { name, learner: resolveLearner(input, own, overridden, ['rivals', k, 'learner']), ...terms };
  });
}
