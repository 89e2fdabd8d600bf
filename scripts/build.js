// Compiles the package, and bundles the report page's script and style.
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

rmSync('dist', { recursive: true, force: true });
if (process.argv.includes('--quick')) await stripTypes();
else compile();
chmodSync('dist/src/cli/main.js', 0o755);

// Every report carries a copy of these libraries, and so must carry their notices.
const notices = ['@observablehq/plot', 'd3'].map(
  (name) => `${name}\n${readFileSync(`node_modules/${name}/LICENSE`, 'utf8')}`,
);
await build({
  entryPoints: ['src/report/page/main.ts', 'src/report/page/style.css'],
  outdir: 'dist/page',
  bundle: true,
  minify: true,
  banner: { js: `/*!\n${notices.join('\n')}*/` },
  logLevel: 'warning',
});
rmSync('dist/src/report/page', { recursive: true });
