// Node runs these hooks in a thread of its own, for every import of the process. They touch only URLs that we marked.
import type { InitializeHook, LoadHook, ResolveHook } from 'node:module';
import { fileURLToPath, pathToFileURL } from 'node:url';
import { receiveMessageOnPort, type MessagePort } from 'node:worker_threads';
import { LoadState } from './load-state.js';
import { isModulePath, isOwn } from './path.js';
import { providedFile } from './provided.js';
import type { Bundle, Script } from './types.js';
import { marked, markOf } from './urls.js';

export interface HooksData {
  readonly port: MessagePort;
  /** To resolve this name says that a question waits at the port. It also names the symbol of the loads on `globalThis`. */
  readonly key: string;
}

const NODE_MODULE = 'datamarket:module';
const FOR_NAMES = '.datamarket-names-';

let data: HooksData;
const loads = new Map<string, LoadState>();
/** Loads of the same files share one copy of them. */
const bundles = new Map<string, Bundle>();
/** The CommonJS that is being searched for its exports, by the URL under which Node reads it. */
const searched = new Map<string, string>();

const stateOf = (id: string) => loads.get(id) as LoadState;

const answers = {
  begin(id: string, bundle: Bundle, hash: string): void {
    if (!bundles.has(hash)) bundles.set(hash, bundle);
    loads.set(id, new LoadState(bundles.get(hash) as Bundle));
  },
  toRequire: (id: string, file: string, parent: string) => stateOf(id).toRequire(file, parent),
  additions: (id: string) => stateOf(id).additions(),
  lineOf: (id: string, file: string, line: number, column: number) =>
    loads.get(id)?.lineOf(file, line, column),
};

export type Answers = typeof answers;

export const initialize: InitializeHook<HooksData> = (given) => {
  data = given;
};

export const resolve: ResolveHook = async (specifier, context, next) => {
  if (specifier === data.key) {
    const [name, args] = receiveMessageOnPort(data.port)?.message as [keyof Answers, unknown[]];
    data.port.postMessage(await (answers[name] as (...args: unknown[]) => unknown)(...args));
    return final(specifier);
  }
  if (searched.has(specifier)) return final(specifier);
  const { parentURL = '' } = context;
  const id = markOf(parentURL) ?? '';
  const state = loads.get(id);
  if (!state || !parentURL.startsWith('file:')) {
    return loads.has(markOf(specifier) ?? '') ? final(specifier) : next(specifier, context);
  }

  if (/^(node:)?module$/.test(specifier)) return final(marked(NODE_MODULE, id));
  const provided = providedFile(specifier);
  if (provided) return next(pathToFileURL(provided).href, context);
  const parent = fileURLToPath(parentURL);
  const link = state.linkOf(parent, specifier);
  const { url } = link ?? (await next(specifier, context));
  if (!url.startsWith('file:')) return next(url, context);
  const file = fileURLToPath(url);
  const isScript = link !== undefined || isModulePath(file) || file.endsWith('.json');
  if (!isScript || !isOwn(file, specifier, state.bundle.entry)) return next(url, context);
  if (!state.importers.has(file)) state.importers.set(file, parent);
  return final(marked(url, id));
};

export const load: LoadHook = async (url, context, next) => {
  if (searched.has(url)) return { format: 'commonjs', source: searched.get(url), shortCircuit: true };
  const id = markOf(url) ?? '';
  const state = loads.get(id);
  if (!state) return next(url, context);
  const ownLoad = `globalThis[Symbol.for("${data.key}")].get("${id}")`;
  if (url.startsWith(NODE_MODULE)) {
    return esModule(
      `export * from "node:module"; const own = ${ownLoad}.nodeModule; export default own; export const { createRequire } = own;`,
    );
  }

  const file = fileURLToPath(url);
  const converted = state.converted.get(file);
  const script = converted ?? (await state.toImport(file));
  if (script.format === 'module' && !converted) {
    state.imported.add(file);
    // On the author's first line, so that no line moves.
    return esModule(`const { ${script.borrowed.join()} } = ${ownLoad}.enter(import.meta);${script.code}`);
  }

  // The rest is run by `require`, so that an import of it gives the same instance.
  const asked = state.links().flatMap((link) => (fileURLToPath(link.url) === file ? link.names : []));
  const detected = context.importAttributes.type === 'json' ? [] : await exportsOf(file, script);
  const names = [...new Set([...detected, ...asked])].filter((name) => name !== 'default');
  const exports = names.map((name, k) => {
    const quoted = JSON.stringify(name);
    return `const value${k} = all?.[${quoted}]; export { value${k} as ${quoted} };`;
  });
  return esModule(
    `const all = ${ownLoad}.require(${JSON.stringify(file)}); export default ${converted ? 'all.default' : 'all'}; ${exports.join('')}`,
  );
};

/** Node finds the exports of CommonJS in its text. So it is given the text after a `return`, and none of it runs. */
async function exportsOf(file: string, { format, code, sha256 }: Script): Promise<string[]> {
  if (format === 'json') return /^\s*\{/.test(code) ? Object.keys(JSON.parse(code) as object) : [];
  const url = pathToFileURL(file + FOR_NAMES + sha256).href;
  searched.set(url, `return;${code}`);
  // An error in the text is reported when it is run, under its real name.
  return Object.keys((await import(url).catch(() => ({}))) as object);
}

function final(url: string) {
  return { url, shortCircuit: true };
}

function esModule(source: string) {
  return { format: 'module' as const, source, shortCircuit: true };
}
