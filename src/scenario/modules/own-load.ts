import Module, { createRequire } from 'node:module';
import { dirname, isAbsolute } from 'node:path';
import { fileURLToPath, pathToFileURL } from 'node:url';
import { isModulePath, isOwn } from './path.js';
import { providedFile } from './provided.js';
import type { Thread } from './thread.js';
import type { Link, Script } from './types.js';
import { marked, unmarked } from './urls.js';

/** Node's way to run a text as a module, which every `require` hook relies on. */
interface Compiling extends Module {
  _compile(code: string, filename: string, format: Script['format']): unknown;
}

let reExports = 0;

/**
 * What an author's files get from one load. Node has a single cache of CommonJS for the whole process, and no
 * hooks for `require`, so each load keeps a cache of its own.
 */
export class OwnLoad {
  readonly #cache = new Map<string | symbol, Module>();
  /** Where each file's calls of `require` lead. */
  readonly #links = new Map<string, readonly Link[]>();

  /** `node:module`, whose `createRequire` shares this load's files. */
  readonly nodeModule = new Proxy(Module, {
    get: (target, name): unknown =>
      name === 'createRequire' ? (from: string | URL) => this.#requireFrom(from) : Reflect.get(target, name),
  });

  constructor(
    private readonly id: string,
    private readonly entry: string,
    private readonly thread: Thread,
    scripts: Readonly<Record<string, Script>>,
  ) {
    for (const [file, { links }] of Object.entries(scripts)) {
      this.#links.set(
        file,
        links.filter(({ kind }) => kind === 'require-call'),
      );
    }
  }

  /** Begins an ES module: hides the mark from its `import.meta`, and gives what it may borrow from CommonJS. */
  enter(meta: ImportMeta) {
    const resolve = meta.resolve.bind(meta);
    meta.url = unmarked(meta.url);
    meta.resolve = (specifier) => unmarked(resolve(specifier));
    const file = fileURLToPath(meta.url);
    return { require: this.#requireFrom(file), __filename: file, __dirname: dirname(file) };
  }

  /** The exports of an author's file, which is run at the first call. */
  require(file: string, parent = this.entry): unknown {
    const cached = this.#cache.get(file);
    if (cached) return cached.exports;
    const script = this.thread.ask('toRequire', this.id, file, parent);
    const url = marked(pathToFileURL(file).href, this.id);
    const module = new Module(file, this.#cache.get(parent)) as Compiling;
    module.filename = file;
    this.#cache.set(file, module);
    try {
      if (!script) module.exports = requireImported(url);
      else if (script.format === 'json') module.exports = JSON.parse(script.code) as unknown;
      else this.#run(module, script, url);
    } catch (error) {
      this.#cache.delete(file);
      throw error;
    }
    module.loaded = true;
    return module.exports;
  }

  #run(module: Compiling, { code, links }: Script, url: string): void {
    const file = module.filename;
    // Any import statements that it had are calls of `require` now.
    this.#links.set(
      file,
      links.filter(({ kind }) => kind !== 'dynamic-import'),
    );
    const require = this.#requireFrom(file);
    module.require = require;
    module.paths = require.resolve.paths('a-package') ?? [];
    // Under the marked URL, so that its `import()` and its stack frames belong to this load.
    const wrapped = `return function (exports, require, module, __filename, __dirname) {${code}\n}`;
    const run = module._compile(wrapped, url, 'commonjs') as (...args: unknown[]) => void;
    run.call(module.exports, module.exports, require, module, file, dirname(file));
  }

  #requireFrom(from: string | URL): NodeJS.Require {
    const native = createRequire(from);
    const parent = String(from).startsWith('file:') ? fileURLToPath(from) : String(from);
    const require = (specifier: string): unknown => {
      const provided = providedFile(specifier);
      if (provided) return native(provided);
      const link = this.#links.get(parent)?.find((each) => each.specifier === specifier);
      const file = link ? fileURLToPath(link.url) : native.resolve(specifier);
      const isScript =
        link !== undefined || (isAbsolute(file) && (isModulePath(file) || file.endsWith('.json')));
      return isScript && isOwn(file, specifier, this.entry) ? this.require(file, parent) : native(file);
    };
    const cache = new Proxy(native.cache, {
      get: (shared, file): unknown => this.#cache.get(file) ?? Reflect.get(shared, file),
      has: (shared, file) => this.#cache.has(file) || file in shared,
      deleteProperty: (shared, file) => this.#cache.delete(file) || Reflect.deleteProperty(shared, file),
    });
    return Object.assign(require, native, { cache });
  }
}

/** Node's `require` cannot name a marked URL, but it can run a module that imports one which Node already has. */
function requireImported(url: string): unknown {
  const exportsOf = (code: string) => {
    const module = new Module(url) as Compiling;
    module._compile(code, `${fileURLToPath(url)}.${++reExports}`, 'module');
    return module.exports as Record<string, object>;
  };
  const from = `from ${JSON.stringify(url)};`;
  const { all } = exportsOf(`export * as all ${from}`);
  return 'default' in all ? exportsOf(`export * ${from} export { default } ${from}`) : all;
}
