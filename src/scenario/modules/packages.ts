import { resolve } from 'node:path';
import { build, type BuildFailure, type BuildOptions, type Plugin } from 'esbuild';

/** Makes esbuild find files as Node does, and keep all that Node would run. */
export const AS_IN_NODE = {
  bundle: true,
  platform: 'node',
  format: 'esm',
  target: `node${process.versions.node}`,
  conditions: [],
  mainFields: ['main'],
  treeShaking: false,
  ignoreAnnotations: true,
  write: false,
  metafile: true,
  logLevel: 'silent',
} satisfies BuildOptions;

/** Marks a call of `resolve` as our own, so that the plug-in that made it does not answer it. */
export const OWN_CALL = 'own call';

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
    const { metafile } = await build({
      ...AS_IN_NODE,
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
