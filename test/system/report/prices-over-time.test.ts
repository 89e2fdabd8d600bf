import { describe, expect, test } from 'vitest';
import { replay, report } from '../../../src/index.js';
import { executablePath, useBrowser } from '../../support/browser.js';
import { eventsOf, logOf } from '../../support/index.js';

describe.skipIf(!executablePath)('in a browser', () => {
  const open = useBrowser();

  test("the price chart tells what was asked in each round, in the market's currency", async () => {
    const log = await logOf('changing-crowd', { rounds: 60, effort: 0.05 });
    const posts = (await eventsOf(replay(log))).filter(({ kind }) => kind === 'post');
    const asked = posts.map(({ steps }) => (1000 * steps.at(-1).price).toFixed(2));
    const page = await open((await report(log)).out);
    const told = [];
    while (told.length < asked.length) {
      await page.locator('#chart-prices-over-time .chart').press(told.length === 0 ? 'Home' : 'ArrowRight');
      told.push(await page.locator('#chart-prices-over-time .tip dd').last().textContent());
    }
    expect(told).toEqual(asked);
    expect(new Set(told).size).toBeGreaterThan(2);
  });
});
