import { describeBehaviour } from '../../../src/protocol/descriptors.js';
import { unit } from '../../../src/protocol/fields.js';
import { byFactor } from './by-factor.js';

const DEFAULT_SPREAD = 0.01;

export const noisy = describeBehaviour({
  name: 'noisy',
  description:
    "Like rational, but each buyer's valuation is off at random, by up to the share that spread gives",
  options: { spread: unit.optional().describe(`Default: ${DEFAULT_SPREAD}.`) },
  create: ({ market, random }, { spread = DEFAULT_SPREAD }) =>
    byFactor(market, () => 1 + spread * (2 * random() - 1)),
});
