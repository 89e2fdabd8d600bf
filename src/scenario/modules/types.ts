import type { Sources } from '../../protocol/spec.js';

/** A module with the author's files that it imports, as they were when it was read. Plain data. */
export interface Bundle {
  readonly entry: string;
  /** The author's files, by path. */
  readonly scripts: Readonly<Record<string, Script>>;
  /** Every file that it imports, those of installed packages included. */
  readonly files: Sources['files'];
}

/** One file of an author's, ready for Node. */
export interface Script {
  /** Of the file as it was saved. */
  readonly sha256: string;
  readonly format: 'module' | 'commonjs' | 'json';
  readonly code: string;
  /** The source map, if `code` is not the author's own text. */
  readonly map?: string;
  readonly links: readonly Link[];
  /** The names of CommonJS, such as `__dirname`, that an ES module mentions and does not declare. */
  readonly borrowed: readonly string[];
}

/** Where an import or a `require` of a literal name leads. */
export interface Link {
  readonly specifier: string;
  /** As esbuild names it, such as "import-statement" or "require-call". */
  readonly kind: string;
  readonly url: string;
  /** The exports that it asks for by name. */
  readonly names: readonly string[];
}
