import { readFileSync } from 'node:fs';
import { createRequire, isBuiltin, SourceMap, type SourceMapPayload } from 'node:module';
import { dirname, resolve } from 'node:path';
import { fileURLToPath, pathToFileURL } from 'node:url';
import { compileFunction } from 'node:vm';
import type { Sources } from '../../protocol/spec.js';
import { InputError, messageOf } from '../../support/errors.js';
import { hashOf } from '../../support/files.js';
import { packageFile } from '../../support/package.js';
import { registerUserScript, shortPath, userLineOf } from '../../process/user-lines.js';
import { isInPackage, isModulePath } from './path.js';
import { RUNTIME_KEY, type Runtime } from './runtime.js';

/** A module with the author's files that it imports, as they were when it was read. Plain data. */
export interface Bundle {
  readonly entry: string;
  readonly code: string;
  /** The source map of `code`. */
  readonly map: string;
  /** Every file that it imports, those of installed packages included. */
  readonly files: Sources['files'];
}

export interface Evaluated {
  readonly namespace: Readonly<Record<string, unknown>>;
  /** The author's files that it loaded through `createRequire` or by a computed name, which no bundler can see. */
  readonly alsoLoaded: Sources['files'];
}

type Bundler = (path: string) => Promise<Bundle>;

const { cache } = createRequire(import.meta.url);
let evaluations = 0;
/** Files that computed imports have loaded since an evaluation began. */
let imported: Sources['files'] = [];

/** Runs a bundle afresh, so that no state of the author's files passes from one run to the next. */
export async function evaluate({ entry, code, map }: Bundle, bundle: Bundler): Promise<Evaluated> {
  Object.defineProperty(globalThis, Symbol.for(RUNTIME_KEY), { value: runtime(bundle), configurable: true });
  const script = `datamarket-module-${hashOf(entry + code).slice(0, 16)}`;
  registerUserScript(script, (line, column) => {
    const origin = new SourceMap(JSON.parse(map) as SourceMapPayload).findEntry(line - 1, column - 1);
    if (!('originalSource' in origin) || origin.originalSource.startsWith('made:')) return undefined;
    return { file: resolve(dirname(entry), decodeURI(origin.originalSource)), line: origin.originalLine + 1 };
  });
  const text = Buffer.from(`${code}\n//# sourceURL=${script}\n`).toString('base64');
  const cachedBefore = new Set(Object.keys(cache));
  const importedBefore = imported.length;
  const ownRequired = () =>
    Object.keys(cache).filter((file) => !cachedBefore.has(file) && !isInPackage(file));
  try {
    // Node keeps each module by its URL, so every evaluation has its own. Some tools show it in stacks.
    const namespace = (await import(
      `data:text/javascript;base64,${text}#${++evaluations}-${script}`
    )) as Evaluated['namespace'];
    const required = ownRequired().map((path) => ({ path, sha256: hashOf(readFileSync(path)) }));
    return { namespace, alsoLoaded: [...required, ...imported.slice(importedBefore)] };
  } catch (error) {
    const reason = messageOf(error)
      .replace(/\s*Require stack:[^]*/, '')
      .replace(pathToFileURL(packageFile('dist', 'src', 'index.js')).href, 'datamarket')
      .replace(/data:text\/javascript[^\s"']*/g, shortPath(entry))
      .replace(/\s*\n\s*/g, ' ');
    throw new InputError(`${userLineOf(error) ?? shortPath(entry)}: the module failed to load: ${reason}`);
  } finally {
    for (const file of ownRequired()) delete cache[file];
  }
}

function urlOf(specifier: string, file: string): string {
  if (isBuiltin(specifier) || URL.canParse(specifier)) return specifier;
  if (/^\.{0,2}\//.test(specifier)) return new URL(specifier, pathToFileURL(file)).href;
  return pathToFileURL(createRequire(file).resolve(specifier)).href;
}

function runtime(bundle: Bundler): Runtime {
  return {
    meta: (file) => ({
      url: pathToFileURL(file).href,
      filename: file,
      dirname: dirname(file),
      resolve: (specifier: string) => urlOf(specifier, file),
    }),

    async import(file, specifier, options) {
      const url = urlOf(String(specifier), file);
      const path = url.startsWith('file:') ? fileURLToPath(url) : undefined;
      const isOwn =
        path !== undefined && !isInPackage(path) && (isModulePath(path) || path.endsWith('.json'));
      if (!isOwn) return import(url, options) as Promise<unknown>;
      const bundled = await bundle(path);
      const { namespace, alsoLoaded } = await evaluate(bundled, bundle);
      imported = [...imported, ...bundled.files, ...alsoLoaded];
      return namespace;
    },

    commonJs(file, source, module, bundled) {
      registerUserScript(file, (line) => ({ file, line }));
      const native = createRequire(file);
      const load = (name: string): unknown => (Object.hasOwn(bundled, name) ? bundled[name]() : native(name));
      const names = ['exports', 'require', 'module', '__filename', '__dirname'];
      const run = compileFunction(source, names, { filename: file });
      run.call(module.exports, module.exports, Object.assign(load, native), module, file, dirname(file));
    },
  };
}
