import { defineConfig } from 'vitest/config';

export default defineConfig({
  test: {
    include: ['test/**/*.test.ts'],
    globalSetup: ['test/support/build.ts'],
    maxWorkers: '100%',
    setupFiles: ['test/support/setup.ts'],
    // Generous: a test fails on a wrong answer, never on a slow machine.
    testTimeout: 180_000,
    hookTimeout: 180_000,
  },
});
