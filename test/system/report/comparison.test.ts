import { readFileSync } from 'node:fs';
import { basename } from 'node:path';
import { describe, expect, test } from 'vitest';
import { branch, replay, report } from '../../../src/index.js';
import { executablePath, figure, useBrowser } from '../../support/browser.js';
import { file, folder, logOf, market, reportData } from '../../support/index.js';

test('a list of one log gives its own page, with the prices that a comparison has', async () => {
  const parent = await logOf({ market, learner: 'exp3', rounds: 9000, seed: 1 });
  const log = file('branch.jsonl');
  await branch(parent, { at: 5000, learner: 'ucb', log }).summary;
  const { runs } = await reportData([parent, log]);
  expect(runs[1].difference).toBeUndefined();
  expect(await reportData([parent])).toMatchObject({ kind: 'run', periods: runs[0].periods });
});

describe.skipIf(!executablePath)('several logs in a browser', () => {
  const open = useBrowser();

  test("the verdict, the table and the lead are the logs' own", async () => {
    const logs = await Promise.all(
      ['exp3', 'ucb'].map((learner) => logOf({ market, learner, rounds: 5000, seed: 1 })),
    );
    const [exp3, ucb] = await Promise.all(logs.map((log) => replay(log).summary));
    const { out, charts, sameBuyers } = await report(logs, { svg: folder() });
    expect(sameBuyers).toBe(true);
    expect(charts.map((chart) => basename(chart, '.svg'))).toEqual([
      'revenue',
      'regret',
      'prices',
      'prices-early',
      'expected-regret',
    ]);
    const page = await open(out);
    const lead = figure(ucb.revenue - exp3.revenue);
    expect(await page.textContent('#verdict')).toContain(`ucb earned most, ${lead}`);
    expect(await page.textContent('#buyers')).toContain('The runs met the same buyers.');
    expect(await page.textContent('tbody tr')).toContain(`exp3${figure(exp3.revenue)}${figure(exp3.regret)}`);
    for (const key of ['End', 'ArrowDown']) await page.press('#chart-revenue .chart', key);
    expect(await page.textContent('#chart-revenue .tip')).toContain(`ucbRound5,000Lead in revenue${lead}`);
  });

  test('a cut log and other buyers are named, as text, on a narrow screen', async () => {
    const scenario = { market, learner: 'ucb', rounds: 9000, seed: 1 };
    const whole = await logOf(scenario);
    const cut = file('<b>cut.jsonl', readFileSync(whole, 'utf8').split('\n').slice(0, 2).join('\n'));
    const other = await logOf({ ...scenario, learner: 'exp3', seed: 2 });
    const { out, sameBuyers } = await report([cut, whole, other]);
    expect([basename(out), sameBuyers]).toEqual(['<b>cut-vs-2-others.html', false]);
    const page = await open(out, 360);
    expect(await page.textContent('#verdict')).toMatch(/^In rounds 1 to 4,096, .*not fair/);
    expect(await page.textContent('#buyers')).toMatch(
      /did not meet.*ucb \(<b>cut\.jsonl\): The run is shorter.*round 4,096\.exp3: The types who came differ/,
    );
    const { revenue } = await replay(cut).summary;
    expect(await page.textContent('tbody tr:nth-child(2) td')).toBe(figure(revenue));
    expect(await page.textContent('#notes')).toContain('ucb (<b>cut.jsonl): The log is incomplete.');
    expect(await page.locator('b').count()).toBe(0);
    expect(await page.evaluate(() => document.documentElement.scrollWidth)).toBeLessThanOrEqual(360);
  });
});
