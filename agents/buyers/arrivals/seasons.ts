import { z } from 'zod';
import { describeArrivals } from '../../../src/protocol/descriptors.js';
import { list, object, positive, rounds, weights } from '../../../src/protocol/fields.js';
import { thresholds, typeAt } from './stochastic.js';

/** Mixes that take turns. All their lengths are multiplied by `growth` after each turn. */
export const seasons = describeArrivals({
  name: 'seasons',
  description: 'Several mixes take turns, again and again; the turns may get shorter or longer',
  options: {
    seasons: list(z.array(object({ rounds, weights })).min(1)),
    growth: positive.optional().describe('Multiplies all lengths after each season. Default: 1.'),
  },
  resolve: (options, { mix }) => ({
    seasons: options.seasons.map((season, k) => ({
      rounds: season.rounds,
      weights: mix(season.weights, ['seasons', k, 'weights']),
    })),
    growth: options.growth ?? 1,
  }),
  create(resolved, { random }) {
    const mixes = resolved.seasons.map((season) => thresholds(season.weights));
    let position = -1;
    let stretch = 1;
    let left = 0;
    return () => {
      if (left === 0) {
        position = (position + 1) % mixes.length;
        left = Math.max(1, Math.round(stretch * resolved.seasons[position].rounds));
        stretch *= resolved.growth;
      }
      left--;
      return typeAt(mixes[position], random());
    };
  },
});
