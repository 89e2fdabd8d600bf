import { z } from 'zod';
import { LIMITS } from '../support/limits.js';
import { GRID_KINDS } from '../market/prices.js';
import { isLearnerDefinition } from '../protocol/learner.js';
import { grouped, quote, quoteAll, suggest } from '../support/text.js';
import { isModulePath } from './module.js';

/** The message of a branch that only code can take; it is never the one to explain. */
export const CODE_ONLY = 'code only';
const code = (test: (value: unknown) => boolean) => z.custom(test, CODE_ONLY);
const isFunction = (value: unknown) => typeof value === 'function';

function object<Shape extends z.ZodRawShape>(shape: Shape) {
  return z.strictObject(shape, {
    error: (issue) =>
      issue.code === 'unrecognized_keys'
        ? `unknown key. ${suggest(issue.keys[0], Object.keys(shape))}`
        : undefined,
  });
}

function unknownKind(given: unknown, kinds: readonly string[]): string {
  if (typeof given !== 'string') return `expected one of ${quoteAll(kinds)}, got ${quote(given)}.`;
  const cure = isModulePath(given)
    ? `A data file never runs code: pass --learner ${given}.`
    : suggest(given, kinds);
  return `${quote(given)} is unknown. ${cure}`;
}

type Variant = z.ZodObject<{ kind: z.ZodLiteral<string> }>;

function variant<Shape extends z.ZodRawShape>(kind: string | readonly string[], shape: Shape): Variant {
  return object({ kind: z.literal([kind].flat()), ...shape });
}

const kindsOf = (variants: Variant[]) => variants.flatMap(({ shape }) => [...shape.kind.values]);

function byKind(...variants: [Variant, ...Variant[]]) {
  return z.discriminatedUnion('kind', variants, {
    error: (issue) =>
      issue.code === 'invalid_union'
        ? unknownKind((issue.input as { kind?: unknown }).kind, kindsOf(variants))
        : undefined,
  });
}

/** `{ kind: 'x' }`, or just `'x'`. */
function namedOrByKind(...variants: [Variant, ...Variant[]]) {
  const kinds = kindsOf(variants);
  return [z.enum(kinds, { error: (issue) => unknownKind(issue.input, kinds) }), byKind(...variants)] as const;
}

/** A whole number, also as the text "1_000_000", which YAML does not read as one. */
function count(least: number, most: number) {
  const expected = `expected a whole number from ${least} to ${grouped(most)}`;
  const error = (issue: { input?: unknown }) => `${expected}, got ${quote(issue.input)}.`;
  const number = z.number({ error }).int({ error }).min(least, { error }).max(most, { error });
  const spelled = z.string().regex(/^\d+(_\d+)*(\.\d+)?([eE]\+?\d+)?$/, { error });
  return z.union([number, spelled.transform((text) => Number(text.replaceAll('_', ''))).pipe(number)], {
    error,
  });
}

const unit = z.number().min(0).max(1);
const positive = z.number().positive();
const text = z.string().min(1);
const name = z.string().trim().normalize().min(1).max(LIMITS.nameLength);
const size = count(1, LIMITS.size);
const rounds = count(1, LIMITS.rounds);
const budget = z.number().min(0).describe('Multiplies the valuation.');
const weights = z
  .union([z.array(z.number().min(0)), z.record(z.string(), z.number().min(0))], {
    error: (issue) => `expected a list of numbers or a map by name, got ${quote(issue.input)}.`,
  })
  .describe('A list in the order of the types, or a map by name. Normalised.');
const oneOrMore = <T extends z.ZodType>(item: T) => z.union([item, z.array(item).min(1)]);

const valuation = z.union([
  byKind(
    variant('power-law', { alpha: unit, beta: z.number().min(0), gamma: positive }),
    variant('table', {
      points: z
        .array(z.tuple([count(0, LIMITS.size), unit]))
        .min(1)
        .max(LIMITS.pointsPerType),
    }),
  ),
  code(isFunction),
]);

export const curveOptions = {
  typeColumn: text.describe('The column that names the type.'),
  nColumn: text.describe('The column of sample sizes.'),
  valueColumn: oneOrMore(text).describe('The score column; several for a file without a type column.'),
  where: z
    .record(z.string(), oneOrMore(z.union([z.string(), z.number()])))
    .describe('Keeps only matching rows.'),
  average: oneOrMore(text).describe('Columns that only tell repeated measurements apart.'),
  scaleN: positive.describe('Multiplies every n.'),
  percent: z.boolean().describe('The scores run from 0 to 100.'),
  errorRate: z.boolean().describe('The scores are error rates.'),
  baseline: unit.describe('Subtracted from every value, down to 0.'),
  decimal: z.enum(['.', ',']).describe('The decimal mark.'),
  encoding: text.describe("The file's encoding, if it is not Unicode."),
};

const market = object({
  size: size.describe('N. For tables it defaults to the largest measured n.'),
  types: z
    .array(object({ name, valuation, budget: budget.optional() }))
    .min(1)
    .max(LIMITS.types),
  curves: text.describe('A file of learning curves, in place of types.'),
  budgets: z.record(z.string(), budget).describe('Budgets by name, for the types of a curves file.'),
  ...curveOptions,
}).partial();

const buyers: z.ZodType = z
  .union([
    byKind(
      variant('stochastic', { weights: weights.optional() }),
      variant('cycle', { pattern: z.array(name).min(1) }),
      variant('drift', { from: weights, to: weights }),
      variant('phases', {
        phases: z
          .array(
            object({
              rounds: rounds.optional(),
              share: positive.max(1).optional(),
              buyers: z.lazy(() => buyers),
            }),
          )
          .min(1),
      }),
      variant('sequence', { file: text, repeat: z.boolean().optional(), encoding: text.optional() }),
    ),
    code(isFunction),
  ])
  .meta({ id: 'buyers', description: 'Who comes. Default: stochastic, with equal weights.' });

const learner = z.union([
  ...namedOrByKind(
    variant(['ucb', 'thompson', 'greedy', 'flat', 'ucb1', 'oracle', 'full-information'], {}),
    variant('ftpl', { theta: z.number().min(1e-100).optional() }),
    variant(['hedge', 'exp3'], { eta: positive.lt(1).optional() }),
    variant('tracking', { window: z.number().min(2).optional() }),
    variant('fixed', { steps: z.array(object({ upTo: size, price: unit })).min(1) }),
  ),
  code(isLearnerDefinition),
]);

const prices = z.union(
  namedOrByKind(
    variant('frontier', {}),
    variant(GRID_KINDS, {
      epsilon: z.number().min(1e-6).lt(1).optional().describe('Default: 1 / sqrt(rounds).'),
      method: z.enum(['auto', 'enumerate', 'round']).optional(),
      L: positive.optional().describe('The smoothness constant. Default: computed.'),
      J: positive.optional().describe('The diminishing-returns constant. Default: computed.'),
    }),
  ),
);

/** One schema for modules, YAML and JSON. What depends on the market is checked while resolving. */
export const scenarioSchema = object({
  $schema: z.string().optional(),
  name: name.optional().describe("Default: the file's name."),
  description: z.string().optional(),
  market,
  buyers: buyers.optional(),
  learner: learner.optional().describe('Default: ucb for stochastic buyers, else hedge.'),
  prices: prices.optional().describe('The curves that the learner chooses among. Default: frontier.'),
  rounds: rounds.optional().describe('Default: 100000.'),
  seed: z
    .union([z.number(), text.max(LIMITS.nameLength)])
    .optional()
    .describe('If absent, one is drawn.'),
  effort: positive.max(1e6).optional().describe('How much work the planner may do. Default: 1.'),
});
