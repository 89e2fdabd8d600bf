import { learners } from '../../agents/learners/registry.js';
import { pack } from '../log/format.js';
import type { Offer } from '../market/offer.js';
import { grows } from '../market/prices.js';
import { frontierTolerance } from '../planning/frontier.js';
import { hasDrawnBeliefs, spreadsOf, type Spec } from '../protocol/spec.js';
import { digest } from '../support/random.js';
import { packBenchmark, type Prepared } from '../games/planned-market.js';
import { planMarket } from '../games/start.js';
import type { Reporting } from '../scenario/types.js';

/** Plans for a sweep's cells, finding each distinct frontier and optimum once. */
export function preparer(onProgress: Reporting['onProgress']): (spec: Spec) => Prepared {
  const lists = new Map<string, Prepared['candidates']>();
  const optima = new Map<string, Prepared['best']>();
  function once<T>(cache: Map<string, T>, inputs: unknown[], find: () => T): T | undefined {
    const key = digest(JSON.stringify(inputs));
    if (!cache.has(key)) cache.set(key, find());
    return cache.get(key);
  }

  return (spec) => {
    const { market, buyers, learner, prices, rounds, effort, beliefs, margin, tiers } = spec;
    const planned = planMarket(spec, {}, onProgress);
    const best = once(
      optima,
      [market, buyers, effort, !spec.rivals, spreadsOf(spec)],
      () => planned.expected && packBenchmark(planned.expected),
    );
    const own = planned.prices;
    if (!own || own.report.method === 'enumerated' || hasDrawnBeliefs(spec)) return { best };
    const inputs = [market, beliefs, prices, margin, tiers, frontierTolerance(rounds), effort];
    const packed = (name: string, find: () => readonly Offer[]) =>
      once(lists, [name, ...inputs], () => find().map(({ steps }) => pack(steps)));
    // A plug-in may ask for either list.
    const descriptor = learners.find(learner.kind);
    const usesStart = grows(prices) && (!descriptor || descriptor.uses === 'frontier');
    const usesFixed = !descriptor?.uses || (descriptor.uses === 'frontier' && !usesStart);
    return {
      best,
      start: usesStart ? packed('start', () => own.startFrontier().candidates) : undefined,
      candidates: usesFixed ? packed('fixed', () => own.candidates) : undefined,
    };
  };
}
