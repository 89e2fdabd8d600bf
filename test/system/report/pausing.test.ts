import { request } from 'node:http';
import { setTimeout } from 'node:timers/promises';
import { describe, expect, test, vi } from 'vitest';
import { run, watch } from '../../../src/index.js';
import { RunControl } from '../../../src/lifecycle/control.js';
import { runWith } from '../../../src/commands/run.js';
import { executablePath, figure, useBrowser } from '../../support/browser.js';
import { market, quiet, until } from '../../support/index.js';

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

describe.skipIf(!executablePath)('in a browser', () => {
  const open = useBrowser();

  test('a run that is paused and stepped equals a plain one', async () => {
    let isHeld = true;
    const pace = () => (isHeld ? setTimeout(30) : undefined);
    const options = { ...quiet, learner: 'adaptive', rounds: 2e6 };
    const watching = await watch('flip', { ...options, pace });
    const { summary } = watching.run;
    const page = await open(watching.url);
    const status = () => page.locator('#status').textContent();
    const played = async () => Number((await page.locator('#rounds').textContent()).replaceAll(',', ''));
    await until(async () => /^Live: round .* left\.$/.test(await status()));
    await page.getByRole('button', { name: 'Pause' }).press('Enter');
    await until(async () => (await status()).startsWith('Paused'));
    isHeld = false;
    const paused = await played();
    for (const steps of [1, 2, 3]) {
      await page.getByRole('button', { name: 'Step' }).click();
      await until(async () => (await played()) !== paused + steps - 1);
      expect([await played(), await page.locator('#story h2').textContent()]).toEqual([
        paused + steps,
        `Round ${figure(paused + steps, 0)}`,
      ]);
    }
    await page.getByRole('button', { name: 'Resume' }).click();
    expect(await summary).toEqual(await run('flip', { ...options, engine: 'direct' }).summary);
    await watching.close();
    await page.waitForFunction(() => !document.querySelector('.notice'));
    expect(await page.locator('#regret').textContent()).toBe(figure((await summary).regret));
  });
});
