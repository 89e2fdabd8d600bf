import { execFileSync } from 'node:child_process';
import { existsSync, readdirSync, statSync } from 'node:fs';
import { join } from 'node:path';

function isStale() {
  const built = statSync('dist/page/main.js', { throwIfNoEntry: false })?.mtimeMs ?? 0;
  const sources = ['src', 'agents'].flatMap((root) =>
    ['.', ...readdirSync(root, { recursive: true })].map((name) => join(root, name)),
  );
  return sources.some((path) => statSync(path).mtimeMs > built);
}

/** Every test runs the code in dist/, so it must be current. Only the system tests need its types too. */
export function setup({ name }) {
  const needsTypes = name === 'system';
  if (!isStale() && (!needsTypes || existsSync('dist/src/index.d.ts'))) return;
  const flags = needsTypes ? [] : ['--quick'];
  execFileSync(process.execPath, ['scripts/build.js', ...flags], { stdio: 'inherit' });
}
