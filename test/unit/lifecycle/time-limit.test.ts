import { setTimeout } from 'node:timers/promises';
import { expect, test } from 'vitest';
import { resume, run } from '../../../src/index.js';
import { file, market } from '../../support/index.js';

test('a run that passes its time limit fails, and its log resumes to the unbroken run', async () => {
  const scenario = { market, rounds: 2000, seed: 1 };
  const log = file('run.jsonl');
  const pace = () => setTimeout(100);
  await expect(run(scenario, { log, timeLimit: 0.3, pace }).summary).rejects.toThrow('time limit of 0.3 s');
  expect(await resume(log, { timeLimit: 1000 }).summary).toEqual({
    ...(await run(scenario, { log: false }).summary),
    log,
  });
  await expect(run(scenario, { log: false, timeLimit: 0 }).summary).rejects.toThrow(
    '--time-limit: expected seconds',
  );
});
