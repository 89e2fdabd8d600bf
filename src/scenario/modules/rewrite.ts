import { dirname, extname } from 'node:path';
import { init, parse } from 'es-module-lexer';
import { build, transform, type Loader, type OnLoadResult } from 'esbuild';
import { RUNTIME } from './runtime.js';

// In one bundle, files would share a location and strict mode. These changes give each its own back, and
// move no line.

const LOADERS: Partial<Record<string, Loader>> = {
  '.ts': 'ts',
  '.mts': 'ts',
  '.cts': 'ts',
  '.tsx': 'tsx',
  '.jsx': 'jsx',
  '.json': 'json',
};

/** As long as the words that they replace. */
const OWN_IMPORT = '$_load';
const OWN_META = '$_fileMeta_';

interface Imported {
  readonly path: string;
  readonly kind: string;
}

export async function rewrite(file: string, source: string): Promise<OnLoadResult> {
  const extension = extname(file).toLowerCase();
  const loader = LOADERS[extension] ?? 'js';
  if (loader === 'json') return { loader, contents: source };
  const required = loader === 'js' && extension !== '.mjs' ? await requiredBy(source, extension) : undefined;
  if (required)
    return { loader, contents: asCommonJs(file, await withOwnLocation(file, source, true), required) };
  const located = await withOwnLocation(file, source, false);
  if (!source.includes('__dirname') && !source.includes('__filename')) return { loader, contents: located };

  // TypeScript authors expect these two, which plain Node gives only to CommonJS.
  const define = { __dirname: JSON.stringify(dirname(file)), __filename: JSON.stringify(file) };
  const defined = await transform(located, { loader, define, sourcemap: 'inline', sourcefile: file }).catch(
    () => undefined,
  );
  // On a syntax error the build itself reports it, with its place.
  return defined ? { loader: 'js', contents: defined.code } : { loader, contents: located };
}

/** The literal names that a CommonJS file requires or imports. Undefined for any other file. */
async function requiredBy(source: string, extension: string): Promise<Imported[] | undefined> {
  const parsed = await build({
    stdin: { contents: source, sourcefile: `file${extension}` },
    bundle: true,
    external: ['*'],
    platform: 'node',
    metafile: true,
    write: false,
    logLevel: 'silent',
  }).catch(() => undefined);
  const [input] = Object.values(parsed?.metafile.inputs ?? {});
  return input?.format === 'cjs'
    ? input.imports.filter(({ path }) => !path.includes('*') && path !== '<runtime>')
    : undefined;
}

/**
 * The file runs as Node would run it, and the bundle holds only its text and what it requires. What it
 * imports is loaded by the runtime, and is named here only to be counted among the bundle's files.
 */
function asCommonJs(file: string, source: string, imported: readonly Imported[]): string {
  const loaders = imported.map(({ path, kind }) => {
    const name = JSON.stringify(path);
    return kind === 'require-call' ? `${name}: () => require(${name})` : `[Symbol()]: () => import(${name})`;
  });
  return `${RUNTIME}.commonJs(${JSON.stringify(file)}, ${JSON.stringify(source)}, module, { ${loaders.join(', ')} });`;
}

/** Points `import.meta`, and each `import()` that the bundler will not follow, at the file's own folder. */
async function withOwnLocation(file: string, source: string, isCommonJs: boolean): Promise<string> {
  await init();
  let imports: ReturnType<typeof parse>[0];
  try {
    [imports] = parse(source);
  } catch {
    return source;
  }
  let text = source;
  const replace = (start: number, word: string) =>
    text.slice(0, start) + word + text.slice(start + word.length);
  for (const found of imports) {
    const isUnbundled =
      found.type === 'dynamic' && !found.probablyTypeOnly && (isCommonJs || found.glob || !found.specifier);
    if (found.type === 'import-meta') text = replace(found.importStart, OWN_META);
    else if (isUnbundled) text = replace(found.importStart, OWN_IMPORT);
  }
  if (text === source) return source;
  const name = JSON.stringify(file);
  const meta = isCommonJs ? '' : `const ${OWN_META} = ${RUNTIME}.meta(${name});`;
  const load = `function ${OWN_IMPORT}(name, options) { return ${RUNTIME}.import(${name}, name, options); }`;
  return `${meta}${text.replace(/^#!/, '//')}\n${load}\n`;
}
