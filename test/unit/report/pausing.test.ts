import { request } from 'node:http';
import { expect, test, vi } from 'vitest';
import { watch } from '../../../src/index.js';
import { RunControl } from '../../../src/lifecycle/control.js';
import { runWith } from '../../../src/commands/run.js';
import { market, quiet } from '../../support/index.js';

test('only a request with the key of the page can pause a run', async () => {
  const watching = await watch({ market, rounds: 10 }, quiet);
  await watching.run.summary;
  const key = /data-key="(\w+)"/.exec(await (await fetch(watching.url)).text())[1];
  const status = (method, headers) =>
    new Promise((resolve) =>
      request(`${watching.url}pause`, { method, headers }, (reply) =>
        resolve(reply.resume().statusCode),
      ).end(),
    );
  const keyed = { 'x-datamarket-key': key };
  expect(await (await fetch(`${watching.url}data`)).text()).not.toContain(key);
  expect([
    await status('POST', {}),
    await status('POST', { 'x-datamarket-key': 'guess' }),
    await status('GET', keyed),
    await status('POST', { ...keyed, origin: 'http://elsewhere.test' }),
    await status('POST', keyed),
  ]).toEqual([403, 403, 403, 403, 200]);
  await watching.close();
});

test('a pause does not count towards the time limit', async () => {
  const now = performance.now.bind(performance);
  let paused = 0;
  const clock = vi.spyOn(performance, 'now').mockImplementation(() => now() + paused);
  const control = new RunControl();
  control.gate = async () => void (paused += 1e6);
  const summary = runWith(control, { market, rounds: 100 }, { ...quiet, timeLimit: 600 }).finally(() =>
    clock.mockRestore(),
  );
  expect((await summary).complete).toBe(true);
});
