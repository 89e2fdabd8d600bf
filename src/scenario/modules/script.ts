import { existsSync, readFileSync } from 'node:fs';
import { dirname, extname, join } from 'node:path';
import { pathToFileURL } from 'node:url';
import type { BuildFailure, BuildOptions, Loader, PluginBuild } from 'esbuild';
import { shortPath } from '../../process/user-lines.js';
import { hashOf } from '../../support/files.js';
import { LIMITS } from '../../support/limits.js';
import { checkFile, decodeUnicode } from '../../support/text-file.js';
import { esbuild } from './esbuild.js';
import { loadFailure } from './failure.js';
import { scanLinks } from './links.js';
import { isModulePath } from './path.js';
import type { Script } from './types.js';

const LOADERS: Partial<Record<string, Loader>> = {
  '.ts': 'ts',
  '.mts': 'ts',
  '.cts': 'ts',
  '.tsx': 'tsx',
  '.jsx': 'jsx',
  '.json': 'json',
};

/** TypeScript authors expect these, which plain Node gives only to CommonJS. */
const COMMON_JS_NAMES = ['require', '__dirname', '__filename'];
const NUMBERED_NAMES = /(?<=\b(class|function\*?|const|let|var) )[\w$]+\d\b/g;

type Compiled = Pick<Script, 'code' | 'map'>;

/** Reads one file of an author's, and runs nothing. JavaScript stays as it was written. */
export async function readScript(file: string, isEntry = false): Promise<Script> {
  if (isModulePath(file)) checkFile(shortPath(file), LIMITS.scenarioBytes);
  const bytes = readFileSync(file);
  try {
    return { sha256: hashOf(bytes), ...(await prepare(file, decodeUnicode(bytes), isEntry)) };
  } catch (error) {
    const problem = (error as BuildFailure).errors?.at(0);
    if (!problem) throw error;
    const line = problem.location ? `:${problem.location.line}` : '';
    throw loadFailure(shortPath(file) + line, problem.text);
  }
}

async function prepare(file: string, text: string, isEntry: boolean): Promise<Omit<Script, 'sha256'>> {
  const loader = LOADERS[extname(file).toLowerCase()] ?? 'js';
  // Something of ours goes before the first line, where alone "#!" may stand.
  const contents = text.replace(/^#!/, '//');
  const setup = (build: PluginBuild) => build.onLoad({ filter: /./ }, () => ({ contents, loader }));
  // Only an entry point gets the options of its tsconfig.json. They decide which imports count, so fingerprints rest on this.
  const input: BuildOptions =
    isEntry && loader !== 'js'
      ? { entryPoints: [file], absWorkingDir: dirname(file), plugins: [{ name: 'text', setup }] }
      : { stdin: { contents, loader } };
  const { syntax, links } = await scanLinks(file, contents, input);
  if (loader === 'json') return { format: 'json', code: contents, links, borrowed: [] };

  const isModule = /\.m[jt]s$/i.test(file) || (syntax ? syntax === 'esm' : isModuleByDefault(file));
  const compiled =
    loader === 'js'
      ? { code: contents }
      : await stripTypes(contents, { ...input, format: isModule ? undefined : 'cjs' });
  const borrowed = isModule ? await borrowedBy(compiled.code) : [];
  return { format: isModule ? 'module' : 'commonjs', ...compiled, links, borrowed };
}

function isModuleByDefault(file: string): boolean {
  if (/\.c[jt]s$/i.test(file)) return false;
  for (let folder = dirname(file); folder !== dirname(folder); folder = dirname(folder)) {
    const manifest = join(folder, 'package.json');
    if (existsSync(manifest)) return /"type"\s*:\s*"module"/.test(readFileSync(manifest, 'utf8'));
  }
  return false;
}

async function borrowedBy(code: string): Promise<string[]> {
  const borrowed: string[] = [];
  for (const name of COMMON_JS_NAMES.filter((each) => code.includes(each))) {
    // To declare a name a second time is an error.
    const declared = await esbuild({ stdin: { contents: `${code}\nlet ${name};` } }).catch(() => undefined);
    if (declared) borrowed.push(name);
  }
  return borrowed;
}

/**
 * esbuild numbers a name that hides another, which would rename a class or a function. Its cure slows the making
 * of every closure, so only a file that needs it gets it.
 */
async function stripTypes(text: string, options: BuildOptions): Promise<Compiled> {
  const compiled = await compile(options);
  const isRenamed = compiled.code.match(NUMBERED_NAMES)?.some((name) => !text.includes(name));
  return isRenamed ? compile({ ...options, keepNames: true }) : compiled;
}

/** The banner keeps the first line free, so that what is put there moves no column of the source map. */
async function compile(options: BuildOptions): Promise<Compiled> {
  const { outputFiles } = await esbuild({
    banner: { js: '//' },
    outfile: 'script.js',
    sourcemap: 'external',
    sourcesContent: false,
    ...options,
  });
  const [map, code] = outputFiles.map(({ text }) => text);
  return { code, map };
}

/** An ES module in the form that `require` can run. Node's own `require` of one would pass the hooks by. */
export async function asCommonJs(file: string, script: Script): Promise<Script> {
  const map =
    script.map &&
    `//# sourceMappingURL=data:application/json;base64,${Buffer.from(script.map).toString('base64')}`;
  const meta = { url: pathToFileURL(file).href, filename: file, dirname: dirname(file) };
  const compiled = await compile({
    stdin: { contents: `${script.code}\n${map ?? ''}` },
    format: 'cjs',
    define: { 'import.meta': JSON.stringify(meta) },
    // In a block, it may declare a `__dirname` of its own.
    banner: { js: '"use strict"; {' },
    footer: { js: '}' },
  });
  return { ...script, ...compiled };
}
