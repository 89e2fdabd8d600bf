import { createHash } from 'node:crypto';
import { z } from 'zod';
import { isFitted } from '../market/fitted.js';
import type { PricesReport } from '../market/prices.js';
import type { Step } from '../market/steps.js';
import { believedSpec, type Spec } from '../protocol/spec.js';
import { turnsOf } from '../protocol/turns.js';
import { sourcesSchema, specSchema } from '../protocol/spec-schema.js';

/** docs/reference/formats.md describes the format. A change needs a new version, a migration and a fixture. */
export const LOG_FORMAT = 'datamarket-log';
/** A log has the lowest version that holds it, so that earlier releases read what they can. */
export const PLAIN_VERSION = 3;
/** For rivals, persons, buyers who give another type, fitted curves and revised learners. It is the latest. */
export const FULL_VERSION = 4;

/** Version 3's readers would drop a band, and so take the fitted points for measured ones. */
export function hasFittedCurves({ market, beliefs }: Spec): boolean {
  return [market, believedSpec(beliefs)].some((each) => each && isFitted(each));
}

/** Version 3's readers would overlook a learner's revision, and play its first. */
export function hasRevisedLearner(spec: Spec): boolean {
  return turnsOf(spec).some(({ learner }) => 'revision' in learner.learner);
}

/** One letter per round: for the position of a buyer's type, or for a seller's seat. */
export const ALPHABET = '0123456789abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ-_';

const POSITIONS = new Int8Array(128).fill(-1);
for (let position = 0; position < ALPHABET.length; position++)
  POSITIONS[ALPHABET.charCodeAt(position)] = position;

/** What the letter at this place stands for. It is negative or undefined for any other character. */
export function positionOf(letters: string, at: number): number {
  return POSITIONS[letters.charCodeAt(at)];
}

/** In a batch's `answers`, a step is its position from 1, and this is walking away. */
export const NO_STEP = 0;

/** Steps as [upTo, price, upTo, price, ...]. */
export type Packed = number[];

export function pack(steps: readonly Step[]): Packed {
  return steps.flatMap(({ upTo, price }) => [upTo, price]);
}

export function unpack(packed: Packed): Step[] {
  return Array.from({ length: packed.length >> 1 }, (_, k) => ({
    upTo: packed[2 * k],
    price: packed[2 * k + 1],
  }));
}

/** Each line's checksum covers the one before, so a line cannot be changed, dropped or moved unnoticed. */
export function checksum(previous: string, body: string | Uint8Array): string {
  return createHash('sha256').update(previous).update(body).digest('hex').slice(0, 12);
}

/** What follows the body of every line. */
export function seal(sum: string): string {
  return `,"sum":"${sum}"}`;
}

const packed = z.array(z.number());
const count = z.int().min(0);
const benchmark = z.object({ steps: packed, upperBound: z.number() });
const totals = { sales: count, revenue: z.number() };

const steps = z.array(z.object({ upTo: count, price: z.number() })).readonly();
const frontier = z.object({ due: count, added: z.array(z.object({ round: count, steps })).readonly() });

/** The checksum catches accidents. This keeps a hand-made header from being trusted with more than it says. */
export const headerSchema = z
  .object({
    version: count,
    spec: specSchema,
    /** Those of the last turn. */
    sources: sourcesSchema,
    /** For a branch: those of each turn before the last, unless they follow from the last's. */
    earlierSources: z.array(sourcesSchema).readonly().optional(),
    prices: z.looseObject({ kind: z.string() }) as unknown as z.ZodType<PricesReport>,
    /** The learner's candidates, which are also the first curves that rounds refer to. */
    candidates: z.array(packed).readonly(),
    /** For stochastic buyers. For others it is known only at the end. */
    best: benchmark.optional(),
    /** For a branch: its parent's path from this log's folder, the last shared round, and the `sum` of its header. */
    parent: z.object({ log: z.string(), at: count, sum: z.string() }).optional(),
  })
  .refine(
    ({ spec, earlierSources }) => !earlierSources || earlierSources.length === turnsOf(spec).length - 1,
    { path: ['earlierSources'] },
  );

const postings = z.object({
  /** Curves past the header's are forgotten before this batch, which keeps the reader's memory flat. */
  forget: z.literal(true).optional(),
  /** Curves posted for the first time. They take the next numbers. */
  add: z.array(packed).optional(),
  /** Pairs of a curve's number and how many rounds in a row it was posted. Checked while they are played. */
  curves: z.custom<number[]>(Array.isArray),
});

const sellerState = { learner: z.unknown(), random: z.unknown(), frontier: frontier.optional() };

export const recordSchema = z.discriminatedUnion('kind', [
  z.object({
    kind: z.literal('rounds'),
    from: count,
    ...postings.shape,
    buyers: z.string(),
    /** From version 2, answers that differ from the rule: pairs of the rounds since the last, and the step. */
    answers: z.custom<number[]>(Array.isArray).optional(),
    ...totals,
    rivals: z.array(postings).optional(),
    /** With rivals: the seat of whoever sold, and 0 if nobody did. `answers` are about that seller's curve. */
    sellers: z.string().optional(),
    /** By round. It has null for a buyer without one, and may end early. */
    ids: z.array(z.union([z.number(), z.string(), z.null()])).optional(),
    /** Pairs of a round's place in the batch, and the type that its buyer gave. */
    as: z.array(count).optional(),
  }),
  z.object({
    kind: z.literal('checkpoint'),
    round: count,
    ...sellerState,
    rivals: z.array(z.object(sellerState)).optional(),
  }),
  z.object({
    kind: z.literal('end'),
    rounds: count,
    ...totals,
    best: benchmark,
    candidateRegret: z.number().optional(),
  }),
]);

export type Header = z.infer<typeof headerSchema>;
export type PackedBenchmark = z.infer<typeof benchmark>;
export type Postings = z.infer<typeof postings>;
export type LogRecord = z.infer<typeof recordSchema>;
export type Batch = Extract<LogRecord, { kind: 'rounds' }>;
export type Checkpoint = Extract<LogRecord, { kind: 'checkpoint' }>;
