import { z } from 'zod';
import type { MarketSpec } from '../market/market.js';
import { GRID_KINDS, type PricesSpec } from '../market/prices.js';
import { LIMITS } from '../support/limits.js';

// The one definition of a spec. Its types follow from here, and so does the check of a log's header.

const count = z.int().min(0);
const rounds = count.max(LIMITS.rounds);
const seed = z.union([z.number(), z.string()]);
const agent = z.looseObject({ kind: z.string() }).readonly();
/** The text that named a learner with its parameters, if one did. */
const label = z.string().optional();

const valuation = z.discriminatedUnion('kind', [
  z.object({ kind: z.literal('power-law'), alpha: z.number(), beta: z.number(), gamma: z.number() }),
  z
    .object({
      kind: z.literal('table'),
      points: z.array(z.tuple([count, z.number()])),
      band: z
        .array(z.tuple([count, z.number(), z.number()]))
        .min(1)
        .optional(),
      ceiling: z.number().optional(),
    })
    .refine(({ points, band }) => !band || band.length < points.length, { path: ['band'] }),
]);

const market: z.ZodType<MarketSpec> = z.object({
  size: count.min(1).max(LIMITS.size),
  types: z
    .array(z.object({ name: z.string(), valuation, budget: z.number() }))
    .min(1)
    .max(LIMITS.types),
});

const entries = <Shape extends z.ZodRawShape>(shape: Shape) =>
  z
    .array(z.object({ after: count, ...shape }))
    .min(1)
    .readonly();

/** A branch's turns as a log stores them: each seed, learner and buyers, with the round after which it began. */
const history = z.strictObject({
  /** Those of the first run, which drew the beliefs and sampled the candidates. */
  first: z.object({ seed, rounds: count }),
  seeds: entries({ seed }),
  /** `rounds` is the horizon that an agent is told. `told` is an oracle's mix, or how many of each type will come. */
  learners: entries({ rounds, learner: agent, label, told: z.array(z.number()).readonly().optional() }),
  buyers: entries({ rounds, buyers: agent }),
});

const terms = {
  margin: z.number().min(0).lt(1).optional(),
  tiers: count.min(1).optional(),
  /** Absent if the seller is told the truth. A believed market has its types in the true order. */
  beliefs: z.union([z.literal('none'), z.strictObject({ error: z.number() }), market]).optional(),
};

/** Without a `size` she has all the market's data. */
const rival = z.strictObject({ name: z.string(), learner: agent, size: count.min(1).optional(), ...terms });

/** Strict, so that a key from a later release is refused and never ignored. */
export const specSchema = z.strictObject({
  name: z.string(),
  market,
  /** Types are given by position and weights are normalised. */
  buyers: agent,
  learner: agent,
  prices: z.looseObject({ kind: z.enum(['frontier', ...GRID_KINDS]) }) as z.ZodType<PricesSpec>,
  rounds,
  seed,
  effort: z.number(),
  /** Absent for rational buyers. */
  behaviour: agent.optional(),
  params: z.record(z.string(), z.union([z.number(), z.string(), z.boolean()])).optional(),
  ...terms,
  currency: z.string().optional(),
  scale: z.number().positive().optional(),
  label,
  rivals: z
    .array(rival)
    .min(1)
    .max(LIMITS.sellers - 1)
    .readonly()
    .optional(),
  /** Only in a branch. The keys above then say what holds at the run's end. */
  history: history.optional(),
});

/** The files that a spec cannot carry: code, and sequences of buyers. Paths are absolute. */
export const sourcesSchema = z.object({
  /** The module that holds the buyers' code, or the plug-in learner if `learner` is absent. */
  scenario: z.string().optional(),
  learner: z.string().optional(),
  files: z.array(z.object({ path: z.string(), sha256: z.string() })).readonly(),
});
