import { execSync } from 'node:child_process';
import { rmSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { branch, drawPlan, replay, report, run, sweep } from '../../../src/index.js';
import { createMarket } from '../../../src/market/market.js';
import { resolveScenario } from '../../../src/scenario/resolve.js';
import { executablePath, figure, useBrowser } from '../../support/browser.js';
import { eventsOf, file, folder, logOf, market, reportData } from '../../support/index.js';
import { CLI } from '../../support/processes.js';
import { amountsOf, purchaseByDefinition, pricesOf } from '../../support/markets.js';

describe.skipIf(!executablePath)('in a browser', () => {
  const open = useBrowser();
  const tipOf = (page, chart) => page.locator(`#chart-${chart} .tip :is(strong, dt, dd)`).allTextContents();
  const press = (page, chart, key) => page.locator(`#chart-${chart} .chart`).press(key);
  const styleOf = (page, selector, name) =>
    page
      .locator(selector)
      .first()
      .evaluate((element, key) => getComputedStyle(element)[key], name);

  test("a stretch's regret is drawn and told round by round, to the pointer and to the keys", async () => {
    const log = await logOf({ market, learner: 'exp3', rounds: 5000, seed: 1 });
    const window = { from: 4091, to: 4110 };
    const again = replay(log, window);
    const paid = (await eventsOf(again))
      .filter(({ kind }) => kind.endsWith('sale'))
      .map(({ payment = 0 }) => payment);
    const perRound = (await again.summary).benchmark / 20;
    const revenues = [0, ...paid.map((_, t) => paid.slice(0, t + 1).reduce((a, b) => a + b))];
    const regrets = revenues.map((revenue, t) => t * perRound - revenue);
    const expected = (t) => [
      `Round ${figure(4090 + t, 0)}`,
      'Regret',
      figure(regrets[t]),
      'Revenue',
      figure(revenues[t]),
    ];
    const page = await open((await report(log, window)).out);

    const points = await page.locator('#chart-regret svg').evaluate((svg) =>
      [
        ...svg
          .querySelector('.regret path')
          .getAttribute('d')
          .matchAll(/([\d.]+),([\d.]+)/g),
      ].map(([, x, y]) => ({
        pixel: [Number(x), Number(y)],
        round: svg.scale('x').invert(x),
        regret: svg.scale('y').invert(y),
      })),
    );
    expect(points).toMatchObject(
      regrets.map((regret, t) => ({ round: expect.closeTo(4090 + t, 2), regret: expect.closeTo(regret, 3) })),
    );
    const [x, y] = points[7].pixel;
    await page.locator('#chart-regret svg').hover({ position: { x, y } });
    expect(await tipOf(page, 'regret')).toEqual(expected(7));
    await press(page, 'regret', 'End');
    await press(page, 'regret', 'ArrowLeft');
    expect(await tipOf(page, 'regret')).toEqual(expected(19));
    await press(page, 'regret', 'Escape');
    expect(await page.locator('.tip:visible').count()).toBe(0);
  });

  test('every chart has a tooltip, a type is lifted everywhere, and the colours follow the system', async () => {
    const log = await logOf({ market, beliefs: { error: 0.1 }, rounds: 500, seed: 1 });
    const { types, expectedRegret } = await replay(log).summary;
    const page = await open((await report(log)).out);
    const charts = [
      'prices-over-time',
      'buyers',
      'buyers-seen',
      'prices',
      'beliefs',
      'revenue',
      'regret',
      'expected-regret',
    ];
    expect(await page.locator('figure').evaluateAll((all) => all.map(({ id }) => id.slice(6)))).toEqual(
      charts,
    );
    for (const chart of charts) {
      await press(page, chart, 'End');
      expect((await tipOf(page, chart)).length).toBeGreaterThan(4);
    }
    expect(await tipOf(page, 'expected-regret')).toContain(figure(expectedRegret));

    await press(page, 'revenue', 'ArrowDown');
    expect((await tipOf(page, 'revenue')).slice(0, 7)).toEqual([
      'mid',
      'Came',
      `${types[1].arrivals}`,
      'Bought',
      `${types[1].sales}`,
      'Paid',
      figure(types[1].revenue),
    ]);
    const opacities = (chart) =>
      Promise.all(
        [0, 1, 2].map((type) => styleOf(page, `#chart-${chart} [data-series="${type}"]`, 'opacity')),
      );
    expect([await opacities('prices'), await opacities('buyers')]).toEqual(
      Array(2).fill(['0.12', '1', '0.12']),
    );
    await page.locator('#story tbody .name').last().hover();
    expect(await opacities('beliefs')).toEqual(['0.12', '0.12', '1']);

    const colours = async () => [
      await styleOf(page, 'body', 'backgroundColor'),
      await styleOf(page, '#chart-regret svg > rect', 'fill'),
      await styleOf(page, '#chart-regret .regret', 'stroke'),
      await styleOf(page, 'body', 'color'),
    ];
    expect(await colours()).toEqual([
      ...Array(2).fill('rgb(255, 255, 255)'),
      ...Array(2).fill('rgb(26, 26, 26)'),
    ]);
    await page.emulateMedia({ colorScheme: 'dark' });
    await expect
      .poll(colours)
      .toEqual([...Array(2).fill('rgb(22, 24, 28)'), ...Array(2).fill('rgb(232, 232, 232)')]);
  });

  test('a branch stands beside its parent, unless that has been replaced', async () => {
    const parent = await logOf('flip', { learner: 'ucb', rounds: 600 });
    const log = file('branch.jsonl');
    const own = await branch(parent, { at: 300, learner: 'adaptive', log }).summary;
    const page = await open((await report(log)).out);
    const revenues = [own.revenue, (await replay(parent).summary).revenue].map((revenue) => figure(revenue));
    expect(
      await page
        .getByRole('row', { name: /^Revenue/ })
        .locator('td')
        .allTextContents(),
    ).toEqual(revenues);
    rmSync(parent);
    await run('flip', { rounds: 600, log: parent }).summary;
    expect((await reportData(log)).parent).toEqual({ log: expect.any(String), at: 300 });
  });

  test('a sweep shows negative regret, a parameter, its sources, and commands that repeat its runs', async () => {
    const learners = ['tracking(window=20)', 'tracking(window=500)', 'hedge'];
    const { out, groups, runs } = await sweep(['flip', 'trap'], {
      learners,
      rounds: [300, 2000],
      seeds: 2,
      out: folder(),
    });
    const page = await open((await report(out)).out);
    const [first, second] = groups.filter(({ source, rounds }) => source === 'flip' && rounds === 2000);
    expect(first.meanRegret).toBeLessThan(0);
    expect(await page.locator('#chart-horizons circle').count()).toBe(6);
    await press(page, 'horizons', 'End');
    expect((await tipOf(page, 'horizons')).at(-1)).toContain(`${figure(first.meanRegret)} ±`);
    await press(page, 'against-window', 'End');
    expect((await tipOf(page, 'against-window')).join('|')).toContain(
      `window|500|Regret|${figure(second.meanRegret)} ±`,
    );
    const behind = groups
      .filter(({ learner, rounds }) => learner === 'hedge' && rounds === 2000)
      .map(({ isTiedWithBest, behindBest }) => (isTiedWithBest ? 'tied' : figure(behindBest.mean)));
    expect(await page.locator('#grid tbody tr').last().locator('td').allTextContents()).toEqual(behind);

    await page.locator('summary').click();
    const command = await page.locator('#runs code').nth(1).textContent();
    const repeated = execSync(
      `${command.replace('datamarket', `"${process.execPath}" "${CLI}"`)} --json --no-log`,
    );
    expect(runs.filter(({ rounds }) => rounds === 2000)[1]).toMatchObject(JSON.parse(repeated));
  });

  test("a plan's page says what its list earns if the valuations are wrong", async () => {
    const out = file('plan.html');
    const { priceList, revenueAtOnePercent } = await drawPlan({ market }, { out, margin: 0.004 });
    const page = await open(out);
    await press(page, 'errors', 'Home');
    await press(page, 'errors', 'Shift+ArrowRight');
    const [heading, , worst, , mean] = await tipOf(page, 'errors');
    expect([heading, worst]).toEqual(['Off by up to 1%', revenueAtOnePercent.toFixed(6)]);
    const { types } = createMarket((await resolveScenario({ market })).spec.market);
    const payments = amountsOf(2000).flatMap((k) =>
      types.map(
        ({ value }) =>
          purchaseByDefinition(
            amountsOf(10).map((n) => (0.99 + k / 1e5) * value(n)),
            pricesOf(priceList, 10),
          ).payment,
      ),
    );
    expect(Number(mean)).toBeCloseTo(payments.reduce((a, b) => a + b) / payments.length, 3);
  });
});
