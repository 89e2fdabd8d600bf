import { execFileSync } from 'node:child_process';
import { expect, test } from 'vitest';
import { cli } from '../../support/cli.js';
import { folder } from '../../support/index.js';
import { CLI } from '../../support/processes.js';

test('a log that went down a pipe keeps the types that buyers gave, though its header was written first', async () => {
  const cwd = folder();
  const args = ['run', 'posing-as-poor', '--rounds', '50', '--force', '--log'];
  execFileSync(
    'sh',
    ['-c', '"$@" /dev/fd/3 3>&1 >/dev/null | cat > piped.jsonl', 'sh', process.execPath, CLI, ...args],
    { cwd },
  );
  await cli([...args, 'saved.jsonl'], cwd);
  const piped = await cli(['replay', 'piped.jsonl', '--csv'], cwd);
  expect(piped.stdout).toMatch(/^round,.*,id,as\n/);
  expect(piped.stdout).toBe((await cli(['replay', 'saved.jsonl', '--csv'], cwd)).stdout);
});
