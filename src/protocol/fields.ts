import { z } from 'zod';
import { LIMITS } from '../support/limits.js';
import { grouped, quote, suggest } from '../support/text.js';

// The schemas from which descriptors declare their options, and from which the scenario's schema is built.

/** An object that refuses unknown keys, and suggests the nearest known one. */
export function object<Shape extends z.ZodRawShape>(shape: Shape) {
  return z.strictObject(shape, {
    error: (issue) =>
      issue.code === 'unrecognized_keys'
        ? `unknown key. ${cureFor(issue.keys[0], Object.keys(shape), issue.input)}`
        : undefined,
  });
}

/** A sweep gives one key to every learner, so the message names the one that takes none. */
function cureFor(key: string, known: readonly string[], { kind }: { kind?: unknown } = {}): string {
  const hasOptions = known.some((name) => name !== 'kind');
  return hasOptions ? suggest(key, known) : `${quote(kind)} takes no options, so leave this one out for it.`;
}

/** A whole number, also as the text "1_000_000", which YAML does not read as one. */
export function count(least: number, most: number) {
  const expected = `expected a whole number from ${least} to ${grouped(most)}`;
  const error = (issue: { input?: unknown }) => `${expected}, got ${quote(issue.input)}.`;
  const number = z.number({ error }).int({ error }).min(least, { error }).max(most, { error });
  const spelled = z.string().regex(/^\d+(_\d+)*(\.\d+)?([eE]\+?\d+)?$/, { error });
  return z.union([number, spelled.transform((text) => Number(text.replaceAll('_', ''))).pipe(number)], {
    error,
  });
}

/** Lists up to this long are checked whole, so that the most telling of their problems can be chosen. */
const SHORT_LIST = 100;

/** The same list, checked only up to its first bad item. A million problems would take gigabytes to collect. */
export function list<List extends z.ZodArray<z.ZodType>>(schema: List) {
  return z.preprocess((given): unknown => {
    if (!Array.isArray(given) || given.length <= SHORT_LIST) return given;
    // A long pattern repeats a few names.
    const distinct = new Set<unknown>(given);
    for (const item of distinct) {
      if (!schema.element.safeParse(item).success)
        return given.slice(0, given.findIndex((other) => other === item || Object.is(other, item)) + 1);
    }
    return given;
  }, schema);
}

export const unit = z.number().min(0).max(1);
export const positive = z.number().positive();
export const text = z.string().min(1);
export const name = z.string().trim().normalize().min(1).max(LIMITS.nameLength);
export const size = count(1, LIMITS.size);
export const rounds = count(1, LIMITS.rounds);
export const weights = z
  .union([list(z.array(z.number().min(0))), z.record(z.string(), z.number().min(0))], {
    error: (issue) => `expected a list of numbers or a map by name, got ${quote(issue.input)}.`,
  })
  .describe('A list in the order of the types, or a map by name. Normalised.');

/** A list in the order of the types, or a map by name in which a missing type has weight 0. Normalised. */
export type Weights = readonly number[] | Readonly<Record<string, number>>;

/** Stands for any `buyers` inside the options of a kind that holds others. */
export interface NestedBuyers {
  readonly nestedBuyers: true;
}

/** It needs every descriptor, and some descriptors need it, so the scenario's schema supplies it afterwards. */
let buyersSchema: z.ZodType;

export const nestedBuyers = z.lazy(() => buyersSchema) as z.ZodType<NestedBuyers>;

export function supplyNestedBuyers(schema: z.ZodType): void {
  buyersSchema = schema;
}
