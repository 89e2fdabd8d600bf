import { z } from 'zod';
import { arrivalKinds } from '../../agents/buyers/arrivals/registry.js';
import { behaviours } from '../../agents/buyers/behaviours/registry.js';
import { learners } from '../../agents/learners/registry.js';
import type { CURVE_KEYS } from '../curves/options.js';
import { GRID_KINDS } from '../market/prices.js';
import type { Descriptor } from '../protocol/descriptors.js';
import {
  count,
  list,
  name,
  object,
  positive,
  rounds,
  size,
  supplyNestedBuyers,
  text,
  unit,
} from '../protocol/fields.js';
import { isPlugIn } from '../protocol/plug-in.js';
import { LIMITS } from '../support/limits.js';
import { printable, quote, quoteAll, suggest } from '../support/text.js';
import { isModulePath, isPython } from './modules/path.js';

/** The message of a branch that only code can take; it is never the one to explain. */
export const CODE_ONLY = 'code only';
const code = (test: (value: unknown) => boolean) => z.custom(test, CODE_ONLY);
const isFunction = (value: unknown) => typeof value === 'function';

function unknownKind(given: unknown, kinds: readonly string[]): string {
  if (typeof given !== 'string') return `expected one of ${quoteAll(kinds)}, got ${quote(given)}.`;
  const isLearner = learners.find(kinds[0]) !== undefined;
  const ownCure = isLearner ? ' Name a learner of your own by its file, such as ./mine.ts.' : '';
  const codeCure = isLearner
    ? `pass --learner ${given}, or for a rival write the scenario as a module`
    : 'write the scenario as a module';
  if (given.includes('('))
    return `cannot read ${quote(given)}. Write it as in tracking(window=50), in quotes for a shell.`;
  if (isPython(given))
    return `${quote(given)} is a program. Write { kind: program, command: [python3, ${printable(given)}] }.`;
  const cure = isModulePath(given)
    ? `A YAML or JSON scenario cannot load a module: ${codeCure}.`
    : suggest(given, kinds) + ownCure;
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

function variantsOf(descriptors: readonly Descriptor[]) {
  return descriptors.map((descriptor) => variant(descriptor.name, descriptor.options)) as [
    Variant,
    ...Variant[],
  ];
}

const budget = z
  .number()
  .min(0)
  .describe('What a perfect model is worth to the type. It multiplies the valuation.');
const oneOrMore = <T extends z.ZodType>(item: T) => z.union([item, list(z.array(item).min(1))]);

const valuation = z.union([
  byKind(
    variant('power-law', { alpha: unit, beta: z.number().min(0), gamma: positive }),
    variant('table', {
      points: list(
        z
          .array(z.tuple([count(0, LIMITS.size), unit]))
          .min(1)
          .max(LIMITS.pointsPerType),
      ),
      band: list(z.array(z.tuple([size, unit, unit])).min(1))
        .optional()
        .describe('Marks the last points as fitted: [n, low, high] for each. Saved scenarios have it.'),
      ceiling: unit.optional().describe('The highest value that a fit may reach. Default: 1.'),
    }),
  ),
  code(isFunction),
]);

const curveOptions = {
  sheet: oneOrMore(z.union([text, z.number()])).describe('The sheet of a workbook, by name or by number.'),
  typeColumn: text.describe('The column that names the type.'),
  nColumn: text.describe('The column of sample sizes.'),
  valueColumn: oneOrMore(text).describe('The score column; several for a file without a type column.'),
  where: z
    .record(z.string(), oneOrMore(z.union([z.string(), z.number()])))
    .describe('Keeps only matching rows.'),
  average: oneOrMore(text).describe('Columns that only tell repeated measurements apart.'),
  names: z
    .enum(['keep', 'merge'])
    .describe('keep: every name is a type. merge: case and punctuation do not count.'),
  scaleN: positive.describe('Multiplies every n.'),
  percent: z.boolean().describe('The scores run from 0 to 100.'),
  errorRate: z.boolean().describe('The scores are error rates.'),
  rescale: z
    .array(z.number())
    .refine(
      (ends) => ends.length === 2 && ends[0] !== ends[1],
      'expected two different numbers: the worst score, and the best.',
    )
    .describe('The worst and the best score, which become 0 and 1.'),
  baseline: unit.describe('Subtracted from every value, down to 0.'),
  decimal: z.enum(['.', ',']).describe('The decimal mark.'),
  encoding: text.describe("The file's encoding, if it is not Unicode."),
} satisfies Record<(typeof CURVE_KEYS)[number], z.ZodType>;

const market = object({
  size: size.describe('How many data points are for sale. For tables it defaults to the largest measured n.'),
  extend: z.boolean().describe('Tables go on past their measured sizes by a fitted curve, and are not flat.'),
  types: list(
    z
      .array(object({ name, valuation, budget: budget.optional() }))
      .min(1)
      .max(LIMITS.types),
  ),
  curves: text.describe('A file of learning curves, in place of types.'),
  budgets: z.record(z.string(), budget).describe('Budgets by name.'),
  currency: name
    .max(LIMITS.currencyLength)
    .describe('Makes the budgets money, such as USD. They may then exceed 1.'),
  ...curveOptions,
}).partial();

const share = z.number().min(0).lt(1);

const beliefs = z.union([
  z.enum(['none']),
  object({
    error: share.describe("Each type's valuation is off by up to this share."),
    ...market.shape,
  }).partial(),
]);

const buyers: z.ZodType = z
  .union([byKind(...variantsOf(arrivalKinds.all)), code(isFunction), code(isPlugIn)])
  .meta({ id: 'buyers', description: 'Who comes. Default: stochastic, with equal weights.' });
supplyNestedBuyers(buyers);

const behaviour = z.union([...namedOrByKind(...variantsOf(behaviours.all)), code(isPlugIn)]);

export const params = z.record(
  z.string(),
  z.union([z.number(), z.string(), z.boolean()], {
    error: (issue) => `expected a number, text, true or false, got ${quote(issue.input)}.`,
  }),
);

export const programSchema = variant('program', {
  command: z
    .array(text)
    .min(1)
    .describe("The program and its arguments. It starts in the scenario's folder."),
  name: name.optional().describe("Default: that of the command's first file."),
  params: params.optional().describe('Sent to the program, and changed by --set learner.NAME.'),
  files: z.array(text).optional().describe("The files that it needs, besides the command's first."),
});

const [learnerName] = namedOrByKind(...variantsOf(learners.all));
const learner = z.union([learnerName, byKind(...variantsOf(learners.all), programSchema), code(isPlugIn)]);

export const seedSchema = z.union([z.number(), text.max(LIMITS.nameLength)]);

const prices = z.union(
  namedOrByKind(
    variant('frontier', {
      grow: z.boolean().optional().describe('Whether learners add to it during the run. Default: true.'),
    }),
    variant(GRID_KINDS, {
      epsilon: z.number().min(1e-6).lt(1).optional().describe('Default: 1 / sqrt(rounds).'),
      method: z.enum(['auto', 'enumerate', 'round']).optional(),
      L: positive.optional().describe('The smoothness constant. Default: computed.'),
      J: positive.optional().describe('The diminishing-returns constant. Default: computed.'),
    }),
  ),
);

const terms = {
  margin: share
    .optional()
    .describe('The candidates are planned for valuations that may be off by this share.'),
  tiers: count(1, LIMITS.stepsPerCurve).optional().describe('The candidates have at most this many steps.'),
  beliefs: beliefs
    .optional()
    .describe('What the seller is told: none, { error }, or another market. Default: the truth.'),
};

const rival = object({
  name,
  learner: learner.optional().describe('Default: reply.'),
  size: size.optional().describe("How many data points the rival has. Default: the market's size."),
  ...terms,
});

/** One schema for modules, YAML and JSON. What depends on the market is checked while resolving. */
export const scenarioSchema = object({
  $schema: z.string().optional(),
  name: name.optional().describe("Default: the file's name."),
  description: z.string().optional(),
  market,
  params: params
    .optional()
    .describe('Values for the generators and agents of a module, which --set can change.'),
  buyers: buyers.optional(),
  behaviour: behaviour.optional().describe('What a buyer takes. Default: rational.'),
  learner: learner
    .optional()
    .describe(
      'Default: explore without beliefs, reply against rivals, bayes for varied budgets, ucb for stochastic buyers, else hedge.',
    ),
  rivals: list(z.array(rival).max(LIMITS.sellers - 1))
    .optional()
    .describe('Other sellers, who post curves too.'),
  prices: prices.optional().describe('The curves that the learner chooses among. Default: frontier.'),
  ...terms,
  rounds: rounds.optional().describe('Default: 100000.'),
  seed: seedSchema.optional().describe('If absent, one is drawn.'),
  effort: positive.max(1e6).optional().describe('How much work the planner may do. Default: 1.'),
});
