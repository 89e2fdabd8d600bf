import { availableParallelism } from 'node:os';
import { defineConfig } from 'vitest/config';

/** These mock a module, so they need a process of their own. The others share one, and load the source once. */
const MOCKING = ['test/unit/log/files.test.ts'];

const common = {
  setupFiles: ['test/support/setup.ts'],
  // One more than the cores, because the tests of queues and signals spend much of their time waiting.
  maxWorkers: availableParallelism() + 1,
  // Generous: a test fails on a wrong answer, never on a slow machine.
  testTimeout: 180_000,
  hookTimeout: 180_000,
};

export default defineConfig({
  test: {
    globalSetup: ['test/support/build.ts'],
    projects: [
      {
        test: { ...common, name: 'shared', include: ['test/**/*.test.ts'], exclude: MOCKING, isolate: false },
      },
      { test: { ...common, name: 'mocking', include: MOCKING } },
    ],
  },
});
