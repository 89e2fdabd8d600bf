// Compiles the package, and bundles the report page's script and style.
import { spawnSync } from 'node:child_process';
import { chmodSync, readFileSync, rmSync } from 'node:fs';
import { createRequire } from 'node:module';
import { build } from 'esbuild';

rmSync('dist', { recursive: true, force: true });
const tsc = createRequire(import.meta.url).resolve('typescript/bin/tsc');
if (spawnSync(process.execPath, [tsc], { stdio: 'inherit' }).status !== 0) process.exit(1);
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
