import childProcess from 'node:child_process';
import { mkdtempSync, rmSync } from 'node:fs';
import { syncBuiltinESMExports } from 'node:module';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import fc from 'fast-check';
import { afterAll, expect, vi } from 'vitest';

fc.configureGlobal({
  seed: Number(process.env.FUZZ_SEED ?? 1),
  numRuns: Number(process.env.FUZZ_RUNS ?? 200),
});

// Node would parse these certificates in each of hundreds of processes, and no test uses them.
delete process.env.NODE_EXTRA_CA_CERTS;

// Each test file gets a folder of its own, which also stands in for the user's home.
const root = mkdtempSync(join(tmpdir(), 'datamarket-test-'));
process.env.TEST_ROOT = root;
process.env.XDG_STATE_HOME = join(root, 'state');
afterAll(() => rmSync(root, { recursive: true, force: true }));

// A sweep forks its runners, and each costs about as much as a whole file of unit tests.
if (expect.getState().testPath.includes('/test/unit/')) {
  const fork = vi.spyOn(childProcess, 'fork').mockImplementation(() => {
    throw new Error('A unit test may start no runner. Move it to test/system.');
  });
  syncBuiltinESMExports();
  afterAll(() => {
    fork.mockRestore();
    syncBuiltinESMExports();
  });
}
