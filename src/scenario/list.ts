import { readFileSync } from 'node:fs';
import type { PricesSpec } from '../market/prices.js';
import type { BuyersSpec, LearnerSpec } from '../protocol/spec.js';
import { bundledScenarios } from './load.js';

export interface Entry {
  readonly name: string;
  readonly description: string;
  readonly options: readonly string[];
}

type Lines<Kind extends string> = Record<Kind, [description: string, ...options: string[]]>;

const LEARNERS: Lines<Exclude<LearnerSpec['kind'], 'plug-in'>> = {
  ucb: ['Algorithm 3: optimistic about each type; the default for stochastic buyers'],
  ftpl: ['Algorithm 4 as printed; it can have linear regret from three types on', 'theta'],
  hedge: ['Exponential weights; sound against any adversary, and the default for them', 'eta'],
  thompson: ['Samples the mix from its counts; a fast heuristic for stochastic buyers'],
  tracking: ['Thompson sampling that forgets; for buyers who change over time', 'window'],
  greedy: ['The best curve for the mix so far; it never explores'],
  flat: ['The best single price, learned as ucb does'],
  fixed: ['Posts the given steps every round', 'steps'],
  ucb1: ['Bandit baseline for stochastic buyers; it ignores revealed types'],
  exp3: ['Bandit baseline for adversaries; it ignores revealed types', 'eta'],
  oracle: ['Reference seller, not a learner: told the mix, or the whole sequence, in advance'],
  'full-information': ['Reference seller, not a learner: told the type of buyers who walk away'],
};

const PRICES: Lines<PricesSpec['kind']> = {
  frontier: ['The few curves that are optimal for some mix; the default'],
  monotone: ['Algorithm 1: every amount, geometric prices, at most m steps', 'epsilon', 'method'],
  smooth: ['Algorithm 5: evenly spaced amounts', 'epsilon', 'method', 'L'],
  diminishing: ['Algorithm 2: amounts that thin out as n grows', 'epsilon', 'method', 'J'],
  'hartline-koltun': ['Table 1, reconstructed: any price at each amount', 'epsilon', 'method'],
  chawla: ['Table 1, reconstructed: powers of 1 + epsilon^2, any number of steps', 'epsilon', 'method'],
};

const BUYERS: Lines<BuyersSpec['kind']> = {
  stochastic: ['Independent draws from a fixed mix; the default', 'weights'],
  cycle: ['A pattern of names, repeated', 'pattern'],
  phases: ['Other buyers in turn, each for some rounds or a share of the run', 'phases'],
  drift: ['Draws from a mix that moves steadily', 'from', 'to'],
  sequence: ['Names from a file, one on each line', 'file', 'repeat', 'encoding'],
  generator: ['In a module: function* ({ types, rounds, random }) { yield name }'],
};

function entries(lines: Lines<string>): Entry[] {
  return Object.entries(lines).map(([name, [description, ...options]]) => ({ name, description, options }));
}

/** Everything that a scenario or a flag can name. */
export function list(): Record<'learners' | 'prices' | 'buyers' | 'scenarios', Entry[]> {
  // Read as text, so that listing runs no module.
  const scenarios = [...bundledScenarios()].map(([name, file]) => {
    const description = /^\W*description"?: ['"]?(.*?)['"]?,?$/m.exec(readFileSync(file, 'utf8'))?.[1] ?? '';
    return { name, description, options: [] };
  });
  return { learners: entries(LEARNERS), prices: entries(PRICES), buyers: entries(BUYERS), scenarios };
}
