import { existsSync, readdirSync, statSync } from 'node:fs';
import { dirname, parse, resolve } from 'node:path';
import { isNode, LineCounter, parseDocument } from 'yaml';
import { InputError, messageOf } from '../support/errors.js';
import { LIMITS } from '../support/limits.js';
import { packageFile } from '../support/package.js';
import { quote, suggest } from '../support/text.js';
import type { Path } from '../protocol/descriptors.js';
import type { Source } from './types.js';
import type { Bundle } from './modules/evaluate.js';
import { loadModule, readModule } from './modules/load.js';
import { isModulePath } from './modules/path.js';
import { readText } from '../support/text-file.js';

/** A scenario as the user wrote it, not yet checked. */
export interface Draft {
  readonly input: unknown;
  readonly name: string;
  /** Where relative paths start. */
  readonly folder: string;
  /** The file, and the line if known, in which a key stands; empty for a scenario passed as an object. */
  readonly locate: (path: Path) => string;
  /** Set if the scenario came from a module. */
  readonly module?: Bundle;
}

const isData = (path: string) => /\.(ya?ml|json)$/i.test(path);

/** The bundled scenarios' files, by name. */
export function bundledScenarios(): Map<string, string> {
  const files = readdirSync(packageFile('scenarios')).filter((file) => isData(file) || isModulePath(file));
  return new Map(files.sort().map((file) => [parse(file).name, packageFile('scenarios', file)]));
}

export async function loadDraft(source: Source, onNote?: (note: string) => void): Promise<Draft> {
  if (typeof source !== 'string') return { input: source, name: 'scenario', folder: '.', locate: () => '' };
  const path = findFile(source);
  const draft = { name: parse(path).name, folder: dirname(path), locate: () => path };
  if (isModulePath(path)) {
    const { exported, bundle } = await loadModule(await readModule(path));
    return { ...draft, input: exported, module: bundle };
  }
  if (isData(path)) return { ...draft, ...parseData(path, readText(path, LIMITS.scenarioBytes, onNote)) };
  if (/\.jsonl(\.gz)?$/i.test(path))
    throw new InputError(`${path} is a log. Use replay, resume or report on it.`);
  return { ...draft, folder: '.', input: { market: { curves: path } }, locate: () => '' };
}

function findFile(source: string): string {
  const exists = existsSync(source);
  if (exists && statSync(source).isFile()) return source;
  const bundled = bundledScenarios();
  const found = bundled.get(source);
  if (found) return found;
  if (exists) throw new InputError(`${source} is not a file. Give a scenario or a curves file.`);
  if (/[./\\]/.test(source))
    throw new InputError(`cannot read ${source}: there is no such file. Check the path.`);
  throw new InputError(
    `${quote(source)} is neither a file in ${resolve('.')} nor a bundled scenario. ${suggest(source, [...bundled.keys()])}`,
  );
}

/** JSON is read as YAML too, which finds repeated keys and knows the line of each. */
function parseData(path: string, text: string): Pick<Draft, 'input' | 'locate'> {
  refuseDeepBrackets(path, text);
  const lineCounter = new LineCounter();
  const document = parseDocument(text, { lineCounter, prettyErrors: false, merge: true, logLevel: 'silent' });
  const at = (offset: number) => `${path}:${lineCounter.linePos(offset).line}`;
  if (/\.json$/i.test(path)) {
    try {
      // Python writes NaN into JSON. It is let through here, so that the schema can name its field.
      JSON.parse(text.replace(/\b(NaN|Infinity)\b/g, (word) => '1'.repeat(word.length)));
    } catch (error) {
      const offset = Number(
        /position (\d+)/.exec(messageOf(error))?.[1] ?? document.errors.at(0)?.pos[0] ?? NaN,
      );
      const reason = messageOf(error).replace(/( in JSON)? at position.*|, (\.\.\.)?"[^]*/, '');
      throw new InputError(
        `${offset >= 0 ? at(offset) : path}: this is not JSON (${reason}). Correct it, or use YAML.`,
      );
    }
  }
  const problem = document.errors.at(0) ?? document.warnings.at(0);
  if (problem) {
    const reason = problem.code === 'MULTIPLE_DOCS' ? 'A file holds one scenario' : problem.message;
    throw new InputError(`${at(problem.pos[0])}: ${reason}. Correct that line.`);
  }
  const locate = (keys: Path): string => {
    const node = document.getIn(keys, true);
    if (keys.length === 0) return path;
    return isNode(node) && node.range ? at(node.range[0]) : locate(keys.slice(0, -1));
  };
  try {
    return { input: document.toJS(), locate };
  } catch (error) {
    throw new InputError(`${path}: ${messageOf(error)}. Write the values out instead of using aliases.`);
  }
}

/** The parser needs time and stack in proportion to depth, so absurd depth is refused before it starts. */
function refuseDeepBrackets(path: string, text: string): void {
  let depth = 0;
  for (const [bracket] of text.matchAll(/[[\]{}]/g)) {
    depth = Math.max(0, depth + (bracket === '[' || bracket === '{' ? 1 : -1));
    if (depth > 8 * LIMITS.nesting)
      throw new InputError(`${path} is nested over ${LIMITS.nesting} deep. Flatten it.`);
  }
}
