import { readFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { replay, report, sweep } from '../../../src/index.js';
import { executablePath, figure, useBrowser } from '../../support/browser.js';
import { eventsOf, file, folder, logOf, market } from '../../support/index.js';

const flat = (name, value) => ({ name, valuation: { kind: 'table', points: [[1, value]] } });
const fixed = (price) => ({ kind: 'fixed', steps: [{ upTo: 1, price }] });

describe.skipIf(!executablePath)('in a browser', () => {
  const open = useBrowser();
  const svgOf = (page, chart) => page.locator(`#chart-${chart} svg`);
  const scaleOf = (page, chart, axis) =>
    svgOf(page, chart).evaluate((svg, name) => {
      const { type, domain } = svg.scale(name);
      return { type, domain };
    }, axis);
  const click = (page, chart, name) => page.locator(`#chart-${chart}`).getByRole('button', { name }).click();
  const tipAt = async (page, chart, key) => {
    await page.locator(`#chart-${chart} .chart`).press(key);
    return page.locator(`#chart-${chart} .tip :is(strong, dd)`).allTextContents();
  };

  async function drag(page, chart, ...places) {
    await svgOf(page, chart).scrollIntoViewIfNeeded();
    const { x, y, height } = await svgOf(page, chart).boundingBox();
    const [from, to] = await svgOf(page, chart).evaluate((svg, all) => all.map(svg.scale('x').apply), places);
    await page.mouse.move(x + from, y + height / 2);
    await page.mouse.down();
    await page.mouse.move(x + to, y + height / 2, { steps: 3 });
    await page.mouse.up();
  }

  test('a drag zooms to its rounds, fits the prices to them, and outlasts the slider', async () => {
    const log = await logOf('changing-crowd', { rounds: 190, effort: 0.05 });
    const posts = (await eventsOf(replay(log))).filter(({ kind }) => kind === 'post');
    const asked = posts.map(({ steps }) => 1000 * steps.at(-1).price);
    const page = await open((await report(log)).out);
    const chart = 'prices-over-time';
    const whole = await scaleOf(page, chart, 'y');

    await drag(page, chart, 120, 100);
    expect((await scaleOf(page, chart, 'x')).domain).toEqual([100, 120]);
    expect((await tipAt(page, chart, 'Home')).slice(1)).toEqual(['100', figure(asked[99])]);
    expect((await tipAt(page, chart, 'End')).slice(1)).toEqual(['120', figure(asked[119])]);
    const [bottom, top] = (await scaleOf(page, chart, 'y')).domain;
    expect(asked.slice(99, 120).every((price) => price >= bottom && price <= top)).toBe(true);
    expect(top - bottom).toBeLessThan(0.7 * whole.domain[1]);

    await drag(page, 'regret', 50, 50.2);
    expect((await scaleOf(page, 'regret', 'x')).domain).toEqual([0, 190]);
    await drag(page, 'regret', 50, 194);
    await page.getByRole('slider').press('Home');
    expect((await scaleOf(page, 'regret', 'x')).domain).toEqual([50, 190]);
    await svgOf(page, 'regret').dblclick();
    expect((await scaleOf(page, 'regret', 'x')).domain).toEqual([0, 190]);

    await click(page, chart, 'Reset zoom');
    expect([(await scaleOf(page, chart, 'x')).domain, await scaleOf(page, chart, 'y')]).toEqual([
      [1, 190],
      whole,
    ]);
  });

  test('a learner that is hidden leaves every chart, and the others take the room', async () => {
    // The one type would pay 1, so these prices lose 0.001, 0.01 and 0.9 in each of the 1,000 rounds.
    const steady = file(
      'steady.js',
      `export default { name: 'steady', params: { price: 1 },
         create: ({ params }) => ({ post: () => [{ upTo: 1, price: params.price }], observe() {} }) };`,
    );
    const { out } = await sweep(
      { market: { types: [flat('only', 1)] } },
      {
        learners: [0.999, 0.99, 0.1].map((price) => `${steady}(price=${price})`),
        rounds: [1000],
        seeds: 2,
        out: folder(),
      },
    );
    const page = await open((await report(out)).out);
    const top = async () => (await scaleOf(page, 'regret', 'y')).domain[1];
    const drawn = () => page.locator('svg [data-series="2"]:not(.key)').count();
    const name = page.locator('#standings .name[data-series="2"]');
    expect(await top()).toBeCloseTo(900);
    const marks = await drawn();

    await page.locator('#chart-regret .key[data-series="2"]').click();
    expect([await drawn(), await name.getAttribute('aria-pressed')]).toEqual([0, 'true']);
    expect(await top()).toBeCloseTo(10.5, -0.3);
    await tipAt(page, 'regret', 'Home');
    expect((await tipAt(page, 'regret', 'ArrowUp'))[0]).toContain('0.99)');

    await name.press('Enter');
    expect([await drawn(), await top()]).toEqual([marks, expect.closeTo(900)]);

    await click(page, 'regret', 'Log scale');
    const [one, ten, nineHundred] = await svgOf(page, 'regret').evaluate((svg) =>
      [...svg.querySelectorAll('[aria-label="line"] path')].map((path) => path.getPointAtLength(1e6).y),
    );
    expect((ten - nineHundred) / (one - ten)).toBeCloseTo(Math.log10(90), 2);

    for (const each of await page.locator('#standings .name').all()) await each.click();
    expect(await page.locator('svg [data-series]:not(.key)').count()).toBe(0);
  });

  test('a log scale goes through 0 for a negative regret', async () => {
    const log = await logOf('flip', { learner: 'guarded', rounds: 1000, seed: 1 });
    const { regret } = await replay(log).summary;
    const page = await open((await report(log)).out);
    await click(page, 'regret', 'Log scale');
    const { type, domain } = await scaleOf(page, 'regret', 'y');
    expect([type, domain[0] <= regret + 0.01, regret < -10]).toEqual(['symlog', true, true]);
  });

  test('a chart saves as a PNG of its drawing, and prints light on a dark system', async () => {
    const page = await open((await report(await logOf({ market, rounds: 50, seed: 1 }))).out);
    await page.emulateMedia({ colorScheme: 'dark' });
    const [download] = await Promise.all([page.waitForEvent('download'), click(page, 'revenue', 'Save PNG')]);
    const png = readFileSync(await download.path());
    const colours = await page.evaluate(
      async (bytes) => {
        const image = await createImageBitmap(new Blob([new Uint8Array(bytes)]));
        const context = new OffscreenCanvas(image.width, image.height).getContext('2d');
        context.drawImage(image, 0, 0);
        const pixels = new Uint32Array(context.getImageData(0, 0, image.width, image.height).data.buffer);
        return [...new Set(pixels)].map((pixel) => pixel.toString(16));
      },
      [...png],
    );
    expect([download.suggestedFilename(), png.readUInt32BE(16)]).toEqual(['revenue.png', 3 * 640]);
    // White paper and the third type's green, as alpha, blue, green and red.
    expect(colours).toEqual(expect.arrayContaining(['ffffffff', 'ff739e00']));

    await page.evaluate(() =>
      window.addEventListener('beforeprint', () => {
        window.printed = [...document.querySelectorAll('.chart svg > rect')].map((paper) =>
          paper.getAttribute('fill'),
        );
      }),
    );
    await page.pdf();
    expect(new Set(await page.evaluate(() => window.printed))).toEqual(new Set(['#ffffff']));
    await page.emulateMedia({ media: 'print' });
    expect(await page.evaluate(() => getComputedStyle(document.body).color)).toBe('rgb(26, 26, 26)');
    expect(await page.locator(':is(figcaption button, input):visible').count()).toBe(0);
  });

  test('what the seller saw is drawn only if a buyer walked away, and no column is left empty', async () => {
    const types = [flat('poor', 0.2), flat('rich', 0.9)];
    const page = await open(
      (await report(await logOf({ market: { types }, learner: fixed(0.1), rounds: 40 }))).out,
    );
    const widthOf = async (selector) => (await page.locator(selector).boundingBox()).width;
    expect(await page.locator('#chart-buyers-seen').count()).toBe(0);
    expect(await widthOf('#chart-buyers')).toBe(await widthOf('#chart-prices-over-time'));
  });

  test('many types get a row each, and a step says how many buy it', async () => {
    const types = Array.from({ length: 25 }, (_, k) => flat(`t${k + 1}`, (k + 1) / 25));
    const buyers = { kind: 'cycle', pattern: ['t25', 't25', 't25', 't1'] };
    const log = await logOf({ market: { types }, buyers, learner: fixed(0.5), rounds: 160 });
    const page = await open((await report(log)).out);
    const shades = (chart, type) =>
      page
        .locator(`#chart-${chart} [data-series="${type}"] rect`)
        .evaluateAll((all) => [
          ...new Set(all.map((cell) => Number(cell.getAttribute('fill-opacity')).toFixed(2))),
        ]);
    expect([await shades('buyers', 24), await shades('buyers', 0)]).toEqual([['1.00'], ['0.33']]);
    expect(await shades('buyers-seen', 0)).toEqual([]);
    // Types 13 to 25 value the point at 0.52 or more.
    expect(await page.locator('#chart-prices [aria-label="text"] text').allTextContents()).toEqual(['13']);
  });
});
