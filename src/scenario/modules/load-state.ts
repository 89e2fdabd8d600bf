import { SourceMap, type SourceMapPayload } from 'node:module';
import type { Sources } from '../../protocol/spec.js';
import { isInPackage } from './path.js';
import type { Bundle, Link, Script } from './types.js';

/** The files that one computed import brought, and then those that they required. */
type Group = Sources['files'][number][];

/** What the hooks know of one load of a module. A file that its bundle lacks is read when it is first asked for. */
export class LoadState {
  /** The file that first imported each file. */
  readonly importers = new Map<string, string>();
  /** The ES modules that Node has been given. */
  readonly imported = new Set<string>();
  /** The ES modules that were required before any import of them, as they were run. */
  readonly converted = new Map<string, Script>();
  readonly #found: Record<string, Script> = {};
  readonly #required: Group = [];
  readonly #computed: Group[] = [];

  constructor(readonly bundle: Bundle) {}

  scriptOf(file: string): Script | undefined {
    return this.bundle.scripts[file] ?? this.#found[file];
  }

  linkOf(file: string, specifier: string): Link | undefined {
    return this.scriptOf(file)?.links.find(
      (link) => link.specifier === specifier && link.kind !== 'require-call',
    );
  }

  /** The links of all its files. */
  links(): Link[] {
    return Object.values({ ...this.#found, ...this.bundle.scripts }).flatMap(({ links }) => links);
  }

  async toImport(file: string): Promise<Script> {
    const known = this.scriptOf(file);
    if (known) return known;
    // Fingerprints have an inner import before the outer one, and must not depend on which is read faster.
    const group: Group = [];
    const outer = this.#groupOf(this.importers.get(file));
    this.#computed.splice(outer ? this.#computed.indexOf(outer) : Infinity, 0, group);
    const { entry, scripts, files } = await (await import('./bundle.js')).bundle(file);
    for (const [path, script] of Object.entries(scripts)) this.#found[path] ??= script;
    if (!isInPackage(file)) group.push(...files);
    return scripts[entry];
  }

  /** Undefined for an ES module that Node has, or will have, run. */
  async toRequire(file: string, parent: string): Promise<Script | undefined> {
    if (this.imported.has(file)) return undefined;
    let script = this.scriptOf(file);
    if (!script) {
      script = this.#found[file] = await (await import('./script.js')).readScript(file);
      if (!isInPackage(file))
        (this.#groupOf(parent) ?? this.#required).push({ path: file, sha256: script.sha256 });
    }
    if (script.format !== 'module') return script;
    this.converted.set(file, await (await import('./script.js')).asCommonJs(file, script));
    return this.converted.get(file);
  }

  /** What it has loaded beyond its bundle. */
  additions(): Omit<Bundle, 'entry'> {
    return { scripts: this.#found, files: [...this.#required, ...this.#computed.flat()] };
  }

  /** The author's line for a place in the code that ran. */
  lineOf(file: string, line: number, column: number): number | undefined {
    const map = (this.converted.get(file) ?? this.scriptOf(file))?.map;
    if (!map) return line;
    const origin = new SourceMap(JSON.parse(map) as SourceMapPayload).findEntry(line - 1, column - 1);
    return 'originalLine' in origin ? origin.originalLine + 1 : undefined;
  }

  #groupOf(file = ''): Group | undefined {
    if (file in this.bundle.scripts) return undefined;
    return this.#computed.find((group) => group.some(({ path }) => path === file));
  }
}
