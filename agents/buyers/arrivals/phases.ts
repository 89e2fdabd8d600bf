import { z } from 'zod';
import type { Arrivals } from '../../../src/protocol/agents.js';
import { describeArrivals } from '../../../src/protocol/descriptors.js';
import { list, nestedBuyers, object, positive, rounds } from '../../../src/protocol/fields.js';
import { grouped } from '../../../src/support/text.js';

/** A phase lasts `rounds`, or a `share` of them. The last may give neither and take the rest. */
const phase = object({ rounds: rounds.optional(), share: positive.max(1).optional(), buyers: nestedBuyers });

export const phases = describeArrivals({
  name: 'phases',
  description: 'One kind of arrivals after another, each for some rounds or a share of the run',
  options: { phases: list(z.array(phase).min(1)) },
  resolve(options, { rounds: needed, nested, fail }) {
    // Ends are rounded, not lengths, so that shares which add up to 1 fill the run.
    let exactEnd = 0;
    let end = 0;
    const resolved = options.phases.map((given, k) => {
      if (given.rounds && given.share) fail(['phases', k], 'give either rounds or share.');
      const span = given.rounds ?? (given.share && given.share * needed);
      if (!span && k < options.phases.length - 1) {
        fail(['phases', k, 'rounds'], 'missing. Only the last phase may leave it out.');
      }
      exactEnd += span ?? Math.max(0, needed - exactEnd);
      const length = Math.round(exactEnd) - end;
      end += length;
      return { rounds: length, buyers: nested(given.buyers, length, ['phases', k, 'buyers']) };
    });
    if (end < needed) {
      fail(
        ['phases'],
        `they end after round ${grouped(end)} of ${grouped(needed)}, so round ${grouped(end + 1)} has no buyer. ` +
          "Lengthen them, or leave out the last phase's length.",
      );
    }
    return { phases: resolved };
  },
  asWritten: (resolved, _names, nested) => ({
    phases: resolved.phases.flatMap((each) =>
      each.rounds > 0 ? { ...each, buyers: nested(each.buyers) } : [],
    ),
  }),
  parts: (resolved) => resolved.phases.map(({ buyers }) => buyers),
  create(resolved, { startPart }) {
    const last = resolved.phases.findLastIndex((each) => each.rounds > 0);
    let position = -1;
    let left = 0;
    let current: Arrivals;
    return () => {
      // Each is started only when its turn comes. In a branch with more rounds, the last goes on.
      while (left === 0 && position < last) {
        position++;
        left = resolved.phases[position].rounds;
        current = startPart(position, left);
      }
      left--;
      return current();
    };
  },
});
