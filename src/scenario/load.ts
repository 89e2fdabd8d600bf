import { existsSync, readdirSync, statSync } from 'node:fs';
import { dirname, parse, resolve } from 'node:path';
import { distance } from 'fastest-levenshtein';
import { isLog } from '../log/is-log.js';
import { isJson as isJsonTable, parseLoosely } from '../tables/json.js';
import { InputError } from '../support/errors.js';
import { LIMITS } from '../support/limits.js';
import { packageFile } from '../support/package.js';
import { quote, suggest } from '../support/text.js';
import { parseDataFile } from './data-file.js';
import type { Draft } from './draft.js';
import { draftOfLog } from './from-log.js';
import { SUITES } from './suite.js';
import type { Source } from './types.js';
import { loadModule, readModule } from './modules/load.js';
import { isDataPath, isModulePath } from './modules/path.js';
import { withPrograms } from './programs/in-scenario.js';
import { checkFile, decodeText, decodeUnicode, readBytes } from '../support/text-file.js';

const SCENARIO_KEYS = ['$schema', 'buyers', 'behaviour', 'prices', 'types'];

/** The bundled scenarios' files, by name. */
export function bundledScenarios(): Map<string, string> {
  const files = readdirSync(packageFile('scenarios')).filter(
    (file) => isDataPath(file) || isModulePath(file),
  );
  return new Map(files.sort().map((file) => [parse(file).name, packageFile('scenarios', file)]));
}

export async function loadDraft(source: Source, onNote?: (note: string) => void): Promise<Draft> {
  if (typeof source !== 'string')
    return { input: withPrograms(source, '.').scenario, name: 'scenario', folder: '.', locate: () => '' };
  const path = findFile(source);
  const draft = { name: parse(path).name, folder: dirname(path), locate: () => path };
  if (isModulePath(path)) {
    const { exported, bundle } = await loadModule(await readModule(path));
    return { ...draft, input: exported, module: bundle };
  }
  if (isLog(path)) return draftOfLog(path, onNote);
  const curves = { ...draft, folder: '.', input: { market: { curves: path } }, locate: () => '' };
  if (!isDataPath(path)) return curves;
  const isJson = /\.json$/i.test(path);
  const bytes = readBytes(path, isJson ? LIMITS.curvesBytes : LIMITS.scenarioBytes);
  if (isJson && holdsCurves(path, bytes)) return curves;
  checkFile(path, LIMITS.scenarioBytes);
  const data = { ...draft, isData: true, ...parseDataFile(path, decodeText(path, bytes, onNote)) };
  if (withPrograms(data.input, draft.folder).scenario === data.input) return data;
  // It names a program, so it is code, and is trusted, fingerprinted and loaded again as a module is.
  onNote?.(`${path} names a program, which a run starts with your rights.`);
  const { exported, bundle } = await loadModule(await readModule(path));
  return { ...data, input: exported, module: bundle };
}

/** Whether a JSON file holds measurements. A scenario has a market, though the key may be misspelt or forgotten. */
function holdsCurves(path: string, bytes: Buffer): boolean {
  const text = decodeUnicode(bytes);
  if (!isJsonTable(text)) return false;
  if (text.trimStart().startsWith('[')) return true;
  try {
    // In a code page, half of a letter may look like a backslash. The scenario's keys need no such letters.
    const json = parseLoosely(path, text.replace(/\ufffd\\+/g, '')) as object;
    if (Array.isArray(json)) return true;
    const isScenarioKey = (key: string) =>
      distance(key.toLowerCase(), 'market') <= 1 || SCENARIO_KEYS.includes(key);
    return (
      !Object.keys(json).some(isScenarioKey) && Object.values(json).some((value) => typeof value === 'object')
    );
  } catch {
    return false;
  }
}

function findFile(source: string): string {
  const exists = existsSync(source);
  if (exists && statSync(source).isFile()) return source;
  const bundled = bundledScenarios();
  const found = bundled.get(source);
  if (found) return found;
  const suite = SUITES.get(source);
  if (suite)
    throw new InputError(
      `${source} is ${suite.length} scenarios, so only sweep takes it. Name one: ${suite.join(', ')}.`,
    );
  if (exists) throw new InputError(`${source} is not a file. Give a scenario or a curves file.`);
  if (/[./\\]/.test(source))
    throw new InputError(`cannot read ${source}: there is no such file. Check the path.`);
  throw new InputError(
    `${quote(source)} is neither a file in ${resolve('.')} nor a bundled scenario. ${suggest(source, [...bundled.keys()])}`,
  );
}
