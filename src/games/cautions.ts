import { learners } from '../../agents/learners/registry.js';
import { marketOf, sellersOf } from '../protocol/sellers.js';
import type { Spec } from '../protocol/spec.js';
import { quoteAll } from '../support/text.js';

/** What whoever runs this spec should know of its learners. */
export function cautionsFor(spec: Spec): string[] {
  const sellers = sellersOf(spec).map((seller) => ({
    seller,
    descriptor: learners.find(seller.learner.kind),
  }));
  const own = sellers.flatMap(
    ({ seller, descriptor }) => descriptor?.caution?.(marketOf(seller, spec.market)) ?? [],
  );
  const lone = sellers.flatMap(({ descriptor }) =>
    spec.rivals && descriptor && descriptor.group !== 'rivals' && descriptor.name !== 'fixed'
      ? descriptor.name
      : [],
  );
  const forRivals = learners.all.filter(({ group }) => group === 'rivals').map(({ name }) => name);
  const alone = lone.map(
    (name) =>
      `${name} assumes that there are no rivals: it never looks at a rival's prices, and takes a lost sale for a buyer who ` +
      `walked away. The learners for rivals are ${quoteAll(forRivals)}.`,
  );
  const offGrid = sellers.flatMap(({ descriptor }) =>
    descriptor?.group === 'rivals' && spec.prices.kind !== 'frontier'
      ? `${descriptor.name} does not keep to the ${spec.prices.kind} grid: its prices follow the rivals'.`
      : [],
  );
  return [...new Set([...own, ...alone, ...offGrid])];
}
