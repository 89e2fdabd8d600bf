import { spawnSync } from 'node:child_process';
import { describe, expect, test } from 'vitest';
import { cli } from '../../support/cli.js';
import { folder, misbehaving } from '../../support/index.js';
import { CLI } from '../../support/processes.js';

describe('a pipe', () => {
  const shell = (script, cwd) =>
    spawnSync('bash', ['-c', `dm() { "${process.execPath}" "${CLI}" "$@"; }; ${script}`], {
      cwd,
      encoding: 'utf8',
      timeout: 60_000,
    });
  const RUN = 'dm run flip --rounds 5000 --json --force --log';

  test.each([
    ['mkfifo p; gzip < p > out.gz & sleep 0.1', 'p'],
    [':', '>(gzip > out.gz) --learner mine.mjs'],
  ])('takes a whole log, and gives one back: %#', (reader, target) => {
    const cwd = folder({ 'mine.mjs': misbehaving('mine', '') });
    const live = JSON.parse(shell(`${reader}; ${RUN} ${target}; wait`, cwd).stdout);
    for (const source of ['<(zcat out.gz)', '<(cat out.gz)']) {
      expect({ ...JSON.parse(shell(`dm replay ${source} --json`, cwd).stdout), log: live.log }).toEqual(live);
    }
  });

  test.each([
    [`mkfifo p; ${RUN} p`, 'a pipe that nothing is reading'],
    ['dm resume <(cat run.jsonl)', 'Save it as a file'],
    ['dm replay <(cat run.jsonl) --learner oracle', 'Save it as a file'],
  ])('is refused where it cannot work: %s', async (script, message) => {
    const cwd = folder();
    await cli(['run', 'flip', '--rounds', '9', '--log', 'run.jsonl'], cwd);
    expect(shell(script, cwd)).toMatchObject({ status: 2, stderr: expect.stringContaining(message) });
  });
});
