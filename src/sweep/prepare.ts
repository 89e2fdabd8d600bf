import { learners } from '../../agents/learners/registry.js';
import { pack } from '../log/format.js';
import { frontierTolerance } from '../planning/frontier.js';
import { hasDrawnBeliefs, type Spec } from '../protocol/spec.js';
import { digest } from '../support/random.js';
import { packBenchmark, PlannedMarket, type Prepared } from '../run/planned-market.js';
import type { Reporting } from '../scenario/types.js';

/** Plans for a sweep's cells, finding each distinct frontier and optimum once. */
export function preparer(onProgress: Reporting['onProgress']): (spec: Spec) => Prepared {
  const candidates = new Map<string, Prepared['candidates']>();
  const optima = new Map<string, Prepared['best']>();
  function once<T>(cache: Map<string, T>, inputs: unknown[], find: () => T): T | undefined {
    const key = digest(JSON.stringify(inputs));
    if (!cache.has(key)) cache.set(key, find());
    return cache.get(key);
  }

  return (spec) => {
    const { market, buyers, learner, prices, rounds, effort, beliefs, margin, tiers } = spec;
    const planned = new PlannedMarket(spec, {}, onProgress);
    const best = once(
      optima,
      [market, buyers, effort],
      () => planned.expected && packBenchmark(planned.expected),
    );
    const own = planned.prices;
    const isShared = own && own.report.method !== 'enumerated' && !hasDrawnBeliefs(spec);
    if (!isShared || learners.find(learner.kind)?.ignoresCandidates) return { best };
    const inputs = [market, beliefs, prices, margin, tiers, frontierTolerance(rounds), effort];
    return {
      best,
      candidates: once(candidates, inputs, () => own.candidates.map(({ steps }) => pack(steps))),
    };
  };
}
