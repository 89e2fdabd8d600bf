import { describe, expect, test } from 'vitest';
import { drawPlan } from '../../../src/index.js';
import { executablePath, useBrowser } from '../../support/browser.js';
import { file, table } from '../../support/index.js';

describe.skipIf(!executablePath)('in a browser', () => {
  const open = useBrowser();

  test.each([
    [true, '5 4', 1, ['0.850000', 'Basis', 'fitted', '90% band', '0.823000 to 0.893934']],
    [false, '1.5 4', 0, ['0.800000', 'Basis', 'not measured, taken as flat']],
  ])('with extend %s, a curve is solid only as far as it was measured', async (extend, dash, bands, told) => {
    const out = file('plan.html');
    await drawPlan(
      { market: { types: [table('oak', [4, 0.4], [25, 0.7], [100, 0.8])] } },
      { size: 400, extend, out },
    );
    const page = await open(out);
    const lines = await page.locator('#chart-prices svg').evaluate((svg) =>
      [...svg.querySelectorAll('[aria-label="line"][data-series="0"]')].map((line) => {
        const { x, width } = line.getBBox();
        const ends = [x, x + width].map((pixel) => Math.round(svg.scale('x').invert(pixel)) + 0);
        return [...ends, line.getAttribute('stroke-dasharray')];
      }),
    );
    expect(lines).toEqual([
      [0, 100, null],
      [100, 400, dash],
    ]);
    expect(await page.locator('#chart-prices [aria-label="area"]').count()).toBe(bands);
    for (const key of ['Home', 'ArrowDown', 'End']) await page.locator('#chart-prices .chart').press(key);
    const tip = await page.locator('#chart-prices .tip :is(strong, dt, dd)').allTextContents();
    expect(tip.slice(0, -2)).toEqual(['oak', 'Data points', '400', 'Value', ...told]);
  });
});
