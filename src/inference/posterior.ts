import type { Crowd, Demand } from '../market/varied.js';
import type { Random } from '../support/random.js';
import { Sample } from '../support/statistics.js';
import type { Likelihood } from './likelihood.js';
import { guessedDemand } from './prior.js';
import { Sampler } from './sampler.js';

const CHAINS = 24;
const DRAWS_PER_CHAIN = 100;
/** The sweeps over which the history comes to count in full. */
const WARMING = 200;
/** In the first pass there are this many sweeps to a draw. Each further pass has twice as many. */
const FIRST_SPACING = 4;
/** A pass begins with this many stretches that give no draws, each as long as that many draws take. */
const STRETCHES = 4;
const DRAWS_PER_STRETCH = 10;
/** At effort 1, no pass begins that would end after this much work: a few seconds. */
const WORK_PER_EFFORT = 2e8;
/** What a step costs besides its lists, as a number of lists. */
const STEP_WORK = 30;
/** Chains that disagree by no more have settled. */
const SETTLED = 1.05;

/** A type's three unknowns, each on the scale on which its draws are compared. */
export const FIGURES: readonly ((crowd: Crowd) => number)[] = [
  ({ weight }) => weight,
  ({ shift }) => shift,
  ({ spread }) => Math.log(spread),
];

interface Sampling {
  readonly effort: number;
  readonly random: Random;
  /** Hears the share of the allowed work that is done. */
  readonly onProgress?: (share: number) => void;
}

/** The draws of each chain, in their order. Passes grow longer until the chains agree, or the work is done. */
export function sampleDemands(likelihood: Likelihood, { effort, random, onProgress }: Sampling): Demand[][] {
  const types = likelihood.known.length;
  const starts = Array.from({ length: CHAINS }, () => guessedDemand(types, random));
  const sampler = new Sampler(likelihood, starts, random);
  const affordable = (effort * WORK_PER_EFFORT) / (CHAINS * (likelihood.work + types * STEP_WORK));
  const allowed = Math.max(affordable, WARMING + sweepsOfPass(FIRST_SPACING));
  let done = 0;
  function sweep(count: number, trust = 1): void {
    for (let k = 0; k < count; k++) sampler.sweep(trust);
    onProgress?.((done += count) / allowed);
  }

  for (let left = WARMING; left > 0; left--) sweep(1, likelihood.quotes ** (-left / WARMING));
  for (let spacing = FIRST_SPACING; ; spacing *= 2) {
    for (let stretch = 0; stretch < STRETCHES; stretch++) {
      sampler.rescue();
      sweep(spacing * DRAWS_PER_STRETCH);
    }
    const draws = starts.map((): Demand[] => []);
    for (let draw = 0; draw < DRAWS_PER_CHAIN; draw++) {
      sweep(spacing);
      sampler.demands.forEach((demand, chain) => draws[chain].push(demand));
    }
    if (done + sweepsOfPass(2 * spacing) > allowed || worstDisagreement(draws) <= SETTLED) return draws;
  }
}

function sweepsOfPass(spacing: number): number {
  return spacing * (STRETCHES * DRAWS_PER_STRETCH + DRAWS_PER_CHAIN);
}

/** Over every figure of every type. */
export function worstDisagreement(chains: readonly (readonly Demand[])[]): number {
  const each = chains[0][0].flatMap((_, type) =>
    FIGURES.map((figure) => disagreement(chains.map((draws) => draws.map((demand) => figure(demand[type]))))),
  );
  return Math.max(...each);
}

/** Gelman and Rubin's R: near 1 if every half of every chain tells the same of a figure, and higher if not. */
export function disagreement(chains: readonly (readonly number[])[]): number {
  const half = chains[0].length >> 1;
  const means = new Sample();
  const variances = new Sample();
  for (const values of chains.flatMap((chain) => [chain.slice(0, half), chain.slice(half)])) {
    const sample = new Sample();
    for (const value of values) sample.add(value);
    means.add(sample.mean);
    variances.add(sample.deviation ** 2);
  }
  return means.deviation === 0 ? 1 : Math.sqrt(1 - 1 / half + means.deviation ** 2 / variances.mean);
}
