import { describeBehaviour } from '../../../src/protocol/descriptors.js';

/** The purchase rule (eq. 1), which an offer has applied to every type already. */
export const rational = describeBehaviour({
  name: 'rational',
  description: 'The buyer takes the step that leaves the most value after paying; the default',
  options: {},
  create: () => (_round, type, offer) => offer.choiceOf(type),
});
