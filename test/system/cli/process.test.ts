import { expect, test } from 'vitest';
import { cli } from '../../support/cli.js';
import { until } from '../../support/index.js';
import { spawned, start } from '../../support/processes.js';

test.each([
  [0, ['--version']],
  [0, ['run', '--help']],
  [0, ['run', 'flip', '--rounds', '1000', '--json']],
  [0, ['run', 'ftpl-trap', '--rounds', '10', '--events']],
  [2, ['run', 'flip', '--lerner', 'ucb']],
  [2, ['resume', 'absent.jsonl']],
])('a process exits %i, and prints what the command does inside a test: %j', async (status, args) => {
  const { stdout, stderr } = await cli(args);
  expect(stdout + stderr).not.toBe('');
  expect(spawned(args)).toMatchObject({ status, stdout, stderr });
});

test('help loads no agent and no library that only a run needs', () => {
  const { stderr } = spawned(['--help'], undefined, { env: { NODE_DEBUG: 'esm' } });
  const loaded = new Set(stderr.match(/\/(dist\/agents|node_modules\/(commander|zod|rxjs|xstate|pino))\//g));
  expect([...loaded]).toEqual(['/node_modules/commander/']);
});

test('a closed pipe is no error', async () => {
  const running = start(['run', 'flip', '--rounds', '1e10', '--events', '--no-log']);
  await until(() => running.stdout.length > 0);
  running.child.stdout.destroy();
  expect([await running.ended, running.stderr]).toEqual([0, '']);
});
