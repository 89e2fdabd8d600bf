import type { Step } from '../../market/steps.js';
import { pricingWork } from '../solver/work.js';
import { LEAST_GAIN } from './local-search.js';
import { Pricer, type ListProblem } from './pricer.js';

/**
 * Tries every list in which each price is the most that some type would pay for its step. Without a margin
 * one of those is the best of all lists: raising a price that far loses no buyer, and lets the later ones
 * rise. Returns a list only if it is worth more than `known`.
 */
export function searchAllLists(
  problem: ListProblem,
  known: number,
  work: number,
): { steps?: Step[]; isFinished: boolean } {
  const { bounds, weights } = problem;
  const tiers = Math.min(problem.tiers ?? Infinity, weights.length);
  const last = bounds.length - 1;
  const pricer = new Pricer(problem);
  const { positions, prices } = pricer;
  let best = known;
  let steps: Step[] | undefined;

  /** Each type pays what the first `count` steps make her pay or, at most, her ceiling for all the data. */
  function mayGain(count: number): boolean {
    let most = 0;
    for (let type = 0; type < weights.length; type++) {
      const ceiling = pricer.ceiling(type, last, count);
      most +=
        weights[type] * (ceiling > prices[count - 1] ? ceiling : Math.max(ceiling, pricer.surePayment(type)));
    }
    pricer.work += 2 * pricingWork(weights.length, count);
    return most > best + LEAST_GAIN;
  }

  function extend(count: number, from: number): boolean {
    for (let position = last; position >= (count + 1 < tiers ? from : last); position--) {
      pricer.work += 2 * pricingWork(weights.length, count + 1);
      if (pricer.work > work) return false;
      for (const price of new Set(weights.map((_, type) => pricer.ceiling(type, position, count)))) {
        if (count > 0 && price <= prices[count - 1]) continue;
        positions[count] = position;
        prices[count] = price;
        pricer.count = count + 1;
        if (position === last) keepIfBest();
        else if (mayGain(count + 1) && !extend(count + 1, position + 1)) return false;
      }
    }
    return true;
  }

  function keepIfBest(): void {
    const worth = pricer.worth();
    if (worth <= best + LEAST_GAIN) return;
    best = worth;
    steps = pricer.steps;
  }

  const isFinished = extend(0, 0);
  return { steps, isFinished };
}
