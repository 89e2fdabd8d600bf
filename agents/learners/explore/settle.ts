import { frozenSteps, type Step } from '../../../src/market/steps.js';
import { bestBy } from '../../../src/market/weights.js';
import type { BoundedList, BoundsPlanner } from '../../../src/protocol/bounds-planner.js';
import type { Knowledge } from './knowledge.js';
import type { Selling } from './selling.js';

/** The first is for buyers who keep to their answers, and the others for ever noisier ones. */
const MARGINS = [0, 0.003, 0.01, 0.03, 0.06, 0.12, 0.25, 0.5];
const RESTARTS = 100;
const ROUNDS_PER_CHOICE = 32;

/** A list, and what it has earned. */
class Trial {
  readonly steps: readonly Step[];
  readonly #planned: number;
  #rounds = 0;
  #total = 0;
  #squares = 0;

  constructor({ steps, worth }: BoundedList) {
    this.steps = frozenSteps(steps);
    this.#planned = worth;
  }

  record(payment: number): void {
    this.#rounds++;
    this.#total += payment;
    this.#squares += payment ** 2;
  }

  /** What it was planned to earn, unless its payments show that it earns less (an empirical Bernstein bound). */
  hope(logHorizon: number): number {
    const rounds = this.#rounds;
    if (rounds === 0) return this.#planned;
    const mean = this.#total / rounds;
    const variance = Math.max(0, this.#squares / rounds - mean ** 2);
    return Math.min(
      this.#planned,
      mean + Math.sqrt((2 * variance * logHorizon) / rounds) + logHorizon / rounds,
    );
  }
}

/** Posts the best list for what is known, and one with a wider margin whenever that promises more. */
export function* settle(
  knowledge: Knowledge,
  planner: BoundsPlanner,
  near: BoundedList | undefined,
  horizon: number,
): Selling<never> {
  const trials = MARGINS.map(
    (margin) => new Trial(planner(knowledge.bounds(margin), knowledge.weights, { near, restarts: RESTARTS })),
  );
  const logHorizon = Math.log(horizon);
  for (;;) {
    const trial = bestBy(trials, (each) => each.hope(logHorizon));
    for (let round = 0; round < ROUNDS_PER_CHOICE; round++) {
      const feedback = yield trial.steps;
      trial.record(feedback.kind === 'sale' ? feedback.payment : 0);
    }
  }
}
