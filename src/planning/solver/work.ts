// Work is the planner's repeatable stand-in for time: what each step costs, roughly in multiplications,
// with a fixed part for its overhead. The counts decide where a search stops, so changing one changes
// results, and old logs no longer verify.
import type { Domain } from './domain.js';

/** One pivot on a basis of this size, apart from the knots that it scans. */
export function pivotWork(size: number): number {
  return 2 * size * size + 400;
}

/** The ratio test on one type's knots, which appear in this many envy constraints. */
export function scanWork(knots: number, constraints: number): number {
  return 2 * knots * (constraints + 2);
}

/** Rebuilding a basis of this size. */
export function loadWork(size: number): number {
  return 20 * size * size;
}

/** Turning flows into a bound. */
export function boundWork(domains: readonly Domain[]): number {
  return domains.reduce((total, { knots }) => total + 10 * knots.length, 1000);
}

/** Refining one domain. */
export function refinementWork(types: number, knots: number): number {
  return 100 * types * (knots + 48);
}

/** Pricing one choice of amounts, and finding what each type then buys. */
export function pricingWork(types: number, steps: number): number {
  return 4 * types * steps + 60;
}
