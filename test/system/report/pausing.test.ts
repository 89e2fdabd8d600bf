import { setTimeout } from 'node:timers/promises';
import { describe, expect, test } from 'vitest';
import { run, watch } from '../../../src/index.js';
import { executablePath, figure, useBrowser } from '../../support/browser.js';
import { quiet, until } from '../../support/index.js';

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
    const controls = ':is(.controls, .scrubber) :is(button, input):visible';
    const kinds = (selector) =>
      page.locator(selector).evaluateAll((all) => all.map((one) => one.textContent || one.type));
    expect(await kinds(controls)).toEqual(['Resume', 'Step', 'range']);
    expect(await page.locator('.controls input').count()).toBe(1);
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
    expect(await kinds(controls)).toEqual(['Play', 'range']);
    expect(await page.locator('#regret').textContent()).toBe(figure((await summary).regret));
  });
});
