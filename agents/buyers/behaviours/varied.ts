import { z } from 'zod';
import { typeNames } from '../../../src/market/market.js';
import { MOST_SPREAD, USUAL_SPREAD } from '../../../src/market/varied.js';
import { describeBehaviour } from '../../../src/protocol/descriptors.js';
import { spreadsOf } from '../../../src/protocol/spec.js';
import { normal } from '../../../src/support/random.js';
import { suggest } from '../../../src/support/text.js';
import { byFactor } from './by-factor.js';

const spread = z.number().min(0).max(MOST_SPREAD);

export const varied = describeBehaviour({
  name: 'varied',
  description: "Like rational, but each buyer's budget is drawn at random around that of the type",
  options: {
    spread: z
      .union([spread, z.record(z.string(), spread)])
      .optional()
      .describe(
        `The deviation of the budget's logarithm, or a map of them by name. Default: ${USUAL_SPREAD}.`,
      ),
  },
  check({ spread: given }, market, fail) {
    const names = typeNames(market);
    const unknown = Object.keys(given ?? {}).find((name) => !names.includes(name));
    if (unknown !== undefined) fail(['spread', unknown], `no type has this name. ${suggest(unknown, names)}`);
  },
  create({ market, random }, options) {
    const spreads = spreadsOf({ market, behaviour: { ...options, kind: 'varied' } }) as number[];
    return byFactor(market, (type) => Math.exp(spreads[type] * normal(random)));
  },
});
