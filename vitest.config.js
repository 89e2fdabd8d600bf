import { availableParallelism } from 'node:os';
import { relative, resolve } from 'node:path';
import { defineConfig } from 'vitest/config';

const ROOT = import.meta.dirname;
const DIST = resolve(ROOT, 'dist');

/** Tests import the source and get its build, which Node runs as it is. Vite would slow every call between modules. */
const fromBuild = {
  name: 'from-build',
  enforce: 'pre',
  resolveId(name, importer) {
    if (!importer || !name.startsWith('.')) return undefined;
    const path = relative(ROOT, resolve(importer, '..', name));
    return /^(src|agents)[\\/]/.test(path) ? resolve(DIST, path) : undefined;
  },
};

function tier(name, include, maxWorkers, groupOrder) {
  return {
    plugins: [fromBuild],
    test: {
      name,
      include,
      maxWorkers,
      sequence: { groupOrder },
      globalSetup: ['test/support/build.ts'],
      setupFiles: ['test/support/setup.ts'],
      server: { deps: { external: [/\/dist\/(src|agents)\//] } },
      // Test files share processes, so that the product is loaded once in each.
      isolate: false,
      // Generous: a test fails on a wrong answer, never on a slow machine.
      testTimeout: 180_000,
      hookTimeout: 180_000,
    },
  };
}

export default defineConfig({
  test: {
    projects: [
      tier('quick', ['test/{unit,golden}/**/*.test.ts'], availableParallelism(), 0),
      // One more than the cores, because the tests of queues and signals spend much of their time waiting.
      tier('system', ['test/system/**/*.test.ts'], availableParallelism() + 1, 1),
    ],
  },
});
