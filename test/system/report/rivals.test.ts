import { map } from 'rxjs';
import { describe, expect, test } from 'vitest';
import { branch, replay, report, sweep, watch } from '../../../src/index.js';
import { executablePath, figure, useBrowser } from '../../support/browser.js';
import { eventsOf, file, folder, logOf, market, quiet, table } from '../../support/index.js';

const HOSTILE = '</script><b>x';
const SCALE = 200;
const fixed = (upTo, price) => ({ kind: 'fixed', steps: [{ upTo, price }] });
const askedIn = (round) => [0.9, 0.6, 0.4, 0.3][round % 4];
const cycling = {
  name: 'cycling',
  create: () => ({ post: (round) => [{ upTo: 10, price: askedIn(round) }], observe() {} }),
};

describe.skipIf(!executablePath)('in a browser', () => {
  const open = useBrowser();
  const texts = (page, selector) => page.locator(selector).allTextContents();
  async function tipAfter(page, chart, ...keys) {
    for (const key of keys) await page.locator(`#chart-${chart} .chart`).press(key);
    return texts(page, `#chart-${chart} .tip :is(strong, dt, dd)`);
  }

  test("the sellers' prices, shares and figures are drawn and told in the currency", async () => {
    const types = market.types.map((type) => ({ ...type, budget: SCALE }));
    const rivals = [{ name: HOSTILE, size: 3, learner: fixed(3, 0.22) }];
    const log = await logOf({ market: { types, currency: 'EUR' }, learner: cycling, rivals, rounds: 800 });
    const again = replay(log);
    const sales = (await eventsOf(again)).filter(({ kind }) => kind === 'sale');
    const { sellers, buyerSurplus, monopolyShare, scale } = await again.summary;
    const page = await open((await report(log)).out);
    const money = (value) => figure(scale * value);
    const drawn = (chart, mark) =>
      page.locator(`#chart-${chart} svg`).evaluate((svg, label) => {
        const path = svg.querySelector(`[aria-label="${label}"][data-series="3"] path`).getAttribute('d');
        return [...path.matchAll(/([\d.]+),([\d.]+)/g)].map(([, x, y]) => ({
          round: svg.scale('x').invert(x),
          price: Number(svg.scale('y').invert(y).toFixed(1)),
        }));
      }, mark);
    const levels = async (mark) => new Set((await drawn('seller-prices', mark)).map(({ price }) => price));
    const asked = (price) => Number((scale * price).toFixed(1));

    // 800 rounds make 200 periods, each of one whole cycle.
    expect(await levels('line')).toEqual(new Set([asked(0.55)]));
    expect(await levels('area')).toEqual(new Set([asked(0.3), asked(0.9)]));
    // A step changes halfway between two rounds, so every second corner begins a round.
    const corners = (await drawn('seller-prices-last', 'line')).filter((_, k) => k % 2 === 0).slice(0, 50);
    expect(corners.map(({ round, price }) => [Math.round(round + 0.25), price])).toEqual(
      Array.from({ length: 50 }, (_, k) => [751 + k, asked(askedIn(751 + k))]),
    );
    expect((await tipAfter(page, 'seller-prices', 'End')).join('|')).toBe(
      `ours|Rounds|797 to 800|Data points|10|Highest|${money(0.9)}|Mean price|${money(0.55)}|Lowest|${money(0.3)}`,
    );
    expect((await tipAfter(page, 'seller-prices-early', 'Home', 'ArrowRight', 'ArrowDown')).join('|')).toBe(
      `${HOSTILE}|Round|2|Data points|3|Price|44.00`,
    );
    const won = sales.filter(({ round, seller }) => round > 784 && seller === HOSTILE).length;
    expect((await tipAfter(page, 'seller-shares', 'End', 'ArrowDown')).join('|')).toBe(
      `${HOSTILE}|Rounds|785 to 800|Buyers|${won}|Share|${Number((won / 0.16).toPrecision(3))}%|Revenue|${figure(44 * won)}`,
    );

    const share = figure((100 * sellers[1].revenue) / (sellers[0].revenue + sellers[1].revenue), 1);
    expect((await texts(page, '#sellers tbody tr:last-child > *')).slice(0, 4)).toEqual([
      HOSTILE,
      money(sellers[1].revenue),
      `${share}%`,
      `${sellers[1].sales}`,
    ]);
    expect(await texts(page, '#monopolyShare, #buyerSurplus')).toEqual([
      `${Number((100 * monopolyShare).toPrecision(3))}%`,
      money(buyerSurplus),
    ]);
    expect(await page.locator('main b').count()).toBe(0);
  });

  test('the story tells where a person bought, and what our seller heard', async () => {
    // Against 2 points at 0.1 and 10 at 0.5, "none" buys nothing, "few" goes to the rival and "many" comes to us.
    const types = [table('none', [10, 0.05]), table('few', [2, 0.3], [10, 0.3]), table('many', [10, 0.9])];
    const people = [0, 1, 2, 2].map((id) => ({ type: types[id].name, id }));
    const log = await logOf({
      market: { types },
      learner: fixed(10, 0.5),
      rivals: [{ name: 'small', size: 2, learner: fixed(2, 0.1) }],
      buyers: { name: 'four', create: () => map(({ round }) => people[round - 1]) },
      behaviour: {
        name: 'posing',
        create: () => map(({ round, choice }) => (round === 4 ? { ...choice, as: 'few' } : choice)),
      },
      rounds: 4,
    });
    const names = (await eventsOf(replay(log)))
      .filter(({ kind }) => kind === 'arrival')
      .map(({ buyer }) => buyer);
    const page = await open((await report(log)).out);
    const stories = [];
    for (const key of ['Home', 'ArrowRight', 'ArrowRight', 'ArrowRight']) {
      await page.getByRole('slider').press(key);
      stories.push(await page.locator('.event').textContent());
    }
    const unseen = "Our seller learns only the rivals' prices, and that she sold nothing.";
    expect(stories).toEqual([
      `${names[0]} (none) buys from nobody. ${unseen}`,
      `${names[1]} (few) buys 2 points from small for 0.100000. ${unseen}`,
      `${names[2]} (many) buys 10 points from us for 0.500000. The sale tells our seller the buyer's type.`,
      `${names[2]} (many) buys 10 points from us for 0.500000, and gives her type as few. The sale tells our seller only that type.`,
    ]);
    expect(await texts(page, '#story td:nth-child(4)')).toEqual(['', 'small', 'ours']);
    expect((await tipAfter(page, 'buyers-seen', 'Home')).slice(0, 3)).toEqual(['few', 'Round', '4']);
    expect((await tipAfter(page, 'prices', 'Home', 'ArrowDown')).join('|')).toBe(
      'small|Up to|2|Price|0.100000|Bought by|few',
    );
    expect(await page.locator('#chart-prices [aria-label="line"][data-series="4"]').count()).toBe(1);
    expect(await page.locator('main').textContent()).not.toMatch(/walk|optimal|Best curve/);
  });

  const contested = { market, learner: 'reply', rivals: [{ name: 'other', learner: 'hedge' }], rounds: 300 };

  test('a branch is measured against the best fixed reply, as its parent is', async () => {
    const parent = await logOf(contested);
    const log = file('branch.jsonl');
    const own = await branch(parent, { at: 100, learner: 'match', log }).summary;
    const page = await open((await report(log)).out);
    expect(
      await page
        .getByRole('row', { name: /^Benchmark/ })
        .locator('td')
        .allTextContents(),
    ).toEqual([own, await replay(parent).summary].map(({ benchmark }) => figure(benchmark)));
    expect((await tipAfter(page, 'seller-prices-last', 'End')).at(-1)).toBe(
      own.lastSteps.at(-1).price.toFixed(6),
    );
  });

  test('the live view gains the closer charts as the run grows', async () => {
    let release;
    const held = new Promise((resolve) => (release = resolve));
    let played = 0;
    const onProgress = ({ task, done }) => task === 'rounds' && (played = done);
    const watching = await watch(contested, {
      ...quiet,
      onProgress,
      pace: () => (played > 0 ? held : undefined),
    });
    const { summary } = watching.run;
    const page = await open(watching.url);
    await page.locator('#chart-seller-shares').waitFor();
    expect(await page.locator('#sellers figure').count()).toBe(2);
    release();
    const { buyerSurplus } = await summary;
    await watching.close();
    await page.locator('#rounds', { hasText: '300' }).waitFor();
    expect(await page.locator('#sellers figure').count()).toBe(4);
    expect(await texts(page, '#buyerSurplus')).toEqual([figure(buyerSurplus)]);
  });

  test("a sweep is ranked by revenue, beside the share of a lone seller's", async () => {
    const source = file('contested.json', JSON.stringify(contested));
    const { out, groups } = await sweep(source, { learners: ['hedge', 'reply'], seeds: 2, out: folder() });
    const page = await open((await report(out)).out);
    const cells = await texts(page, '#standings td:is(:nth-child(3), :nth-child(5))');
    expect(cells.map((cell) => cell.split(' ')[0])).toEqual(
      groups
        .toSorted((a, b) => b.revenue.mean - a.revenue.mean)
        .flatMap(({ revenue, monopolyShare }) => [figure(revenue.mean), figure(100 * monopolyShare.mean, 1)]),
    );
  });
});
