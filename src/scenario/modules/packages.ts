import { resolve } from 'node:path';
import type { BuildFailure, Plugin } from 'esbuild';
import { esbuild } from './esbuild.js';

/** Marks a call of `resolve` as our own, so that the plug-in that made it does not answer it. */
const OWN_CALL = 'own call';

/** A package may name optional files that are absent, and files that only Node can read. */
const lenient: Plugin = {
  name: 'lenient',
  setup(bundler) {
    bundler.onResolve({ filter: /./ }, async ({ path, kind, resolveDir, importer, pluginData }) => {
      if (pluginData === OWN_CALL) return undefined;
      const found = await bundler.resolve(path, { kind, resolveDir, importer, pluginData: OWN_CALL });
      return found.errors.length > 0 || found.external ? { path, external: true } : { path: found.path };
    });
    bundler.onLoad({ filter: /./ }, ({ path }) =>
      /\.([cm]?js|json)$/.test(path) ? undefined : { contents: '' },
    );
  },
};

/** These files of installed packages, and all that they import. Node itself runs them; this only lists them. */
export async function packageFilesFrom(entries: readonly string[]): Promise<string[]> {
  if (entries.length === 0) return [];
  const stdin = {
    contents: entries.map((entry) => `import(${JSON.stringify(entry)});`).join(''),
    resolveDir: '.',
  };
  try {
    const { metafile } = await esbuild({
      bundle: true,
      format: 'esm',
      stdin,
      absWorkingDir: resolve('.'),
      plugins: [lenient],
    });
    return Object.keys(metafile.inputs)
      .filter((path) => path !== '<stdin>')
      .map((path) => resolve(path));
  } catch (error) {
    if (!(error as BuildFailure).errors) throw error;
    // A package that only Node can parse is known by its entry points.
    return [...entries];
  }
}
