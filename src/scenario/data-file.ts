import { CORE_SCHEMA, FAILSAFE_SCHEMA, load, mergeTag, YAMLException, type Schema } from 'js-yaml';
import type { Path } from '../protocol/descriptors.js';
import { InputError, messageOf } from '../support/errors.js';
import { LIMITS } from '../support/limits.js';
import { exactSeed } from '../support/seed.js';
import { loadYaml } from '../support/yaml.js';
import { TOO_MANY_VALUES } from './validate.js';

// Two libraries share the work. js-yaml reads any file within the limits in a second or so. yaml takes over
// twenty times as long, but knows the line of every key and explains mistakes better, so it is asked only once
// something is wrong with a small file.

const MOST_EXPLAINED_LENGTH = 64 * 1024;
const MOST_LOCATED_LENGTH = 256 * 1024;
const MOST_ALIAS_USES = 10_000;
/** Deep enough for `validate` to name the key that is nested too deep. */
const MOST_DEPTH = 8 * LIMITS.nesting;

/** A quoted text, or no-break spaces where YAML wants plain ones. Pasted text brings them. */
const QUOTED_OR_STRAY_SPACES =
  /"[^"\n]*"|'[^'\n]*'|(?<=^|[:,[{-])[ \u00a0\u202f]+|(?<![ \u00a0\u202f])[ \u00a0\u202f]+(?=$|[:,\]}#])/gm;

const CLOSING_LINE = /^ *[\]}]/gm;
const TAB_IN_FLOW = /(?<=[:,-]) *\t[ \t]*/g;
const WRITTEN_SEED = /\bseed["']?[ \t]*:\s*([^\s,}]+)/g;

export interface DataFile {
  readonly input: unknown;
  /** The file, and the line if it is known, in which a key stands. */
  readonly locate: (path: Path) => string;
  /** The seed as it is written, if that is a number in another spelling than its plain one. */
  readonly spelledSeed?: string;
}

export function parseDataFile(path: string, given: string): DataFile {
  const text = /[\u00a0\u202f]/.test(given) ? withPlainSpaces(given) : given;
  const parsed = (/\.json$/i.test(path) ? parseJson(path, text) : undefined) ?? parseYaml(path, text);
  const input = withExactSeed(parsed, text);
  return { input, locate: (keys) => locate(path, text, keys), spelledSeed: spelledSeed(input, text) };
}

function parseYaml(path: string, text: string): unknown {
  try {
    // Only yaml follows a directive to read the older version, in which "no" and 1_000 are not text.
    if (/^%YAML 1\.1/m.test(text))
      throw new YAMLException('YAML 1.1 is read only up to 64 KB. Remove the %YAML line');
    return loadWith(CORE_SCHEMA, text);
  } catch (error) {
    return parseSlowly(path, text, error);
  }
}

function loadWith(schema: Schema, text: string): unknown {
  const options = {
    schema: schema.withTags(mergeTag),
    maxDepth: MOST_DEPTH,
    maxTotalMergeKeys: LIMITS.scenarioValues,
  };
  try {
    return load(text, options);
  } catch (error) {
    if (!(error instanceof YAMLException) || error.reason !== 'deficient indentation') throw error;
    // People close a bracket under its key, as yaml allows. js-yaml wants it further in, and no tab before it opens.
    return load(
      text.replace(CLOSING_LINE, ' $&').replace(TAB_IN_FLOW, (found) => found.replaceAll('\t', ' ')),
      options,
    );
  }
}

/** Unless that would break the file, as it does where such a space is part of a plain value. */
function withPlainSpaces(text: string): string {
  const plain = text.replace(QUOTED_OR_STRAY_SPACES, (found) =>
    /^["']/.test(found) ? found : ' '.repeat(found.length),
  );
  try {
    loadWith(CORE_SCHEMA, plain);
    return plain;
  } catch {
    return text;
  }
}

function seedOf(scenario: unknown): unknown {
  return (scenario as { seed?: unknown } | null)?.seed;
}

function spelledSeed(input: unknown, text: string): string | undefined {
  const seed = seedOf(input);
  const spellings = [...text.matchAll(WRITTEN_SEED)].flatMap(([, written]) =>
    Number(written) === seed ? written : [],
  );
  return spellings.includes(String(seed)) ? undefined : spellings.at(0);
}

function withExactSeed(input: unknown, text: string): unknown {
  const seed = seedOf(input);
  if (typeof seed !== 'number' || Math.abs(seed) <= Number.MAX_SAFE_INTEGER) return input;
  try {
    return { ...(input as object), seed: exactSeed(String(seedOf(loadWith(FAILSAFE_SCHEMA, text)))) ?? seed };
  } catch {
    // Only a tag such as !!float fails here. Resolving then notes that the seed may be rounded.
    return input;
  }
}

/** Undefined if it must be read as YAML, which finds a repeated key, and lets the schema name the field of a NaN. */
function parseJson(path: string, text: string): unknown {
  // Python writes NaN into JSON.
  const standard = text.replace(/\b(NaN|Infinity)\b/g, (word) => '1'.repeat(word.length));
  let parsed: unknown;
  try {
    parsed = JSON.parse(standard);
  } catch (error) {
    const offset = offsetOf(error, text);
    const place = offset === undefined ? path : `${path}:${text.slice(0, offset).split('\n').length}`;
    const reason = messageOf(error).replace(/( in JSON)? at position.*|, (\.\.\.)?"[^]*/, '');
    throw new InputError(`${place}: this is not JSON (${reason}). Correct it, or use YAML.`);
  }
  if (standard !== text || isTooDeep(text)) return undefined;
  const hasRepeatedKey = countKeys(JSON.stringify(parsed)) !== countKeys(text);
  return hasRepeatedKey ? undefined : parsed;
}

function countKeys(json: string): number {
  return (
    json
      .replace(/\\./g, '')
      .replace(/"[^"]*"/g, '')
      .split(':').length - 1
  );
}

/** Where JSON.parse gave up. Some of its messages do not say, and then yaml is asked. */
function offsetOf(error: unknown, text: string): number | undefined {
  const position = /position (\d+)/.exec(messageOf(error))?.[1];
  if (position) return Number(position);
  if (text.length > MOST_EXPLAINED_LENGTH || isTooDeep(text)) return undefined;
  return documentOf(text).document.errors.at(0)?.pos[0];
}

function isTooDeep(text: string): boolean {
  let depth = 0;
  for (const [bracket] of text.matchAll(/[[\]{}]/g)) {
    depth = Math.max(0, depth + (bracket === '[' || bracket === '{' ? 1 : -1));
    if (depth > MOST_DEPTH) return true;
  }
  return false;
}

function documentOf(text: string, uniqueKeys = false) {
  const { LineCounter, parseDocument } = loadYaml();
  const lineCounter = new LineCounter();
  const options = { lineCounter, uniqueKeys, prettyErrors: false, merge: true, logLevel: 'silent' } as const;
  return {
    document: parseDocument(text, options),
    lineAt: (offset: number) => lineCounter.linePos(offset).line,
  };
}

/** What js-yaml refused is explained, or else read: yaml accepts a few more layouts. */
function parseSlowly(path: string, text: string, refusal: unknown): unknown {
  if (!(refusal instanceof YAMLException)) throw refusal;
  if (/maxDepth/.test(refusal.reason) || isTooDeep(text)) {
    throw new InputError(`${path} is nested over ${LIMITS.nesting} deep. Flatten it.`);
  }
  if (/maxTotalMergeKeys/.test(refusal.reason)) throw new InputError(`${path}: ${TOO_MANY_VALUES}`);
  if (text.length > MOST_EXPLAINED_LENGTH) {
    const line = refusal.mark ? `:${refusal.mark.line + 1}` : '';
    throw new InputError(`${path}${line}: ${refusal.reason}. Correct that line.`);
  }
  const { document, lineAt } = documentOf(text, true);
  const problem = document.errors.at(0) ?? document.warnings.at(0);
  if (problem) {
    const reason = problem.code === 'MULTIPLE_DOCS' ? 'A file holds one scenario' : problem.message;
    throw new InputError(`${path}:${lineAt(problem.pos[0])}: ${reason}. Correct that line.`);
  }
  try {
    return document.toJS({ maxAliasCount: MOST_ALIAS_USES });
  } catch (error) {
    const reason = /Excessive alias/.test(messageOf(error))
      ? 'its aliases stand for too many values'
      : messageOf(error);
    throw new InputError(`${path}: ${reason}. Write the values out instead of using aliases.`);
  }
}

function locate(path: string, text: string, keys: Path): string {
  if (text.length > MOST_LOCATED_LENGTH) return path;
  const { document, lineAt } = documentOf(text);
  for (let length = keys.length; length > 0; length--) {
    const node = document.getIn(keys.slice(0, length), true);
    if (loadYaml().isNode(node) && node.range) return `${path}:${lineAt(node.range[0])}`;
  }
  return path;
}
