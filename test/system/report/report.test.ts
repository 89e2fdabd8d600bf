import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { map } from 'rxjs';
import { describe, expect, test } from 'vitest';
import { drawPlan, replay, report, sweep } from '../../../src/index.js';
import { executablePath, figure, useBrowser } from '../../support/browser.js';
import { eventsOf, file, folder, logOf, market } from '../../support/index.js';

const HOSTILE = '</script><b>x';
const hostile = {
  name: HOSTILE,
  market: { types: market.types.with(0, { ...market.types[0], name: HOSTILE }) },
  rounds: 10,
  seed: 1,
};

describe.skipIf(!executablePath)('in a browser', () => {
  const openPage = useBrowser();
  let page;
  const open = async (...args) => (page = await openPage(...args));
  const text = (selector) => page.locator(selector).first().textContent();

  test("a run's figures are the log's, and the slider replays it", async () => {
    const log = await logOf({ market, learner: 'hedge', rounds: 5000, seed: 1 });
    const again = replay(log);
    const events = await eventsOf(again);
    const summary = await again.summary;
    await open((await report(log)).out);
    for (const name of ['revenue', 'benchmark', 'regret', 'expectedRegret'])
      expect(await text(`#${name}`)).toBe(figure(summary[name]));
    expect(await text('#sales')).toBe(figure(summary.sales, 0));
    expect(await text('#thinned')).toContain('one round in 8');

    const drawn = new Map();
    await page.getByRole('slider').press('Home');
    for (let step = 0; step < 12; step++) {
      const round = step === 0 ? 1 : 8 * step;
      const [post, arrival, sale] = events.filter((event) => event.round === round);
      expect(await text('#story h2')).toBe(`Round ${round}`);
      expect(await text('.event')).toContain(
        `${arrival.buyer} (${arrival.type}) ${sale.amount ? `buys ${sale.amount} point` : 'walks away'}`,
      );
      drawn.set(JSON.stringify(post.steps), await page.locator('.posted path').getAttribute('d'));
      await page.keyboard.press('ArrowRight');
    }
    expect(drawn.size).toBeGreaterThan(1);
    expect(new Set(drawn.values()).size).toBe(drawn.size);

    await page.keyboard.press('Space');
    await page.waitForFunction(() => document.querySelector('input').valueAsNumber > 15);
    await page.getByRole('button', { name: 'Pause' }).click();
    expect(await text('.play')).toBe('Play');
  });

  test('a buyer who departs from the rule is shown doing what she did', async () => {
    const behaviour = { name: 'shy', create: () => map(() => undefined) };
    await open((await report(await logOf({ market, behaviour, rounds: 1 }))).out);
    expect([await text('#revenue'), await text('#sales')]).toEqual(['0.00', '0']);
    expect(await text('.event')).toMatch(/walks away\. The seller is not told the buyer's type\.$/);
    expect(await text('.notice')).toContain('the benchmark is for rational buyers');
  });

  test('a hostile name is shown as text, on a narrow screen, and charts download', async () => {
    await open((await report(await logOf(hostile))).out, 360);
    expect([await text('h1'), await text('tbody th'), await page.locator('b').count()]).toEqual([
      HOSTILE,
      HOSTILE,
      0,
    ]);
    expect(await page.evaluate(() => document.documentElement.scrollWidth)).toBeLessThanOrEqual(360);
    const [download] = await Promise.all([
      page.waitForEvent('download'),
      page.locator('#chart-prices').getByRole('button', { name: 'Save SVG' }).click(),
    ]);
    expect(readFileSync(await download.path(), 'utf8')).toContain('&lt;/script&gt;&lt;b&gt;x');
  });

  test.each([1, 2])('a log cut after line %i is marked incomplete', async (count) => {
    const lines = readFileSync(await logOf('flip', { rounds: 9000 }), 'utf8').split('\n');
    await open((await report(file('cut.jsonl', lines.slice(0, count).join('\n')))).out);
    expect(await text('.notice')).toContain(`stops at round ${figure(4096 * (count - 1), 0)} of 9,000`);
  });

  test('a sweep is ranked, for the horizon that is chosen', async () => {
    const { out, groups } = await sweep(
      { market },
      { learners: ['ucb', 'exp3'], rounds: [100, 2000], seeds: 4, out: folder() },
    );
    await report(out);
    await open(join(out, 'report.html'));
    for (const rounds of [2000, 100]) {
      await page.getByRole('combobox').selectOption(`${figure(rounds, 0)} rounds`);
      const best = groups.find((group) => group.rounds === rounds && group.learner === group.best);
      expect(await text('#standings tbody tr')).toContain(
        `1. ${best.learner}${figure(100 * best.benchmarkShare.mean, 1)}%${figure(best.meanRegret)} ±`,
      );
      expect(await text('#winner')).toContain(best.learner);
    }
    expect(await page.locator('.chart svg').count()).toBe(3);
    expect(await text('.verdict')).toMatch(/^ucb leads overall/);
  });

  test('a plan has a page', async () => {
    const out = file('plan.html');
    const { listRevenue, priceList } = await drawPlan('three-tiers', { out });
    await open(out);
    expect(await text('.verdict')).toContain(`earns ${listRevenue.toFixed(6)} per buyer`);
    for (const { price } of priceList) expect(await text('main')).toContain(price.toFixed(6));
  });
});
