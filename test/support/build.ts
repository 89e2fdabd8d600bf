import { execFileSync } from 'node:child_process';
import { readdirSync, statSync } from 'node:fs';
import { join } from 'node:path';

/** The command line, sweeps and users' modules run from dist/, so even one test file needs it to be current. */
export function setup() {
  const built = statSync('dist/page/main.js', { throwIfNoEntry: false })?.mtimeMs ?? 0;
  const sources = ['src', 'agents'].flatMap((root) =>
    ['.', ...readdirSync(root, { recursive: true })].map((name) => join(root, name)),
  );
  if (sources.some((path) => statSync(path).mtimeMs > built)) {
    execFileSync(process.execPath, ['scripts/build.js'], { stdio: 'inherit' });
  }
}
