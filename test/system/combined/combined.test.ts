import fc from 'fast-check';
import { afterEach, test, vi } from 'vitest';
import { ENGINES } from '../../support/index.js';
import { between } from '../../support/markets.js';
import { PLUG_INS, SHORT_TYPES, TYPES } from './parts.js';
import { STEPS } from './steps.js';
import { Workspace } from './workspace.js';

// A scenario is drawn from all the features, and then a list of things that a user does with it. Each result must be
// that of a plain reference, or a refusal whose cure works. A new feature gets its place in these draws.

const CASES = Number(process.env.FUZZ_RUNS ?? 40);
const MOST_MS_A_CASE = 30_000;
const BUILT_IN = [
  'ucb',
  'hedge',
  'ftpl',
  'adaptive',
  'guarded',
  'explore',
  'bayes',
  'tracking',
  'oracle',
  'full-information',
  'reply',
  'q-learning',
];

const RIVALS = [
  { name: 'small', size: 3, learner: { kind: 'reply' } },
  { name: 'copy', learner: { kind: 'match' } },
  { name: 'lucky', learner: { kind: 'hedge' } },
  { name: 'coded', learner: { kind: 'own' } },
];

const oneOf = (...values) => fc.noBias(fc.constantFrom(...values));
const maybe = (arbitrary) => fc.oneof(fc.constant(undefined), arbitrary);
const weights = oneOf([1, 1, 1], [5, 0, 1], [1, 3, 0]);
const money = { currency: 'USD', budgets: { low: 100, mid: 100, high: 200 } };

const terms = fc.record({
  market: oneOf(
    { types: TYPES },
    { types: TYPES, ...money },
    { types: SHORT_TYPES, size: 10, extend: true, ...money },
  ),
  beliefs: oneOf(undefined, undefined, { error: 0.1 }),
  tiers: oneOf(undefined, undefined, undefined, 2),
  prices: oneOf('frontier', { kind: 'frontier', grow: false }),
  effort: fc.constant(0.01),
});

const scenario = terms.chain((drawn) =>
  fc.record({
    terms: fc.constant(drawn),
    first: fc.record({ seed: between(1, 3), rounds: between(20, 100) }),
    buyers: fc.oneof(
      weights.map((mix) => ({ kind: 'stochastic', weights: mix })),
      oneOf({ kind: 'cycle', pattern: ['low', 'high', 'high', 'mid'] }, { kind: 'files', each: 6 }),
      oneOf({ kind: 'generator' }, { kind: 'reactive' }, { kind: 'population', size: 8, weights: [1, 3, 4] }),
    ),
    behaviour: oneOf('rational', 'rational', 'noisy', 'varied', 'patient', 'hesitant', 'posing').map(
      (kind) => ({
        kind,
      }),
    ),
    rivals: fc.oneof(fc.constant([]), fc.subarray(RIVALS, { minLength: 1, maxLength: 2 })),
    learner: oneOf(
      { kind: 'own' },
      { kind: 'tracking', options: { window: 3 } },
      { kind: 'fixed', options: { price: drawn.market.currency ? 40 : 0.4 } },
      { kind: 'explore', options: { revision: 1 } },
      { kind: 'hedge' },
    ),
  }),
);

const choices = fc.record({
  which: between(0, 59),
  place: between(0, 9999),
  kind: fc.oneof(fc.constant(undefined), oneOf(...BUILT_IN), oneOf(...Object.keys(PLUG_INS))),
  engine: oneOf(...ENGINES),
  isClean: oneOf(true, false),
  seed: oneOf(undefined, undefined, 1, 7),
  weights: fc.oneof(fc.constant(undefined), maybe(weights)),
  longer: oneOf(0, 0, 0, -30, 25),
  budget: oneOf(undefined, 400, 150),
});

const FREQUENCIES = {
  run: 2,
  cut: 4,
  resume: 4,
  branch: 16,
  source: 4,
  otherSeller: 4,
  verify: 4,
  edit: 4,
  move: 1,
  sweep: 1,
};
const stepName = oneOf(...Object.entries(FREQUENCIES).flatMap(([name, count]) => Array(count).fill(name)));
const steps = fc.array(fc.tuple(stepName, choices), { minLength: 1, maxLength: 10, size: 'max' });

afterEach(() => vi.unstubAllEnvs());

test(
  'whatever is done with a scenario gives the result of a plain reference, or a refusal whose cure works',
  { timeout: CASES * MOST_MS_A_CASE },
  () =>
    fc.assert(
      fc.asyncProperty(scenario, choices, steps, async (drawn, opening, later) => {
        const space = new Workspace(drawn);
        await STEPS.run(space, opening);
        if (space.logs.length === 0) return;
        for (const [name, chosen] of later) await STEPS[name](space, chosen);
      }),
      { numRuns: CASES, endOnFailure: process.env.FUZZ_SHRINK === undefined },
    ),
);
