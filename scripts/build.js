// Compiles the package, and bundles what only draws, so that an install need not fetch it.
// With --quick, types are only stripped: nothing is checked or declared, which is enough for `npm test`.
import { spawnSync } from 'node:child_process';
import { chmodSync, readdirSync, readFileSync, rmSync } from 'node:fs';
import { createRequire } from 'node:module';
import { join } from 'node:path';
import { build } from 'esbuild';

function compile() {
  const tsc = createRequire(import.meta.url).resolve('typescript/bin/tsc');
  if (spawnSync(process.execPath, [tsc], { stdio: 'inherit' }).status !== 0) process.exit(1);
}

async function stripTypes() {
  const entryPoints = ['src', 'agents']
    .flatMap((root) => readdirSync(root, { recursive: true }).map((name) => join(root, name)))
    .filter((path) => path.endsWith('.ts') && !path.endsWith('.d.ts'));
  await build({ entryPoints, outbase: '.', outdir: 'dist', target: 'es2023', sourcemap: true });
}

function noticeIn(folder) {
  const { name, license } = JSON.parse(readFileSync(join(folder, 'package.json'), 'utf8'));
  const file = readdirSync(folder).find((each) => /^licen[cs]e/i.test(each));
  return `${name}\n${file ? readFileSync(join(folder, file), 'utf8').replaceAll('*/', '* /') : `${license}\n`}`;
}

rmSync('dist', { recursive: true, force: true });
if (process.argv.includes('--quick')) await stripTypes();
else compile();
chmodSync('dist/src/cli/main.js', 0o755);

// Every report carries a copy of these libraries, and so must carry their notices.
const notices = ['node_modules/@observablehq/plot', 'node_modules/d3'].map(noticeIn);
await build({
  entryPoints: ['src/report/page/main.ts', 'src/report/page/style.css'],
  outdir: 'dist/page',
  bundle: true,
  minify: true,
  banner: { js: `/*!\n${notices.join('\n')}*/` },
  logLevel: 'warning',
});
rmSync('dist/src/report/page', { recursive: true });

/** Bundles a module for Node with the packages that it imports, and with their notices. */
async function bundle(entry, outfile, format) {
  // linkedom asks for canvas, and does without it.
  const options = {
    entryPoints: [entry],
    outfile,
    format,
    bundle: true,
    platform: 'node',
    external: ['canvas'],
    allowOverwrite: true,
    logLevel: 'warning',
  };
  const { metafile } = await build({ ...options, write: false, metafile: true });
  const packages = Object.keys(metafile.inputs).flatMap(
    (path) => /^.*node_modules\/(@[^/]+\/)?[^/]+/.exec(path)?.[0] ?? [],
  );
  await build({ ...options, banner: { js: `/*!\n${[...new Set(packages)].map(noticeIn).join('\n')}*/` } });
}

await bundle('dist/src/report/svg.js', 'dist/src/report/svg.js', 'esm');
await bundle('cli-progress', 'dist/cli-progress.cjs', 'cjs');
