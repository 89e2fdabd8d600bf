import fc from 'fast-check';
import { expect, test } from 'vitest';
import { Guard } from '../../../../agents/learners/any-buyers/guarded/guard.js';
import { guardedBound } from '../../../../scripts/results/bound.js';
import { createMarket } from '../../../../src/market/market.js';
import { flatOffers } from '../../../../src/market/offer.js';
import { randomStream } from '../../../../src/support/random.js';
import { cli } from '../../../support/cli.js';
import { between } from '../../../support/markets.js';
import { marketOf } from '../../../support/seasons.js';

const total = (values) => values.reduce((a, b) => a + b, 0);

/** Where `draw` passes from one curve to the next, by bisection. It gives the advice first, and then the candidates in order. */
function chancesIn(guard, candidates) {
  const ends = candidates.map((_, k) => {
    let low = guard.adviceChance;
    let high = 1;
    for (let step = 0; step < 44; step++) {
      const middle = (low + high) / 2;
      if (candidates.indexOf(guard.draw(middle)) <= k) low = middle;
      else high = middle;
    }
    return low;
  });
  return [guard.adviceChance, ...ends.map((end, k) => end - (ends[k - 1] ?? guard.adviceChance))];
}

test("the guard's chances stay as near the exact weights of its formulas as the proof needs", () =>
  fc.assert(
    fc.property(between(1, 1000), between(0, 4), (seed, zeros) => {
      const random = randomStream(seed, 'guard').next;
      const values = [1, 0.6 + 0.3 * random(), 0.3 + 0.2 * random(), 0.2].map((value) => value / 10 ** zeros);
      const all = flatOffers(createMarket(marketOf(...values)));
      const frontier = { candidates: all.slice(0, 3) };
      const rounds = 20_000;
      const { eta } = guardedBound(values, frontier.candidates, rounds);
      const guard = new Guard(frontier, values, rounds);
      const weights = [0.99, 0.01 / 3, 0.01 / 3, 0.01 / 3];
      let worst = { ratio: 0, variation: 0 };
      for (let round = 1; round <= 2500; round++) {
        if (round === 100) {
          frontier.candidates = all;
          guard.takeNewest();
          weights.push((total(weights) * 0.01) / 3);
        }
        // Poor advice, so that the candidates take over on the way.
        const curves = [all[round % 7 < 5 ? 0 : 3], ...frontier.candidates];
        guard.follow(curves[0]);
        const p = chancesIn(guard, frontier.candidates);
        const q = weights.map((weight) => weight / total(weights));
        worst = {
          ratio: Math.max(worst.ratio, ...q.map((chance, e) => chance / p[e])),
          variation: Math.max(worst.variation, total(q.map((chance, e) => Math.max(0, chance - p[e])))),
        };
        const type = random() < 0.8 ? 1 : Math.floor(4 * random());
        const sold = guard.draw(random()).buys[type] ? type : undefined;
        guard.hear(sold);
        values.forEach((value, i) => {
          const P = total(p.filter((_, e) => curves[e].buys[i]));
          const slack = eta * (value / values[0]) * (1 - P);
          const count = (Number(sold === i) + 1.5 * slack) / (P + slack);
          curves.forEach(
            ({ payments }, e) => (weights[e] *= Math.exp((eta * count * payments[i]) / values[0])),
          );
        });
      }
      expect(guard.eta).toBeCloseTo(eta, 12);
      expect(worst.ratio).toBeLessThan(1.11);
      expect(worst.variation).toBeLessThan(1.06 * eta);
      expect(guard.adviceChance).toBeLessThan(0.5);
    }),
    { numRuns: 3 },
  ));

test('when a default does badly, the summary names a learner that does better', async () => {
  const played = async (...flags) =>
    (await cli(['run', 'rare-rich', '--rounds', '3000', '--no-log', '--engine', 'direct', ...flags])).stdout;
  const [, learner] = /ucb earned only [\d.]+% of the benchmark. Try --learner (\w+)./.exec(await played());
  expect(learner).toBe('guarded');
  expect(await played('--learner', learner)).not.toContain('Try --learner');
  expect(await played('--weights', '1,0,0')).not.toContain('Try --learner');
});
