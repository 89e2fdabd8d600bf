import { createHash } from 'node:crypto';
import { createReadStream, readFileSync } from 'node:fs';
import { relative, resolve } from 'node:path';
import { fileURLToPath } from 'node:url';
import type { Jiti, TransformOptions } from 'jiti';
import { InputError, messageOf } from '../support/errors.js';
import { LIMITS } from '../support/limits.js';
import { isLearnerDefinition, type LearnerDefinition } from '../protocol/learner.js';
import type { Sources } from '../protocol/spec.js';
import { quote } from '../support/text.js';
import { checkFile } from '../support/text-file.js';

export function isModulePath(path: string): boolean {
  return /\.[cm]?[jt]s$/i.test(path);
}

const transpiled = new Map<string, string>();

/** Modules are evaluated afresh on every load, so that no state leaks from one run to the next. */
async function loader(path: string): Promise<Jiti> {
  const [{ createJiti }, datamarket, rxjs] = await Promise.all([
    import('jiti'),
    import('../index.js'),
    import('rxjs'),
  ]);
  const options = {
    // Ours, so that a scenario works in a folder without node_modules.
    virtualModules: { datamarket, rxjs, 'rxjs/operators': rxjs },
    // With interop on, every call into an imported module goes through a proxy, 30 times slower.
    interopDefault: false,
    moduleCache: false,
    fsCache: false,
  };
  const plain = createJiti(path, options);
  const transform = (input: TransformOptions) => {
    const key = JSON.stringify([input.filename, input.async, input.source]);
    const code = transpiled.get(key) ?? plain.transform(input);
    if (transpiled.size >= 256) transpiled.clear();
    transpiled.set(key, code);
    return { code };
  };
  return createJiti(path, { ...options, transform });
}

/** Runs a TypeScript or JavaScript file and returns its default export. */
export async function loadModule(path: string): Promise<unknown> {
  checkFile(path, LIMITS.scenarioBytes);
  const absolute = resolve(path);
  const jiti = await loader(absolute);
  let exported: { default?: unknown } | undefined;
  try {
    // The synchronous loader bypasses Node's module cache for ES modules too, but cannot await.
    const awaits = /\bawait\b/;
    const isAsync = (await importedFiles(absolute)).some((file) => awaits.test(readFileSync(file, 'utf8')));
    const source = readFileSync(absolute, 'utf8');
    exported = (await jiti.evalModule(source, {
      filename: absolute,
      async: isAsync,
      forceTranspile: true,
    })) as object;
  } catch (error) {
    const line = (error as Error | undefined)?.stack?.split(`${absolute}:`)[1]?.match(/^\d+/)?.[0];
    const reason = messageOf(error)
      .replace(/\s*Require stack:[^]*/, '')
      .replace(/\s*\n\s*/g, ' ');
    throw new InputError(`${path}${line ? `:${line}` : ''}: the module failed to load: ${reason}`);
  }
  if (exported?.default) return exported.default;
  if (exported && !('__esModule' in exported) && Object.keys(exported).length > 0) return exported;
  throw new InputError(
    `${path} has no default export. Write: export default defineScenario({ ... }), or defineLearner.`,
  );
}

/** The plug-in that a module exports, by itself or as its scenario's learner. */
export async function loadLearner(path: string): Promise<LearnerDefinition> {
  const exported = await loadModule(path);
  const found = [exported, (exported as { learner?: unknown } | undefined)?.learner].find(
    isLearnerDefinition,
  );
  if (found) return found;
  throw new InputError(`${path} exports no learner. Write: export default defineLearner({ name, create }).`);
}

/** A module and the local files that it imports, found by reading them and running nothing. */
async function importedFiles(entry: string): Promise<string[]> {
  const { createJiti } = await import('jiti');
  const files = new Set([resolve(entry)]);
  for (const file of files) {
    if (!isModulePath(file)) continue;
    checkFile(relative('.', file), LIMITS.scenarioBytes);
    const jiti = createJiti(file, { fsCache: false });
    const imports = /\b(?:from|import|require)\s*\(?\s*(['"`])(\.\.?(?:\/[^'"`\n]*)?|\/[^'"`\n]+)\1/g;
    for (const [, , specifier] of readFileSync(file, 'utf8').matchAll(imports)) {
      const found = jiti.esmResolve(specifier, { try: true });
      if (found?.startsWith('file:') && !/\/node_modules\//.test(specifier)) files.add(fileURLToPath(found));
    }
  }
  return [...files];
}

/** Fingerprints the code and data that a run depends on, so that `resume` can tell if they have changed. */
export async function describeSources(
  modules: Pick<Sources, 'scenario' | 'learner'>,
  dataFiles: readonly string[],
): Promise<Sources> {
  const entries = Object.entries(modules).flatMap(([role, path]) =>
    path ? [[role, resolve(path)] as const] : [],
  );
  const code = await Promise.all(entries.map(([, path]) => importedFiles(path)));
  const files = [];
  for (const path of new Set([...code.flat(), ...dataFiles])) {
    const hash = createHash('sha256');
    try {
      for await (const chunk of createReadStream(path)) hash.update(chunk as Buffer);
    } catch {
      throw new InputError(`cannot read ${quote(path)}, which the scenario needs. Put it back.`);
    }
    files.push({ path, sha256: hash.digest('hex') });
  }
  return { ...Object.fromEntries(entries), files };
}
