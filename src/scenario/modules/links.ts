import { isBuiltin } from 'node:module';
import { dirname } from 'node:path';
import { fileURLToPath, pathToFileURL } from 'node:url';
import type { BuildOptions, Format, PluginBuild } from 'esbuild';
import { shortPath } from '../../process/user-lines.js';
import { esbuild } from './esbuild.js';
import { loadFailure } from './failure.js';
import { providedFile } from './provided.js';
import type { Link } from './types.js';

/** The conditions of `exports` that Node meets and esbuild does not know of. */
const NODE_CONDITIONS = ['module-sync', 'node-addons'];
/** In esbuild's output, where imports and re-exports all have this one form. */
const NAMED_IMPORT = /^import [^{;]*\{([^}]*)\} from "(.*?)"/gm;
/** In "a, b as c", these are a and b. */
const FIRST_WORDS = /(?<=(^|,)\s*)[^\s,"]+/g;
const QUOTES = ["'", '"', '`'];

interface Scanned {
  /** What its syntax shows it to be, if that shows anything. */
  readonly syntax?: 'esm' | 'cjs';
  readonly links: Link[];
}

/** Finds where each literal name in a file leads. `input` gives the file to esbuild. */
export async function scanLinks(file: string, text: string, input: BuildOptions): Promise<Scanned> {
  // Only one format allows a top-level `await`, and only the other allows sloppy code.
  const scan = (format: Format) => esbuild({ ...input, format, charset: 'utf8' });
  const { metafile, outputFiles } = await scan('esm').catch((error: Error) =>
    scan('cjs').catch(() => Promise.reject(error)),
  );
  const named = [...outputFiles[0].text.matchAll(NAMED_IMPORT)];
  const links: Link[] = [];
  for (const { path: specifier, kind } of Object.values(metafile.outputs)[0].imports) {
    if (kind === 'require-resolve' || isBuiltin(specifier) || providedFile(specifier)) continue;
    const line = lineNaming(specifier, text);
    // esbuild joins strings that are added, but in fingerprints such a name is a computed one.
    if (kind === 'dynamic-import' && line === 0) continue;
    const url = await urlOf(specifier, kind === 'require-call', dirname(file)).catch(() => {
      // As in Node, a call that names a missing module fails only if it is made.
      if (kind !== 'import-statement') return;
      throw loadFailure(
        `${shortPath(file)}:${line}`,
        `Could not resolve "${specifier}". Check the path, or install the package beside the module.`,
      );
    });
    const names = named.flatMap(([, list, from]) => (from === specifier && list.match(FIRST_WORDS)) || []);
    if (url) links.push({ specifier, kind, url, names });
  }
  return { syntax: Object.values(metafile.inputs)[0].format, links };
}

/** The first line that has a name in quotes, from 1. It is 0 if none has. */
function lineNaming(specifier: string, text: string): number {
  const quoted = QUOTES.map((quote) => quote + specifier + quote);
  return text.split('\n').findIndex((line) => quoted.some((name) => line.includes(name))) + 1;
}

/** Unlike Node, esbuild knows `paths`, and names without an extension. Undefined if the name is of no file. */
async function urlOf(specifier: string, isRequired: boolean, folder: string): Promise<string | undefined> {
  const name = JSON.stringify(
    specifier.startsWith('file:') ? fileURLToPath(specifier) + new URL(specifier).search : specifier,
  );
  let url: string | undefined;
  const setup = (search: PluginBuild) =>
    search.onLoad({ filter: /./, namespace: 'file' }, ({ path, suffix }) => {
      url = pathToFileURL(path).href + suffix;
      return { contents: '' };
    });
  await esbuild({
    stdin: { contents: isRequired ? `require(${name})` : `import ${name}`, resolveDir: folder },
    bundle: true,
    conditions: NODE_CONDITIONS,
    plugins: [{ name: 'url', setup }],
  });
  return url;
}
