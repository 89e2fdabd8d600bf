import { readFileSync, realpathSync } from 'node:fs';
import { createRequire, isBuiltin } from 'node:module';
import { dirname, resolve } from 'node:path';
import { fileURLToPath, pathToFileURL } from 'node:url';
import {
  build,
  stop,
  type BuildFailure,
  type OnResolveArgs,
  type OnResolveResult,
  type PluginBuild,
} from 'esbuild';
import { InputError, messageOf } from '../../support/errors.js';
import { hashOf } from '../../support/files.js';
import { LIMITS } from '../../support/limits.js';
import { packageFile } from '../../support/package.js';
import { checkFile, decodeUnicode } from '../../support/text-file.js';
import { shortPath } from '../../process/user-lines.js';
import type { Bundle } from './evaluate.js';
import { AS_IN_NODE, OWN_CALL, packageFilesFrom } from './packages.js';
import { isInPackage, isModulePath } from './path.js';
import { rewrite } from './rewrite.js';

/** A module gets our copies of these, so that it works in a folder with nothing installed. */
const PROVIDED = /^(datamarket|rxjs(\/(operators|testing|ajax|fetch|webSocket))?)$/;
/** The namespace of small modules that are made here. */
const MADE = 'made';
const SERVICE_GONE = /The service (is no longer running|was stopped)/;

/** Joins a module and the author's files that it imports into one script. It runs none of them. */
export async function bundle(path: string): Promise<Bundle> {
  try {
    return await bundleOnce(path);
  } catch (error) {
    if (!SERVICE_GONE.test(messageOf(error))) throw error;
    // esbuild does not notice by itself that its process was killed, and a worker may live for weeks.
    await stop();
    return bundleOnce(path);
  }
}

async function bundleOnce(path: string): Promise<Bundle> {
  checkFile(path, LIMITS.scenarioBytes);
  const entry = realpathSync(path);
  const folder = dirname(entry);
  const imports = new Imports(entry);
  const { outputFiles } = await build({
    ...AS_IN_NODE,
    entryPoints: [entry],
    absWorkingDir: folder,
    outfile: 'bundle.js',
    sourcemap: 'external',
    sourcesContent: false,
    banner: {
      js: `import { createRequire as $_createRequire } from 'node:module'; const require = $_createRequire(${JSON.stringify(entry)});`,
    },
    plugins: [{ name: 'imports', setup: (bundler) => imports.attachTo(bundler) }],
  }).catch((failure: BuildFailure) => Promise.reject(explained(failure, path, folder)));

  const packageFiles = await packageFilesFrom([...imports.packageEntries]);
  for (const file of packageFiles) imports.hashes.set(file, hashOf(readFileSync(file)));
  const [map, code] = outputFiles.map(({ text }) => text);
  const files = [...imports.hashes].map(([file, sha256]) => ({ path: file, sha256 }));
  return { entry, code, map, files: files.sort((a, b) => (a.path < b.path ? -1 : 1)) };
}

/** Decides where each import leads, and notes every file that is reached. */
class Imports {
  readonly hashes = new Map<string, string>();
  readonly packageEntries = new Set<string>();

  constructor(private readonly entry: string) {}

  attachTo(bundler: PluginBuild): void {
    bundler.onResolve({ filter: /./ }, (request) => this.#resolve(request, bundler));
    bundler.onLoad({ filter: /./, namespace: MADE }, ({ pluginData }) => ({
      contents: pluginData as string,
    }));
    bundler.onLoad({ filter: /./, namespace: 'file' }, ({ path }) => {
      if (isModulePath(path)) checkFile(shortPath(path), LIMITS.scenarioBytes);
      const bytes = readFileSync(path);
      this.hashes.set(path, hashOf(bytes));
      return rewrite(path, decodeUnicode(bytes));
    });
  }

  async #resolve(request: OnResolveArgs, bundler: PluginBuild): Promise<OnResolveResult | undefined> {
    const { path, kind, resolveDir, importer, namespace } = request;
    if (request.pluginData === OWN_CALL || kind === 'entry-point' || isBuiltin(path)) return undefined;
    if (namespace === MADE) return { path, external: true };
    if (PROVIDED.test(path)) return provided(path, kind);

    const name = path.startsWith('file:') ? fileURLToPath(path) : path;
    const found = await bundler.resolve(name, { kind, resolveDir, importer, pluginData: OWN_CALL });
    if (found.errors.length > 0) return kind === 'import-statement' ? undefined : absent(path, kind);
    if (found.external) return undefined;
    // An author's own files may lie in a package too, as the bundled scenarios do once installed.
    const isOwn = !isInPackage(found.path) || (isInPackage(this.entry) && path.startsWith('.'));
    if (isOwn && !found.path.endsWith('.node')) return { path: found.path };
    if (/\.[cm]?ts$/.test(found.path) || found.path.endsWith('.json')) return { path: found.path };
    this.packageEntries.add(found.path);
    return { path: kind === 'require-call' ? found.path : pathToFileURL(found.path).href, external: true };
  }
}

function provided(name: string, kind: OnResolveArgs['kind']): OnResolveResult {
  const file =
    name === 'datamarket'
      ? packageFile('dist', 'src', 'index.js')
      : createRequire(import.meta.url).resolve(name);
  const url = pathToFileURL(file).href;
  if (kind !== 'require-call') return { path: url, external: true };
  return { path: name, namespace: MADE, pluginData: `export * from ${JSON.stringify(url)};` };
}

/** As in Node, a call that names a missing module fails only if it is made. */
function absent(name: string, kind: OnResolveArgs['kind']): OnResolveResult {
  const code = kind === 'require-call' ? 'MODULE_NOT_FOUND' : 'ERR_MODULE_NOT_FOUND';
  const error = `Object.assign(new Error(${JSON.stringify(`Cannot find module '${name}'`)}), { code: '${code}' })`;
  return { path: name, namespace: MADE, pluginData: `throw ${error};` };
}

function explained(failure: BuildFailure, path: string, folder: string): Error {
  const problem = failure.errors?.at(0);
  if (!problem) return failure;
  if (problem.detail instanceof InputError) return problem.detail;
  const { location, text } = problem;
  const place = location ? `${shortPath(resolve(folder, location.file))}:${location.line}` : path;
  const cure = text.startsWith('Could not resolve')
    ? '. Check the path, or install the package beside the module.'
    : '';
  return new InputError(`${place}: the module failed to load: ${text}${cure}`);
}
