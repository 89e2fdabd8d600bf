/** The key on `globalThis` under which a bundle finds its `Runtime`. */
export const RUNTIME_KEY = 'datamarket.modules';

/** The same, as an expression in a bundle. */
export const RUNTIME = `globalThis[Symbol.for(${JSON.stringify(RUNTIME_KEY)})]`;

/** What a file gets from Node by being a file, and so loses in a bundle. */
export interface Runtime {
  /** Its `import.meta`. */
  meta(file: string): object;
  /** Its `import()` of a name that is computed. */
  import(file: string, specifier: unknown, options?: ImportCallOptions): Promise<unknown>;
  /** Runs a CommonJS file. `bundled` loads what it requires by a literal name. */
  commonJs(
    file: string,
    source: string,
    module: { exports: unknown },
    bundled: Record<string, () => unknown>,
  ): void;
}
