import { describe, expect, test } from 'vitest';
import { advise, drawPlan } from '../../../src/index.js';
import { executablePath, useBrowser } from '../../support/browser.js';
import { file, table } from '../../support/index.js';

const NAME = '<b>oak</b>';
const market = { types: [table(NAME, [10, 1])], currency: 'EUR', budgets: { [NAME]: 100 } };
const cellsOf = (page, title) => page.locator(`[aria-label="${title}"] tbody :is(th, td)`).allTextContents();

describe.skipIf(!executablePath)('in a browser', () => {
  const open = useBrowser();

  test("the advice's page has its list, its verdict and its ranges", async () => {
    const out = file('advice.html');
    const sales = file('quotes.csv', 'price,won,count\n60,yes,90\n60,no,10\n150,yes,16\n150,no,84\n');
    const { priceList, revenue } = await advise({ market }, { sales, out, effort: 0.1, roundPrices: 1 });
    const page = await open(out);
    const [mean, low, high] = Object.values(revenue).map((value) => value.toFixed(2));
    expect(await page.locator('.verdict').textContent()).toContain(`about ${mean} EUR per quote`);
    expect(await cellsOf(page, 'What to charge')).toEqual(['10', priceList[0].price.toFixed(2)]);
    expect((await cellsOf(page, 'Why: who your buyers seem to be'))[0]).toBe(NAME);
    await page.locator('#chart-revenue .chart').press('Home');
    const tip = await page.locator('#chart-revenue .tip :is(strong, dt, dd)').allTextContents();
    expect(tip).toEqual(['Advised list', 'expected', mean, '90% range', `${low} to ${high}`]);
  });

  test("a plan's page shows the chances of varied buyers, for her own list too", async () => {
    const out = file('plan.html');
    await drawPlan({ market, behaviour: 'varied', effort: 0.02 }, { out, list: '10=100' });
    const page = await open(out);
    expect(await cellsOf(page, 'Purchases from your list')).toEqual([NAME, '1.000', '50%', '50%']);
    expect(await page.locator('#given').textContent()).toBe('50.00');
  });
});
