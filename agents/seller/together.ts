import { connect, map, merge, pipe, zip } from 'rxjs';
import type { Offer } from '../../src/market/offer.js';
import type { Offers } from '../../src/market/offers.js';
import type { SellerAgent } from '../../src/protocol/agents.js';
import type { Feedback } from '../../src/protocol/messages.js';
import { JointPosting } from '../../src/protocol/rounds.js';

/** Several sellers on one clock. All post before any buyer sees a curve, and each then hears her own feedback. */
export function together(
  sellers: readonly SellerAgent[],
  join: (all: readonly Offer[]) => Offers,
): SellerAgent<readonly Feedback[]> {
  return {
    post: pipe(
      connect((clock) => zip(sellers.map(({ post }) => clock.pipe(post)))),
      map((postings) => new JointPosting(postings[0].round, join(postings.map(({ offer }) => offer)))),
    ),
    learn: connect((heard) =>
      merge(
        ...sellers.map(({ learn }, seat) =>
          heard.pipe(
            map((all) => all[seat]),
            learn,
          ),
        ),
      ),
    ),
  };
}
