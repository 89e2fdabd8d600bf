import type { z } from 'zod';
import { LIMITS } from '../support/limits.js';
import { grouped, quote, quoteAll } from '../support/text.js';
import type { Scenario } from './types.js';
import type { Fail, Path } from '../protocol/descriptors.js';
import { isPlugIn } from '../protocol/plug-in.js';
import { CODE_ONLY, scenarioSchema } from './schema.js';

export const TOO_MANY_VALUES = `its aliases stand for over ${grouped(LIMITS.scenarioValues)} values, the limit. Use fewer.`;

type Issue = z.core.$ZodIssue;

export function validate(input: unknown, fail: Fail, isData = false): Scenario {
  refuseExcess(input, isData ? LIMITS.scenarioValues : Infinity, fail);
  const result = scenarioSchema.safeParse(input, { reportInput: true, error: describe });
  if (result.success) return result.data as Scenario;
  const issue = mostTelling(result.error.issues);
  return fail(
    issue.code === 'unrecognized_keys' ? [...issue.path, issue.keys[0]] : issue.path,
    issue.message,
  );
}

/** Refuses what is too deep, or stands for over `most` values, before the schema spends time on it. */
function refuseExcess(input: unknown, most: number, fail: Fail): void {
  let values = 0;
  function visit(value: unknown, depth: number, topKey: Path): void {
    values++;
    if (values > most) fail(topKey, TOO_MANY_VALUES);
    // What a plug-in keeps beside `create` is its own affair.
    if (typeof value !== 'object' || value === null || isPlugIn(value)) return;
    if (depth > LIMITS.nesting) fail(topKey, `nested over ${LIMITS.nesting} deep. Flatten it.`);
    if (Array.isArray(value)) for (const inner of value) visit(inner, depth + 1, topKey);
    else
      for (const [key, inner] of Object.entries(value)) visit(inner, depth + 1, depth === 0 ? [key] : topKey);
  }
  visit(input, 0, []);
}

/** A misspelt key also makes the right one missing, so it comes first. In a union, the user's branch speaks. */
function mostTelling(issues: readonly Issue[]): Issue {
  const issue = issues.find(({ code }) => code === 'unrecognized_keys') ?? issues[0];
  if (issue.code !== 'invalid_union') return issue;
  const isOtherShape = ({ path, code, message }: Issue) =>
    path.length === 0 &&
    (code === 'invalid_type' ||
      message === CODE_ONLY ||
      (code === 'invalid_value' && typeof issue.input !== 'string'));
  const branch = issue.errors.find((errors) => !errors.some(isOtherShape));
  if (!branch) return issue;
  const inner = mostTelling(branch);
  return { ...inner, path: [...issue.path, ...inner.path] };
}

const NOUNS: Partial<Record<string, string>> = {
  number: 'a number',
  string: 'text',
  boolean: 'true or false',
  array: 'a list',
  tuple: 'a pair [n, value]',
  object: 'keys and values',
  record: 'a map by name',
};

function describe(issue: z.core.$ZodRawIssue): string | undefined {
  const got = quote(issue.input);
  switch (issue.code) {
    case 'invalid_type': {
      const noun = NOUNS[issue.expected] ?? issue.expected;
      if (issue.input === undefined) return `missing. Add it, as ${noun}.`;
      const cure = issue.expected === 'string' && typeof issue.input === 'number' ? ' Put it in quotes.' : '';
      return `expected ${noun}, got ${got}.${cure}`;
    }
    case 'invalid_union':
      return issue.input === undefined
        ? 'missing. Add it.'
        : `${got} does not fit here. ${expectedBy(issue.errors)}`;
    case 'invalid_value':
      return `expected one of ${quoteAll(issue.values)}, got ${got}.`;
    case 'too_small':
      if (issue.origin !== 'number')
        return Number(issue.minimum) > 1 ? `needs ${issue.minimum} entries.` : 'must not be empty.';
      return `must be ${issue.inclusive ? 'at least' : 'above'} ${issue.minimum}, got ${got}.`;
    case 'too_big':
      if (issue.origin === 'number')
        return `must be ${issue.inclusive ? 'at most' : 'below'} ${issue.maximum}, got ${got}.`;
      return `too long: the limit is ${grouped(issue.maximum)} ${issue.origin === 'string' ? 'characters' : 'entries'}.`;
    default:
      return undefined;
  }
}

function expectedBy(branches: readonly (readonly Issue[])[]): string {
  const nouns = branches.flat().flatMap((issue) => {
    if (issue.code === 'invalid_value') return 'a name';
    if (issue.code !== 'invalid_type') return [];
    return issue.expected === 'object' ? '{ kind: ... }' : (NOUNS[issue.expected] ?? []);
  });
  return `Give ${[...new Set(nouns)].join(' or ') || 'text, a number or a list of them'}.`;
}
